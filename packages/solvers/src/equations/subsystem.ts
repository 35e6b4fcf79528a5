import type { Evaluator } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import { type NonlinearSystem, negligible, type Verdict } from "../nonlinear/iterate.ts";
import { compose, gather, scatter, submatrix } from "../sparse/submatrix.ts";
import type { EquationSet } from "./equation-set.ts";

/** Some of a set's equations in as many of its unknowns. It works in place, on the values of the compiled system. */
export class Subsystem implements NonlinearSystem {
  readonly name: string;
  readonly pattern: Pattern;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly nominal: Float64Array;
  readonly leastSizes: Float64Array;
  readonly hasCheapSlopes: boolean;
  readonly set: EquationSet;
  readonly rows: Int32Array;
  readonly columns: readonly number[];
  /** The place of each unknown in the system's values. */
  readonly slots: Int32Array;
  readonly #sources: Int32Array;
  /** Pairs of a row, and an entry of the whole Jacobian that it has outside these columns. */
  readonly #outside: Int32Array;
  readonly #evaluator: Evaluator;

  constructor(set: EquationSet, rows: readonly number[], columns: readonly number[], name: string) {
    const { system } = set;
    const { pattern, sources } = submatrix(system.pattern, rows, columns);
    this.name = name;
    this.pattern = pattern;
    const places = new Int32Array(columns);
    this.lower = gather(set.lower, places);
    this.upper = gather(set.upper, places);
    this.nominal = gather(set.nominal, places);
    this.leastSizes = leastSizesOf(this.nominal);
    this.hasCheapSlopes = !system.hasCalls;
    this.set = set;
    this.rows = new Int32Array(rows);
    this.columns = columns;
    this.slots = compose(system.slots, places);
    this.#sources = sources;
    this.#outside = entriesOutside(system.pattern, this.rows, pattern, sources);
    this.#evaluator = system.select(rows);
  }

  evaluate(x: Float64Array, residuals: Float64Array): void {
    const { system } = this.set;
    scatter(x, this.slots, system.values);
    this.#evaluator.evaluate();
    gather(system.residuals, this.rows, residuals);
  }

  linearize(x: Float64Array, residuals: Float64Array, jacobian: Float64Array, sizes: Float64Array): void {
    const { system } = this.set;
    scatter(x, this.slots, system.values);
    this.#evaluator.linearize();
    gather(system.residuals, this.rows, residuals);
    gather(system.jacobian, this.#sources, jacobian);
    const outside = this.#outside;
    sizes.fill(0);
    for (let k = 0; k < outside.length; k += 2) sizes[outside[k]] += this.set.sizeOfEntry(outside[k + 1]);
  }

  termSize(row: number): number {
    return this.set.system.termSize(this.rows[row]);
  }

  judge(row: number): Verdict {
    return this.set.residualTest.judge(this.rows[row]);
  }
}

function leastSizesOf(nominal: Float64Array): Float64Array {
  const sizes = new Float64Array(nominal.length);
  for (let j = 0; j < sizes.length; j++) sizes[j] = negligible * nominal[j];
  return sizes;
}

function entriesOutside(whole: Pattern, rows: Int32Array, part: Pattern, sources: Int32Array): Int32Array {
  const outside: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    let k = part.rowStarts[i];
    const end = whole.rowStarts[rows[i] + 1];
    // It stops once all that is left of the row is inside.
    for (let p = whole.rowStarts[rows[i]]; end - p > part.rowStarts[i + 1] - k; p++) {
      if (k < part.rowStarts[i + 1] && sources[k] === p) k++;
      else outside.push(i, p);
    }
  }
  return new Int32Array(outside);
}
