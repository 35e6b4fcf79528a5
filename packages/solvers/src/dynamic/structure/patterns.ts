/** Operations on matrices that are stored by rows. */
import type { Pattern } from "@nomata/core/internal";

/** Σ |a[row, j] x[j]|: the size of a row's terms, with no cancellation among them. */
export function sizeOfRow({ rowStarts, columns }: Pattern, a: Float64Array, row: number, x: Float64Array): number {
  let total = 0;
  for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) total += Math.abs(a[p] * x[columns[p]]);
  return total;
}

/** The pattern in which column j becomes column `into[j]`. `targets` gives each old entry's place in it. */
export function mergeColumns(
  whole: Pattern,
  into: Int32Array,
  columnCount: number,
): { pattern: Pattern; targets: Int32Array } {
  const { rowCount, rowStarts: starts, columns: given } = whole;
  const rowStarts = new Int32Array(rowCount + 1);
  const columns = new Int32Array(given.length);
  const targets = new Int32Array(given.length);
  const entryOf = new Int32Array(columnCount).fill(-1);
  for (let row = 0, count = 0; row < rowCount; row++) {
    const first = count;
    for (let p = starts[row], end = starts[row + 1]; p < end; p++) {
      const column = into[given[p]];
      let entry = entryOf[column];
      if (entry < first) {
        entry = entryOf[column] = count++;
        columns[entry] = column;
      }
      targets[p] = entry;
    }
    rowStarts[row + 1] = count;
  }
  return { pattern: { rowCount, columnCount, rowStarts, columns: columns.subarray(0, rowStarts[rowCount]) }, targets };
}
