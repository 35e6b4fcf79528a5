import { findBlocks, maximumMatching, type Pattern } from "@nomata/core/internal";
import { minimumDegree } from "./minimum-degree.ts";

/** Orders that make A[rows, columns] block lower triangular, with no zero on its diagonal and little fill. */
export interface Analysis {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly blockStarts: readonly number[];
}

/** The values only suggest a diagonal: each row asks for its largest scaled entry. Undefined if there is no diagonal. */
export function analyze(pattern: Pattern, values: Float64Array, scales: Float64Array): Analysis | undefined {
  const { rowCount, rowStarts, columns } = pattern;
  const largest = new Int32Array(rowCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    for (let p = rowStarts[row], most = 0; p < rowStarts[row + 1]; p++) {
      const size = Math.abs(values[p]) * scales[columns[p]];
      if (size > most) [most, largest[row]] = [size, columns[p]];
    }
  }
  const { columnOfRow, rowOfColumn, size } = maximumMatching(pattern, largest);
  if (size < rowCount) return undefined;

  const { order, starts } = findBlocks(pattern, rowOfColumn);
  const place = new Int32Array(rowCount);
  for (let k = 0; k < rowCount; k++) place[order[k]] = k;
  for (let block = 0; block + 1 < starts.length; block++) {
    const first = starts[block];
    if (starts[block + 1] - first <= 2) continue;
    const members = order.slice(first, starts[block + 1]);
    const neighbors = Array.from(members, (): number[] => []);
    for (const [i, row] of members.entries()) {
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
        const j = place[rowOfColumn[columns[p]]] - first;
        if (j < 0 || j === i) continue;
        neighbors[i].push(j);
        neighbors[j].push(i);
      }
    }
    const seenBy = new Int32Array(members.length).fill(-1);
    const distinct = neighbors.map((list, i) =>
      list.filter((j) => {
        const isNew = seenBy[j] !== i;
        seenBy[j] = i;
        return isNew;
      }),
    );
    for (const [k, i] of minimumDegree(distinct).entries()) order[first + k] = members[i];
  }
  return { rows: order, columns: order.map((row) => columnOfRow[row]), blockStarts: starts };
}
