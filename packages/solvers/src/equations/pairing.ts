import { type Matching, maximumMatching, type Pattern } from "@nomata/core/internal";
import { range, submatrix } from "../sparse/submatrix.ts";

/** Some of a set's rows and columns, with a maximum matching between their places in the two lists. */
export interface Pairing {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly pattern: Pattern;
  readonly matching: Matching;
  /** Whether every row and every column has a partner, so that the rows determine just these columns. */
  readonly isComplete: boolean;
}

export function pair(whole: Pattern, rows: readonly number[], columns: readonly number[]): Pairing {
  return pairWithin(submatrix(whole, rows, columns).pattern, rows, columns);
}

export function pairAll(whole: Pattern): Pairing {
  return pairWithin(whole, range(whole.rowCount), range(whole.columnCount));
}

function pairWithin(pattern: Pattern, rows: readonly number[], columns: readonly number[]): Pairing {
  const matching = maximumMatching(pattern);
  const isComplete = matching.size === rows.length && matching.size === columns.length;
  return { rows, columns, pattern, matching, isComplete };
}
