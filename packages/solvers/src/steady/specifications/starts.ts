import { type Guess, leavesOf, type PlacedStream, type Var } from "@nomata/core/internal";
import type { EquationSet } from "../../equations/equation-set.ts";
import { applyGuesses } from "../../equations/guesses.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { RecycleMethod } from "../../recycles/loop-solver.ts";
import { PlantSolver } from "../../recycles/plant-solver.ts";
import { guessesInlet } from "../../recycles/tearing.ts";
import { hasProcedure, isFlow } from "../start/flows.ts";
import { PlantStart } from "../start/plant-start.ts";
import { isSource, Sketch, type SketchedUnit } from "../start/sketch.ts";
import { type SolventSupply, solventSupplies } from "../start/solvent-supply.ts";
import { comparableValues } from "../start/typical-values.ts";
import { type Part, signalOf } from "./partition.ts";
import { evenShares, rangeOf } from "./spread.ts";

/** In K: a second estimate keeps each boiling point this much further from the stream that it exchanges heat with. */
const cautiousMargin = 15;

/** A loop that its units cannot work in after this many passes at the user's guess is left for the plant's own start. */
const hastyFillingPasses = 2;

const isCycle = ({ units }: Sketch): boolean => units.some(({ unit, start }) => start.exchange ?? guessesInlet(unit));

/** One place to start from. */
export interface Start {
  /** Puts the plant's values there. It throws a unit's error if the unit has no solution. */
  prepare(): void;
  /** True if every unit is then solved, so that only the recycles and the specifications are not met. */
  readonly isPlant: boolean;
  /** True if every free value is the user's own. */
  readonly isGuess?: boolean;
  /** True if the free values are arbitrary ones. */
  readonly isSpread?: boolean;
}

/** The places from which a part of a plant is solved with no earlier solution, the most promising first. */
export class Starts {
  /** Solves the units at the present free values. */
  readonly plant: PlantSolver;
  readonly #set: EquationSet;
  readonly #part: Part;
  readonly #supplies: readonly SolventSupply[];
  #estimator: { readonly sketch: Sketch; readonly start: PlantStart } | undefined;

