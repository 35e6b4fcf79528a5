import type { Pattern } from "@nomata/core/internal";
import { type Analysis, analyze } from "./analyze.ts";
import { type Factors, factor, type Rows } from "./factor.ts";
import { mostGrowth, refactor } from "./refactor.ts";

/** The first keeps the factors sparse. The second is partial pivoting, for when weak pivots compound. */
const thresholds = [0.01, 1];

/** Solves square systems of one pattern: it analyses once, and keeps its pivots for as long as they stay good. */
export class SparseLU {
  /** How often it chose pivots, and how often it kept them. */
  readonly counts = { factorizations: 0, refactorizations: 0 };
  /** After a failure, a row that depends on others; -1 if the pattern alone is singular. */
  singularRow = -1;
  readonly #pattern: Pattern;
  readonly #work: Float64Array;
  #unitScales: Float64Array | undefined;
  #analysis: Analysis | undefined;
  #factors: Factors | undefined;

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.#work = new Float64Array(pattern.rowCount);
  }

  /** The entries of the factors. */
  get size(): number {
    const { L, U, coupling, pivots } = this.#factors as Factors;
    return L.values.length + U.values.length + coupling.values.length + pivots.length;
  }

  /**
   * Returns false if the matrix is singular. `scales` are the typical sizes of the unknowns. Rows need none, since
   * pivots are compared within a row.
   */
  factor(values: Float64Array, scales: Float64Array = this.#ones()): boolean {
    const pattern = this.#pattern;
    if (this.#factors && refactor(pattern, values, scales, this.#factors, this.#work.fill(0))) {
      this.counts.refactorizations++;
      return true;
    }
    this.counts.factorizations++;
    this.#analysis ??= analyze(pattern, values, scales);
    let outcome: Factors | number = -1;
    for (const threshold of thresholds) {
      if (this.#analysis) outcome = factor(pattern, values, scales, this.#analysis, threshold);
      if (typeof outcome !== "number" && outcome.growth <= mostGrowth) break;
    }
    this.#factors = typeof outcome === "number" ? undefined : outcome;
    if (typeof outcome === "number") this.singularRow = outcome;
    return this.#factors !== undefined;
  }

  /** Replaces b by the x of A x = b. */
  solve(b: Float64Array): void {
    const { rows, columns, blockStarts, pivots, L, U, coupling } = this.#factors as Factors;
    const y = this.#work;
    for (let block = 0; block + 1 < blockStarts.length; block++) {
      const [first, end] = [blockStarts[block], blockStarts[block + 1]];
      for (let k = first; k < end; k++) y[k] = (b[rows[k]] - dot(coupling, k, y) - dot(L, k, y)) / pivots[k];
      for (let k = end - 2; k >= first; k--) y[k] -= dot(U, k, y);
    }
    for (let k = 0; k < y.length; k++) b[columns[k]] = y[k];
  }

  /** Replaces b by the x of Aᵀ x = b. */
  solveTransposed(b: Float64Array): void {
    const { rows, columns, blockStarts, pivots, L, U, coupling } = this.#factors as Factors;
    const y = this.#work;
    for (let k = 0; k < y.length; k++) y[k] = b[columns[k]];
    for (let block = blockStarts.length - 2; block >= 0; block--) {
      const [first, end] = [blockStarts[block], blockStarts[block + 1]];
      for (let k = first; k < end; k++) subtract(U, k, y);
      for (let k = end - 1; k >= first; k--) {
        y[k] /= pivots[k];
        subtract(L, k, y);
        subtract(coupling, k, y);
      }
    }
    for (let k = 0; k < y.length; k++) b[rows[k]] = y[k];
  }

  #ones(): Float64Array {
    this.#unitScales ??= new Float64Array(this.#pattern.rowCount).fill(1);
    return this.#unitScales;
  }
}

function dot({ starts, places, values }: Rows, row: number, y: Float64Array): number {
  let total = 0;
  for (let p = starts[row], end = starts[row + 1]; p < end; p++) total += values[p] * y[places[p]];
  return total;
}

function subtract({ starts, places, values }: Rows, row: number, y: Float64Array): void {
  for (let p = starts[row], end = starts[row + 1]; p < end; p++) y[places[p]] -= values[p] * y[row];
}
