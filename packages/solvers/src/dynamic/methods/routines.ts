/** An integrator's passes over its vectors, which are also compiled to WebAssembly. After a change, run `npm run wasm`. */
import type { float, int } from "@nomata/autodiff/internal";

/** What makes up the tolerance of each variable. `ErrorNorm` describes the parts. */
export interface Weighting {
  readonly weights: Float64Array;
  readonly absolute: Float64Array;
  readonly growth: Float64Array;
  readonly noise: Float64Array;
}

/** The past of BDF and the coefficients of its step, by order. `BdfHistory` describes the parts. */
export interface Differences {
  /** The differences of order 1 of all variables, then those of order 2, and so on to 5. */
  readonly phi: Float64Array;
  /** y - predicted y. */
  readonly correction: Float64Array;
  readonly beta: Float64Array;
  readonly gamma: Float64Array;
  /** The beta of an accepted step for which the differences have not yet been updated. */
  readonly acceptedBeta: Float64Array;
  readonly errors: Float64Array;
}

/** Sets the weights of the states, and of the algebraic variables that follow them up to `end`. */
export function weigh(weighting: Weighting, y: Float64Array, rtol: float, stateCount: int, end: int): void {
  const { weights, absolute, growth, noise } = weighting;
  // simd
  for (let i = 0; i < stateCount; i++) weights[i] = 1 / (rtol * Math.abs(y[i]) + absolute[i]);
  // simd
  for (let i = stateCount; i < end; i++) {
    const size = Math.abs(y[i]);
    const floor = Math.max(absolute[i], growth[i] * size);
    absolute[i] = floor;
    weights[i] = 1 / (rtol * size + floor + noise[i]);
  }
}

/** Updates the differences for the accepted step, and predicts. With `acceptedBeta` = [0, 1, 1, ...] it only predicts. */
export function updateAndPredict(history: Differences, last: Float64Array, y: Float64Array, rates: Float64Array): void {
  const { phi, correction } = history;
  const { 0: carry, 1: a1, 2: a2, 3: a3, 4: a4, 5: a5 } = history.acceptedBeta;
  const { 1: b1, 2: b2, 3: b3, 4: b4, 5: b5 } = history.beta;
  const { 1: g1, 2: g2, 3: g3, 4: g4, 5: g5 } = history.gamma;
  const n = y.length;
  // simd
  for (let i = 0; i < n; i++) {
    const p5 = a5 * phi[4 * n + i] + correction[i];
    const p4 = a4 * phi[3 * n + i] + carry * p5;
    const p3 = a3 * phi[2 * n + i] + carry * p4;
    const p2 = a2 * phi[n + i] + carry * p3;
    const p1 = a1 * phi[i] + carry * p2;
    phi[i] = p1;
    phi[n + i] = p2;
    phi[2 * n + i] = p3;
    phi[3 * n + i] = p4;
    phi[4 * n + i] = p5;
    correction[i] = 0;
    y[i] = last[i] + (b1 * p1 + b2 * p2 + (b3 * p3 + b4 * p4 + b5 * p5));
    rates[i] = g1 * (b1 * p1) + g2 * (b2 * p2) + (g3 * (b3 * p3) + g4 * (b4 * p4) + g5 * (b5 * p5));
  }
}

/**
 * Subtracts a Newton `step` from y, at order k, and returns its weighted sum of squares. `errors` gets those of the new
 * differences of orders k - 1 to k + 2.
 */
export function correctAndSum(
  history: Differences,
  step: Float64Array,
  y: Float64Array,
  weights: Float64Array,
  k: int,
): float {
  const { phi, correction, beta, errors } = history;
  const n = y.length;
  const betaBelow = beta[k - 1];
  const betaTop = beta[k];
  const top = (k - 1) * n;
  const below = k > 1 ? top - n : top;
  const above = top + n < phi.length ? top + n : top;
  let moved: float = 0;
  let lowest: float = 0;
  let lower: float = 0;
  let same: float = 0;
  let higher: float = 0;
  // simd
  for (let i = 0; i < n; i++) {
    const weight = weights[i];
    const change = step[i];
    const total = correction[i] - change;
    correction[i] = total;
    y[i] -= change;
    const e0 = total * weight;
    const e1 = e0 + betaTop * phi[top + i] * weight;
    const e2 = e1 + betaBelow * phi[below + i] * weight;
    const up = e0 - phi[above + i] * weight;
    moved += change * weight * (change * weight);
    same += e0 * e0;
    lower += e1 * e1;
    lowest += e2 * e2;
    higher += up * up;
  }
  errors[0] = lowest;
  errors[1] = lower;
  errors[2] = same;
  errors[3] = higher;
  return moved;
}

/** target -= factor * source, in the first `count` places. */
export function subtract(target: Float64Array, source: Float64Array, count: int, factor: float): void {
  // simd
  for (let i = 0; i < count; i++) target[i] -= factor * source[i];
}

export function scaleRows(vector: Float64Array, rows: Int32Array, factor: float): void {
  for (let k = 0, count = rows.length; k < count; k++) vector[rows[k]] *= factor;
}
