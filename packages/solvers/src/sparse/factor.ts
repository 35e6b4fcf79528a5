import type { Pattern } from "@nomata/core/internal";
import type { Analysis } from "./analyze.ts";

/** Sparse rows, whose column numbers are places in the pivot order. */
export interface Rows {
  readonly starts: Int32Array;
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** A[rows, columns] = (L + diag(pivots)) (I + U) + coupling, where `coupling` lies left of the diagonal blocks. */
export interface Factors extends Analysis {
  readonly L: Rows;
  readonly U: Rows;
  readonly pivots: Float64Array;
  readonly coupling: Rows;
  /** For each entry of A, the place of its column. */
  readonly placeOfEntry: Int32Array;
  /** The largest scaled multiplier, relative to the entries that its row began with. Rounding errors grow with it. */
  readonly growth: number;
}

/** A difference this small beside the terms that made it is rounding error. */
export const cancellation = 1e-14;

class RowsBuilder {
  readonly starts = [0];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  push(column: number, value: number): void {
    this.columns.push(column);
    this.values.push(value);
  }

  endRow(): void {
    this.starts.push(this.columns.length);
  }

  finish(placeOfColumn: Int32Array): Rows {
    const places = new Int32Array(this.columns).map((column) => placeOfColumn[column]);
    return { starts: new Int32Array(this.starts), places, values: new Float64Array(this.values) };
  }
}

/**
 * LU row by row, with threshold pivoting among the columns, in time proportional to the arithmetic (Gilbert and
 * Peierls, 1988). The analysis's pivot is kept, and its sparsity with it, while it is `threshold` times the largest
 * scaled candidate. Gives the row with no pivot if A is singular.
 */
export function factor(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  analysis: Analysis,
  threshold: number,
): Factors | number {
  const { rowCount: n, rowStarts, columns: columnOfEntry } = pattern;
  const { rows, blockStarts } = analysis;
  const [L, U, coupling] = [new RowsBuilder(), new RowsBuilder(), new RowsBuilder()];
  const pivots = new Float64Array(n);
  const columns = new Int32Array(n);
  const placeOf = new Int32Array(n).fill(-1);
  /** The column that each row would like as its pivot, and the reverse. */
  const wanted = analysis.columns.slice();
  const wantedBy = new Int32Array(n);
  for (let k = 0; k < n; k++) wantedBy[wanted[k]] = k;

  const x = new Float64Array(n);
  const terms = new Float64Array(n);
  const reachedBy = new Int32Array(n).fill(-1);
  const next = new Int32Array(n);
  const path: number[] = [];
  const eliminated: number[] = [];
  const candidates: number[] = [];

  /** Adds the columns that `start` fills in row k: those with a pivot in postorder, the others as candidates. */
  function reach(start: number, k: number): void {
    for (let column = start; ; ) {
      if (reachedBy[column] !== k) {
        reachedBy[column] = k;
        x[column] = terms[column] = 0;
        if (placeOf[column] < 0) candidates.push(column);
        else next[path.push(column) - 1] = U.starts[placeOf[column]];
      }
      while (path.length > 0 && next[path.length - 1] === U.starts[placeOf[path[path.length - 1]] + 1]) {
        eliminated.push(path.pop() as number);
      }
      if (path.length === 0) return;
      column = U.columns[next[path.length - 1]++];
    }
  }

  let growth = 1;
  for (let k = 0, block = 0; k < n; k++) {
    if (k === blockStarts[block + 1]) block++;
    eliminated.length = candidates.length = 0;
    let largest = 0;
    for (let p = rowStarts[rows[k]]; p < rowStarts[rows[k] + 1]; p++) {
      const column = columnOfEntry[p];
      if (placeOf[column] >= 0 && placeOf[column] < blockStarts[block]) {
        coupling.push(column, values[p]);
        continue;
      }
      reach(column, k);
      x[column] = values[p];
      terms[column] = Math.abs(values[p]);
      largest = Math.max(largest, terms[column] * scales[column]);
    }
    for (let i = eliminated.length - 1; i >= 0; i--) {
      const multiplier = x[eliminated[i]];
      const above = placeOf[eliminated[i]];
      L.push(eliminated[i], multiplier);
      growth = Math.max(growth, (Math.abs(multiplier) * scales[eliminated[i]]) / largest);
      for (let p = U.starts[above]; p < U.starts[above + 1]; p++) {
        const term = multiplier * U.values[p];
        x[U.columns[p]] -= term;
        terms[U.columns[p]] += Math.abs(term);
      }
    }

    const size = (column: number): number =>
      Math.abs(x[column]) <= cancellation * terms[column] ? 0 : Math.abs(x[column]) * scales[column];
    let pivot = candidates[0];
    for (const column of candidates) if (size(column) > size(pivot)) pivot = column;
    if (!(size(pivot) > 0 && size(pivot) < Infinity)) return rows[k];
    if (reachedBy[wanted[k]] === k && size(wanted[k]) >= threshold * size(pivot)) pivot = wanted[k];
    wanted[wantedBy[pivot]] = wanted[k];
    wantedBy[wanted[k]] = wantedBy[pivot];

    placeOf[pivot] = k;
    columns[k] = pivot;
    pivots[k] = x[pivot];
    for (const column of candidates) if (column !== pivot) U.push(column, x[column] / pivots[k]);
    for (const builder of [L, U, coupling]) builder.endRow();
  }

  return {
    ...{ rows, columns, blockStarts, pivots, growth },
    ...{ L: L.finish(placeOf), U: U.finish(placeOf), coupling: coupling.finish(placeOf) },
    placeOfEntry: columnOfEntry.map((column) => placeOf[column]),
  };
}
