import { patternOf } from "@nomata/core/internal";
import { SparseLU } from "../sparse/sparse-lu.ts";
import type { Budget } from "./budget.ts";
import { type Iterate, tolerance } from "./iterate.ts";

const mostIterations = 200;
const damping = { first: 1e-2, least: 1e-12, most: 1e8 };

/**
 * Brings the residuals down as far as it can, even where the Jacobian is singular. Each step solves
 * [I, -J; Jᵀ, μI] [s; d] = [r; 0] on the scaled J, which stays as sparse as J and avoids squaring its condition.
 */
export function levenbergMarquardt(at: Iterate, budget: Budget): void {
  const { rowCount: n, rowStarts, columns } = at.system.pattern;
  const rows = Array.from({ length: 2 * n }, (_, i) => [i]);
  const entries = rows.map((): number[] => []);
  for (let i = 0; i < n; i++) {
    for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
      rows[i].push(n + columns[p]);
      rows[n + columns[p]].push(i);
      entries[i].push(p);
      entries[n + columns[p]].push(p);
    }
  }
  const pattern = patternOf(rows, 2 * n);
  const lu = new SparseLU(pattern);
  const matrix = new Float64Array(pattern.columns.length);
  const solution = new Float64Array(2 * n);
  const scaled = new Float64Array(columns.length);

  function tryDamped(mu: number): boolean {
    for (let i = 0, k = 0; i < 2 * n; i++) {
      matrix[k++] = i < n ? 1 : mu;
      for (const p of entries[i]) matrix[k++] = i < n ? -scaled[p] : scaled[p];
      solution[i] = i < n ? at.residuals[i] * at.weights[i] : 0;
    }
    if (!lu.factor(matrix)) return false;
    lu.solve(solution);
    for (let j = 0; j < n; j++) at.step[j] = solution[n + j] * at.scales[j];
    return at.tryStep(1) && at.merit(at.trialResiduals) < (1 - 1e-6) * at.merit(at.residuals);
  }

  let mu = damping.first;
  for (let iteration = 0; iteration < mostIterations && at.linearize() && at.error > tolerance; iteration++) {
    budget.spend(at.system.name, at.error);
    for (let i = 0; i < n; i++) {
      for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
        const entry = at.jacobian[p] * at.weights[i] * at.scales[columns[p]];
        scaled[p] = Number.isFinite(entry) ? entry : Math.sign(entry) || 0;
      }
    }
    while (!tryDamped(mu)) {
      mu *= 10;
      if (mu > damping.most) return;
    }
    at.x.set(at.trial);
    mu = Math.max(mu / 10, damping.least);
  }
}
