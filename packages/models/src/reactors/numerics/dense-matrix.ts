/** The diagonal stays the pivot down to this share of the best, which keeps a trace's row out of the others. */
const pivotThreshold = 0.01;

/** A small square matrix, stored by rows, that is factored in place. */
export class DenseMatrix {
  readonly size: number;
  readonly entries: Float64Array;
  readonly #exchanges: Int32Array;
  readonly #weights: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.entries = new Float64Array(size * size);
    this.#exchanges = new Int32Array(size);
    this.#weights = new Float64Array(size);
  }

  /** LU, with pivots judged against the largest entry of their rows. False if it is singular or not finite. */
  factor(): boolean {
    const { size: n, entries: a } = this;
    const weights = this.#weights;
    for (let i = 0; i < n; i++) {
      let largest = 0;
      for (let p = i * n; p < (i + 1) * n; p++) largest = Math.max(largest, Math.abs(a[p]));
      if (!(largest > 0 && largest < Infinity)) return false;
      weights[i] = 1 / largest;
    }
    for (let k = 0; k < n; k++) {
      let best = k;
      let merit = (Math.abs(a[k * n + k]) * weights[k]) / pivotThreshold;
      for (let i = k + 1; i < n; i++) {
        const rival = Math.abs(a[i * n + k]) * weights[i];
        if (rival <= merit) continue;
        best = i;
        merit = rival;
      }
      if (!(merit > 0)) return false;
      this.#exchange(k, best);
      for (let i = k + 1; i < n; i++) {
        if (a[i * n + k] === 0) continue;
        a[i * n + k] /= a[k * n + k];
        const multiple = a[i * n + k];
        for (let j = k + 1; j < n; j++) a[i * n + j] -= multiple * a[k * n + j];
      }
    }
    return true;
  }

  /** Replaces b by the x of A x = b, after `factor`. */
  solve(b: Float64Array): void {
    const { size: n, entries: a } = this;
    for (let i = 0; i < n; i++) {
      const other = this.#exchanges[i];
      let x = b[other];
      b[other] = b[i];
      for (let j = 0; j < i; j++) x -= a[i * n + j] * b[j];
      b[i] = x;
    }
    for (let i = n - 1; i >= 0; i--) {
      let x = b[i];
      for (let j = i + 1; j < n; j++) x -= a[i * n + j] * b[j];
      b[i] = x / a[i * n + i];
    }
  }

  #exchange(k: number, other: number): void {
    const { size: n, entries: a } = this;
    this.#exchanges[k] = other;
    if (other === k) return;
    this.#weights[other] = this.#weights[k];
    for (let j = 0; j < n; j++) {
      const entry = a[k * n + j];
      a[k * n + j] = a[other * n + j];
      a[other * n + j] = entry;
    }
  }
}
