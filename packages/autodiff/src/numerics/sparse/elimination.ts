import type { Pattern } from "@nomata/core/internal";
import type { float, int } from "../wasm/numbers.ts";
import type { Analysis } from "./ordering.ts";

/** Sparse rows, whose column numbers are places in the pivot order. */
export interface Rows {
  readonly starts: Int32Array;
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/**
 * Each diagonal block of A[rows, columns] is (L + diag(pivots)) (I + U). The entries of A that lie left of those
 * blocks are kept as they are, at the head of their rows of L.
 */
export interface Factors {
  /** As in the analysis, but with the columns of the pivots that were chosen. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly blockStarts: Int32Array;
  readonly blockFirsts: Int32Array;
  readonly L: Rows;
  readonly U: Rows;
  readonly inversePivots: Float64Array;
  /** For each entry of A, the place of its column. */
  readonly placeOfEntry: Int32Array;
  /** The largest scaled multiplier, relative to the entries that its row began with. Rounding errors grow with it. */
  readonly growth: float;
  /** The least share of its row's largest scaled candidate that a pivot was allowed to be. */
  readonly threshold: float;
}

/** With no factors, the row that has no pivot; or -1 if they grew too large. */
interface Outcome {
  readonly factors: Factors | null;
  readonly singularRow: int;
}

/** A difference this small beside the terms that made it is rounding error. */
export const cancellation = 1e-14;

class RowsBuilder {
  readonly starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  count: int = 0;

  constructor(rowCount: int, capacity: int) {
    this.starts = new Int32Array(rowCount + 1);
    this.columns = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
  }

  push(column: int, value: float): void {
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Makes room for one more row, however full. */
  reserve(): void {
    if (this.count + this.starts.length <= this.columns.length) return;
    const { columns, values } = this;
    this.columns = new Int32Array(2 * columns.length);
    this.values = new Float64Array(2 * columns.length);
    this.columns.set(columns);
    this.values.set(values);
  }

  finish(placeOfColumn: Int32Array): Rows {
    const places = renumber(this.columns.subarray(0, this.count), placeOfColumn);
    return { starts: this.starts, places, values: this.values.subarray(0, this.count) };
  }
}

/** Replaces each column by its place. */
function renumber(columns: Int32Array, placeOfColumn: Int32Array): Int32Array {
  for (let p = 0; p < columns.length; p++) columns[p] = placeOfColumn[columns[p]];
  return columns;
}

/** The state of one factorization. Row k is built in `x`, by column. */
class Elimination {
  readonly L: RowsBuilder;
  readonly U: RowsBuilder;
  readonly inversePivots: Float64Array;
  readonly placeOf: Int32Array;
  /** The column that each row would like as its pivot, and then has; and the reverse. */
  readonly columns: Int32Array;
  readonly #wantedBy: Int32Array;
  growth: float = 1;
  readonly #pattern: Pattern;
  readonly #values: Float64Array;
  readonly #scales: Float64Array;
  readonly #x: Float64Array;
  /** The sum of the sizes of the terms that made each entry of `x`. */
  readonly #terms: Float64Array;
  readonly #reachedBy: Int32Array;
  readonly #path: Int32Array;
  readonly #next: Int32Array;
  /** The columns of the row: from the front those with no pivot yet, from the back the others, in working order. */
  readonly #found: Int32Array;
  #candidates: int = 0;
  #eliminated: int = 0;

  constructor(pattern: Pattern, values: Float64Array, scales: Float64Array, wanted: Int32Array) {
    const n = pattern.rowCount;
    this.L = new RowsBuilder(n, 2 * values.length + n + 1);
    this.U = new RowsBuilder(n, 2 * values.length + n + 1);
    this.inversePivots = new Float64Array(n);
    this.placeOf = new Int32Array(n).fill(-1);
    this.columns = wanted.slice(0, n);
    this.#wantedBy = new Int32Array(n);
    this.#pattern = pattern;
    this.#values = values;
    this.#scales = scales;
    this.#x = new Float64Array(n);
    this.#terms = new Float64Array(n);
    this.#reachedBy = new Int32Array(n).fill(-1);
    this.#path = new Int32Array(n);
    this.#next = new Int32Array(n);
    this.#found = new Int32Array(n);
    for (let k = 0; k < n; k++) this.#wantedBy[wanted[k]] = k;
  }

