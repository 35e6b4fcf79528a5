import type { Problem, Result } from "@nomata/core/internal";
import { Budget, type Limits } from "../../nonlinear/budget.ts";
import { SteadySolver } from "../../steady/steady-solver.ts";
import type { Batch } from "./batch.ts";
import type { CaseSolver } from "./case-solver.ts";

/** A case starts from the nearest of this many before it, whose states are kept. */
const remembered = 64;

/**
 * Each case starts from the nearest solved case of its batch, or from the base case: the model with nothing varied.
 * `initial` holds the model's values, by registry index.
 */
export function steadyCases(problem: Problem, initial: Float64Array, limits: Limits): CaseSolver {
  const solver = SteadySolver.of(problem);
  const isGuessed = problem.unknowns.some(
    ({ role, index, declared }) => role !== "parameter" && initial[index] !== declared,
  );
  const solveFrom = (start: Float64Array, isWarm: boolean): Result<unknown> =>
    solver.solveAt(new Budget(limits), start, isWarm);
  let base: { readonly key: string; readonly states: readonly Float64Array[] } | undefined;

  const baseStates = (unsolved: Float64Array): Float64Array[] => {
    try {
      return [solveFrom(unsolved, isGuessed).point.values];
    } catch {
      // The base case is only a start. If the fault is not its alone, the cases will report it.
      return [];
    }
  };

  return (batch) => {
    const { slots, settings } = batch;
    const unsolved = initial.slice();
    for (const [slot, value] of settings) unsolved[slot] = value;
    const key = JSON.stringify(settings);
    if (base?.key !== key) base = { key, states: baseStates(unsolved) };
    const states = [...base.states];
    const spreads = spreadsOf(batch, unsolved);

    return (point) => {
      const near = nearest(states, slots, point, spreads);
      const start = (near ?? unsolved).slice();
      for (const [j, slot] of slots.entries()) start[slot] = point[j];
      const result = solveFrom(start, near !== undefined || isGuessed);
      if (states.push(result.point.values) > remembered) states.shift();
      return { whole: result, value: (expression) => result.value(expression) };
    };
  };
}

/** How far each parameter moves from the base case in a batch. */
function spreadsOf({ slots, points }: Batch, base: Float64Array): number[] {
  return slots.map(
    (slot, j) => points.reduce((most, point) => Math.max(most, Math.abs(point[j] - base[slot])), 0) || 1,
  );
}

function nearest(
  states: readonly Float64Array[],
  slots: readonly number[],
  point: readonly number[],
  spreads: readonly number[],
): Float64Array | undefined {
  let best: Float64Array | undefined;
  let least = Infinity;
  for (const state of states) {
    let distance = 0;
    for (let j = 0; j < slots.length; j++) distance += ((state[slots[j]] - point[j]) / spreads[j]) ** 2;
    if (distance <= least) [best, least] = [state, distance];
  }
  return best;
}
