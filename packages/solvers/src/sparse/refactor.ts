import type { Pattern } from "@nomata/core/internal";
import { cancellation, type Factors } from "./factor.ts";

/** An old pivot serves until another scaled entry of its row is this many times as large. */
const mostGrowth = 1e4;

/**
 * Factors new values on the pivots and the pattern of `factors`, in place. Returns false, leaving the factors
 * unusable, if a pivot is no longer good. `x` is working space that is zero before and after.
 */
export function refactor(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  factors: Factors,
  x: Float64Array,
): boolean {
  const { rowCount, rowStarts } = pattern;
  const { rows, columns, blockStarts, pivots, placeOfEntry } = factors;
  const { starts: lStarts, places: lPlaces, values: lValues } = factors.L;
  const { starts: uStarts, places: uPlaces, values: uValues } = factors.U;
  const coupling = factors.coupling.values;

  for (let k = 0, block = 0, coupled = 0; k < rowCount; k++) {
    if (k === blockStarts[block + 1]) block++;
    const first = blockStarts[block];
    for (let p = rowStarts[rows[k]], end = rowStarts[rows[k] + 1]; p < end; p++) {
      if (placeOfEntry[p] < first) coupling[coupled++] = values[p];
      else x[placeOfEntry[p]] = values[p];
    }
    const original = x[k];
    for (let p = lStarts[k], end = lStarts[k + 1]; p < end; p++) {
      const above = lPlaces[p];
      const multiplier = x[above];
      x[above] = 0;
      lValues[p] = multiplier;
      for (let q = uStarts[above], last = uStarts[above + 1]; q < last; q++) x[uPlaces[q]] -= multiplier * uValues[q];
    }
    const pivot = x[k];
    x[k] = 0;
    pivots[k] = pivot;
    const limit = mostGrowth * scales[columns[k]];
    let isGood = Math.abs(pivot) > 10 * cancellation * Math.abs(original);
    for (let p = uStarts[k], end = uStarts[k + 1]; p < end; p++) {
      const place = uPlaces[p];
      uValues[p] = x[place] / pivot;
      x[place] = 0;
      if (!(Math.abs(uValues[p]) * scales[columns[place]] <= limit)) isGood = false;
    }
    if (!isGood) return false;
  }
  return true;
}
