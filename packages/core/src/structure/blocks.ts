import type { Pattern } from "./pattern.ts";

/** Block b holds the rows `order[starts[b] .. starts[b + 1])`, and depends only on itself and on earlier blocks. */
export interface Blocks {
  readonly order: Int32Array;
  readonly starts: readonly number[];
  readonly blockOfRow: Int32Array;
}

/**
 * The strongly connected components of a graph (Tarjan, 1972), with no recursion. Row i depends on the rows that are
 * matched with its columns or, with no matching, on the rows of the same numbers.
 */
export function findBlocks({ rowCount, rowStarts, columns }: Pattern, rowOfColumn?: Int32Array): Blocks {
  const order = new Int32Array(rowCount);
  const starts = [0];
  const blockOfRow = new Int32Array(rowCount);
  const number = new Int32Array(rowCount); // 0 before a visit; past any real number once a row is in a block
  const lowest = new Int32Array(rowCount);
  const next = rowStarts.slice(0, rowCount);
  const path = new Int32Array(rowCount);
  const open = new Int32Array(rowCount);
  let [visited, opened, placed] = [0, 0, 0];

  /** Goes on with the row at this depth of the path, until it enters another or is done. Returns the new depth. */
  function advance(depth: number): number {
    const row = path[depth];
    if (number[row] === 0) {
      number[row] = lowest[row] = ++visited;
      open[opened++] = row;
    }
    while (next[row] < rowStarts[row + 1]) {
      const column = columns[next[row]++];
      const other = rowOfColumn ? rowOfColumn[column] : column;
      if (number[other] === 0) {
        path[depth + 1] = other;
        return depth + 1;
      }
      if (number[other] < lowest[row]) lowest[row] = number[other];
    }
    if (lowest[row] === number[row]) close(row);
    else if (lowest[row] < lowest[path[depth - 1]]) lowest[path[depth - 1]] = lowest[row];
    return depth - 1;
  }

  function close(head: number): void {
    const first = open.lastIndexOf(head, opened - 1);
    for (let i = first; i < opened; i++) {
      number[open[i]] = rowCount + 1;
      blockOfRow[open[i]] = starts.length - 1;
      order[placed++] = open[i];
    }
    opened = first;
    starts.push(placed);
  }

  for (let root = 0; root < rowCount; root++) {
    if (number[root] !== 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0; ) depth = advance(depth);
  }
  return { order, starts, blockOfRow };
}

/** The rows of each block, in order. */
export function listBlocks({ order, starts }: Blocks): number[][] {
  return starts.slice(1).map((end, block) => Array.from(order.subarray(starts[block], end)));
}
