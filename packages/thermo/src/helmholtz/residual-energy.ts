/**
 * The residual Helmholtz energy over RT and its derivatives, in reduced variables. It knows no fluid, so a mixture can
 * evaluate each component, and each departure function, at the mixture's own δ and τ.
 */
import type { ResidualTerms } from "./reference-fluid.ts";

/** A function α and its derivatives, each times its variables: `dt` is δ τ ∂²α/∂δ∂τ. */
export interface Energy {
  readonly alpha: number;
  readonly d: number;
  readonly dd: number;
  readonly t: number;
  readonly tt: number;
  readonly dt: number;
}

/** The terms of a group share exp(-g δ^l - η (δ - ε)²), which is then computed once. A group has this many numbers. */
const groupSize = 4;

/** A term's factor in τ. Terms that differ only in that factor add up in one `slot`. */
interface Term {
  readonly n: number;
  readonly t: number;
  /** Where τ^t is in the table of powers. */
  readonly power: number;
  readonly slot: number;
  /** The exponent in τ, if there is one: [k, m] of a power term, or [β, γ, b] of a Gaussian one. */
  readonly decay: Float64Array | undefined;
}

/** Beyond this exponent a non-analytic term is far below rounding, and so are its derivatives. */
const negligibleExponent = 50;

/**
 * `at` overwrites this object's own values and returns it, so it allocates nothing. The factors in τ are kept from one
 * call to the next, which makes a search along an isotherm cheap.
 */
export class ResidualEnergy implements Energy {
  alpha = Number.NaN;
  d = Number.NaN;
  dd = Number.NaN;
  t = Number.NaN;
  tt = Number.NaN;
  dt = Number.NaN;
  /** For each group: g, l, η and ε; the slot at which its powers of δ end; and room for its exponential. */
  readonly #shapes: Float64Array;
  readonly #ends: Int32Array;
  readonly #exponentials: Float64Array;
  readonly #terms: Term[] = [];
  readonly #nonAnalytic: Float64Array[];
  /** For each slot: its power of δ; and its factor in τ, with that factor's two derivatives times τ and τ². */
  readonly #powerOfDelta: Int32Array;
  readonly #factors: Float64Array;
  readonly #deltaTo: Float64Array;
  /** The whole powers of τ, and then the `#otherPowers`. */
  readonly #tauTo: Float64Array;
  readonly #otherPowers: number[];
  #tau = Number.NaN;

