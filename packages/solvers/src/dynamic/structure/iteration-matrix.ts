import type { SparseLU } from "@nomata/autodiff/internal";
import type { Dae } from "./dae.ts";
import { sizeOfRow } from "./patterns.ts";
import { pseudoRandom } from "./pseudo-random.ts";
import type { Residual } from "./residual.ts";

/** The noise in a residual, relative to its terms: from rounding, or from iteration inside a flash or the like. */
const residualNoise = { arithmetic: 1e-14, procedures: 1e-12 };

/** The distances, in tolerances, at which a singular matrix is tried again. */
const nearby = [1e-4, -1e-4, 1, -1];

interface Arrays {
  /** J, and then M. */
  readonly slopes: Float64Array;
  readonly sum: Float64Array;
  readonly scales: Float64Array;
  readonly probe: Float64Array;
}

/** The arrays of the last matrix that was released. They need no clearing: each use writes the same entries. */
const spares = new WeakMap<Dae, Arrays>();

/** J + c M, where J is dF/dy and M is dF/dy': the matrix of every implicit step. */
export class IterationMatrix {
  readonly J: Float64Array;
  readonly M: Float64Array;
  /** The size of each y, when last linearised. */
  readonly scales: Float64Array;
  readonly lu: SparseLU;
  readonly #residual: Residual;
  readonly #arrays: Arrays;

  constructor(residual: Residual) {
    const { dae } = residual;
    const entries = dae.pattern.columns.length;
    this.#arrays = spares.get(dae) ?? {
      slopes: new Float64Array(2 * entries),
      sum: new Float64Array(entries),
      scales: new Float64Array(dae.size),
      probe: new Float64Array(dae.size),
    };
    spares.delete(dae);
    this.J = this.#arrays.slopes.subarray(0, entries);
    this.M = this.#arrays.slopes.subarray(entries);
    this.scales = this.#arrays.scales;
    this.lu = dae.borrowLU();
    this.#residual = residual;
  }

  /** Evaluates F too. Returns false outside its domain. */
  linearize(t: number, y: Float64Array, rates: Float64Array): boolean {
    const { scales } = this;
    const { nominal } = this.#residual.dae;
    for (let i = 0; i < y.length; i++) scales[i] = Math.max(Math.abs(y[i]), nominal[i]);
    return this.#residual.linearize(t, y, rates, this.#arrays.slopes);
  }

  /** Returns false if the matrix is singular. */
  factor(c: number): boolean {
    const { J, M } = this;
    const { sum } = this.#arrays;
    for (let p = 0; p < sum.length; p++) sum[p] = J[p] + c * M[p];
    this.#residual.work.factorizations++;
    return this.lu.factor(sum, this.scales);
  }

  /**
   * Factors the matrix of a point beside y, for where y lies exactly on a corner with no slope, as q |q| and
   * sign(x) sqrt(|x|) have at zero. `weights` are the reciprocals of the tolerances.
   */
  factorNearby(t: number, y: Float64Array, rates: Float64Array, c: number, weights: Float64Array): boolean {
    return nearby.some((share) => {
      const beside = y.map((value, i) => value + (share * pseudoRandom(i)) / weights[i]);
      return this.linearize(t, beside, rates) && this.factor(c);
    });
  }

  /** result = M v */
  multiplyM(v: Float64Array, result: Float64Array): void {
    const { M } = this;
    const { rowStarts, columns } = this.#residual.dae.pattern;
    for (let row = 0; row < result.length; row++) {
      let total = 0;
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) total += M[p] * v[columns[p]];
      result[row] = total;
    }
  }

  /** Estimates how far rounding in F moves each algebraic variable, as in a small difference of large flows. */
  measureNoise(y: Float64Array, noise: Float64Array): void {
    const { pattern, system, stateCount, size } = this.#residual.dae;
    if (stateCount === size) return;
    const { J } = this;
    const { probe } = this.#arrays;
    const level = residualNoise[system.hasCalls ? "procedures" : "arithmetic"];
    for (let row = 0; row < size; row++) probe[row] = level * sizeOfRow(pattern, J, row, y) * pseudoRandom(row);
    this.lu.solve(probe);
    for (let i = stateCount; i < size; i++) noise[i] = Math.max(Math.abs(probe[i]) || 0, noise[i] / 2);
  }

  release(): void {
    const { dae } = this.#residual;
    spares.set(dae, this.#arrays);
    dae.returnLU(this.lu);
  }
}
