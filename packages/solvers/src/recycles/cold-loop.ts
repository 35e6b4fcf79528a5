/** The order in which the ways to converge a loop from empty streams are tried. */
import { attempt, ConvergenceError } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { Acceleration } from "./acceleration.ts";
import { converge } from "./converge.ts";
import type { Loop } from "./loop.ts";
import { RelaxedLoop } from "./relaxed-loop.ts";
import { descend, followPath } from "./relaxed-search.ts";
import { RelaxedUnit } from "./relaxed-unit.ts";
import type { UnitSolver } from "./unit-solver.ts";

/** Ends an iteration from inside a unit's search. It is no error of the plant's, so nothing on the way catches it. */
class Setback extends Error {}

/**
 * Most loops converge with every unit at its specifications on every pass. But a column's search is slow to fail, and
 * what it is fed while the loop fills says little. So at its first setback the loop is converged with its columns
 * relaxed. Only if that fails too do the passes go on with full searches.
 */
export function convergeFromCold(
  loop: Loop<UnitSolver>,
  accelerate: (isFar: boolean) => Acceleration,
  budget: Budget,
): void {
  const byPasses = (): void => converge(loop, () => accelerate(true), budget, true);
  const units = loop.solvers.flatMap((solver) => RelaxedUnit.of(loop.set, solver) ?? []);
  const error = untilSetback(units, byPasses);
  if (!error) return;
  const isAtFault = ({ name }: RelaxedUnit): boolean => error instanceof ConvergenceError && error.units.includes(name);
  if (!(error instanceof Setback) && !units.some(isAtFault)) throw error;

  if (meetsSpecifications(new RelaxedLoop(loop, units), budget)) {
    for (const { search } of units) search.startFrom(loop.set.system.values);
    if (!untilSetback(units, () => converge(loop, () => accelerate(false), budget, false))) return;
  }
  if (!(error instanceof Setback)) throw error;
  byPasses();
}

/** Does some work, and returns what ended it early. */
function untilSetback(units: readonly RelaxedUnit[], work: () => void): Error | undefined {
  const stop = (): never => {
    throw new Setback();
  };
  for (const { search } of units) search.onSetback(stop);
  try {
    return attempt(work) ?? undefined;
  } catch (error) {
    if (error instanceof Setback) return error;
    throw error;
  } finally {
    for (const { search } of units) search.onSetback(undefined);
  }
}

function meetsSpecifications(relaxed: RelaxedLoop, budget: Budget): boolean {
  const start = relaxed.settle(budget);
  const end = start && descend(relaxed, start, budget);
  return end !== undefined && (end.isSolved || followPath(relaxed, end.x, budget).isSolved);
}
