/** The two ways to solve a block of equations. Both work in place, on the values of the compiled system. */
import type { Evaluator } from "@nomata/autodiff/internal";
import { StructureError } from "@nomata/core";
import { listNames, type Pattern } from "@nomata/core/internal";
import { ConvergenceError } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { findRoot } from "../nonlinear/find-root.ts";
import { Iterate, isOutOfDomain, type NonlinearSystem, tolerance } from "../nonlinear/iterate.ts";
import { gather, scatter, submatrix } from "../sparse/submatrix.ts";
import { type EquationSet, show } from "./equation-set.ts";

export interface Stage {
  /** Adds to `violations` a sentence for each value that had to be held at a bound. */
  solve(budget: Budget, violations: string[]): void;
}

export interface Assignment {
  readonly row: number;
  readonly column: number;
  readonly coefficient: number;
}

function ownerOf(set: EquationSet, rows: readonly number[], fallback: string): string {
  return [...new Set(rows.map((row) => set.equations[row].unit ?? fallback))].join(", ");
}

/** Equations that each give one unknown outright, and do not depend on each other. */
export class ExplicitStage implements Stage {
  readonly #set: EquationSet;
  readonly #assignments: readonly Assignment[];
  readonly #evaluator: Evaluator;
  readonly #name: string;

  constructor(set: EquationSet, assignments: readonly Assignment[], name: string) {
    const rows = assignments.map(({ row }) => row);
    this.#set = set;
    this.#assignments = assignments;
    this.#evaluator = set.system.select(rows);
    this.#name = ownerOf(set, rows, name);
  }

  solve(_: Budget, violations: string[]): void {
    const { system, unknowns, equations } = this.#set;
    const { values, slots, residuals } = system;
    // From zero, the residual is the value itself, so a trace or a zero comes out exact.
    for (const { column } of this.#assignments) values[slots[column]] = 0;
    try {
      this.#evaluator.evaluate();
    } catch (cause) {
      if (!isOutOfDomain(cause)) throw cause;
      const units = this.#assignments.flatMap(({ row }) => equations[row].unit ?? []);
      throw new ConvergenceError(`${this.#name} could not be solved. ${cause.message}`, { units, cause });
    }
    for (const { row, column, coefficient } of this.#assignments) {
      const { name, lower, upper, dimension } = unknowns[column];
      const value = 0 - residuals[row] / coefficient;
      if (!Number.isFinite(value)) throw this.#set.failure(`${this.#name} could not be solved.`, [row]);
      const held = Math.min(Math.max(value, lower), upper);
      values[slots[column]] = held;
      if (held !== value && Math.abs(held - value) > tolerance * system.termSize(row)) {
        const bound = `${value < lower ? "below" : "above"} its bound of ${show(held, dimension)}`;
        violations.push(`${equations[row].name} needs ${name} = ${show(value, dimension)}, ${bound}.`);
      }
    }
  }
}

/** Equations that must be solved together, by iteration. */
export class ImplicitStage implements Stage, NonlinearSystem {
  readonly name: string;
  readonly pattern: Pattern;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly nominal: Float64Array;
  readonly #set: EquationSet;
  readonly #rows: readonly number[];
  readonly #columns: readonly number[];
  readonly #slots: Int32Array;
  readonly #sources: Int32Array;
  readonly #evaluator: Evaluator;
  readonly #iterate: Iterate;

  constructor(set: EquationSet, rows: readonly number[], columns: readonly number[], name: string) {
    const { system, unknowns } = set;
    const { pattern, sources } = submatrix(system.pattern, rows, columns);
    this.name = ownerOf(set, rows, name);
    this.pattern = pattern;
    this.lower = new Float64Array(columns.map((column) => unknowns[column].lower));
    this.upper = new Float64Array(columns.map((column) => unknowns[column].upper));
    this.nominal = new Float64Array(columns.map((column) => unknowns[column].nominal));
    this.#set = set;
    this.#rows = rows;
    this.#columns = columns;
    this.#slots = new Int32Array(columns.map((column) => system.slots[column]));
    this.#sources = sources;
    this.#evaluator = system.select(rows);
    this.#iterate = new Iterate(this);
  }

  solve(budget: Budget): void {
    const at = this.#iterate;
    gather(this.#set.system.values, this.#slots, at.x);
    const outcome = findRoot(at, budget);
    if (outcome === "singular") {
      const names = listNames(this.#rows.map((row) => this.#set.equations[row]));
      throw new StructureError(
        `${this.name} has no single solution: some of these equations depend on the others: ${names}.`,
      );
    }
    if (outcome === "failed") {
      at.linearize();
      throw this.#set.failure(`${this.name} could not be solved.`, this.#rows, this.#columns, at.obstacle);
    }
  }

  evaluate(x: Float64Array, residuals: Float64Array): void {
    const { system } = this.#set;
    scatter(x, this.#slots, system.values);
    this.#evaluator.evaluate();
    gather(system.residuals, this.#rows, residuals);
  }

  linearize(x: Float64Array, residuals: Float64Array, jacobian: Float64Array, sizes: Float64Array): void {
    const { system } = this.#set;
    scatter(x, this.#slots, system.values);
    this.#evaluator.linearize();
    gather(system.residuals, this.#rows, residuals);
    gather(system.jacobian, this.#sources, jacobian);
    for (let i = 0; i < sizes.length; i++) sizes[i] = this.#set.sizeOf(this.#rows[i]);
  }

  termSize(row: number): number {
    return this.#set.system.termSize(this.#rows[row]);
  }
}