  /** Makes `row` of A row k of the factors, in the block that starts at `first`. False if it has no pivot. */
  addRow(k: int, row: int, first: int, threshold: float): boolean {
    const { L, U } = this;
    L.reserve();
    U.reserve();
    this.#eliminate(this.#scatter(k, row, first));
    const pivot = this.#choosePivot(k, threshold);
    if (pivot < 0) return false;

    this.columns[this.#wantedBy[pivot]] = this.columns[k];
    this.#wantedBy[this.columns[k]] = this.#wantedBy[pivot];
    this.columns[k] = pivot;
    this.placeOf[pivot] = k;
    this.inversePivots[k] = 1 / this.#x[pivot];
    for (let i = 0; i < this.#candidates; i++) {
      const column = this.#found[i];
      if (column !== pivot) U.push(column, this.#x[column] * this.inversePivots[k]);
    }
    L.starts[k + 1] = L.count;
    U.starts[k + 1] = U.count;
    return true;
  }

  /** Returns the largest scaled entry of the row, within its block. */
  #scatter(k: int, row: int, first: int): float {
    const { rowStarts, columns } = this.#pattern;
    this.#candidates = 0;
    this.#eliminated = this.#found.length;
    let largest: float = 0;
    for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
      const column = columns[p];
      if (this.placeOf[column] >= 0 && this.placeOf[column] < first) {
        this.L.push(column, this.#values[p]);
        continue;
      }
      this.#reach(column, k);
      this.#x[column] = this.#values[p];
      this.#terms[column] = Math.abs(this.#values[p]);
      largest = Math.max(largest, this.#terms[column] * this.#scales[column]);
    }
    return largest;
  }

  /** Finds the columns that `start` fills in row k, by a depth-first search of U. */
  #reach(start: int, k: int): void {
    const { placeOf } = this;
    const { starts, columns } = this.U;
    const path = this.#path;
    const next = this.#next;
    for (let column = start, depth = -1; ; column = columns[next[depth]++]) {
      if (this.#reachedBy[column] !== k) {
        this.#reachedBy[column] = k;
        this.#x[column] = this.#terms[column] = 0;
        if (placeOf[column] < 0) this.#found[this.#candidates++] = column;
        else {
          path[++depth] = column;
          next[depth] = starts[placeOf[column]];
        }
      }
      while (depth >= 0 && next[depth] === starts[placeOf[path[depth]] + 1]) {
        this.#found[--this.#eliminated] = path[depth--];
      }
      if (depth < 0) return;
    }
  }

  #eliminate(largest: float): void {
    const { starts, columns, values } = this.U;
    const x = this.#x;
    const terms = this.#terms;
    for (let i = this.#eliminated; i < this.#found.length; i++) {
      const column = this.#found[i];
      const multiplier = x[column];
      const above = this.placeOf[column];
      this.L.push(column, multiplier);
      this.growth = Math.max(this.growth, (Math.abs(multiplier) * this.#scales[column]) / largest);
      for (let p = starts[above], end = starts[above + 1]; p < end; p++) {
        const term = multiplier * values[p];
        x[columns[p]] -= term;
        terms[columns[p]] += Math.abs(term);
      }
    }
  }

  #choosePivot(k: int, threshold: float): int {
    let pivot = -1;
    let most: float = 0;
    let ofWanted: float = 0;
    for (let i = 0; i < this.#candidates; i++) {
      const column = this.#found[i];
      const value = Math.abs(this.#x[column]);
      const size = value <= cancellation * this.#terms[column] ? 0 : value * this.#scales[column];
      if (!(size < Infinity)) return -1;
      if (column === this.columns[k]) ofWanted = size;
      if (size <= most) continue;
      most = size;
      pivot = column;
    }
    return most > 0 && ofWanted >= threshold * most ? this.columns[k] : pivot;
  }
}

/** The work of `factor`. */
export function eliminate(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  analysis: Analysis,
  threshold: float,
  mostEntries: float,
): Outcome {
  const { rows, blockStarts, blockFirsts } = analysis;
  const elimination = new Elimination(pattern, values, scales, analysis.columns);
  for (let k = 0; k < rows.length; k++) {
    if (!elimination.addRow(k, rows[k], blockFirsts[k], threshold)) return { factors: null, singularRow: rows[k] };
    if (elimination.L.count + elimination.U.count + k >= mostEntries) return { factors: null, singularRow: -1 };
  }
  const { columns, inversePivots, growth, placeOf } = elimination;
  const L = elimination.L.finish(placeOf);
  const U = elimination.U.finish(placeOf);
  const placeOfEntry = renumber(pattern.columns.slice(0, pattern.columns.length), placeOf);
  const factors: Factors = {
    rows,
    columns,
    blockStarts,
    blockFirsts,
    L,
    U,
    inversePivots,
    placeOfEntry,
    growth,
    threshold,
  };
  return { factors, singularRow: -1 };
}
