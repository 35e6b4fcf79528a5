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
  const number = new Int32Array(rowCount); // 0 before a visit
  const lowest = new Int32Array(rowCount); // past any real number once a row is in a block
  const next = rowStarts.slice(0, rowCount);
  const path = new Int32Array(rowCount);
  const open = new Int32Array(rowCount);
  const blocks = { order, starts, blockOfRow };

  // One loop over local variables: a large model is through it before V8 could optimize a closure.
  for (let root = 0, depth = -1, visited = 0, opened = 0, placed = 0; placed < rowCount; ) {
    if (depth < 0) {
      while (number[root] !== 0) root++;
      path[++depth] = root;
    }
    const row = path[depth];
    if (number[row] === 0) {
      number[row] = lowest[row] = ++visited;
      open[opened++] = row;
    }
    const end = rowStarts[row + 1];
    let low = lowest[row];
    let p = next[row];
    let other = row;
    // The entry by which the search went deeper is read again on the way back, to take up what it reached.
    for (; p < end; p++) {
      other = rowOfColumn ? rowOfColumn[columns[p]] : columns[p];
      if (number[other] === 0) break;
      if (lowest[other] < low) low = lowest[other];
    }
    lowest[row] = low;
    next[row] = p;
    if (p < end) path[++depth] = other;
    else depth--;
    if (p < end || low < number[row]) continue;
    let first = opened - 1;
    while (open[first] !== row) first--;
    for (let i = first; i < opened; i++) {
      lowest[open[i]] = rowCount + 1;
      blockOfRow[open[i]] = starts.length - 1;
      order[placed++] = open[i];
    }
    opened = first;
    starts.push(placed);
  }
  return blocks;
}

/** The rows of each block, in order. */
export function listBlocks({ order, starts }: Blocks): number[][] {
  return starts.slice(1).map((end, block) => Array.from(order.subarray(starts[block], end)));
}
