/** The two ways to solve a block of equations. Both work in place, on the values of the compiled system. */

import type { Evaluator } from "@nomata/autodiff/internal";
import { clamp } from "@nomata/autodiff/internal";
import { StructureError } from "@nomata/core";
import { type Equation, leavesOf, type Shown, Var } from "@nomata/core/internal";
import { attempt, ConvergenceError } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { findRoot } from "../nonlinear/find-root.ts";
import { Iterate, tolerance } from "../nonlinear/iterate.ts";
import { searchWider } from "../nonlinear/search-wider.ts";
import { type Dependence, SingularityTest } from "../nonlinear/singularity.ts";
import { show } from "../show.ts";
import { gather } from "../sparse/submatrix.ts";
import { dependentFault } from "./dependent.ts";
import type { EquationSet } from "./equation-set.ts";
import { Subsystem } from "./subsystem.ts";

/** In more dimensions than this, a start at random is hardly ever better than the one that was given. */
const mostUnknownsToRestart = 100;

export interface Block {
  /** Adds to `violations` a sentence for each value that had to be held at a bound. */
  solve(budget: Budget, violations: string[]): void;
}

/** Rows that are each the column in the same place, times the coefficient there, plus what is known. */
export interface Assignments {
  readonly rows: number[];
  readonly columns: number[];
  readonly coefficients: number[];
}

function ownerOf(set: EquationSet, rows: readonly number[], fallback: string): string {
  if (!set.hasUnits) return fallback;
  return [...new Set(rows.map((row) => set.equations[row].unit ?? fallback))].join(", ");
}

/** Equations that each give one unknown outright, and do not depend on each other. */
export class ExplicitBlock implements Block {
  readonly #set: EquationSet;
  readonly #assignments: Assignments;
  readonly #evaluator: Evaluator;
  readonly #name: string;

  constructor(set: EquationSet, assignments: Assignments, name: string) {
    const { rows } = assignments;
    this.#set = set;
    this.#assignments = assignments;
    this.#evaluator = set.system.select(rows);
    this.#name = ownerOf(set, rows, name);
  }

  solve(_: Budget, violations: string[]): void {
    const { system, unknowns, equations, lower, upper } = this.#set;
    const { values, slots, residuals } = system;
    const { rows, columns, coefficients } = this.#assignments;
    // From zero, the residual is the value itself, so a trace or a zero comes out exact.
    for (let i = 0; i < columns.length; i++) values[slots[columns[i]]] = 0;
    const cause = attempt(() => this.#evaluator.evaluate());
    if (cause) {
      const units = rows.flatMap((row) => equations[row].unit ?? []);
      throw new ConvergenceError(`${this.#name} could not be solved. ${cause.message}`, { units, cause });
    }
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const column = columns[i];
      const value = 0 - residuals[row] / coefficients[i];
      if (!Number.isFinite(value)) throw this.#set.failure(`${this.#name} could not be solved.`, [row]);
      const held = clamp(value, lower[column], upper[column]);
      values[slots[column]] = held;
      if (held !== value && Math.abs(held - value) > tolerance * system.termSize(row)) {
        const like = shownLike(unknowns[column], equations[row]);
        const bound = `${value < lower[column] ? "below" : "above"} its bound of ${show(held, like)}`;
        violations.push(`${equations[row].name} needs ${unknowns[column].name} = ${show(value, like)}, ${bound}.`);
      }
    }
  }
}

/** A stream's variable has no unit that the user wrote, so it is shown in that of a like parameter in its equation. */
function shownLike(unknown: Shown, { difference }: Equation): Shown {
  if (unknown.writtenUnit) return unknown;
  const given = leavesOf([difference.node])
    .map(({ source }) => source)
    .find((one) => one instanceof Var && one.role === "parameter" && one.dimension === unknown.dimension);
  return { dimension: unknown.dimension, levels: unknown.levels, writtenUnit: (given as Var | undefined)?.writtenUnit };
}

/** Equations that must be solved together, by iteration. */
export class ImplicitBlock extends Subsystem implements Block {
  readonly #iterate: Iterate;
  readonly #singularity: SingularityTest;
  readonly #start: Float64Array;
  readonly #isInUnit: boolean;

  constructor(set: EquationSet, rows: readonly number[], columns: readonly number[], name: string) {
    super(set, rows, columns, ownerOf(set, rows, name));
    this.#iterate = new Iterate(this);
    this.#singularity = new SingularityTest(this.#iterate);
    this.#start = new Float64Array(columns.length);
    this.#isInUnit = set.equations[rows[0]].unit !== undefined;
  }

  solve(budget: Budget): void {
    const at = this.#iterate;
    const start = gather(this.set.system.values, this.slots, this.#start);
    at.x.set(start);
    let outcome = findRoot(at, budget, start);
    const restarts = !this.#isInUnit && start.length <= mostUnknownsToRestart;
    if (outcome === "failed") outcome = searchWider(at, budget, start, restarts);
    if (outcome === "failed") throw this.#failure();

    // A unit's lone equation, or any of its equations while it is fed nothing, may well hold for every value.
    if (this.#isInUnit && start.length === 1) return;
    const dependence = this.#singularity.atSolution();
    if (dependence && !this.#readsEmptyStream()) throw this.#structureError("has no single solution", dependence);
  }

  #failure(): Error {
    const at = this.#iterate;
    const { domainError } = at;
    const best = at.x.slice();
    const dependence = this.#singularity.around(best, this.#start);
    // A flat stretch of one equation, as where a fluid boils, is no fault of the equations.
    const isDependent = dependence && dependence.rows.length > dependence.count;
    const contradiction = isDependent
      ? this.#structureError("has equations that contradict each other", dependence)
      : undefined;
    if (contradiction && !this.#isInUnit) return contradiction;
    at.x.set(best);
    at.linearize();
    // In a plant this may be only a trial, from which a recycle or a design specification can step back.
    return this.set.failure(`${this.name} could not be solved.`, this.rows, this.columns, domainError ?? contradiction);
  }

  #structureError(verdict: string, { rows, columns, count }: Dependence): StructureError {
    const equations = rows.map((i) => this.set.equations[this.rows[i]]);
    const variables = columns.map((j) => this.set.unknowns[this.columns[j]]);
    const fault = dependentFault(equations, variables, count);
    return new StructureError(`${this.name} ${verdict}. ${fault.message}`, [fault]);
  }

  #readsEmptyStream(): boolean {
    const { system, unknowns } = this.set;
    const { rowStarts, columns } = system.pattern;
    const isEmpty = new Map<string, boolean>();
    for (const column of [...this.rows].flatMap((row) => [...columns.subarray(rowStarts[row], rowStarts[row + 1])])) {
      const stream = unknowns[column].flowOf;
      if (stream) isEmpty.set(stream, isEmpty.get(stream) !== false && system.values[system.slots[column]] === 0);
    }
    return this.#isInUnit && [...isEmpty.values()].includes(true);
  }
}
