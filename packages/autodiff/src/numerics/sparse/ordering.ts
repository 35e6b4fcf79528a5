import type { Pattern } from "@nomata/core/internal";
import type { float } from "../wasm/numbers.ts";
import { minimumDegree } from "./minimum-degree.ts";

/** Orders that make A[rows, columns] block lower triangular, with no zero on its diagonal and little fill. */
export interface Analysis {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly blockStarts: Int32Array;
  /** For each place, the first place of its block. */
  readonly blockFirsts: Int32Array;
}

/** A diagonal with no zero, and the blocks of the triangular form that it gives. */
export interface Diagonal {
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  readonly blockOfRow: Int32Array;
  readonly blockStarts: Int32Array;
}

/** The column of each row's largest scaled entry, or -1. */
export function largestOfRows(pattern: Pattern, values: Float64Array, scales: Float64Array): Int32Array {
  const { rowCount, rowStarts, columns } = pattern;
  const largest = new Int32Array(rowCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    let most: float = 0;
    for (let p = rowStarts[row], end = rowStarts[row + 1]; p < end; p++) {
      const size = Math.abs(values[p]) * scales[columns[p]];
      if (!(size > most)) continue;
      most = size;
      largest[row] = columns[p];
    }
  }
  return largest;
}

/** The best order for pivots that keep to the diagonal. */
export function orderWithinBlocks(pattern: Pattern, diagonal: Diagonal): Analysis {
  return orderBy(graphWithinBlocks(pattern, diagonal), diagonal);
}

/** Orders the rows of each block by minimum degree in a graph, which it consumes. */
export function orderBy(graph: Pattern, diagonal: Diagonal): Analysis {
  const { columnOfRow, blockOfRow, blockStarts } = diagonal;
  const n = graph.rowCount;
  const order = minimumDegree(graph);
  const rows = new Int32Array(n);
  const columns = new Int32Array(n);
  const blockFirsts = new Int32Array(n);
  const filled = blockStarts.slice(0, blockStarts.length);
  for (let k = 0; k < n; k++) {
    const row = order[k];
    const place = filled[blockOfRow[row]]++;
    blockFirsts[place] = blockStarts[blockOfRow[row]];
    rows[place] = row;
    columns[place] = columnOfRow[row];
  }
  return { rows, columns, blockStarts, blockFirsts };
}

/** Joins two rows of one block if either has an entry in the other's column. */
function graphWithinBlocks(pattern: Pattern, diagonal: Diagonal): Pattern {
  const { rowCount: n, rowStarts, columns } = pattern;
  const { rowOfColumn, blockOfRow } = diagonal;
  // The rows that read each row's column, as linked lists of entries.
  const firstReader = new Int32Array(n).fill(-1);
  const nextReader = new Int32Array(columns.length);
  const rowOfEntry = new Int32Array(columns.length);
  for (let p = 0, row = 0; p < columns.length; p++) {
    while (p === rowStarts[row + 1]) row++;
    const other = rowOfColumn[columns[p]];
    rowOfEntry[p] = row;
    nextReader[p] = firstReader[other];
    firstReader[other] = p;
  }

  const starts = new Int32Array(n + 1);
  const neighbors = new Int32Array(2 * columns.length);
  const joinedTo = new Int32Array(n).fill(-1);
  for (let row = 0, count = 0; row < n; row++) {
    joinedTo[row] = row;
    // First the row's own entries, and then those of its readers.
    for (let p = rowStarts[row], end = rowStarts[row + 1], reader = firstReader[row]; p < end || reader >= 0; p++) {
      const other = p < end ? rowOfColumn[columns[p]] : rowOfEntry[reader];
      if (p >= end) reader = nextReader[reader];
      if (joinedTo[other] === row || blockOfRow[other] !== blockOfRow[row]) continue;
      joinedTo[other] = row;
      neighbors[count++] = other;
    }
    starts[row + 1] = count;
  }
  return { rowCount: n, columnCount: n, rowStarts: starts, columns: neighbors };
}
