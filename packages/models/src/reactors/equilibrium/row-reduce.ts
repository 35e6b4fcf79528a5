/** What is left of a coefficient below this is rounding. It is made exactly 0, or it would swamp a trace. */
const zeroTolerance = 1e-9;

export type Matrix = readonly (readonly number[])[];

/** The reduced row echelon form, with pivots taken from `columns` in their order. Rows with no pivot come last. */
export function rowReduce(matrix: Matrix, columns: readonly number[]): { rows: number[][]; pivots: number[] } {
  const rows = matrix.map((row) => [...row]);
  const pivots: number[] = [];
  for (const column of columns) {
    const k = pivots.length;
    if (k === rows.length) break;
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    const pivot = rows[best][column];
    if (pivot === 0) continue;
    const lead = rows[best].map((entry) => entry / pivot);
    rows[best] = rows[k];
    rows[k] = lead;
    for (const row of rows) {
      const multiple = row[column];
      for (let j = 0; row !== lead && multiple !== 0 && j < row.length; j++) {
        const entry = row[j] - multiple * lead[j];
        row[j] = Math.abs(entry) < zeroTolerance ? 0 : entry;
      }
    }
    pivots.push(column);
  }
  return { rows, pivots };
}
