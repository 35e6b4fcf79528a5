import type { Matching } from "./matching.ts";
import { type Pattern, patternOf } from "./pattern.ts";

export interface Part {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/**
 * The coarse Dulmage-Mendelsohn decomposition: the part with more rows than columns, and the part with more columns
 * than rows. They are the same for every maximum matching.
 */
export function dulmageMendelsohn(pattern: Pattern, matching: Matching): { readonly over: Part; readonly under: Part } {
  const [overRows, overColumns] = alternatingReach(pattern, matching.columnOfRow, matching.rowOfColumn);
  const [underColumns, underRows] = alternatingReach(transpose(pattern), matching.rowOfColumn, matching.columnOfRow);
  return { over: { rows: overRows, columns: overColumns }, under: { rows: underRows, columns: underColumns } };
}

function transpose({ rowCount, columnCount, rowStarts, columns }: Pattern): Pattern {
  const rows = Array.from({ length: columnCount }, (): number[] => []);
  for (let i = 0; i < rowCount; i++) for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) rows[columns[p]].push(i);
  return patternOf(rows, rowCount);
}

/** The rows and columns on alternating paths from the rows that have no partner. */
function alternatingReach(pattern: Pattern, columnOfRow: Int32Array, rowOfColumn: Int32Array): [number[], number[]] {
  const rows = [...columnOfRow.keys()].filter((row) => columnOfRow[row] < 0);
  const reached = new Set<number>();
  for (const row of rows) {
    for (const column of pattern.columns.subarray(pattern.rowStarts[row], pattern.rowStarts[row + 1])) {
      if (reached.has(column)) continue;
      reached.add(column);
      rows.push(rowOfColumn[column]);
    }
  }
  const ascending = (a: number, b: number): number => a - b;
  return [rows.sort(ascending), [...reached].sort(ascending)];
}
