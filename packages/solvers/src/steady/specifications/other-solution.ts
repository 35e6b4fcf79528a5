/** Looks for a second solution of a part's specifications, once a cold solve has found one. */
import type { ValueReader, Warning } from "@nomata/core";
import { evaluate, Quantity, type Var } from "@nomata/core/internal";
import { largest, type Vector } from "../../dense/vectors.ts";
import { leavesIn } from "../../equations/guesses.ts";
import { attempt } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { restatesOptions } from "./column-targets.ts";
import { crossingsFrom } from "./curve-scan.ts";
import { descend, isRegular, nearlyMet } from "./descent.ts";
import { stepBetween } from "./free-steps.ts";
import type { PartIterate } from "./part-iterate.ts";
import { signalOf } from "./partition.ts";
import { notUnique, severalSolutions } from "./refusals.ts";
import type { Starts } from "./starts.ts";
import { passTurningPoint } from "./turning-point.ts";

/**
 * The starts from which another solution is sought: after one in which a pressure rises with no work, which is seldom
 * the one that is meant; after one that the first start did not lead to; and after any other.
 */
const startsAfter = { pressureRise: 12, hardSearch: 4, other: 2 };
/** For each of those. A try on a plateau, or at which a unit has no solution, does not count as a start. */
const allowance = { tries: 3, iterations: 20 };
/** A part with more free values than this is taken for a cycle. */
const mostMoved = 4;
/** Free values that are this near to those of a solution, in their `stepUnit`s, lead to that one again. */
const sameSolution = 0.05;
/** A solution that has converged is the first one again if it is this near. */
const sameCrossing = 1e-3;

/** How the first solution was found. */
interface Finding {
  /** From the user's own values, which choose it. */
  readonly isGuess: boolean;
  /** Not from the first start. */
  readonly wasHard: boolean;
}

/**
 * Returns the warning if there is another solution than the present values. It leaves them as they are, unless a pressure
 * rises with no work in this solution and not in the other.
 */
export function chooseAmongSolutions(
  iterate: PartIterate,
  starts: Starts,
  budget: Budget,
  { isGuess, wasHard }: Finding,
): Required<Warning>[] {
  const { part, system, at } = iterate;
  const { values } = system.set.system;
  const rows = part.specifications.flatMap((each, k) => (signalOf(each) ? [] : system.first + k));
  if (rows.length === 0) return [];
  const found = values.slice();
  const isDoubtful =
    !isGuess && system.freed.some(({ dimension }) => dimension === "pressure") && raisesPressure(iterate);
  const count = startsAfter[isDoubtful ? "pressureRise" : wasHard ? "hardSearch" : "other"];

  let other: Float64Array | undefined;
  let isBetter = false;
  const isEnough = (): boolean => {
    if (iterate.objection()) return false;
    isBetter = isDoubtful && !raisesPressure(iterate);
    if (isBetter || !other) other = values.slice();
    return isBetter || !isDoubtful;
  };
  const elsewhere =
    system.searches.length > 0
      ? solutionsAlongCurves(iterate, budget, found)
      : solutionsFromElsewhere(iterate, starts, budget, found, movedValues(iterate, starts, isDoubtful), count);
  if (!(passTurningPoint(system, at, budget, rows) && isEnough()) && !isGuess)
    for (const _ of elsewhere) if (isEnough()) break;

  const [chosen, second] = other && isBetter ? [other, found] : [found, other];
  values.set(chosen);
  iterate.read();
  return second ? [severalSolutions(part, chosen, second)] : [];
}

/**
 * The free values that other starts move. Flows, splits and pressures of a cycle work only where they agree with each other,
 * and its given temperatures nearly always leave them one answer, so those start as they were found.
 */
function movedValues({ part, system }: PartIterate, starts: Starts, isDoubtful: boolean): Var[] {
  const wired = part.specifications.map((each) => signalOf(each)?.variable);
  const open = system.freed.filter((variable) => !wired.includes(variable));
  if (!starts.isCostly && open.length <= mostMoved) return open;
  return open.filter(({ dimension }) => dimension === "temperature" || (isDoubtful && dimension === "pressure"));
}

/** Puts the values at each solution but `found` that a spread start of the values `moved` leads to. */
function* solutionsFromElsewhere(
  iterate: PartIterate,
  starts: Starts,
  budget: Budget,
  found: Float64Array,
  moved: readonly Var[],
  count: number,
): Generator<void> {
  if (moved.length === 0) return;
  const { space, at } = iterate;
  const isKnown = (aim: Vector): boolean =>
    largest(space.variables.map((variable, k) => stepBetween(variable, found[variable.index], aim[k]))) < sameSolution;
  const spread = starts.spread(budget, found, moved);
  const last = budget.iterations + allowance.iterations * count;
  for (let k = 0, left = count; left > 0 && k < allowance.tries * count && budget.iterations < last; k++) {
    if (attempt(spread(k, 1).prepare)) continue;
    iterate.read();
    const first = space.settle(budget, true);
    if (!first) continue;
    if (isRegular(first)) left--;
    const { end } = descend(space, first, budget, (aim) => isKnown(aim) || budget.iterations > last);
    const isNew = (): boolean => !isKnown(space.places.map((j) => at.x[j]));
    if (!(end.distance < nearlyMet && iterate.moveTo(end.x) && iterate.converges(budget) && isNew())) continue;
    // The error of an integration can hide a range of solutions from the test at the first one.
    const dependence = !isRegular(first) && iterate.singularity.here();
    if (dependence) throw notUnique(iterate.part, iterate.system, dependence);
    yield;
  }
}

/** The same for a part with a column, which is slow to solve at a spread start, and slower to find that it cannot work. */
function* solutionsAlongCurves(iterate: PartIterate, budget: Budget, found: Float64Array): Generator<void> {
  const { part, space, system, at } = iterate;
  // No second solution is sought for a column's own options either.
  if (restatesOptions(part)) return;
  system.set.system.values.set(found);
  iterate.read();
  const solution = space.settle(budget);
  if (!solution) return;
  const isNew = (j: number, k: number): boolean =>
    Math.abs(stepBetween(space.variables[k], solution.x[j], at.x[j])) > sameCrossing;
  for (const crossing of crossingsFrom(space, solution, budget)) {
    const last = budget.iterations + allowance.iterations;
    const { end } = descend(space, crossing, budget, () => budget.iterations > last);
    if (iterate.moveTo(end.x) && iterate.converges(budget) && space.places.some(isNew)) yield;
  }
}

/** Whether a unit would have the warning `pressure-rise` at the present values. */
function raisesPressure({ part, system }: PartIterate): boolean {
  const leaves = leavesIn(system.set.system.values);
  const value: ValueReader = ({ node, dimension }) => new Quantity(evaluate([node], leaves)[0], dimension);
  return part.solvers
    .flatMap(({ units }) => units)
    .some(({ model }) => model.ledger.warnings.some(({ code, inspect }) => code === "pressure-rise" && inspect(value)));
}
