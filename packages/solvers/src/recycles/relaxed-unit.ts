import type { Evaluator } from "@nomata/autodiff/internal";
import {
  type OwnSearch,
  type PlacedStream,
  type Relaxation,
  type RelaxedAims,
  startModelOf,
} from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import { applyGuesses } from "../equations/guesses.ts";
import { attempt } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { LoopMember } from "./loop.ts";
import { passThrough } from "./streams.ts";
import type { UnitSolver } from "./unit-solver.ts";

/** Takes the place in a loop of a unit that runs at ratios of its own flows, and not at its specifications. */
export class RelaxedUnit implements LoopMember {
  readonly name: string;
  readonly units: LoopMember["units"];
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly relaxation: Relaxation;
  aims: RelaxedAims | undefined;
  readonly #set: EquationSet;
  readonly #solver: UnitSolver;
  readonly search: OwnSearch;
  #evaluator: Evaluator | undefined;

  /** Undefined for a unit that has no relaxation, and for a group of coupled units. */
  static of(set: EquationSet, solver: UnitSolver): RelaxedUnit | undefined {
    const search = solver.isJoined ? undefined : startModelOf(solver.units[0].model, () => undefined).search;
    const relaxation = search?.relaxation();
    return search && relaxation && new RelaxedUnit(set, solver, search, relaxation);
  }

  private constructor(set: EquationSet, solver: UnitSolver, search: OwnSearch, relaxation: Relaxation) {
    this.name = solver.name;
    this.units = solver.units;
    this.rows = solver.rows.filter((row) => !relaxation.equations.includes(set.equations[row]));
    this.columns = solver.columns.filter((column) => set.unknowns[column] !== search.success);
    this.relaxation = relaxation;
    this.#set = set;
    this.#solver = solver;
    this.search = search;
  }

  solve(_: Budget, isCold: boolean, tears: readonly PlacedStream[] = []): void {
    const { values } = this.#set.system;
    applyGuesses(this.#solver.signals, values);
    if (isCold) this.#solver.startInlets(this.units[0], tears);
    this.relaxation.solve(values, this.aims);
  }

  linearize(): void {
    this.#evaluator ??= this.#set.system.select(this.rows);
    this.#evaluator.linearize();
  }

  estimateOutlets(): void {
    passThrough(this.units[0], this.#set.system.values, false);
  }

  requirePressure(): void {
    this.#solver.requirePressure();
  }

  infeasibilities(): [] {
    return [];
  }
}

/** Ends some work from inside a unit's search. It is no error of the plant's, so nothing on the way catches it. */
export class Setback extends Error {}

/** Does some work in which the first failed attempt of these units' searches is a Setback. Returns what ended it early. */
export function untilSetback(units: readonly RelaxedUnit[], work: () => void): Error | undefined {
  const stop = (): never => {
    throw new Setback();
  };
  for (const { search } of units) search.onSetback(stop);
  try {
    return attempt(work) ?? undefined;
  } catch (error) {
    if (error instanceof Setback) return error;
    throw error;
  } finally {
    for (const { search } of units) search.onSetback(undefined);
  }
}

/** Solves a unit for an estimate of its outlets. One that does not readily meet its specifications is relaxed. */
export function solveRoughly(set: EquationSet, solver: UnitSolver, budget: Budget, isCold: boolean): void {
  const unit = RelaxedUnit.of(set, solver);
  const error = untilSetback(unit ? [unit] : [], () => solver.solve(budget, isCold));
  if (error instanceof Setback) unit?.solve(budget, isCold);
  else if (error) throw error;
}
