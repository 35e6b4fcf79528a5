import { dot } from "../dense/vectors.ts";
import type { Loop, Pass } from "./loop.ts";

/** A way to choose the torn streams of the next pass. */
export interface Acceleration {
  /** Whether it needs the Jacobian from each pass. */
  readonly linearizes: boolean;
  /** Takes note of a pass, and says whether to go on from it or to go back to the last one that it accepted. */
  accept(pass: Pass): boolean;
  /** A pass could not be completed. Returns false if it has no more cautious proposal left. */
  retreat(): boolean;
  propose(last: Pass): Float64Array;
}

/** The usual bounds on Wegstein's factor: never damped, and no more than a few hundred passes' worth at once. */
const wegsteinFactor = { least: -200, most: 0 };

/** Secant extrapolation of each variable by itself, on every third pass so that the others can settle. */
export class Wegstein implements Acceleration {
  readonly linearizes = false;
  readonly #loop: Loop;
  #history: Pass[] = [];

  constructor(loop: Loop) {
    this.#loop = loop;
  }

  accept(pass: Pass): boolean {
    this.#history = this.#history.length === 3 ? [pass] : [...this.#history, pass];
    return true;
  }

  retreat(): boolean {
    return this.#history.splice(0).length === 3;
  }

  propose({ given, returned }: Pass): Float64Array {
    if (this.#history.length < 3) return returned;
    const before = this.#history[1];
    const proposed = returned.map((value, i) => {
      const slope = (value - before.returned[i]) / (given[i] - before.given[i]);
      const factor = Math.min(Math.max(slope / (slope - 1), wegsteinFactor.least), wegsteinFactor.most) || 0;
      return factor * given[i] + (1 - factor) * value;
    });
    return this.#loop.limit(this.#loop.keepEnthalpy(proposed, returned), returned);
  }
}

/** Broyden's second method on the scaled differences, starting from plain substitution. */
export class Broyden implements Acceleration {
  readonly linearizes = false;
  readonly #loop: Loop;
  /** The inverse Jacobian is -I plus the sum of these outer products. */
  #updates: (readonly [Float64Array, Float64Array])[] = [];
  #last: Pass | undefined;

  constructor(loop: Loop) {
    this.#loop = loop;
  }

  accept(pass: Pass): boolean {
    const last = this.#last;
    if (last && this.#updates.length > 0 && pass.merit > 5 * last.merit) return false;
    this.#last = pass;
    // The pass that started from empty streams says little about the loop.
    if (!last || last.error >= 1) return true;
    const before = this.#difference(last);
    const change = this.#difference(pass).map((value, i) => value - before[i]);
    const squares = dot(change, change);
    const predicted = this.#apply(change);
    const miss = pass.given.map(
      (value, i) => ((value - last.given[i]) / this.#loop.scales[i] - predicted[i]) / squares,
    );
    if (squares > 0) this.#updates.push([miss, change]);
    return true;
  }

  retreat(): boolean {
    return this.#updates.splice(0).length > 0;
  }

  propose(last: Pass): Float64Array {
    const step = this.#apply(this.#difference(last));
    const proposed = last.given.map((value, i) => value - step[i] * this.#loop.scales[i]);
    return this.#updates.length === 0 ? last.returned : this.#loop.limit(proposed, last.returned);
  }

  #difference({ given, returned }: Pass): Float64Array {
    return returned.map((value, i) => (value - given[i]) / this.#loop.scales[i]);
  }

  #apply(vector: Float64Array): Float64Array {
    const result = vector.map((value) => -value);
    for (const [left, right] of this.#updates) {
      const weight = dot(right, vector);
      for (let i = 0; i < result.length; i++) result[i] += weight * left[i];
    }
    return result;
  }
}
