import type { Dae } from "../structure/dae.ts";
import type { StepVectors } from "./step-vectors.ts";

export interface Tolerances {
  readonly rtol: number;
  /** In SI, for every variable that has none of its own. */
  readonly atol: number | undefined;
  /** By registry index. */
  readonly byVariable: ReadonlyMap<number, number>;
}

/** With no atol, errors are relative down to this fraction of a variable's nominal size. */
export const relativeRange = 0.01;
/** A variable has passed a bound when it is this many tolerances beyond it; less may be the integrator's own error. */
const boundSlack = 1000;
/** Caps the relative part of that slack. A loose `rtol` would otherwise hide every crossing of zero. */
const mostRelativeSlack = 0.01;
/** Rounding noise matters once it is this fraction of a tolerance. */
const notableNoise = 1e-3;
/** A message names at most this many variables, each with at least this fraction of the largest error. */
const named = { most: 5, leastShare: 0.1 };

/** The weighted root-mean-square norm of errors in y. A norm of 1 just meets the tolerances. */
export class ErrorNorm {
  /** The reciprocal of each tolerance. */
  readonly weights: Float64Array;
  /** How far rounding alone moves each algebraic variable. No tolerance is tighter. */
  readonly noise: Float64Array;
  /** One over the number of variables. */
  readonly share: number;
  readonly #dae: Dae;
  readonly #rtol: number;
  readonly #absolute: Float64Array;
  readonly #vectors: StepVectors;

  constructor(dae: Dae, { rtol, atol, byVariable }: Tolerances, vectors: StepVectors) {
    const { size, stateCount, columns, slots, system, nominal } = dae;
    const declaredCount = system.problem.unknowns.length;
    const { weights, noise, absolute, growth } = vectors.weighting;
    this.weights = weights;
    this.noise = noise;
    this.share = 1 / Math.max(size, 1);
    this.#dae = dae;
    this.#rtol = rtol;
    this.#absolute = absolute;
    this.#vectors = vectors;
    for (let place = 0; place < size; place++) {
      const own = byVariable.size > 0 ? byVariable.get(slots[place]) : undefined;
      const given = columns[place] < declaredCount ? (own ?? atol) : undefined;
      absolute[place] = given ?? rtol * relativeRange * nominal[place];
      // An algebraic variable's guess says little of its size, so its default atol grows with its values.
      if (given === undefined && place >= stateCount) growth[place] = rtol * relativeRange;
    }
  }

  /** Whether rounding makes up a notable part of any tolerance. */
  get isNoisy(): boolean {
    const { weights, noise } = this;
    for (let i = this.#dae.stateCount; i < noise.length; i++) if (noise[i] * weights[i] > notableNoise) return true;
    return false;
  }

  /** Sets the weights for a step h. An error in a derivative is weighed by its integral over the step. */
  update(h: number): void {
    const y = this.#vectors.last;
    const { weights, noise } = this;
    const { stateCount, integrals } = this.#dae;
    const rtol = this.#rtol;
    const firstDerivative = y.length - integrals.length;
    this.#vectors.weigh(rtol, stateCount, firstDerivative);
    for (let i = firstDerivative; i < y.length; i++) {
      weights[i] = 1 / (rtol * Math.abs(y[i]) + 1 / (h * weights[integrals[i - firstDerivative]]) + noise[i]);
    }
  }

  /** The weighted root mean square of the first `count` entries, the rest counting as zero. */
  of(errors: Float64Array, count = errors.length): number {
    const { weights } = this;
    let total = 0;
    for (let i = 0; i < count; i++) {
      const weighted = errors[i] * weights[i];
      total += weighted * weighted;
    }
    return Math.sqrt(total * this.share);
  }

  /** The places that make up most of an error, worst first. */
  worst(errors: Float64Array): number[] {
    const sizes = errors.map((error, i) => Math.abs(error * this.weights[i]) || 0);
    const places = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, named.most);
    return places.filter((place) => sizes[place] >= named.leastShare * sizes[places[0]]);
  }

  /** The place of a variable that has passed a bound, or -1. */
  placeOutOfBounds(y: Float64Array): number {
    for (const { place, lower, upper } of this.#dae.bounded) {
      const beyond = Math.max(lower - y[place], y[place] - upper);
      if (!(beyond > 0)) continue;
      const floor = this.#absolute[place] + this.noise[place];
      const relative = (1 / this.weights[place] - floor) * Math.min(boundSlack, mostRelativeSlack / this.#rtol);
      const slack = boundSlack * floor + relative;
      if (beyond <= slack) continue;
      // A square root magnifies the error in its argument, so it is its square that is held to the slack.
      const isRoot = y[place] < lower && this.#dae.system.roots.implicit.has(this.#dae.unknown(place).node);
      const size = this.#absolute[place] / (this.#rtol * relativeRange);
      if (!isRoot || beyond ** 2 > slack * size) return place;
    }
    return -1;
  }
}
