/**
 * A variable's scale is taken from its value, which may be an accident: a start of 0.001 for what ends near 10, or of
 * 0 for what ends near 1e-9. In such units a point can look settled though it is not. This finds truer sizes.
 */

import { combine, dot, largest, scaled, unit, type Vector, zeros } from "../../dense/vectors.ts";
import { range } from "../../sparse/submatrix.ts";
import { lagrangianGradient } from "./curvature.ts";
import { Frame, type Point, violationOf, violations } from "./frame.ts";
import { touching } from "./stationarity.ts";

/** The factor from one probe's length to the next, and the least change of scale that is worth a new frame. */
const stride = 30;
/** The most by which a scale grows at once. */
const widest = 1e20;
/** A slope that is this share of the terms which make it up is unbalanced. So weak a variable may be too small. */
const slight = 1e-3;
/** The share of a measure by which it must fall for that not to be noise. */
const leastFall = 1e-10;
/** Curvature this many times another's hides that one in its rounding. */
const blinding = 1e8;

/** At a feasible origin, where `bends` is the diagonal of the Lagrangian's Hessian. Undefined if the scales will do. */
export function resizeForObjective(frame: Frame, multipliers: Vector, bends: Vector): Frame | undefined {
  const { g, A, c, size } = frame.origin;
  const slopes = lagrangianGradient(frame.origin, multipliers);
  const unsettled = range(g.length).filter((j) => {
    const terms = largest([g[j], ...multipliers.map((multiplier, i) => multiplier * A[i][j])]);
    return Math.abs(slopes[j]) > slight * terms && roomFor(frame.origin, j, slopes[j]) > 0;
  });
  const curves = bends.map((bend, j) => Math.max(bend, Math.abs(slopes[j])));
  const softest = Math.min(
    ...unsettled.flatMap((j) => (slopes[j] ** 2 > leastFall * size * curves[j] ? curves[j] : [])),
  );
  const factors = bends.map((bend) => (bend > blinding * softest ? Math.sqrt(softest / bend) : 1));

  // Those that Newton's method would move by more than their scale grow, until they weigh as much as the others.
  const small = unsettled.filter((j) => Math.abs(slopes[j]) > bends[j]);
  const shared = A.filter((row, i) => c[i] <= touching && row.some((slope, j) => slope !== 0 && !small.includes(j)));
  const lagrangian = (point: Point): number => point.f - dot(multipliers, point.c);
  for (const j of small) {
    const weight = largest([g[j] / Math.max(size, 1), ...shared.map((row) => row[j])]);
    factors[j] = reachOf(frame, j, slopes[j], 1 / weight, lagrangian, leastFall * size);
  }
  return resized(frame, factors);
}

/** The same at an origin that misses the constraints. */
export function resizeForViolation(frame: Frame): Frame | undefined {
  const { rows, c, A, g } = frame.origin;
  const least = slight * violationOf(frame.origin);
  const factors = combine(zeros(g.length), A, violations(rows, c)).map((slope, j) => {
    const weight = largest(A.map((row) => row[j]));
    return slope !== 0 && weight < slight ? reachOf(frame, j, slope, 1 / weight, violationOf, least) : 1;
  });
  return resized(frame, factors);
}

const roomFor = ({ below, above }: Point, j: number, slope: number): number => (slope > 0 ? below : above)[j];

/** How many of its scales, up to `most`, a variable can go down its slope as a measure falls; 1 if that gains nothing. */
function reachOf(frame: Frame, j: number, slope: number, most: number, measure: (at: Point) => number, least: number) {
  const { origin } = frame;
  const way = unit(origin.g.length, j, -Math.sign(slope));
  const limit = Math.min(most, widest, stride * roomFor(origin, j, slope));
  let [reach, best] = [1, 0];
  for (let length = stride; length <= limit; length *= stride) {
    const point = frame.move(origin, scaled(way, length));
    const fall = point ? measure(origin) - measure(point) : -Infinity;
    if (fall < best - least) break;
    if (fall > best + least) [reach, best] = [length, fall];
  }
  return reach;
}

function resized(frame: Frame, factors: Vector): Frame | undefined {
  const sizes = factors.map((factor, j) => (factor === 1 ? frame.sizes[j] : factor * frame.scales[j]));
  const next = new Frame(frame.program, frame.origin.sample, undefined, sizes);
  const hasChanged = next.scales.some((scale, j) => Math.abs(Math.log(scale / frame.scales[j])) > Math.log(stride / 2));
  return hasChanged ? next : undefined;
}
