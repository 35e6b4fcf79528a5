import type { Pattern } from "@nomata/core/internal";
import type { float } from "../wasm/numbers.ts";
import { cancellation, type Factors } from "./elimination.ts";

/** An old pivot serves until a scaled entry of U, or a multiplier beside its row, is this large. */
export const mostGrowth = 1e3;

/** The limit for U. Pivots that were chosen by a lower threshold may grow by as much more. */
export function mostEntryOf(factors: Factors): float {
  return Math.max(mostGrowth, 10 / factors.threshold);
}

/**
 * Factors new values on the pivots and the pattern of `factors`, in place. Returns false, leaving the factors
 * unusable, if a pivot is no longer good. `scales` are in the pivot order, and `x` is working space full of zeros.
 */
export function refactor(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  factors: Factors,
  x: Float64Array,
): boolean {
  const { rowCount, rowStarts } = pattern;
  const { rows, blockFirsts, inversePivots, placeOfEntry, L, U } = factors;
  const { starts: lStarts, places: lPlaces, values: lValues } = L;
  const { starts: uStarts, places: uPlaces, values: uValues } = U;
  const mostEntry = mostEntryOf(factors);
  const mostMultiplier = Math.max(mostEntry, 10 * factors.growth);

  for (let k = 0, l = 0, u = 0; k < rowCount; k++) {
    const first = blockFirsts[k];
    let largest: float = 0;
    for (let p = rowStarts[rows[k]], end = rowStarts[rows[k] + 1]; p < end; p++) {
      const place = placeOfEntry[p];
      const value = values[p];
      if (place < first) lValues[l++] = value;
      else {
        x[place] = value;
        const size = Math.abs(value) * scales[place];
        if (size > largest) largest = size;
      }
    }

    const original = x[k];
    const mostInL = mostMultiplier * largest;
    for (const end = lStarts[k + 1]; l < end; l++) {
      const above = lPlaces[l];
      const multiplier = x[above];
      x[above] = 0;
      lValues[l] = multiplier;
      if (multiplier === 0) continue;
      if (!(Math.abs(multiplier) * scales[above] <= mostInL)) return false;
      for (let q = uStarts[above], last = uStarts[above + 1]; q < last; q++) x[uPlaces[q]] -= multiplier * uValues[q];
    }

    const pivot = x[k];
    x[k] = 0;
    if (!(Math.abs(pivot) > 10 * cancellation * Math.abs(original))) return false;
    const inverse = 1 / pivot;
    const mostInU = mostEntry * scales[k];
    inversePivots[k] = inverse;
    for (const end = uStarts[k + 1]; u < end; u++) {
      const place = uPlaces[u];
      const value = x[place] * inverse;
      x[place] = 0;
      uValues[u] = value;
      if (!(Math.abs(value) * scales[place] <= mostInU)) return false;
    }
  }
  return true;
}

/** Puts the columns' scales in the pivot order. */
export function orderScales(factors: Factors, scales: Float64Array, ordered: Float64Array): void {
  const { columns } = factors;
  for (let k = 0, n = columns.length; k < n; k++) ordered[k] = scales[columns[k]];
}
