/** Gives the columns of a dynamic system their places in y and y' of F(t, y, y') = 0. */
import type { Pattern } from "@nomata/core/internal";
import type { EquationSet } from "../../equations/equation-set.ts";
import { compose, range } from "../../sparse/submatrix.ts";
import { mergeColumns } from "./patterns.ts";

/** The columns that are states: each unknown's first `choice[j]`, counting from the unknown itself. */
export function statesOf(next: Int32Array, choice: Int32Array): Int32Array {
  const states = new Int32Array(next.length);
  let count = 0;
  for (let j = 0; j < choice.length; j++) {
    for (let order = 0, column = j; order < choice[j]; order++, column = next[column]) states[count++] = column;
  }
  return states.subarray(0, count);
}

/** Pairs of places in y: a state, and its derivative. */
export type Links = readonly (readonly [number, number])[];

export interface Bounded {
  readonly place: number;
  readonly lower: number;
  readonly upper: number;
}

interface Arrangement {
  /** The system's column for each place in y. */
  readonly columns: Int32Array;
  readonly links: Links;
  /** For each of the system's columns, its place in y or, if it `isRate`, in y'. */
  readonly placeOf: Int32Array;
  readonly isRate: Uint8Array;
}

/** Gives every column its place. `rates` are the columns of the states' derivatives. */
export function arrange(
  pattern: Pattern,
  states: Int32Array,
  rates: Int32Array,
  determinesRates: boolean,
): Arrangement {
  const placeOf = new Int32Array(pattern.columnCount).fill(-1);
  const isRate = new Uint8Array(pattern.columnCount);
  const uses = usesOf(pattern);
  const linked: number[] = [];
  for (let place = 0; place < states.length; place++) placeOf[states[place]] = place;
  for (let place = 0; place < states.length; place++) {
    const rate = rates[place];
    if (placeOf[rate] >= 0 || (uses[rate] > 1 && determinesRates)) linked.push(place);
    else {
      placeOf[rate] = place;
      isRate[rate] = 1;
    }
  }
  const columns = new Int32Array(pattern.columnCount - states.length + linked.length);
  columns.set(states);
  placeRest(placeOf, columns, states.length);
  return { columns, placeOf, isRate, links: linked.map((place) => [place, placeOf[rates[place]]]) };
}

/** For each column, how many rows hold it. */
function usesOf({ columns, columnCount }: Pattern): Int32Array {
  const uses = new Int32Array(columnCount);
  for (let p = 0; p < columns.length; p++) uses[columns[p]]++;
  return uses;
}

/** Lists the columns that have no place yet, from the place `first`. */
function placeRest(placeOf: Int32Array, columns: Int32Array, first: number): void {
  for (let column = 0, place = first; column < placeOf.length; column++) {
    if (placeOf[column] >= 0) continue;
    placeOf[column] = place;
    columns[place++] = column;
  }
}

/** For each of `columns` that is a derivative, the place of the column whose derivative it is. */
export function integralsOf(next: Int32Array, placeOf: Int32Array, columns: Int32Array): Int32Array {
  const below = new Int32Array(next.length).fill(-1);
  for (let column = 0; column < next.length; column++) if (next[column] >= 0) below[next[column]] = placeOf[column];
  return compose(below, columns).filter((place) => place >= 0);
}

export function boundsOf({ lower, upper }: EquationSet, columns: Int32Array): Bounded[] {
  const bounded = [];
  for (let place = 0; place < columns.length; place++) {
    const column = columns[place];
    if (lower[column] > -Infinity || upper[column] < Infinity)
      bounded.push({ place, lower: lower[column], upper: upper[column] });
  }
  return bounded;
}

/** Renumbers the system's Jacobian by places in y, with y and y' of a state in one entry, and appends the link rows. */
export function jacobianLayout(
  pattern: Pattern,
  placeOf: Int32Array,
  isRate: Uint8Array,
  links: Links,
): { pattern: Pattern; targets: Int32Array; rateRows: Int32Array } {
  const size = pattern.rowCount + links.length;
  const { pattern: merged, targets } = mergeColumns(pattern, placeOf, size);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(merged.columns.length + 2 * links.length);
  rowStarts.set(merged.rowStarts);
  columns.set(merged.columns);
  for (let row = pattern.rowCount; row < size; row++) {
    columns.set(links[row - pattern.rowCount], rowStarts[row]);
    rowStarts[row + 1] = rowStarts[row] + 2;
  }
  const rateRows = range(links.length, pattern.rowCount);
  for (let row = 0; row < pattern.rowCount; row++) {
    for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++) {
      if (!isRate[pattern.columns[p]]) continue;
      targets[p] += columns.length;
      if (rateRows[rateRows.length - 1] !== row) rateRows.push(row);
    }
  }
  return {
    pattern: { rowCount: size, columnCount: size, rowStarts, columns },
    targets,
    rateRows: new Int32Array(rateRows),
  };
}
