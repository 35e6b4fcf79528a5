/** The search from one start at which Newton's method fails. */
import { largest } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { noiseTolerance } from "../../nonlinear/iterate.ts";
import { levenbergMarquardt } from "../../nonlinear/levenberg-marquardt.ts";
import { descend, isRegular, metDistance, nearlyMet } from "./descent.ts";
import { areNear, endedAlike, type Failure, obstacleOf } from "./failures.ts";
import { stepBetween } from "./free-steps.ts";
import { moveTargets } from "./move-targets.ts";
import type { PartIterate } from "./part-iterate.ts";
import type { ReducedPoint, ReducedSpace } from "./reduced-space.ts";
import { notDetermined, notUnique, stalled } from "./refusals.ts";
import type { Start } from "./starts.ts";

/** Damped steps that leave no larger a relative residual than this are worth finishing by Newton's method. */
const nearlySolved = 1e-4;
/** A search that fails after moving a free value this far, in its `stepUnit`, has run away, as toward no flow. */
const runaway = 3;

/**
 * From the point last linearized. A descent serves where the units are solved. Continuation serves where they are not yet,
 * through a column, and past turning points. Undefined if either meets the specifications.
 */
export function searchFrom(
  { isPlant, isSpread }: Start,
  iterate: PartIterate,
  budget: Budget,
  earlier: readonly Failure[],
): Failure | undefined {
  const { part, system, at, singularity, space } = iterate;
  const start = at.x.slice();
  const dependence = at.error < Infinity ? singularity.here() : undefined;
  const singular = dependence && notDetermined(part, system, dependence);
  let mayFollow = !singular && !isSpread;
  let reached: Float64Array = start;
  const follows = (): boolean => {
    const isSolved = mayFollow && iterate.moveTo(start) && moveTargets(system, at, budget);
    if (mayFollow) [reached, mayFollow] = [at.x.slice(), false];
    return isSolved;
  };
  if ((!isPlant || system.searches.length > 0) && follows()) return undefined;
  const first = settleNear(iterate, budget, start, reached);
  const descent = first && descend(space, first, budget);
  if (!descent && (follows() || (!isSpread && dampedStepsMeet(iterate, budget, reached)))) return undefined;

  const followed = reached === start || (descent && hasRunAway(space, start, descent.end.x)) ? undefined : reached;
  reached = descent?.end.x ?? reached;
  iterate.moveTo(reached);
  const freeValues = reached.slice(system.first);
  const isFeasible = descent !== undefined && part.solvers.every((solver) => solver.unmetRequirements().length === 0);
  const isTelling = first ? isRegular(first) : !areNear(freeValues, start.subarray(system.first));
  // With no violation among the misses, what a unit objects to is only that some specification is not met.
  const isWorking = isFeasible || descent?.end.misses.length === space.rows.length;
  const obstacle = descent && isWorking ? obstacleOf(space, descent, followed) : "several targets";
  const ended = {
    end: isTelling ? { freeValues, obstacle, from: start.slice(system.first) } : undefined,
    distance: descent?.end.distance,
  };
  if (descent) {
    const isInValley = obstacle === "several targets" && !earlier.some((other) => endedAlike(other, ended));
    if (
      (isInValley || descent.end.distance < nearlyMet) &&
      finishes(iterate, budget, descent.end.distance <= metDistance)
    )
      return undefined;
    if ((isInValley || descent.wasBlocked) && follows()) return undefined;
    iterate.moveTo(descent.end.x);
  }
  if (singular && (!descent || singularity.here()))
    return { outcome: "singular", error: singular, distance: ended.distance };
  const isOfPlant = isFeasible || (isPlant && !isSpread && !descent);
  return {
    outcome: isOfPlant ? "stalled from a plant" : "stalled from an estimate",
    error: stalled(part, system, at),
    ...ended,
  };
}

/** Solves the units where continuation ended or, if it ran away or they have no solution there, at the start. */
function settleNear(
  { system, at, space }: PartIterate,
  budget: Budget,
  start: Float64Array,
  reached: Float64Array,
): ReducedPoint | undefined {
  // With one free value, a descent through a column would only go the same way again.
  if (reached === start || (system.searches.length > 0 && space.places.length === 1)) return space.settle(budget, true);
  const settleAt = (x: Float64Array): ReducedPoint | undefined => {
    at.x.set(x);
    return space.settle(budget, true);
  };
  const [first, second] = hasRunAway(space, start, reached) ? [start, reached] : [reached, start];
  return settleAt(first) ?? settleAt(second);
}

const hasRunAway = ({ places, variables }: ReducedSpace, start: Float64Array, end: Float64Array): boolean =>
  largest(places.map((j, k) => stepBetween(variables[k], start[j], end[j]))) > runaway;

/**
 * Where the units have no solution at fixed free values, as a closed loop with a drum may not, damped steps on all of the
 * equations stand in for a descent.
 */
function dampedStepsMeet(iterate: PartIterate, budget: Budget, start: Float64Array): boolean {
  if (iterate.moveTo(start)) levenbergMarquardt(iterate.at, budget);
  return iterate.at.error < nearlySolved && finishes(iterate, budget, iterate.at.error < noiseTolerance);
}

/** Newton's method from where a search ended. It cannot converge where the specifications are met over a range, which is refused. */
function finishes(iterate: PartIterate, budget: Budget, isMet: boolean): boolean {
  const { part, system, at, singularity } = iterate;
  const end = at.x.slice();
  if (iterate.converges(budget)) return true;
  if (!isMet || !iterate.moveTo(end) || iterate.objection()) return false;
  const dependence = singularity.here() ?? singularity.atSolution();
  if (dependence) throw notUnique(part, system, dependence);
  return false;
}
