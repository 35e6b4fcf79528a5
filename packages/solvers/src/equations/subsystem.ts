import type { Evaluator } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import type { NonlinearSystem, Verdict } from "../nonlinear/iterate.ts";
import { compose, gather, scatter, submatrix } from "../sparse/submatrix.ts";
import type { EquationSet } from "./equation-set.ts";

/** Some of a set's equations in as many of its unknowns. It works in place, on the values of the compiled system. */
export class Subsystem implements NonlinearSystem {
  readonly name: string;
  readonly pattern: Pattern;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly nominal: Float64Array;
  readonly set: EquationSet;
  readonly rows: Int32Array;
  readonly columns: readonly number[];
  /** The place of each unknown in the system's values. */
  readonly slots: Int32Array;
  readonly #sources: Int32Array;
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
    this.set = set;
    this.rows = new Int32Array(rows);
    this.columns = columns;
    this.slots = compose(system.slots, places);
    this.#sources = sources;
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
    this.set.measure(this.rows, sizes, this.#sources, jacobian);
  }

  termSize(row: number): number {
    return this.set.system.termSize(this.rows[row]);
  }

  judge(row: number): Verdict {
    return this.set.residualTest.judge(this.rows[row]);
  }
}
