/** Small dense systems, stored by rows. */

type Numbers = Float64Array | number[];

/** LU with partial pivoting, in place, on the first n columns of rows that are `stride` long. False if singular. */
export function factorLU(a: Float64Array, n: number, stride: number, pivots: Int32Array): boolean {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * stride + k]) > Math.abs(a[best * stride + k])) best = i;
    pivots[k] = best;
    for (let j = 0; best !== k && j < n; j++) {
      const kept = a[k * stride + j];
      a[k * stride + j] = a[best * stride + j];
      a[best * stride + j] = kept;
    }
    const pivot = a[k * stride + k];
    if (pivot === 0 || !Number.isFinite(pivot)) return false;
    // Two rows at a time share their loads. An odd last row is its own partner, and is written twice alike.
    for (let i = k + 1; i < n; i += 2) {
      let p = i * stride + k;
      let q = i + 1 < n ? p + stride : p;
      const first = a[p] / pivot;
      const second = a[q] / pivot;
      a[p] = first;
      a[q] = second;
      for (let j = k * stride + k + 1, end = k * stride + n; j < end; j++) {
        const above = a[j];
        const other = a[++q] - second * above;
        a[++p] -= first * above;
        a[q] = other;
      }
    }
  }
  return true;
}

/** Replaces b by the x of A x = b, after `factorLU`. */
export function solveLU(a: Float64Array, n: number, stride: number, pivots: Int32Array, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let total = b[pivots[i]];
    b[pivots[i]] = b[i];
    for (let j = 0; j < i; j++) total -= a[i * stride + j] * b[j];
    b[i] = total;
  }
  for (let i = n - 1; i >= 0; i--) {
    let total = b[i];
    for (let j = i + 1; j < n; j++) total -= a[i * stride + j] * b[j];
    b[i] = total / a[i * stride + i];
  }
}

/**
 * Adds to row `to` of `out` the sum of `a[at + k]` times row k of `b`, for k from `from` up to `end`, times `sign`.
 * Rows are `width` long. Taking four at a time is about twice as fast as one.
 */
export function addRows(
  out: Float64Array,
  to: number,
  sign: number,
  a: Float64Array,
  at: number,
  b: Float64Array,
  width: number,
  from: number,
  end: number,
): void {
  const first = to * width;
  const last = first + width;
  let k = from;
  for (; k + 3 < end; k += 4) {
    const a0 = sign * a[at + k];
    const a1 = sign * a[at + k + 1];
    const a2 = sign * a[at + k + 2];
    const a3 = sign * a[at + k + 3];
    if (a0 === 0 && a1 === 0 && a2 === 0 && a3 === 0) continue;
    for (let j = first, p = k * width, q = p + 2 * width; j < last; j++, p++, q++)
      out[j] += a0 * b[p] + a1 * b[p + width] + (a2 * b[q] + a3 * b[q + width]);
  }
  for (; k < end; k++) {
    const weight = sign * a[at + k];
    if (weight !== 0) for (let j = first, p = k * width; j < last; j++) out[j] += weight * b[p++];
  }
}

/** `solveLU` for each of the `width` columns of B. */
export function solveColumnsLU(
  a: Float64Array,
  n: number,
  stride: number,
  pivots: Int32Array,
  B: Float64Array,
  width: number,
): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; pivots[i] !== i && j < width; j++) {
      const kept = B[i * width + j];
      B[i * width + j] = B[pivots[i] * width + j];
      B[pivots[i] * width + j] = kept;
    }
    addRows(B, i, -1, a, i * stride, B, width, 0, i);
  }
  for (let i = n - 1; i >= 0; i--) {
    addRows(B, i, -1, a, i * stride, B, width, i + 1, n);
    const inverse = 1 / a[i * stride + i];
    for (let j = i * width; j < (i + 1) * width; j++) B[j] *= inverse;
  }
}

/**
 * Replaces b by the x of (H + μI) x = b, for a symmetric H with a diagonal near 1, and the least μ tried that makes
 * it positive definite, so that a Newton step always goes downhill. Reads H's upper triangle and overwrites its lower.
 */
export function solveDownhill(H: Numbers, n: number, b: Numbers, diagonal: Numbers): boolean {
  for (let shift = 0; !cholesky(H, n, shift, diagonal); shift = Math.max(5 * shift, 1e-11))
    if (shift > 1e6) return false;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) b[i] -= H[i * n + j] * b[j];
    b[i] /= diagonal[i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= H[j * n + i] * b[j];
    b[i] /= diagonal[i];
  }
  return true;
}

function cholesky(H: Numbers, n: number, shift: number, diagonal: Numbers): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let total = H[j * n + i];
      for (let k = 0; k < j; k++) total -= H[i * n + k] * H[j * n + k];
      if (j < i) H[i * n + j] = total / diagonal[j];
      else if (total + shift > 1e-14) diagonal[i] = Math.sqrt(total + shift);
      else return false;
    }
  }
  return true;
}
