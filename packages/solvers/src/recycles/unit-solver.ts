import type { Evaluator } from "@nomata/autodiff/internal";
import type { ValueReader } from "@nomata/core";
import type { Guess, PlacedStream, PlacedUnit, Var } from "@nomata/core/internal";
import { type Call, evaluate, listNames, Quantity, unknownsOf } from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import { applyGuesses, leavesIn } from "../equations/guesses.ts";
import { Sequence } from "../equations/sequence.ts";
import { attempt, infeasibleUnits, succeeds } from "../errors.ts";
import { hintsOf, NetworkStarter } from "../networks/network-starter.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { gather, scatter } from "../sparse/submatrix.ts";
import { passThrough, startPressures } from "./streams.ts";
import { sectionsOf } from "./tearing.ts";
import type { UnitGroup } from "./unit-groups.ts";

/** Why the current values are no physical solution of some units. */
export interface Infeasibility {
  readonly units: readonly PlacedUnit[];
  readonly reasons: readonly string[];
}

/** Solves the equations of a unit, or of a group of coupled units, for its outlets at the current values of its inlets. */
export class UnitSolver implements UnitGroup {
  readonly name: string;
  readonly units: readonly PlacedUnit[];
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** False if the equations do not determine just these unknowns. It then solves those that it can, as a start. */
  readonly isDetermined: boolean;
  /** Parameters that follow a signal, to be given its value before each solve. */
  signals: readonly Guess[] = [];
  readonly #set: EquationSet;
  readonly #sequence: Pick<Sequence, "solve" | "violations">;
  /** For a group, each of its units' solvers in the order of a pass, and the streams that such a pass tears. */
  readonly #members: readonly UnitSolver[];
  readonly #innerTears: readonly PlacedStream[];
  readonly #slots: readonly number[];
  readonly #guesses: readonly Guess[];
  /** The hints that are applied before a warm solve too. */
  readonly #repeatedGuesses: readonly Guess[];
  /** Its unknowns at the last cold start, if they estimate its outlets better than its inlets do. */
  readonly #estimate: Float64Array | undefined;
  readonly #starter: NetworkStarter | undefined;
  #evaluator: Evaluator | undefined;

  constructor(set: EquationSet, { units, rows, columns }: UnitGroup, members: readonly UnitSolver[] = []) {
    const sections = members.length > 0 ? sectionsOf(members) : [];
    this.name = listNames(units);
    this.units = units;
    this.rows = rows;
    this.columns = columns;
    this.#starter = members.length > 0 ? undefined : NetworkStarter.of(set, this);
    const sequence = this.#starter?.sequenceFor(this) ?? Sequence.of(set, rows, columns, this.name);
    this.isDetermined = sequence !== undefined;
    this.#sequence = sequence ?? startingSequence(set, this);
    this.#set = set;
    this.#members = sections.flatMap(({ groups }) => groups);
    this.#innerTears = sections.flatMap(({ tears }) => tears);
    this.#slots = columns.map((column) => set.system.slots[column]);
    this.#guesses = members.length > 0 ? members.flatMap((member) => member.#guesses) : units.flatMap(ownGuesses);
    this.#repeatedGuesses = this.#guesses.filter((guess) => guess.always);
    const hintsOutlets = this.#repeatedGuesses.some(({ variable }) => variable === units[0].outlets[0]?.live.H);
    const hasEstimate = hintsOutlets || members.length > 0 || units[0].inlets.length === 0 || !!this.#starter;
    this.#estimate = hasEstimate ? new Float64Array(columns.length) : undefined;
  }

  /** Whether it solves coupled units together. */
  get isJoined(): boolean {
    return this.#members.length > 0;
  }

  /** The solver of a group, from those of its units. */
  static join(set: EquationSet, members: readonly UnitSolver[]): UnitSolver {
    if (members.length === 1) return members[0];
    const [rows, columns] = [members.flatMap((each) => each.rows), members.flatMap((each) => each.columns)];
    return new UnitSolver(set, { units: members.flatMap(({ units }) => units), rows, columns }, members);
  }

