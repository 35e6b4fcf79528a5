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
    for (let i = k + 1; i < n; i++) {
      const multiplier = a[i * stride + k] / pivot;
      a[i * stride + k] = multiplier;
      for (let j = k + 1; j < n; j++) a[i * stride + j] -= multiplier * a[k * stride + j];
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
