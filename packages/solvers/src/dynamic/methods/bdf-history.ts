import { gather } from "../../sparse/submatrix.ts";
import { highestOrder, type StepVectors } from "./step-vectors.ts";

const coefficients = (): Float64Array => new Float64Array(highestOrder + 1);

/**
 * The solution history of BDF as modified divided differences, with the coefficients of the fixed-leading-coefficient
 * formulas. The symbols are those of Brenan, Campbell and Petzold (1996), section 5.2.
 *
 * Apart from the equations and the linear solve, a step's cost is its two passes over the differences. So the pass
 * that predicts a step also updates them for the last.
 */
export class BdfHistory {
  /** For the step being tried: y' = predicted y' + `leading` (y - predicted y). */
  leading = 0;
  /** The local error is this constant times y - predicted y. */
  errorConstant = 0;
  /** The norm of y - predicted y. */
  distance = 0;
  /** The local errors that orders k - 2, k - 1, k and k + 1 would have made, in the norm. */
  readonly errors: Float64Array;
  readonly #vectors: StepVectors;
  /** Distances from the last point to earlier ones, and from the end of the step being tried. */
  #psi = coefficients();
  #nextPsi = coefficients();
  readonly #sigma = coefficients();
  #hasAccepted = false;

  constructor(vectors: StepVectors) {
    this.errors = vectors.differences.errors;
    this.#vectors = vectors;
  }

  /** Starts the history with one fictitious step along the initial slope. */
  begin(rates: Float64Array, h: number): void {
    const { phi } = this.#vectors.differences;
    for (let i = 0; i < rates.length; i++) phi[i] = h * rates[i];
    this.#psi[0] = h;
  }

  /** Copies the history of `other`, whose variable `places[i]` is this one's i. */
  inherit(other: BdfHistory, places: Int32Array): void {
    const [from, to] = [other.#vectors.differences, this.#vectors.differences];
    const [size, otherSize] = [to.correction.length, from.correction.length];
    for (let k = 0; k < highestOrder; k++) {
      gather(from.phi.subarray(k * otherSize), places, to.phi.subarray(k * size, (k + 1) * size));
    }
    gather(from.correction, places, to.correction);
    to.acceptedBeta.set(from.acceptedBeta);
    this.#psi.set(other.#psi);
    this.#hasAccepted = other.#hasAccepted;
  }

  /** Sets the coefficients for a step h of order k. */
  prepare(h: number, k: number): void {
    const psi = this.#psi;
    const next = this.#nextPsi;
    const { beta, gamma } = this.#vectors.differences;
    const sigma = this.#sigma;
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
    for (let i = k + 1; i <= highestOrder; i++) beta[i] = 0;
    const alpha = h / next[k];
    this.leading = harmonic / h;
    this.errorConstant = Math.max(Math.abs(alpha - harmonic + h * gamma[k]), alpha);
  }

  /** Extrapolates y and y' from the last point. Orders above k take part with a weight of zero. */
  predict(): void {
    const { acceptedBeta, correction } = this.#vectors.differences;
    if (!this.#hasAccepted) {
      acceptedBeta.fill(1);
      correction.fill(0);
    }
    acceptedBeta[0] = Number(this.#hasAccepted);
    this.#hasAccepted = false;
    this.#vectors.updateAndPredict();
  }

  /** Subtracts Newton's step from y, and returns its norm. It updates `distance` and `errors`. `share` is the norm's. */
  correct(k: number, share: number): number {
    const { errors } = this;
    const moved = this.#vectors.correctAndSum(k);
    this.distance = Math.sqrt(errors[2] * share);
    errors[0] = k > 2 ? this.#sigma[k - 2] * Math.sqrt(errors[0] * share) : 0;
    errors[1] = this.#sigma[k - 1] * Math.sqrt(errors[1] * share);
    errors[2] = this.#sigma[k] * this.distance;
    errors[3] = Math.sqrt(errors[3] * share) / (k + 2);
    return Math.sqrt(moved * share);
  }

  accept(): void {
    const psi = this.#psi;
    this.#psi = this.#nextPsi;
    this.#nextPsi = psi;
    const { acceptedBeta, beta } = this.#vectors.differences;
    acceptedBeta.set(beta);
    this.#hasAccepted = true;
  }
}
