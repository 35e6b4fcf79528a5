import type { Part } from "./dulmage-mendelsohn.ts";
import type { Pattern } from "./pattern.ts";

/** Divides some rows and columns into the groups that no entry joins (union-find, with path halving). */
export function separate({ rowCount, columnCount, rowStarts, columns }: Pattern, part: Part): Part[] {
  const parents = Int32Array.from({ length: rowCount + columnCount }, (_, i) => i);
  const rootOf = (start: number): number => {
    let i = start;
    for (; parents[i] !== i; i = parents[i]) parents[i] = parents[parents[i]];
    return i;
  };
  const included = new Set(part.columns);
  for (const row of part.rows) {
    for (const column of columns.subarray(rowStarts[row], rowStarts[row + 1])) {
      if (included.has(column)) parents[rootOf(rowCount + column)] = rootOf(row);
    }
  }

  const groups = new Map<number, { rows: number[]; columns: number[] }>();
  const groupOf = (i: number): { rows: number[]; columns: number[] } => {
    const group = groups.get(rootOf(i)) ?? { rows: [], columns: [] };
    groups.set(rootOf(i), group);
    return group;
  };
  for (const row of part.rows) groupOf(row).rows.push(row);
  for (const column of part.columns) groupOf(rowCount + column).columns.push(column);
  return [...groups.values()];
}
