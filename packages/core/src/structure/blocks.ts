import type { Pattern } from "./pattern.ts";

/** Block b holds the rows `order[starts[b] .. starts[b + 1])`, and depends only on itself and on earlier blocks. */
export interface Blocks {
  readonly order: Int32Array;
  readonly starts: readonly number[];
}

/**
 * The strongly connected components of a graph (Tarjan, 1972), with no recursion. Row i depends on the rows that are
 * matched with its columns or, with no matching, on the rows of the same numbers.
 */
export function findBlocks({ rowCount, rowStarts, columns }: Pattern, rowOfColumn?: Int32Array): Blocks {
  const order = new Int32Array(rowCount);
  const starts = [0];
  const number = new Int32Array(rowCount); // 0 before a visit; past any real number once a row is in a block
  const lowest = new Int32Array(rowCount);
  const next = rowStarts.slice(0, rowCount);
  const path: number[] = [];
  const open: number[] = [];
  let visited = 0;
  let placed = 0;

  const enter = (row: number): void => {
    number[row] = lowest[row] = ++visited;
    path.push(row);
    open.push(row);
  };

  for (let root = 0; root < rowCount; root++) {
    if (number[root] === 0) enter(root);
    while (path.length > 0) {
      const row = path[path.length - 1];
      if (next[row] < rowStarts[row + 1]) {
        const column = columns[next[row]++];
        const other = rowOfColumn ? rowOfColumn[column] : column;
        if (number[other] === 0) enter(other);
        else lowest[row] = Math.min(lowest[row], number[other]);
        continue;
      }
      path.pop();
      if (lowest[row] < number[row]) {
        const parent = path[path.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[row]);
        continue;
      }
      for (const member of open.splice(open.lastIndexOf(row))) {
        number[member] = rowCount + 1;
        order[placed++] = member;
      }
      starts.push(placed);
    }
  }
  return { order, starts };
}

/** The rows of each block, in order. */
export function listBlocks({ order, starts }: Blocks): number[][] {
  return starts.slice(1).map((end, block) => Array.from(order.subarray(starts[block], end)));
}
