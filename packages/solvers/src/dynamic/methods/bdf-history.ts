export const highestOrder = 5;

const coefficients = (): Float64Array => new Float64Array(highestOrder + 1);

/**
 * The past of a BDF run as modified divided differences, with the coefficients of the fixed-leading-coefficient
 * formulas. The symbols are those of Brenan, Campbell and Petzold (1996), section 5.2.
 */
export class BdfHistory {
  /** For the step being tried: y' = predicted y' + `leading` (y - predicted y). */
  leading = 0;
  /** Turns that difference into the local error. */
  errorConstant = 0;
  /** The local errors that orders k - 2, k - 1, k and k + 1 would have made, in the norm. */
  readonly errors = new Float64Array(4);
  readonly #phi: readonly Float64Array[];
  /** Distances from the last point to earlier ones, and from the end of the step being tried. */
  #psi = coefficients();
  #nextPsi = coefficients();
  readonly #beta = coefficients();
  readonly #gamma = coefficients();
  readonly #sigma = coefficients();

  constructor(size: number) {
    this.#phi = Array.from({ length: highestOrder + 1 }, () => new Float64Array(size));
  }

  /** The last point. */
  get y(): Float64Array {
    return this.#phi[0];
  }

  /** Invents a past on the tangent, one step long. */
  begin(rates: Float64Array, h: number): void {
    for (let i = 0; i < rates.length; i++) this.#phi[1][i] = h * rates[i];
    this.#psi[0] = h;
  }

  /** Sets the coefficients for a step h of order k. */
  prepare(h: number, k: number): void {
    const [psi, next, beta, gamma, sigma] = [this.#psi, this.#nextPsi, this.#beta, this.#gamma, this.#sigma];
    next[0] = h;
    beta[0] = sigma[0] = 1;
    let harmonic = 0;
    for (let i = 1; i <= k; i++) {
      next[i] = psi[i - 1] + h;
      beta[i] = (beta[i - 1] * next[i - 1]) / psi[i - 1];
      gamma[i] = gamma[i - 1] + 1 / next[i - 1];
      sigma[i] = (i * sigma[i - 1] * h) / next[i];
      harmonic += 1 / i;
    }
    const alpha = h / next[k];
    this.leading = harmonic / h;
    this.errorConstant = Math.max(Math.abs(alpha - harmonic + h * gamma[k]), alpha);
  }

  /** Extrapolates y and y'. One pass over all orders, with zeros above k, is faster than a pass for each. */
  predict(k: number, y: Float64Array, rates: Float64Array): void {
    const [p0, p1, p2, p3, p4, p5] = this.#phi;
    const [, b1, b2, b3, b4, b5] = this.#beta.fill(0, k + 1);
    const [, g1, g2, g3, g4, g5] = this.#gamma;
    for (let i = 0; i < y.length; i++) {
      const d1 = b1 * p1[i];
      const d2 = b2 * p2[i];
      const d3 = b3 * p3[i];
      const d4 = b4 * p4[i];
      const d5 = b5 * p5[i];
      y[i] = p0[i] + (d1 + d2 + d3 + d4 + d5);
      rates[i] = g1 * d1 + g2 * d2 + g3 * d3 + g4 * d4 + g5 * d5;
    }
  }

  /** Fills `errors` from the correction to the prediction, and returns the norm of that correction. */
  estimate(k: number, correction: Float64Array, weights: Float64Array, share: number): number {
    const [below, top, above] = [this.#phi[k - 1], this.#phi[k], this.#phi[Math.min(k + 1, highestOrder)]];
    const [betaBelow, betaTop] = [this.#beta[k - 1], this.#beta[k]];
    let [lowest, lower, same, higher] = [0, 0, 0, 0];
    for (let i = 0; i < correction.length; i++) {
      const w = weights[i];
      const e0 = correction[i] * w;
      const e1 = e0 + betaTop * top[i] * w;
      const e2 = e1 + betaBelow * below[i] * w;
      const up = e0 - above[i] * w;
      same += e0 * e0;
      lower += e1 * e1;
      lowest += e2 * e2;
      higher += up * up;
    }
    const { errors } = this;
    errors[0] = k > 2 ? this.#sigma[k - 2] * Math.sqrt(lowest * share) : 0;
    errors[1] = this.#sigma[k - 1] * Math.sqrt(lower * share);
    errors[2] = this.#sigma[k] * Math.sqrt(same * share);
    errors[3] = Math.sqrt(higher * share) / (k + 2);
    return Math.sqrt(same * share);
  }

  accept(k: number, correction: Float64Array): void {
    if (k < highestOrder) this.#phi[k + 1].set(correction);
    let above = correction;
    for (let order = k; order >= 0; order--) {
      const phi = this.#phi[order];
      const beta = this.#beta[order];
      for (let i = 0; i < phi.length; i++) phi[i] = beta * phi[i] + above[i];
      above = phi;
    }
    [this.#psi, this.#nextPsi] = [this.#nextPsi, this.#psi];
  }
}