  /**
   * A warm solve starts from the last values, and falls back on a cold one. That starts from the unit's hints or, in a
   * group, from a pass through its units. It first starts any inlet that is among `tears`.
   */
  solve(budget: Budget, isCold: boolean, tears: readonly PlacedStream[] = []): void {
    const { system, unknowns } = this.#set;
    const { values } = system;
    if (this.signals.length > 0) applyGuesses(this.signals, values);
    if (!isCold) {
      applyGuesses(this.#repeatedGuesses, values);
      if (!attempt(() => this.#sequence.solve(budget))) return;
    }
    for (const member of this.#members) {
      if (!succeeds(() => member.solve(budget, true, [...tears, ...this.#innerTears]))) member.estimateOutlets();
    }
    if (this.#members.length === 0) {
      for (const unit of this.units) this.startInlets(unit, tears);
      for (const column of this.columns) values[system.slots[column]] = unknowns[column].declared;
      applyGuesses(this.#guesses, values);
    }
    if (this.#estimate) gather(values, this.#slots, this.#estimate);
    this.#starter?.start(budget);
    this.#sequence.solve(budget);
  }

  /** A torn inlet starts empty, unless the unit has hints for it. */
  startInlets(unit: PlacedUnit, tears: readonly PlacedStream[]): void {
    const { values } = this.#set.system;
    const torn = unit.inlets.filter((inlet) => tears.includes(inlet));
    if (torn.length === 0) return;
    const variables = new Set<Var>(torn.flatMap(({ live }) => live.variables));
    for (const { index, declared } of variables) values[index] = declared;
    startPressures(unit, torn, values);
    applyGuesses(
      unit.model.guesses.filter(({ variable }) => variables.has(variable)),
      values,
    );
  }

  /** Gives the outlets rough values after a failed solve, as when the recycles have not yet built up. */
  estimateOutlets(): void {
    const { values } = this.#set.system;
    if (this.#estimate) scatter(this.#estimate, this.#slots, values);
    else passThrough(this.units[0], values);
  }

  /** Throws if an outlet was left with no pressure, which no unit downstream could work with. */
  requirePressure(): void {
    const { values } = this.#set.system;
    if (this.units.every(({ outlets }) => outlets.every(({ live }) => values[live.P.index] > 0))) return;
    throw infeasibleUnits(this.units, this.#sequence.violations.join("\n") || "it leaves no pressure.");
  }

  /** The bounds that the last solve had to hold a value at or, if none, the units' requirements that are not met. */
  infeasibilities(): Infeasibility[] {
    const { violations } = this.#sequence;
    return violations.length > 0 ? [{ units: this.units, reasons: [...violations] }] : this.unmetRequirements();
  }

  unmetRequirements(): Infeasibility[] {
    if (this.units.every(({ model }) => model.ledger.requirements.length === 0)) return [];
    const leaves = leavesIn(this.#set.system.values);
    const calls = new Map<Call, Float64Array>();
    const value: ValueReader = ({ node, dimension }) => new Quantity(evaluate([node], leaves, calls)[0], dimension);
    return this.units.flatMap((unit) => {
      const found = attempt(() => unit.model.ledger.requirements.flatMap((inspect) => inspect(value) || []));
      const reasons = found instanceof Error ? [found.message] : found;
      return reasons.length > 0 ? { units: [unit], reasons } : [];
    });
  }

  linearize(): void {
    this.#evaluator ??= this.#set.system.select(this.rows);
    this.#evaluator.linearize();
  }
}

/** A unit's hints for its own unknowns, and not those for its inlets. */
function ownGuesses(unit: PlacedUnit): Guess[] {
  const isOwn = new Set<Var>(unknownsOf(unit));
  return hintsOf(unit).filter(({ variable }) => isOwn.has(variable));
}

/** Solves a unit as far as it is determined: first for its outlets, since its own variables have starting values. */
function startingSequence(set: EquationSet, { units: [unit], rows, columns }: UnitGroup): Sequence {
  const outlets = new Set<object>(unit.outlets.flatMap(({ live }) => live.variables));
  const pick = (isOutlet: boolean): number[] => columns.filter((j) => outlets.has(set.unknowns[j]) === isOutlet);
  return Sequence.ofSquarePart(set, rows, pick(true), unit.name, pick(false));
}
