/** Looks for other solutions along the curves on which every specification holds but one. */
import { leastSquares, type WeightedRow } from "../../dense/least-squares.ts";
import { clamp, dot, largest, norm, plus, scaled, unit, type Vector, zeros } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { ReducedPoint, ReducedSpace } from "./reduced-space.ts";

/** The length of a step along a curve, and of the whole way in each direction, in the free values' `stepUnit`s. */
const stride = { first: 0.06, growth: 2.5, most: 1, reach: 4 };
/** Where the target is coming back, a step goes this many times as far as its slope says, within these lengths. */
const approach = { overshoot: 1.3, least: 0.06, most: 0.5 };
/** A direction is given up after this many steps, or this many after which the units have no solution: more if the target is coming back. */
const most = { steps: 16, failures: 3, failuresOnReturn: 6 };
/** Keeps a step finite where the specifications do not respond. */
const damping = 1e-9;
/** The curves that are followed: those of the specifications that determine the free values least. */
const mostCurves = 2;

/**
 * Yields each point at which the one specification that is let go has just passed its target again, or come nearest to it.
 * Every point is reached by Newton's method from the last, so no column is solved afresh.
 */
export function* crossingsFrom(space: ReducedSpace, solution: ReducedPoint, budget: Budget): Generator<ReducedPoint> {
  const count = space.places.length;
  const curves = space.rows.map((_, row) => ({ row, tangent: stepFor(solution, unit(count, row)) }));
  curves.sort((a, b) => norm(b.tangent) - norm(a.tangent));
  for (const { row, tangent } of curves.slice(0, mostCurves))
    for (const sign of [1, -1]) {
      const crossing = follow(space, solution, row, scaled(tangent, sign), sign, budget);
      if (crossing) yield crossing;
    }
}

/** By pseudo-arclength, from a `heading` along which the miss of `row` takes the `sign`, until it takes the other. */
function follow(
  space: ReducedSpace,
  solution: ReducedPoint,
  row: number,
  heading: Vector,
  sign: number,
  budget: Budget,
): ReducedPoint | undefined {
  const count = heading.length;
  let [point, direction, back] = [solution, heading, zeros(count)];
  let [length, travelled, failures, wasReturning] = [stride.first, 0, 0, false];
  for (let steps = 0; steps < most.steps && travelled < stride.reach; steps++) {
    if (failures >= (wasReturning ? most.failuresOnReturn : most.failures)) return undefined;
    const step = plus(back, direction, length / norm(direction));
    if (!(largest(step) < Infinity)) return undefined;
    const next = space.stepFrom(point, scaled(step, Math.min(1, stride.most / largest(step))), budget, true);
    if (!next) {
      [length, back, failures] = [length / stride.growth, scaled(back, 1 / stride.growth), failures + 1];
      continue;
    }
    const across = { row, normal: scaled(direction, 1 / norm(direction)) };
    const undoing = next.misses.slice(0, count).map((miss, i) => (i === row ? 0 : -miss));
    [point, direction, back] = [next, stepFor(next, unit(count, row), across), stepFor(next, undoing, across)];
    const slopes = next.slopes.map((column) => column[row]);
    const miss = sign * (next.misses[row] + dot(slopes, back));
    const fall = (-sign * dot(slopes, direction)) / norm(direction);
    if (largest(back) < stride.most && (miss < 0 || (wasReturning && fall < 0))) return next;
    [travelled, wasReturning] = [travelled + length, fall > 0];
    const longest = wasReturning
      ? clamp((approach.overshoot * miss) / fall, approach.least, approach.most)
      : stride.most;
    length = Math.min(length * (failures > 0 ? Math.sqrt(stride.growth) : stride.growth), longest);
  }
  return undefined;
}

/** The step that makes the `changes` in the misses. That of `across.row` is instead the step's length along a normal. */
function stepFor({ slopes }: ReducedPoint, changes: Vector, across?: { row: number; normal: Vector }): number[] {
  const rows = changes.map(
    (target, i): WeightedRow => ({
      terms: slopes.map((column, k) => [k, i === across?.row ? across.normal[k] : column[i]]),
      target,
      weight: 1,
    }),
  );
  return [...leastSquares(rows, slopes.length, damping)];
}
