import type { int } from "../wasm/numbers.ts";
import type { Factors, Rows } from "./elimination.ts";

/** Finds the x of A x = b, which must be another array than b. `y` is working space. */
export function substitute(factors: Factors, b: Float64Array, x: Float64Array, y: Float64Array): void {
  const { rows, columns, blockStarts, inversePivots, L, U } = factors;
  const n = y.length;
  const { starts: lStarts, places: lPlaces, values: lValues } = L;
  const { starts: uStarts, places: uPlaces, values: uValues } = U;
  for (let block = 1, first = 0, l = 0; first < n; block++) {
    const next = blockStarts[block];
    for (let k = first; k < next; k++) {
      let total = b[rows[k]];
      for (const end = lStarts[k + 1]; l < end; l++) total -= lValues[l] * y[lPlaces[l]];
      y[k] = total * inversePivots[k];
    }
    for (let k = next - 1, u = uStarts[next] - 1; k >= first; k--) {
      let total = y[k];
      for (const start = uStarts[k]; u >= start; u--) total -= uValues[u] * y[uPlaces[u]];
      y[k] = total;
      x[columns[k]] = total;
    }
    first = next;
  }
}

/** Replaces b by the x of Aᵀ x = b. */
export function substituteTransposed(factors: Factors, b: Float64Array, y: Float64Array): void {
  const { rows, columns, blockStarts, inversePivots, L, U } = factors;
  for (let k = 0; k < y.length; k++) y[k] = b[columns[k]];
  for (let block = blockStarts.length - 2; block >= 0; block--) {
    const first = blockStarts[block];
    const end = blockStarts[block + 1];
    for (let k = first; k < end; k++) subtract(U, k, y);
    for (let k = end - 1; k >= first; k--) {
      y[k] *= inversePivots[k];
      subtract(L, k, y);
    }
  }
  for (let k = 0; k < y.length; k++) b[rows[k]] = y[k];
}

function subtract(rows: Rows, row: int, y: Float64Array): void {
  const { starts, places, values } = rows;
  for (let p = starts[row], end = starts[row + 1]; p < end; p++) y[places[p]] -= values[p] * y[row];
}
