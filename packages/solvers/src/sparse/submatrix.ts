import type { Pattern } from "@nomata/core/internal";

/** Some rows and columns of a sparse matrix. */
export interface Submatrix {
  readonly pattern: Pattern;
  /** For each of its entries, the place of that entry in the whole. */
  readonly sources: Int32Array;
}

/** One table of column places for each whole pattern, so that cutting many small blocks stays linear. */
const tables = new WeakMap<Pattern, Int32Array>();

export function submatrix(whole: Pattern, rows: readonly number[], columns: readonly number[]): Submatrix {
  const placeOf = tables.get(whole) ?? new Int32Array(whole.columnCount).fill(-1);
  tables.set(whole, placeOf);
  for (let j = 0; j < columns.length; j++) placeOf[columns[j]] = j;
  const rowStarts = new Int32Array(rows.length + 1);
  const kept: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    for (let p = whole.rowStarts[rows[i]]; p < whole.rowStarts[rows[i] + 1]; p++) {
      if (placeOf[whole.columns[p]] >= 0) kept.push(p);
    }
    rowStarts[i + 1] = kept.length;
  }
  const sources = new Int32Array(kept);
  const places = sources.map((p) => placeOf[whole.columns[p]]);
  for (const column of columns) placeOf[column] = -1;
  return { pattern: { rowCount: rows.length, columnCount: columns.length, rowStarts, columns: places }, sources };
}

/** target[i] = source[places[i]] */
export function gather(source: Float64Array, places: ArrayLike<number>, target: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] = source[places[i]];
  return target;
}

/** target[places[i]] = source[i] */
export function scatter(source: Float64Array, places: ArrayLike<number>, target: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[places[i]] = source[i];
}

export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}
