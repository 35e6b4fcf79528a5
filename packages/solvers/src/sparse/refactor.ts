import type { Pattern } from "@nomata/core/internal";
import { cancellation, type Factors } from "./factor.ts";

/** An old pivot serves until a scaled entry of U, or a multiplier beside its row, is this large. */
export const mostGrowth = 1e3;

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
  const mostMultiplier = Math.max(mostGrowth, 10 * factors.growth);

  for (let k = 0, block = 0, coupled = 0; k < rowCount; k++) {
    if (k === blockStarts[block + 1]) block++;
    const first = blockStarts[block];
    let largest = 0;
    let largestMultiplier = 0;
    for (let p = rowStarts[rows[k]], end = rowStarts[rows[k] + 1]; p < end; p++) {
      if (placeOfEntry[p] < first) coupling[coupled++] = values[p];
      else {
        x[placeOfEntry[p]] = values[p];
        const size = Math.abs(values[p]) * scales[pattern.columns[p]];
        if (size > largest) largest = size;
      }
    }
    const original = x[k];
    for (let p = lStarts[k], end = lStarts[k + 1]; p < end; p++) {
      const above = lPlaces[p];
      const multiplier = x[above];
      x[above] = 0;
      lValues[p] = multiplier;
      const size = Math.abs(multiplier) * scales[columns[above]];
      if (size > largestMultiplier) largestMultiplier = size;
      for (let q = uStarts[above], last = uStarts[above + 1]; q < last; q++) x[uPlaces[q]] -= multiplier * uValues[q];
    }
    const pivot = x[k];
    x[k] = 0;
    pivots[k] = pivot;
    const limit = mostGrowth * scales[columns[k]];
    let isGood =
      Math.abs(pivot) > 10 * cancellation * Math.abs(original) && largestMultiplier <= mostMultiplier * largest;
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