  constructor(set: EquationSet, part: Part, tears: ReadonlySet<PlacedStream>) {
    this.#supplies = solventSupplies(set, part);
    const returns = this.#supplies.map(({ returning }) => returning);
    this.plant = new PlantSolver(set, part.solvers, new Set([...tears, ...returns]));
    this.#set = set;
    this.#part = part;
    // A wired value starts at its expression, if a pass comes to all that this reads first.
    const waiting = new Set(this.plant.solvers.flatMap(({ columns }) => columns.map((j) => set.unknowns[j].node)));
    for (const solver of this.plant.solvers) {
      solver.signals = this.#wires().filter(
        ({ variable, value }) =>
          solver.units.some(({ name }) => name === variable.unit) &&
          !leavesOf([value.node]).some((leaf) => waiting.has(leaf)),
      );
      for (const j of solver.columns) waiting.delete(set.unknowns[j].node);
    }
  }

  /** Whether it has a closed cycle, a column or a loop of solvent, each of which is slow to solve at other free values. */
  get isCostly(): boolean {
    return (
      this.#supplies.length > 0 ||
      this.#part.solvers.some((solver) => hasProcedure({ solver }) || solver.units.some(guessesInlet))
    );
  }

  /** Whether it is a cycle in which some stream is specified to be saturated, or near it. */
  get boils(): boolean {
    const { sketch } = this.#estimatorOf();
    return isCycle(sketch) && sketch.streams.some(({ saturation }) => saturation);
  }

  /** The user's own values come first, if there is one for everything. `given` are the values before any start. */
  *principal(budget: Budget, method: RecycleMethod, given: Float64Array): Generator<Start> {
    const { values } = this.#set.system;
    const { freed, solvers } = this.#part;
    const guessed = freed.filter(({ kind, variable }) => kind !== "wire" && (kind !== "free" || variable.timesSet > 0));
    const guesses = new Map(guessed.map(({ column, variable }) => [column, given[variable.index]]));
    const solved = (from: () => void, isRough = true, fillingPasses?: number): Start => ({
      isPlant: true,
      prepare: () => {
        from();
        if (isRough && method === "newton") this.plant.approach(budget, fillingPasses);
        else this.plant.solve(budget, true, method);
      },
    });
    if (solvers.length === 0) {
      yield { isPlant: true, prepare: () => applyGuesses(this.#wires(), values) };
      return;
    }
    const isGuessed = freed.every(({ kind, column }) => kind === "wire" || guesses.has(column));
    const supplies = this.#supplies.filter((supply) => supply.isMakeUp(budget));
    if (supplies.length > 0) yield { isPlant: true, prepare: () => this.#prime(budget, supplies, given, guesses) };
    if (isGuessed) {
      yield { ...solved(() => values.set(given), true, hastyFillingPasses), isGuess: true };
      guesses.clear();
    }
    const { sketch, start } = this.#estimatorOf();
    // A column passes nothing on until the estimate's last pass, so the estimate alone leaves its recycles empty.
    const hasColumn = sketch.units.some(hasProcedure);
    const isEstimateFirst = isCycle(sketch) && !hasColumn;
    const isOfFeed = (unit: SketchedUnit): boolean =>
      isSource(unit) &&
      unit.freed.some(({ variable }) => isFlow(variable.dimension) || variable.dimension === "temperature");
    const toPlainEstimate = (): void => {
      values.set(given);
      start.estimate(budget, { guesses, margin: 0, isPlain: true });
    };
    // The estimate of the flows cannot see through a column or a reactor.
    const plain = sketch.units.some(isOfFeed) ? [solved(toPlainEstimate)] : [];
    if (hasColumn) yield* plain.splice(0);
    for (const near of guesses.size > 0 ? [guesses, new Map()] : [guesses]) {
      let estimate: Float64Array | undefined;
      const toEstimate = (): void => {
        values.set(estimate ?? given);
        if (!estimate) start.estimate(budget, { guesses: near, margin: 0 });
        estimate ??= values.slice();
      };
      const toCautiousEstimate = (): void => {
        values.set(given);
        start.estimate(budget, { guesses: near, margin: cautiousMargin });
      };
      if (!isEstimateFirst) yield solved(toEstimate);
      // Outside a cycle, other values are likelier to help than the same ones solved in another way.
      if (!isCycle(sketch)) yield* plain.splice(0);
      yield { isPlant: false, prepare: toEstimate };
      if (this.boils) yield { isPlant: false, prepare: toCautiousEstimate };
      if (isEstimateFirst) yield solved(toEstimate);
      if (this.plant.hasLoops && hasColumn) yield solved(toEstimate, false);
    }
    yield* plain;
    if (isGuessed && this.plant.hasLoops && hasColumn)
      yield { ...solved(() => values.set(given), false), isGuess: true };
  }

  /**
   * A series of starts at which `variables` are spread evenly over the ranges in which they are in doubt, and all else is
   * as in `near`. Each may take ranges that are `widening` times as wide as usual.
   */
  spread(budget: Budget, near: Float64Array, variables: readonly Var[]): (count: number, widening: number) => Start {
    const { values } = this.#set.system;
    values.set(near);
    const { sketch } = this.#estimatorOf();
    const isDrawn = (flow: Var): boolean =>
      isFlow(flow.dimension) &&
      sketch.units.some((unit) => hasProcedure(unit) && unit.freed.some(({ variable }) => variable === flow));
    const ranges = variables.map((variable) =>
      rangeOf(variable, near[variable.index], comparableValues(sketch, variable), isDrawn(variable)),
    );
    return (count, widening) => ({
      isPlant: true,
      isSpread: true,
      prepare: () => {
        const shares = evenShares(count, variables.length);
        values.set(near);
        for (const [k, { index }] of variables.entries()) values[index] = ranges[k](shares[k], widening);
        this.plant.approach(budget, hastyFillingPasses);
      },
    });
  }

  /** Fills each solvent's loop at about its specified flow, whatever value its make-up was given. */
  #prime(
    budget: Budget,
    supplies: readonly SolventSupply[],
    given: Float64Array,
    guesses: ReadonlyMap<number, number>,
  ): void {
    this.#set.system.values.set(given);
    const isOpen = ({ kind, column }: Part["freed"][number]): boolean =>
      kind !== "wire" && !guesses.has(column) && !supplies.some((supply) => supply.column === column);
    if (this.#part.freed.some(isOpen)) this.#estimatorOf().start.estimate(budget, { guesses, margin: 0 }, supplies);
    for (const supply of supplies) supply.start(budget);
    this.plant.prime(budget, new Map(supplies.map((supply) => [supply.returning, () => supply.topUp(budget)])));
  }

  #wires(): Guess[] {
    return this.#part.specifications.flatMap((specification) => signalOf(specification) ?? []);
  }

  #estimatorOf(): { readonly sketch: Sketch; readonly start: PlantStart } {
    if (this.#estimator) return this.#estimator;
    const sketch = new Sketch(this.#set, this.#part, this.plant.solvers);
    this.#estimator = { sketch, start: new PlantStart(sketch) };
    return this.#estimator;
  }
}
