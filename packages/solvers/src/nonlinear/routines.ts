/** The passes of Newton's method that are also compiled to WebAssembly. After a change, run `npm run wasm`. */
import type { float } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";

/** The relative error of a step that is right to its last digit or two. */
const rounding = 1e-15;

/** The vectors of an `Iterate`, and those of its system. */
export interface Point {
  readonly pattern: Pattern;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly nominal: Float64Array;
  readonly leastSizes: Float64Array;
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  readonly jacobian: Float64Array;
  readonly scales: Float64Array;
  readonly weights: Float64Array;
  readonly sizes: Float64Array;
  readonly step: Float64Array;
  readonly trial: Float64Array;
  readonly trialResiduals: Float64Array;
  /** The largest relative residual. */
  readonly error: Float64Array;
}

/** An infinite size, from an infinite derivative, is no reason to call a residual small. */
export function relativeResidual(residual: float, size: float): float {
  if (residual === 0) return 0;
  return size < Infinity && Math.abs(residual) < Infinity ? Math.abs(residual) / size : Infinity;
}

/**
 * Sets the scales, the weights and the error, and adds to `sizes` how far the unknowns move each row. Returns the sum of
 * the Jacobian's scaled entries, which is finite only if they all are.
 */
export function rescale(point: Point): float {
  const { x, nominal, leastSizes, residuals, jacobian, scales, weights, sizes } = point;
  const { rowCount: n, rowStarts, columns } = point.pattern;
  // simd
  for (let j = 0; j < n; j++) scales[j] = Math.max(Math.abs(x[j]), nominal[j]);
  let error: float = 0;
  let total: float = 0;
  for (let i = 0, p = 0; i < n; i++) {
    let largest: float = 0;
    let size = sizes[i];
    for (const end = rowStarts[i + 1]; p < end; p++) {
      const j = columns[p];
      const slope = Math.abs(jacobian[p]);
      const scaled = slope * scales[j];
      if (scaled > largest) largest = scaled;
      total += scaled;
      size += slope * (Math.abs(x[j]) + leastSizes[j]);
    }
    const residual = Math.abs(residuals[i]);
    sizes[i] = size;
    weights[i] = 1 / (largest > 0 && largest < Infinity ? largest : residual > 0 ? residual : 1);
    if (!(residual < error * size && size < Infinity)) error = Math.max(error, relativeResidual(residual, size));
  }
  point.error[0] = error;
  return total;
}

/** Sets the trial point to x + fraction * step. It passes no bound, and lands on one only from within `margin` of its scale. */
export function placeTrial(point: Point, margin: float, fraction: float): void {
  const { x, step, trial, scales, lower, upper } = point;
  for (let j = 0, n = x.length; j < n; j++) {
    const wanted = x[j] + fraction * step[j];
    if (wanted > lower[j] && wanted < upper[j]) {
      // What a step to zero leaves by rounding would give a shut valve a flow.
      trial[j] = lower[j] < 0 && upper[j] > 0 && Math.abs(wanted) <= rounding * Math.abs(x[j]) ? 0 : wanted;
      continue;
    }
    const bound = Math.min(Math.max(wanted, lower[j]), upper[j]);
    // A step past a bound goes 99 % of the way to it, since a logarithm or a root may be singular on the bound.
    trial[j] = Math.abs(wanted - bound) <= margin * scales[j] ? bound : bound + 0.01 * (x[j] - bound);
  }
}

export function allFinite(values: Float64Array): boolean {
  const n = values.length;
  let probe: float = 0;
  for (let i = 0; i < n; i++) probe += values[i] * 0;
  return probe === 0;
}

export function negate(source: Float64Array, target: Float64Array): void {
  for (let i = 0, n = target.length; i < n; i++) target[i] = -source[i];
}

export function weightedLength(weights: Float64Array, vector: Float64Array): float {
  const n = vector.length;
  let total: float = 0;
  // simd
  for (let i = 0; i < n; i++) {
    const part = vector[i] * weights[i];
    total += part * part;
  }
  return Math.sqrt(total);
}

export function scaledLength(scales: Float64Array, vector: Float64Array): float {
  const n = vector.length;
  let total: float = 0;
  // simd
  for (let j = 0; j < n; j++) {
    const part = vector[j] / scales[j];
    total += part * part;
  }
  return Math.sqrt(total);
}

export function longestPart(scales: Float64Array, vector: Float64Array): float {
  let most: float = 0;
  for (let j = 0, n = vector.length; j < n; j++) {
    if (Math.abs(vector[j]) > most * scales[j]) most = Math.abs(vector[j]) / scales[j];
  }
  return most;
}
