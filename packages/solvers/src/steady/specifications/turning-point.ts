/** Looks for a second solution of a part's specifications, where the curvature at the first points to one. */
import { dot } from "@nomata/autodiff/internal";
import type { Budget } from "../../nonlinear/budget.ts";
import type { Iterate } from "../../nonlinear/iterate.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { isTemperature, stepBetween } from "./free-steps.ts";
import { moveTargets } from "./move-targets.ts";
import type { PartSystem } from "./part-system.ts";

/** The step, in the unknowns' own sizes, over which the curvature is found. */
const curvatureStep = 1e-2;
/** A parabola says little of what lies further than this from its point, in the free values' own sizes. */
const reach = 4;
/** The walk to a turning point: the most steps, and the most that one changes an unknown, beside its size. */
const walk = { steps: 4, longest: 0.6 };
/** Past a turning point the target comes back at once, so a longer way has left the curve. */
const mostLinearizations = 12;
/** A solution whose free values all lie within this share of the first one's is that one again. */
const sameness = 1e-3;

/** A way along the curve on which every specification holds but that of `row`. */
interface Heading {
  readonly row: number;
  /** The change in the free values, each in its own size, and in the row's residual, with which it begins. */
  readonly direction: Float64Array;
  readonly sign: number;
  /** How far the residual is expected to return to zero. */
  readonly distance: number;
}

/**
 * As one target moves, the plant follows a curve. If the target has a maximum or a minimum on it, it takes the same value
 * again beyond that. This takes a few steps toward the nearest such turning point, of the targets in `rows`. Returns
 * whether it found another solution past one, at which it then leaves `at.x`.
 */
export function passTurningPoint(system: PartSystem, at: Iterate, budget: Budget, rows: readonly number[]): boolean {
  const solution = at.x.slice();
  const factor = (): boolean => at.linearize() && at.hasFiniteJacobian && at.lu.factor(at.jacobian, at.scales);
  if (rows.length === 0 || !factor()) return false;
  const freePart = (change: Float64Array): Float64Array =>
    change.slice(system.first).map((each, j) => each / at.scales[system.first + j]);
  const tangentOf = (row: number): Float64Array => {
    const tangent = solution.map((_, i) => Number(i === row));
    at.lu.solve(tangent);
    return tangent;
  };

  const headings = rows.flatMap((row): Heading | [] => {
    const tangent = tangentOf(row);
    const share = curvatureStep / at.longestPart(tangent);
    for (const [j, value] of solution.entries()) at.trial[j] = value + share * tangent[j];
    if (!allFinite(at.trial) || !at.evaluateTrial()) return [];
    at.lu.solve(at.trialResiduals);
    const along = freePart(tangent).map((each) => share * each);
    const length = Math.hypot(...along);
    const multiple = length ** 2 / (length ** 2 - dot(along, freePart(at.trialResiduals)));
    const [sign, distance] = [Math.sign(multiple), Math.abs(multiple) * length];
    return distance < reach ? { row, sign, distance, direction: along.map((each) => (sign * each) / length) } : [];
  });
  const [heading] = headings.sort((a, b) => a.distance - b.distance);
  if (!heading) return false;

  const { row, sign, direction } = heading;
  for (let count = 0, length = heading.distance; ; count++, length *= 3) {
    budget.check(system.name);
    const tangent = tangentOf(row);
    const slope = dot(freePart(tangent), direction);
    if (sign * slope < 0) break;
    if (count === walk.steps) return false;
    // Newton's step back to the curve, and then one along it.
    const back = at.residuals.map((each) => -each);
    at.lu.solve(back);
    const undone = dot(freePart(back), direction) / slope;
    const ahead = Math.min(length / Math.abs(slope), walk.longest / at.longestPart(tangent));
    at.step.set(back.map((each, j) => each + (sign * ahead - undone) * tangent[j]));
    const wanted = at.x.map((value, j) => value + at.step[j]);
    const isOutside = wanted.some(
      (value, j) => j >= system.first && !(value > system.lower[j] && value < system.upper[j]),
    );
    const share = system.safeShare(at.x, at.step);
    const isFar = system.freed.some((variable, k) => {
      const j = system.first + k;
      return (
        isTemperature(variable) && Math.abs(stepBetween(variable, solution[j], at.x[j] + share * at.step[j])) > reach
      );
    });
    if (isOutside || isFar || !at.tryStep(share)) return false;
    at.x.set(at.trial);
    system.resize(at.x);
    if (!factor()) return false;
  }
  if (!moveTargets(system, at, budget, { mostLinearizations })) return false;
  return freePart(at.x.map((value, j) => value - solution[j])).some((change) => Math.abs(change) > sameness);
}
