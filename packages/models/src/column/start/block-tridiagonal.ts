/**
 * Solves A[j] u[j-1] + B[j] u[j] + C[j] u[j+1] = r[j], for a few right-hand sides at once, by the block Thomas
 * algorithm with row pivoting inside each block. A row is stored as its parts of A, B, C and r, in that order.
 */
export class BlockTridiagonal {
  readonly values: Float64Array;
  /** The length of a row. */
  readonly width: number;
  readonly #blocks: number;
  readonly #size: number;
  readonly #sides: number;
  readonly #weights: Float64Array;

  constructor(blocks: number, size: number, sides: number) {
    this.#blocks = blocks;
    this.#size = size;
    this.#sides = sides;
    this.width = 3 * size + sides;
    this.values = new Float64Array(blocks * size * this.width);
    this.#weights = new Float64Array(size);
  }

  /** Writes one solution for each right-hand side, and spoils `values`. A singular matrix gives NaN. */
  solve(solutions: readonly Float64Array[]): void {
    const { values, width } = this;
    const size = this.#size;
    for (let j = 0; j < this.#blocks; j++) {
      if (j > 0) this.#eliminateAbove(j);
      this.#invertDiagonal(j);
    }
    for (let side = 0; side < this.#sides; side++) {
      const u = solutions[side];
      for (let j = this.#blocks - 1; j >= 0; j--) {
        for (let i = 0; i < size; i++) {
          const row = (j * size + i) * width + 2 * size;
          let value = values[row + size + side];
          if (j + 1 < this.#blocks) for (let k = 0; k < size; k++) value -= values[row + k] * u[(j + 1) * size + k];
          u[j * size + i] = value;
        }
      }
    }
  }

  /** Takes A[j] out, with the block above, whose B is by now the identity. */
  #eliminateAbove(j: number): void {
    const { values, width } = this;
    const size = this.#size;
    for (let i = 0; i < size; i++) {
      const row = (j * size + i) * width;
      for (let k = 0; k < size; k++) {
        const factor = values[row + k];
        if (factor === 0) continue;
        const above = ((j - 1) * size + k) * width;
        for (let n = size; n < 2 * size; n++) values[row + n] -= factor * values[above + size + n];
        for (let n = 3 * size; n < width; n++) values[row + n] -= factor * values[above + n];
      }
    }
  }

  /** Multiplies C[j] and r[j] by the inverse of B[j]. */
  #invertDiagonal(j: number): void {
    const { values, width } = this;
    const size = this.#size;
    const weights = this.#weights;
    const first = j * size * width;
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let n = size; n < 2 * size; n++) largest = Math.max(largest, Math.abs(values[first + i * width + n]));
      weights[i] = 1 / largest;
    }
    for (let k = 0; k < size; k++) {
      const column = size + k;
      let best = k;
      let bestSize = 0;
      for (let i = k; i < size; i++) {
        const candidate = Math.abs(values[first + i * width + column]) * weights[i];
        if (candidate <= bestSize) continue;
        best = i;
        bestSize = candidate;
      }
      const pivot = first + k * width;
      const chosen = first + best * width;
      const scale = 1 / values[chosen + column];
      weights[best] = weights[k];
      for (let n = column; n < width; n++) {
        const value = values[chosen + n];
        values[chosen + n] = values[pivot + n];
        values[pivot + n] = value * scale;
      }
      for (let row = pivot + width; row < first + size * width; row += width) {
        const factor = values[row + column];
        if (factor !== 0) for (let n = column + 1; n < width; n++) values[row + n] -= factor * values[pivot + n];
      }
    }
    for (let k = size - 1; k > 0; k--) {
      const pivot = first + k * width;
      for (let row = first; row < pivot; row += width) {
        const factor = values[row + size + k];
        if (factor !== 0) for (let n = 2 * size; n < width; n++) values[row + n] -= factor * values[pivot + n];
      }
    }
  }
}
