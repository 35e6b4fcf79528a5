import type { Evaluator } from "@nomata/autodiff/internal";
import type { Warning } from "@nomata/core";
import { leavesOf } from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { RecycleMethod } from "../recycles/loop-solver.ts";
import type { Part } from "./specifications/partition.ts";

export interface StageSolver {
  /** Those of the last solve. */
  readonly warnings: readonly Required<Warning>[];
  solve(budget: Budget, isCold: boolean, method: RecycleMethod, earlier?: ArrayLike<number>): void;
}

/**
 * What a plant solves in one go: a unit, a recycle, or the units between some free values and their specifications.
 * Where every value that it reads or finds is as in a verified solution, it needs neither solving nor verifying.
 */
export class Stage {
  readonly solver: StageSolver;
  readonly rows: readonly number[];
  /** Its units, its specifications' equations and its free values, by which another plant's stage is known to be the same. */
  readonly members: readonly object[];
  readonly #set: EquationSet;
  readonly #part: Part;
  /** The places among the plant's values of all that it reads or finds. A plant that is solved once never needs them. */
  #places: Int32Array | undefined;
  #evaluator: Evaluator | undefined;

  constructor(set: EquationSet, part: Part, solver: StageSolver) {
    this.solver = solver;
    this.rows = [...part.solvers.flatMap(({ rows }) => rows), ...part.specifications.map(({ row }) => row)];
    this.members = [
      ...part.solvers.flatMap(({ units }) => units),
      ...part.specifications.map(({ equation }) => equation),
      ...part.freed.map(({ variable }) => variable),
    ];
    this.#set = set;
    this.#part = part;
  }

  /** Whether the system's present values are those of `solution`, to the last bit, wherever they concern this stage. */
  isAsIn(solution: Float64Array): boolean {
    const { values } = this.#set.system;
    const places = this.#placesRead();
    for (let i = 0; i < places.length; i++) if (values[places[i]] !== solution[places[i]]) return false;
    return true;
  }

  /** Puts its own unknowns into `values` as `solution` has them. */
  restore(solution: Float64Array, values: Float64Array): void {
    const { solvers, freed } = this.#part;
    const columns = [...solvers.flatMap(({ columns }) => columns), ...freed.map(({ column }) => column)];
    for (const slot of columns.map((column) => this.#set.system.slots[column])) values[slot] = solution[slot];
  }

  /** Evaluates its equations, and returns the rows that have yet to be judged, which it leaves linearized. */
  rowsInDoubt(): readonly number[] {
    const { system, residualTest } = this.#set;
    this.#evaluator ??= system.select(this.rows);
    // A lone unit is often solved with no derivatives, and those of a reactor's profile cost half as much again.
    if (this.#part.solvers.length === 1) {
      this.#evaluator.evaluate();
      if (this.rows.every((row) => residualTest.isPlainlyMet(row, false))) return [];
    }
    this.#evaluator.linearize();
    return this.rows;
  }

  /** A hint can choose between solutions, and a requirement can read any of a unit's variables, so those count too. */
  #placesRead(): Int32Array {
    if (this.#places) return this.#places;
    const units = this.#part.solvers.flatMap((solver) => solver.units);
    const expressions = [
      ...this.rows.map((row) => this.#set.equations[row].difference),
      ...units.flatMap(({ model }) => [...model.variables, ...model.guesses.map(({ value }) => value)]),
      ...units.flatMap(({ inlets, outlets }) => [...inlets, ...outlets].flatMap(({ live }) => live.variables)),
    ];
    const leaves = leavesOf(expressions.map(({ node }) => node)).filter(({ kind }) => kind === "variable");
    this.#places = Int32Array.from(leaves, ({ value }) => value);
    return this.#places;
  }
}
