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
  markPlaces(columns, placeOf, true);
  const most = entryCountOf(whole.rowStarts, rows);
  const rowStarts = new Int32Array(rows.length + 1);
  const [places, sources] = [new Int32Array(most), new Int32Array(most)];
  cut(whole, rows, placeOf, rowStarts, places, sources);
  markPlaces(columns, placeOf, false);
  const count = rowStarts[rows.length];
  const pattern = { rowCount: rows.length, columnCount: columns.length, rowStarts, columns: places.slice(0, count) };
  return { pattern, sources: sources.slice(0, count) };
}

// Each loop has a function of its own, which V8 optimizes soon, and once.

/** Gives each of `columns` its place in that list, or else -1. */
function markPlaces(columns: readonly number[], placeOf: Int32Array, isIncluded: boolean): void {
  for (let j = 0; j < columns.length; j++) placeOf[columns[j]] = isIncluded ? j : -1;
}

function entryCountOf(rowStarts: Int32Array, rows: readonly number[]): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) count += rowStarts[rows[i] + 1] - rowStarts[rows[i]];
  return count;
}

/** Fills the last three arrays from the entries of `rows` whose columns have a place. */
function cut(
  { rowStarts: starts, columns }: Pattern,
  rows: readonly number[],
  placeOf: Int32Array,
  rowStarts: Int32Array,
  places: Int32Array,
  sources: Int32Array,
): void {
  for (let i = 0, count = 0; i < rows.length; i++) {
    for (let p = starts[rows[i]], end = starts[rows[i] + 1]; p < end; p++) {
      const place = placeOf[columns[p]];
      if (place < 0) continue;
      places[count] = place;
      sources[count++] = p;
    }
    rowStarts[i + 1] = count;
  }
}

/** result[i] = outer[inner[i]] */
export function compose(outer: Int32Array, inner: Int32Array): Int32Array {
  const result = new Int32Array(inner.length);
  for (let i = 0; i < inner.length; i++) result[i] = outer[inner[i]];
  return result;
}

/** target[i] = source[places[i]] */
export function gather(
  source: Float64Array,
  places: ArrayLike<number>,
  target: Float64Array = new Float64Array(places.length),
): Float64Array {
  let i = 0;
  // Four at a time takes a third less time, and this copies the Jacobian at each of Newton's iterations.
  for (const end = target.length - 3; i < end; i += 4) {
    target[i] = source[places[i]];
    target[i + 1] = source[places[i + 1]];
    target[i + 2] = source[places[i + 2]];
    target[i + 3] = source[places[i + 3]];
  }
  for (; i < target.length; i++) target[i] = source[places[i]];
  return target;
}

/** target[places[i]] = source[i] */
export function scatter(source: Float64Array, places: ArrayLike<number>, target: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[places[i]] = source[i];
}

export function range(count: number, first = 0): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) numbers.push(first + i);
  return numbers;
}