  constructor({ power, gaussian = [], nonAnalytic = [] }: ResidualTerms) {
    const all = [
      ...power.map(([n, d, t, l, g = 1, m = 0, k = 1]) => ({
        n,
        d,
        t,
        shape: [l && g, l, 0, 0],
        decay: m ? [k, m] : undefined,
      })),
      ...gaussian.map(([n, d, t, eta, epsilon, beta, gamma, b = 0]) => ({
        n,
        d,
        t,
        shape: [0, 0, eta, epsilon],
        decay: [beta, gamma, b],
      })),
    ];
    const isWhole = (t: number): boolean => Number.isInteger(t) && t >= 0;
    const exponents = [...new Set(all.flatMap(({ t, decay }) => (decay ? [] : t)))];
    const wholeCount = 1 + Math.max(0, ...exponents.filter(isWhole));
    this.#otherPowers = exponents.filter((t) => !isWhole(t));
    const [slots, shapes, ends]: number[][] = [[], [], []];
    for (const key of new Set(all.map(({ shape }) => shape.join()))) {
      const members = all.filter(({ shape }) => shape.join() === key);
      const first = slots.length;
      slots.push(...new Set(members.map(({ d }) => d)));
      shapes.push(...members[0].shape);
      ends.push(slots.length);
      for (const { n, d, t, decay } of members) {
        const index = isWhole(t) ? t : wholeCount + this.#otherPowers.indexOf(t);
        this.#terms.push({
          n,
          t,
          power: index | 0,
          slot: slots.indexOf(d, first),
          decay: decay && Float64Array.from(decay),
        });
      }
    }
    this.#nonAnalytic = nonAnalytic.map((row) => Float64Array.from(row));
    this.#shapes = Float64Array.from(shapes);
    this.#ends = Int32Array.from(ends);
    this.#exponentials = new Float64Array(ends.length);
    this.#powerOfDelta = Int32Array.from(slots);
    this.#factors = new Float64Array(3 * slots.length);
    this.#deltaTo = new Float64Array(1 + Math.max(0, ...slots, ...all.map(({ shape }) => shape[1]))).fill(1);
    this.#tauTo = new Float64Array(wholeCount + this.#otherPowers.length).fill(1);
  }

  at(delta: number, tau: number): Energy {
    if (tau !== this.#tau) this.#setTau(tau);
    const shapes = this.#shapes;
    const ends = this.#ends;
    const exponentials = this.#exponentials;
    const factors = this.#factors;
    const powerOfDelta = this.#powerOfDelta;
    const deltaTo = this.#deltaTo;
    for (let k = 1, power = delta; k < deltaTo.length; k++, power *= delta) deltaTo[k] = power;
    // In a loop of their own, since each call would push the sums below out of the processor's registers.
    for (let k = 0, at = 0; k < ends.length; k++, at += groupSize) {
      const offset = delta - shapes[at + 3];
      const exponent = shapes[at] * deltaTo[shapes[at + 1] | 0] + shapes[at + 2] * offset * offset;
      exponentials[k] = exponent === 0 ? 1 : Math.exp(-exponent);
    }
    let alpha = 0;
    let alphaD = 0;
    let alphaDD = 0;
    let alphaT = 0;
    let alphaTT = 0;
    let alphaDT = 0;
    for (let k = 0, at = 0, slot = 0; k < ends.length; k++, at += groupSize) {
      // The group's polynomial in δ, and its derivatives in ln δ and in τ.
      let sum = 0;
      let byD = 0;
      let byDD = 0;
      let byT = 0;
      let byTT = 0;
      let byDT = 0;
      for (const end = ends[k]; slot < end; slot++) {
        const d = powerOfDelta[slot];
        const power = deltaTo[d];
        const value = factors[3 * slot] * power;
        const byTau = factors[3 * slot + 1] * power;
        sum += value;
        byD += d * value;
        byDD += d * d * value;
        byT += byTau;
        byDT += d * byTau;
        byTT += factors[3 * slot + 2] * power;
      }
      const l = shapes[at + 1];
      const eta = shapes[at + 2];
      const decay = shapes[at] * deltaTo[l | 0];
      const factor = exponentials[k];
      const slope = -l * decay - 2 * eta * delta * (delta - shapes[at + 3]);
      const curvature = slope * slope - l * (l - 1) * decay - 2 * eta * delta * delta;
      alpha += factor * sum;
      alphaD += factor * (byD + slope * sum);
      alphaDD += factor * (byDD - byD + 2 * slope * byD + curvature * sum);
      alphaT += factor * byT;
      alphaTT += factor * byTT;
      alphaDT += factor * (byDT + slope * byT);
    }
    this.alpha = alpha;
    this.d = alphaD;
    this.dd = alphaDD;
    this.t = alphaT;
    this.tt = alphaTT;
    this.dt = alphaDT;
    for (let k = 0; k < this.#nonAnalytic.length; k++) this.#addNonAnalytic(this.#nonAnalytic[k], delta, tau);
    return this;
  }

  #setTau(tau: number): void {
    this.#tau = tau;
    const terms = this.#terms;
    const factors = this.#factors;
    const tauTo = this.#tauTo;
    const others = this.#otherPowers;
    const wholeCount = tauTo.length - others.length;
    const logTau = Math.log(tau);
    for (let k = 1, power = tau; k < wholeCount; k++, power *= tau) tauTo[k] = power;
    for (let k = 0; k < others.length; k++) tauTo[wholeCount + k] = Math.exp(others[k] * logTau);
    for (let k = 0; k < factors.length; k++) factors[k] = 0;
    for (let k = 0; k < terms.length; k++) {
      const { n, t, power, slot, decay } = terms[k];
      // The exponent, and its two derivatives times τ and τ².
      let exponent = 0;
      let slope = 0;
      let curvature = 0;
      if (decay !== undefined && decay.length === 2) {
        exponent = -decay[0] * Math.exp(decay[1] * logTau);
        slope = decay[1] * exponent;
        curvature = (decay[1] - 1) * slope;
      } else if (decay !== undefined) {
        const offset = tau - decay[1];
        exponent = -decay[0] * offset * offset;
        slope = -2 * decay[0] * tau * offset;
        curvature = -2 * decay[0] * tau * tau;
        if (decay[2] !== 0) {
          exponent = 1 / (decay[2] - exponent);
          curvature = exponent * exponent * (curvature + 2 * exponent * slope * slope);
          slope *= exponent * exponent;
        }
      }
      const value = n * (decay === undefined ? tauTo[power] : Math.exp(t * logTau + exponent));
      factors[3 * slot] += value;
      factors[3 * slot + 1] += value * (t + slope);
      factors[3 * slot + 2] += value * ((t + slope) * (t + slope) - t + curvature);
    }
  }

  #addNonAnalytic(row: Float64Array, delta: number, tau: number): void {
    const x = delta - 1 || Number.EPSILON; // the term is singular at the critical point itself
    const y = tau - 1;
    const exponent = row[6] * x * x + row[7] * y * y;
    if (exponent > negligibleExponent) return;
    const { 0: n, 1: a, 2: b, 3: beta, 4: A, 5: B, 6: C, 7: D } = row;
    const logX = Math.log(Math.abs(x));
    const bend = A * Math.exp(logX / beta);
    const wall = B * Math.exp(2 * a * logX);
    const theta = bend - y;
    const thetaByX = bend / (beta * x);
    const Delta = theta * theta + wall;
    // The derivatives of ln Δ.
    const Lx = (2 * theta * thetaByX + (2 * a * wall) / x) / Delta;
    const Ly = (-2 * theta) / Delta;
    const DeltaByXX = 2 * thetaByX * (thetaByX + (theta * (1 / beta - 1)) / x) + (2 * a * (2 * a - 1) * wall) / (x * x);
    const term = n * delta * Math.exp(b * Math.log(Delta) - exponent);
    const d = 1 + delta * (b * Lx - 2 * C * x);
    const t = tau * (b * Ly - 2 * D * y);
    this.alpha += term;
    this.d += term * d;
    this.dd += term * (d * d - 1 + delta * delta * (b * (DeltaByXX / Delta - Lx * Lx) - 2 * C));
    this.t += term * t;
    this.tt += term * (t * t + tau * tau * (b * (2 / Delta - Ly * Ly) - 2 * D));
    this.dt += term * (d * t + delta * tau * b * ((-2 * thetaByX) / Delta - Lx * Ly));
  }
}
