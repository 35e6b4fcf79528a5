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
  const { rowCount, columnCount, rowStarts, columns } = pattern;
  const columnOfRow = new Int32Array(rowCount).fill(-1);
  const rowOfColumn = new Int32Array(columnCount).fill(-1);
  let size = 0;
  for (let row = 0; preferred && row < rowCount; row++) {
    const column = preferred[row];
    if (column < 0 || rowOfColumn[column] >= 0) continue;
    rowOfColumn[column] = row;
    columnOfRow[row] = column;
    size++;
  }

  const lookAhead = rowStarts.slice(0, rowCount);
  const next = new Int32Array(rowCount);
  const path = new Int32Array(rowCount);
  const visitedIn = new Int32Array(columnCount);

  function augment(start: number, phase: number): boolean {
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

  for (let phase = 1, before = -1; size > before && size < rowCount; phase++) {
    before = size;
    for (let row = 0; row < rowCount; row++) if (columnOfRow[row] < 0 && augment(row, phase)) size++;
  }
  return { columnOfRow, rowOfColumn, size };
}
