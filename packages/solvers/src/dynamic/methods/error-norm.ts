import type { Dae } from "../structure/dae.ts";

export interface Tolerances {
  readonly rtol: number;
  /** In SI, for every variable that has none of its own. */
  readonly atol: number | undefined;
  /** By registry index. */
  readonly byVariable: ReadonlyMap<number, number>;
}

/** With no atol, errors are relative down to this fraction of a variable's nominal size. */
const relativeRange = 0.01;
/** A variable has passed a bound when it is this many tolerances beyond it; less may be the integrator's own error. */
const boundSlack = 1000;

/** Measures errors in y against the tolerances: 1 is just acceptable. */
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
  /** An algebraic variable's guess says little of its size, so its default atol grows with its values. */
  readonly #growth: Float64Array;
  readonly #bounded: { readonly place: number; readonly lower: number; readonly upper: number }[] = [];

  constructor(dae: Dae, { rtol, atol, byVariable }: Tolerances) {
    const { size, stateCount, columns, slots, system } = dae;
    this.weights = new Float64Array(size);
    this.noise = new Float64Array(size);
    this.#dae = dae;
    this.#rtol = rtol;
    this.#absolute = new Float64Array(size);
    this.#growth = new Float64Array(size);
    for (let place = 0; place < size; place++) {
      const { nominal, lower, upper } = dae.unknown(place);
      const isDeclared = columns[place] < system.problem.unknowns.length;
      const given = isDeclared ? (byVariable.get(slots[place]) ?? atol) : undefined;
      this.#absolute[place] = given ?? rtol * relativeRange * nominal;
      if (given === undefined && place >= stateCount) this.#growth[place] = rtol * relativeRange;
      if (lower > -Infinity || upper < Infinity) this.#bounded.push({ place, lower, upper });
    }
    this.share = 1 / Math.max(size, 1);
  }

  /** Sets the weights for a step from y. */
  update(y: Float64Array): void {
    const { weights, noise } = this;
    const [rtol, absolute, growth, stateCount] = [this.#rtol, this.#absolute, this.#growth, this.#dae.stateCount];
    for (let i = 0; i < stateCount; i++) weights[i] = 1 / (rtol * Math.abs(y[i]) + absolute[i]);
    for (let i = stateCount; i < y.length; i++) {
      const size = Math.abs(y[i]);
      if (growth[i] * size > absolute[i]) absolute[i] = growth[i] * size;
      weights[i] = 1 / (rtol * size + absolute[i] + noise[i]);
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
    const places = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, 5);
    return places.filter((place) => sizes[place] >= 0.1 * sizes[places[0]]);
  }

  /** The place of a variable that has passed a bound, or -1. */
  trespasser(y: Float64Array): number {
    for (const { place, lower, upper } of this.#bounded) {
      if (Math.max(lower - y[place], y[place] - upper) * this.weights[place] > boundSlack) return place;
    }
    return -1;
  }
}
