/** Where a sparse matrix has entries, by rows: row i has the columns `columns[rowStarts[i] .. rowStarts[i + 1])`. */
export interface Pattern {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

export function patternOf(rows: readonly (readonly number[])[], columnCount: number): Pattern {
  const rowStarts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) rowStarts[i + 1] = rowStarts[i] + rows[i].length;
  const columns = new Int32Array(rowStarts[rows.length]);
  for (let i = 0; i < rows.length; i++) columns.set(rows[i], rowStarts[i]);
  return { rowCount: rows.length, columnCount, rowStarts, columns };
}
