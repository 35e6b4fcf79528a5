import { CompiledSystem } from "@nomata/autodiff/internal";
import { StructureError } from "@nomata/core";
import { type Problem, patternOf } from "@nomata/core/internal";
import { dependentFault } from "../equations/dependent.ts";
import { Iterate } from "../nonlinear/iterate.ts";
import { SingularityTest } from "../nonlinear/singularity.ts";
import { gather, range, scatter } from "../sparse/submatrix.ts";

/** Rates in 1/s, far apart, so that neither the fast terms nor the slow ones of a model are lost in rounding. */
const rates = [1.3e-6, 1.7, 1.1e6];

/**
 * Refuses a dynamic model F(x, x', t) = 0 whose matrix ∂F/∂x + s ∂F/∂x' is singular for every rate s, as that of a
 * model of high index is not. A plant's streams have no values before it is started, so it gives no such matrix.
 */
export function requireRegularPencil({ name, registry, equations, unknowns, assembly }: Problem): void {
  const n = unknowns.length;
  if (assembly || n === 0) return;
  const leaves = [...unknowns.map(({ node }) => node), ...unknowns.map(({ derivativeNode }) => derivativeNode)];
  const roots = equations.map(({ difference }) => difference.node);
  const system = new CompiledSystem(registry.size, roots, leaves);
  const { rowStarts, columns } = system.pattern;
  const rows = range(n).map((i) => [...new Set(columns.subarray(rowStarts[i], rowStarts[i + 1]).map((j) => j % n))]);
  const pattern = patternOf(rows, n);
  const [slots, derivativeSlots] = [system.slots.subarray(0, n), system.slots.subarray(n)];
  system.values.set(registry.values);
  // Time follows the variables and their derivatives. At 0, a term such as t * x would vanish.
  system.values[2 * registry.size] = 1;
  const start = gather(system.values, slots);

  const dependences = rates.map((rate) => {
    const evaluate = (x: Float64Array, residuals: Float64Array): void => {
      scatter(x, slots, system.values);
      scatter(x, derivativeSlots, system.values);
      system.all.linearize();
      residuals.set(system.residuals);
    };
    const at = new Iterate({
      name,
      pattern,
      lower: Float64Array.from(unknowns, ({ lower }) => lower),
      upper: Float64Array.from(unknowns, ({ upper }) => upper),
      nominal: Float64Array.from(unknowns, ({ nominal }) => nominal),
      leastSizes: new Float64Array(n),
      evaluate,
      linearize(x, residuals, jacobian, sizes) {
        evaluate(x, residuals);
        sizes.fill(0);
        jacobian.fill(0);
        for (let i = 0; i < n; i++) {
          for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
            const entry = pattern.rowStarts[i] + rows[i].indexOf(columns[p] % n);
            jacobian[entry] += system.jacobian[p] * (columns[p] < n ? 1 : rate);
          }
        }
      },
      termSize: (row) => system.termSize(row),
      // Only the Jacobian of this system is used: it is never solved.
      judge: () => "unmet",
    });
    return new SingularityTest(at).around(start);
  });

  const dependence = dependences.every(Boolean) && dependences[1];
  if (!dependence) return;
  const [involved, open] = [dependence.rows.map((i) => equations[i]), dependence.columns.map((j) => unknowns[j])];
  const fault = dependentFault(involved, open, dependence.count);
  throw new StructureError(`${name} has no single solution. ${fault.message}`, [fault]);
}
