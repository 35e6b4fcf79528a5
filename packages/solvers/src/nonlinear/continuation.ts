import { clamp, followHomotopy, type Homotopy, type PathPoint } from "@nomata/autodiff/internal";
import type { Budget } from "./budget.ts";
import type { Iterate } from "./iterate.ts";
import { newton } from "./newton.ts";
import { allFinite } from "./routines.ts";

const mostSteps = 60;
/** Lengths of steps along the path, in the variables' own scales. */
const stepLength = { first: 0.1, most: 0.6 };
/** A correction below this share of its step's length is back on the path. */
const pathTolerance = 0.02;

/**
 * Follows Newton's homotopy r(x) = (1 - t) r(x₀) from `at.x` = x₀ (Keller, 1977), which passes the turning points at
 * which descent stops. `direction` is the sign of the residuals' first change. Returns whether it reached a root, at
 * which it then leaves `at.x`.
 */
export function followPath(at: Iterate, budget: Budget, direction: 1 | -1): boolean {
  const { scales, step, system } = at;
  if (!at.linearize()) return false;
  const first = at.residuals.slice();
  let steps = 0;

  const inner = (a: PathPoint, b: PathPoint, { t }: PathPoint): number =>
    a.x.reduce((total, value, j) => total + (value * b.x[j]) / scales[j] ** 2, 0) +
    (a.t * b.t) / Math.max(1, (1 - t) ** 2);
  const norm = (change: PathPoint, point: PathPoint): number => Math.sqrt(inner(change, change, point));

  const homotopy: Homotopy = {
    firstLength: stepLength.first / stepLength.most,
    mostCorrections: 4,
    inner,
    linearize({ x, t }) {
      if (x.some((value, j) => value < system.lower[j] || value > system.upper[j])) return undefined;
      at.x.set(x);
      if (!at.linearize() || !allFinite(at.jacobian) || !at.lu.factor(at.jacobian, scales)) return undefined;
      budget.spend(system.name, at.error);
      const tangent = first.map((residual) => -residual);
      for (let i = 0; i < x.length; i++) step[i] = (1 - t) * first[i] - at.residuals[i];
      at.lu.solve(tangent);
      at.lu.solve(step);
      return allFinite(tangent) ? { step, tangent } : undefined;
    },
    longestStep: (tangent, point) => stepLength.most / norm({ x: tangent, t: 1 }, point),
    predict({ x }, tangent, dt) {
      steps++;
      return x.map((value, j) => value + dt * tangent[j]);
    },
    correct(point, change, length) {
      const size = norm(change, point) / (length * stepLength.most);
      if (size <= pathTolerance) return { x: point.x, isOnPath: true };
      return size < 1 ? { x: point.x.map((value, j) => value + change.x[j]), isOnPath: false } : undefined;
    },
    finish(x) {
      at.x.set(x.map((value, j) => clamp(value, system.lower[j], system.upper[j])));
      return newton(at, budget) === "failed" ? undefined : at.x;
    },
    isExhausted: () => steps >= mostSteps,
  };
  return followHomotopy(homotopy, at.x.slice(), direction > 0 ? -1 : 1).isSolved;
}
