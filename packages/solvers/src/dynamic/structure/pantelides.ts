import { maximumMatching, type Pattern } from "@nomata/core/internal";

/** Which variables each equation holds, with the highest order of derivative for each entry. */
export interface Incidence {
  readonly pattern: Pattern;
  readonly orders: Uint8Array;
}

/** How often each equation is differentiated, and the highest derivative of each variable that then appears. */
export interface Offsets {
  readonly equations: Int32Array;
  readonly variables: Int32Array;
}

/**
 * The fewest differentiations after which the equations determine the highest derivatives (Pantelides, 1988).
 * The pattern must have a complete matching, which is what makes it end.
 */
export function pantelides({ pattern, orders }: Incidence): Offsets {
  const { rowCount: n, rowStarts, columns } = pattern;
  const equations = new Int32Array(n);
  const variables = new Int32Array(n);
  for (let p = 0; p < columns.length; p++) variables[columns[p]] = Math.max(variables[columns[p]], orders[p]);
  const isHighest = (row: number, p: number): boolean => orders[p] + equations[row] === variables[columns[p]];

  const starts = new Int32Array(n + 1);
  const highest = new Int32Array(columns.length);
  for (let row = 0, count = 0; row < n; row++) {
    for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) if (isHighest(row, p)) highest[count++] = columns[p];
    starts[row + 1] = count;
  }
  const { columnOfRow, rowOfColumn } = maximumMatching({ ...pattern, rowStarts: starts, columns: highest });

  /** Matches `start` by an augmenting path, or else differentiates all that the search reached. */
  function extend(start: number): void {
    const reachedFrom = new Map<number, number>();
    const rows = [start];
    for (const row of rows) {
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
        if (!isHighest(row, p) || reachedFrom.has(columns[p])) continue;
        reachedFrom.set(columns[p], row);
        if (rowOfColumn[columns[p]] >= 0) {
          rows.push(rowOfColumn[columns[p]]);
          continue;
        }
        for (let column = columns[p]; column >= 0; ) {
          const taker = reachedFrom.get(column) as number;
          rowOfColumn[column] = taker;
          [columnOfRow[taker], column] = [column, columnOfRow[taker]];
        }
        return;
      }
    }
    for (const row of rows) equations[row]++;
    for (const column of reachedFrom.keys()) variables[column]++;
  }

  for (let row = 0; row < n; row++) while (columnOfRow[row] < 0) extend(row);
  return { equations, variables };
}
