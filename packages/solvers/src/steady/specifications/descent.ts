/** Levenberg and Marquardt's method on a part's few free values, in a trust region (Nocedal and Wright, chapter 10). */
import { leastSquares, type WeightedRow } from "../../dense/least-squares.ts";
import { combine, largest, type Matrix, norm, type Vector } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { movedBy, stepBetween } from "./free-steps.ts";
import type { ReducedPoint, ReducedSpace } from "./reduced-space.ts";

/** The longest step in any free value, in its `stepUnit`. */
const radius = { first: 1, most: 3, least: 3e-3 };
/** The radius grows after a step that gains more than one share of what its slopes promised, and shrinks below the other. */
const promised = { good: 0.6, poor: 0.2 };
/** At this distance the specifications are met, but for what Newton's method on the whole part removes. */
export const metDistance = 1e-7;
/** A descent that ends this near to them is worth finishing by Newton's method. */
export const nearlyMet = 1e-2;
const mostSteps = 40;
/** A descent has stalled after this many steps in a row that each gain less than a share, unless the gains are growing. */
const stall = { steps: 2, gain: 0.01, growth: 1.5 };
/** The damping starts at this share of the largest slope, and grows by a factor until the step is short enough. */
const damping = { least: 1e-9, growth: 1.6 };
/** A slope below the first is rounding error, and one below the second is a plateau. */
const leastSlope = { any: 1e-13, useful: 1e-7 };
/** A step that a limit changes by less than this is within it, but for rounding. */
const sameStep = 1e-9;

export interface Descent {
  readonly end: ReducedPoint;
  /** False if some step led further away, as it does past a maximum of a target. */
  readonly isMonotone: boolean;
  /** True if the units had no solution after some step, as a recycle has none past a turning point. */
  readonly wasBlocked: boolean;
}

/**
 * Brings a plant as near to its specifications as small steps can. It needs no regular Jacobian, stays within the free
 * values' limits, and steps back from where a unit has no solution. It ends early if `isEnough` says so of the values that a step aims at.
 */
export function descend(
  space: ReducedSpace,
  start: ReducedPoint,
  budget: Budget,
  isEnough?: (aim: Vector) => boolean,
): Descent {
  let [point, isMonotone, wasBlocked] = [start, true, false];
  let [most, lastGain, slowSteps] = [radius.first, 0, 0];
  for (let count = 0; count < mostSteps && point.distance > metDistance && most > radius.least; count++) {
    const { x, distance, misses, slopes } = point;
    const step = stepWithin(space, point, most);
    const expected = distance - norm(combine(misses, slopes, step));
    const isPromising = expected > stall.gain * distance;
    if (!(expected > Number.EPSILON * distance)) break;
    // The longest step would gain little, and less than the last: the target is nearing the end of its range.
    if (!isPromising && most === radius.most && expected < lastGain * distance) break;
    if (isEnough?.(space.places.map((j, k) => movedBy(space.variables[k], x[j], step[k])))) break;
    let next = space.stepFrom(point, step, budget);
    wasBlocked ||= !next;
    // A step past a target may land on a plateau, from which no slope leads back.
    const isPast = (miss: number, i: number): boolean =>
      i < step.length && miss * misses[i] < 0 && Math.abs(miss) > nearlyMet;
    if (next?.misses.some(isPast) && !isRegular(next) && isRegular(point)) next = undefined;
    if (next && next.distance > distance) {
      isMonotone = false;
      // A step along a curved valley climbs its side, and a second one returns to the floor.
      if (isPromising && step.length > 1)
        next = space.stepFrom(next, stepWithin(space, next, largest(step) / 3), budget);
    }
    const fall = next ? distance - next.distance : 0;
    if (fall > promised.good * expected) most = Math.min(Math.max(most, 2 * largest(step)), radius.most);
    else if (fall < promised.poor * expected) most = largest(step) / (fall > 0 ? 2 : 3);
    if (next && fall > 0) {
      const gain = fall / distance;
      slowSteps = gain < stall.gain && gain < stall.growth * lastGain ? slowSteps + 1 : 0;
      [point, lastGain] = [next, gain];
    } else if (!isPromising) slowSteps++;
    if (slowSteps >= stall.steps) break;
  }
  return { end: point, isMonotone, wasBlocked };
}

/** Whether the free values can move the specifications in every direction, so that the point lies on no plateau. */
export function isRegular({ slopes }: ReducedPoint): boolean {
  const arbitrary = slopes.map((_, i) => Math.cos(i + 1));
  const step = leastSquares(rowsFor(slopes, arbitrary), slopes.length, leastSlope.useful);
  return largest(combine(arbitrary, slopes, [...step])) < Math.sqrt(leastSlope.useful);
}

/** The least damped step of at most `most`. A free value that it would take past a limit is held at that limit. */
function stepWithin({ places, variables }: ReducedSpace, { x, misses, slopes }: ReducedPoint, most: number): number[] {
  const held = new Map<number, number>();
  const steepest = largest(slopes.map(largest));
  if (!(steepest > leastSlope.any && steepest < Infinity)) return places.map(() => 0);
  for (;;) {
    const left = combine(
      misses,
      slopes,
      places.map((_, k) => held.get(k) ?? 0),
    );
    const rows = rowsFor(
      slopes.map((column, k) => (held.has(k) ? [] : column)),
      left,
    );
    let level = damping.least * steepest;
    let free = leastSquares(rows, places.length, level);
    while (largest(free) > damping.growth * most) {
      level *= damping.growth;
      free = leastSquares(rows, places.length, level);
    }
    const share = Math.min(1, most / largest(free));
    const step = places.map((_, k) => held.get(k) ?? share * free[k]);
    const allowed = places.map((j, k) => stepBetween(variables[k], x[j], movedBy(variables[k], x[j], step[k])));
    const limited = step.findIndex((each, k) => !held.has(k) && Math.abs(each - allowed[k]) > sameStep);
    if (limited < 0) return step;
    held.set(limited, allowed[limited]);
  }
}

/** The equations of a step that takes the `misses` away. */
const rowsFor = (slopes: Matrix, misses: Vector): WeightedRow[] =>
  misses.map((miss, i) => ({ terms: slopes.map((column, k) => [k, column[i] ?? 0]), target: -miss, weight: 1 }));
