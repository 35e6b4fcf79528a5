/** The order in which the ways to converge a loop from empty streams are tried. */
import { ConvergenceError } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { Acceleration } from "./acceleration.ts";
import { converge } from "./converge.ts";
import type { Loop } from "./loop.ts";
import { RelaxedLoop } from "./relaxed-loop.ts";
import { descend, followPath } from "./relaxed-search.ts";
import { RelaxedUnit, Setback, untilSetback } from "./relaxed-unit.ts";
import type { UnitSolver } from "./unit-solver.ts";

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
  const units = relaxedUnitsOf(loop);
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

/**
 * Brings a loop near its steady state, as a start for free values. After a setback its columns come only as near to their
 * specifications as they can, since the free values may be what keeps them from it.
 */
export function approachFromCold(loop: Loop<UnitSolver>, budget: Budget, byPasses: () => void): void {
  const units = relaxedUnitsOf(loop);
  const error = untilSetback(units, byPasses);
  if (!error) return;
  if (!(error instanceof Setback)) throw error;
  const relaxed = new RelaxedLoop(loop, units);
  const start = relaxed.settle(budget);
  const end = start && descend(relaxed, start, budget);
  if (!end || !(end.isSolved || relaxed.linearize(end.x, budget))) byPasses();
}

const relaxedUnitsOf = ({ set, solvers }: Loop<UnitSolver>): RelaxedUnit[] =>
  solvers.flatMap((solver) => RelaxedUnit.of(set, solver) ?? []);

function meetsSpecifications(relaxed: RelaxedLoop, budget: Budget): boolean {
  const start = relaxed.settle(budget);
  if (!start) return false;
  const end = descend(relaxed, start, budget);
  if (end.isSolved || followPath(relaxed, end.x, budget).isSolved) return true;
  const other = relaxed.settle(budget, relaxed.opposite(start, end.x));
  return other !== undefined && descend(relaxed, other, budget).isSolved;
}
