import { findBlocks, maximumMatching, type Pattern } from "@nomata/core/internal";
import { type Analysis, type Diagonal, largestOfRows, orderBy, orderWithinBlocks } from "./ordering.ts";
import { luRoutines } from "./wasm/lu-routines.ts";

/**
 * The values only suggest a diagonal: each row asks for its largest scaled entry. Undefined if there is no diagonal.
 * The order is the best for `pivots` that keep to that diagonal, or else one whose fill is bounded wherever they fall.
 */
export function analyze(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  pivots: "diagonal" | "anywhere" = "diagonal",
): Analysis | undefined {
  const preferred = luRoutines.call(largestOfRows, pattern, values, scales);
  const { columnOfRow, rowOfColumn, size } = maximumMatching(pattern, preferred);
  if (size < pattern.rowCount) return undefined;
  const { starts, blockOfRow } = findBlocks(pattern, rowOfColumn);
  const diagonal = { columnOfRow, rowOfColumn, blockOfRow, blockStarts: new Int32Array(starts) };
  return pivots === "diagonal"
    ? luRoutines.call(orderWithinBlocks, pattern, diagonal)
    : orderBy(graphOfSharedColumns(pattern, diagonal), diagonal);
}

/** Joins two rows of one block if they share a column of it: the graph of A Aᵀ. */
function graphOfSharedColumns(pattern: Pattern, { rowOfColumn, blockOfRow }: Diagonal): Pattern {
  const { rowCount: n, rowStarts, columns } = pattern;
  const ownColumns = Array.from({ length: n }, (_, row) =>
    columns.subarray(rowStarts[row], rowStarts[row + 1]).filter((j) => blockOfRow[rowOfColumn[j]] === blockOfRow[row]),
  );
  const readers = ownColumns.map((): number[] => []);
  for (const [row, own] of ownColumns.entries()) for (const column of own) readers[column].push(row);
  // A column that many rows read would join them all, and hide the structure of the rest.
  const mostReaders = Math.max(16, 10 * Math.sqrt(n));

  const starts = new Int32Array(n + 1);
  const neighbors: number[] = [];
  const joinedTo = new Int32Array(n).fill(-1);
  for (const [row, own] of ownColumns.entries()) {
    joinedTo[row] = row;
    for (const column of own) {
      for (const other of readers[column].length <= mostReaders ? readers[column] : []) {
        if (joinedTo[other] !== row) neighbors.push(other);
        joinedTo[other] = row;
      }
    }
    starts[row + 1] = neighbors.length;
  }
  return { rowCount: n, columnCount: n, rowStarts: starts, columns: new Int32Array(neighbors) };
}
