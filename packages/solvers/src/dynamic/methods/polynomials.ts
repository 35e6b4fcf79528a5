import { lagrange } from "./lagrange.ts";

/** No method's polynomial passes through more points than this. */
export const mostPoints = 6;
const weights = new Float64Array(mostPoints);
const slopes = new Float64Array(mostPoints);

/** Dense output: within each step, the polynomial through the step's last point and a few before it. */
export interface Polynomials {
  readonly times: readonly number[];
  readonly points: readonly Float64Array[];
  /** For each step, its last point and the degree of its polynomial. */
  readonly lastPoints: readonly number[];
  readonly degrees: readonly number[];
}

/** Writes the values at t, and their slopes. There must be at least one step. */
export function interpolate(polynomials: Polynomials, t: number, y: Float64Array, rates: Float64Array): void {
  const { times, points, lastPoints, degrees } = polynomials;
  let [step, high] = [0, lastPoints.length - 1];
  while (step < high) {
    const middle = (step + high) >> 1;
    if (times[lastPoints[middle]] < t) step = middle + 1;
    else high = middle;
  }
  const [degree, last] = [degrees[step], lastPoints[step]];
  lagrange(times, last - degree, degree, t, weights, slopes);
  // Differences from the last point keep a constant exactly constant.
  const base = points[last];
  y.set(base);
  rates.fill(0);
  for (let j = 0; j < degree; j++) {
    addDifference(y, weights[j], points[last - degree + j], base);
    addDifference(rates, slopes[j], points[last - degree + j], base);
  }
}

function addDifference(sum: Float64Array, weight: number, point: Float64Array, base: Float64Array): void {
  if (weight !== 0) for (let i = 0; i < sum.length; i++) sum[i] += weight * (point[i] - base[i]);
}

/** The times of a run's part from `start` to `end`: those two, and the end of each step between them. */
export function stepTimes({ times, lastPoints }: Polynomials, start: number, end: number): number[] {
  const inside = lastPoints.map((point) => start + times[point]).filter((t) => t < end);
  return end > start ? [start, ...inside, end] : [start];
}

/** Steps shorter than this many roundings of a run's time cannot be told apart by it. */
const leastResolved = 1000 * Number.EPSILON;

/**
 * A run's time, counted from the `start` of its steps. If the last step is too short for that time to resolve, its
 * rounded end stands for the true one, since a polynomial means nothing many of its steps away.
 */
export function timeWithin({ times }: Polynomials, start: number, time: number): number {
  const last = times[times.length - 1];
  const isUnresolved = time >= start + last && last - times[times.length - 2] < leastResolved * time;
  return isUnresolved ? last : time - start;
}
