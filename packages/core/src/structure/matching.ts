import type { Pattern } from "./pattern.ts";

/** Rows paired with columns. -1 marks one that has no partner. */
export interface Matching {
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  readonly size: number;
}

/**
 * A maximum matching, by depth-first augmenting paths with look-ahead, in phases that share their visits (Pothen and
 * Fan, 1990). Each row first tries its `preferred` column.
 */
export function maximumMatching(pattern: Pattern, preferred?: ArrayLike<number>): Matching {
  const { rowCount, columnCount, rowStarts } = pattern;
  const columnOfRow = new Int32Array(rowCount).fill(-1);
  const rowOfColumn = new Int32Array(columnCount).fill(-1);
  let size = preferred ? matchPreferred(preferred, columnOfRow, rowOfColumn) : 0;
  if (size === rowCount) return { columnOfRow, rowOfColumn, size };

  const search: Search = {
    columnOfRow,
    rowOfColumn,
    lookAhead: rowStarts.slice(0, rowCount),
    next: new Int32Array(rowCount),
    path: new Int32Array(rowCount),
    visitedIn: new Int32Array(columnCount),
  };
  for (let phase = 1, before = -1; size > before && size < rowCount; phase++) {
    before = size;
    size += matchMore(pattern, search, phase);
  }
  return { columnOfRow, rowOfColumn, size };
}

interface Search {
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  /** For each row, the next entry to try for a free column, and the next through which to go deeper. */
  readonly lookAhead: Int32Array;
  readonly next: Int32Array;
  readonly path: Int32Array;
  /** For each column, the last phase that went through it. */
  readonly visitedIn: Int32Array;
}

/** Returns how many rows it matched. */
function matchPreferred(preferred: ArrayLike<number>, columnOfRow: Int32Array, rowOfColumn: Int32Array): number {
  let count = 0;
  for (let row = 0; row < columnOfRow.length; row++) {
    const column = preferred[row];
    if (column < 0 || rowOfColumn[column] >= 0) continue;
    rowOfColumn[column] = row;
    columnOfRow[row] = column;
    count++;
  }
  return count;
}

/** One phase, which seeks a path from each row that has no partner. Returns how many it matched. */
function matchMore(pattern: Pattern, search: Search, phase: number): number {
  const { rowCount, rowStarts, columns } = pattern;
  const { columnOfRow, rowOfColumn } = search;
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (columnOfRow[row] >= 0) continue;
    // Most rows have a free column of their own.
    const end = rowStarts[row + 1];
    let p = rowStarts[row];
    while (p < end && rowOfColumn[columns[p]] >= 0) p++;
    if (p < end) {
      columnOfRow[row] = columns[p];
      rowOfColumn[columns[p]] = row;
    }
    if (p < end || augment(pattern, search, row, phase)) count++;
  }
  return count;
}

function augment({ rowStarts, columns }: Pattern, search: Search, start: number, phase: number): boolean {
  const { columnOfRow, rowOfColumn, lookAhead, next, path, visitedIn } = search;
  path[0] = start;
  next[start] = rowStarts[start];
  for (let depth = 0; depth >= 0; ) {
    const row = path[depth];
    const end = rowStarts[row + 1];
    while (lookAhead[row] < end && rowOfColumn[columns[lookAhead[row]]] >= 0) lookAhead[row]++;
    if (lookAhead[row] < end) {
      for (let column = columns[lookAhead[row]]; depth >= 0; depth--) {
        const released = columnOfRow[path[depth]];
        columnOfRow[path[depth]] = column;
        rowOfColumn[column] = path[depth];
        column = released;
      }
      return true;
    }
    while (next[row] < end && visitedIn[columns[next[row]]] === phase) next[row]++;
    if (next[row] === end) {
      depth--;
      continue;
    }
    visitedIn[columns[next[row]]] = phase;
    const holder = rowOfColumn[columns[next[row]]];
    path[++depth] = holder;
    next[holder] = rowStarts[holder];
  }
  return false;
}
