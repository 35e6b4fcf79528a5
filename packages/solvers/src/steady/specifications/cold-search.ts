import type { Warning } from "@nomata/core";
import { attempt, ConvergenceError, infeasibleUnits } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { RecycleMethod } from "../../recycles/loop-solver.ts";
import { restatesOptions } from "./column-targets.ts";
import { errorOf, type Failure, isConclusive } from "./failures.ts";
import { showFreeValues } from "./labels.ts";
import { searchFrom } from "./local-search.ts";
import { chooseAmongSolutions } from "./other-solution.ts";
import type { PartIterate } from "./part-iterate.ts";
import { signalOf } from "./partition.ts";
import { notUnique } from "./refusals.ts";
import type { Start, Starts } from "./starts.ts";

/** Starts that differ by less than this, in the unknowns' own sizes, lead to the same end. */
const sameStart = 1e-3;
/** The most starts at spread values: for each free value, in all, and in a part with a column. */
const mostSpread = { each: 12, all: 32, withColumn: 8 };
/** Flows cannot be estimated through a column, so with several free values this many spread starts precede a refusal. */
const leastSpreadWithColumn = 4;
/** A boiling cycle with more free values than this works only where they agree, which spread values never do. */
const mostBoiling = 4;
/**
 * This many searches that end alike are always enough: with one free value or only a column's own targets, and otherwise
 * with a column, through which a search is slow.
 */
const fewEnds = { simple: 2, withColumn: 4 };
/** No further start is made after this many iterations or, if that is more, this many for each unit. */
const mostIterations = { all: 700, perUnit: 40 };
/** One start in four has wider ranges. Until some start has led somewhere, two do, and they widen with each start. */
const widening = { least: 2, step: 0.25, most: 5 };

/** One solve of a part from cold: start after start, until one leads to a solution or enough show that there is none. */
export class ColdSearch {
  readonly #iterate: PartIterate;
  readonly #starts: Starts;
  readonly #budget: Budget;
  /** The number of free values, but for those that are wired. */
  readonly #count: number;
  readonly #failures: Failure[] = [];
  readonly #tried: Float64Array[] = [];
  /** The plant's values at the first start. */
  #first: Float64Array | undefined;
  /** Whether Newton's method alone has failed from some start. */
  #hasSearched = false;

  constructor(iterate: PartIterate, starts: Starts, budget: Budget) {
    [this.#iterate, this.#starts, this.#budget] = [iterate, starts, budget];
    this.#count = iterate.part.specifications.filter((each) => !signalOf(each)).length;
  }

  /** Leaves the values at a solution, and returns its warnings. */
  solve(method: RecycleMethod): Required<Warning>[] {
    const [iterate, budget] = [this.#iterate, this.#budget];
    const before = budget.iterations;
    const most = Math.max(mostIterations.all, mostIterations.perUnit * iterate.part.solvers.length);
    const hasColumn = iterate.system.searches.length > 0;
    const isSimple = this.#count === 1 || (hasColumn && restatesOptions(iterate.part));
    const mostEnds = isSimple ? fewEnds.simple : hasColumn ? fewEnds.withColumn : Infinity;
    let spreadsOwed = hasColumn && !isSimple ? leastSpreadWithColumn : 0;
    this.#starts.plant.requireFed();
    for (const start of this.#series(method)) {
      const failure = this.#try(start);
      if (failure === "solved")
        return chooseAmongSolutions(iterate, this.#starts, budget, {
          isGuess: !!start.isGuess,
          wasHard: this.#failures.length > 0 || (this.#hasSearched && !this.#starts.isCostly),
        });
      // A unit that fails at arbitrary values says nothing of the plant.
      if (failure !== "tried before" && !(start.isSpread && failure.outcome === "no start"))
        this.#failures.push(failure);
      if (start.isSpread) spreadsOwed--;
      const isSpent = budget.iterations - before > most && this.#failures.length > 1;
      if (isSpent || (spreadsOwed <= 0 && isConclusive(this.#failures, mostEnds))) break;
    }
    throw errorOf(this.#failures);
  }

  *#series(method: RecycleMethod): Generator<Start> {
    const { system } = this.#iterate;
    yield* this.#starts.principal(this.#budget, method, system.set.system.values.slice());
    const most = Math.min(
      this.#count * mostSpread.each,
      system.searches.length > 0 ? mostSpread.withColumn : mostSpread.all,
    );
    if (most === 0 || (this.#count > mostBoiling && this.#starts.boils)) return;
    const spread = this.#starts.spread(this.#budget, this.#first as Float64Array, this.#iterate.space.variables);
    for (let k = 0; k < most; k++) {
      const isLost = !this.#failures.some(({ end }) => end && end.obstacle !== "a plateau");
      const isWide = k % 4 >= (isLost ? 2 : 3);
      yield spread(k, isWide ? Math.min(widening.least + (isLost ? k * widening.step : 0), widening.most) : 1);
    }
  }

  #try(from: Start): Failure | "solved" | "tried before" {
    const iterate = this.#iterate;
    const { part, system } = iterate;
    const { values } = system.set.system;
    const unsolved = attempt(from.prepare);
    this.#first ??= values.slice();
    const guess = values.slice();
    const atStart = (error: Error): Failure => {
      const advice = `That is at the starting guess of ${showFreeValues(part, guess)}. If the guess is to blame, set a better one.`;
      const details = { ...(error instanceof ConvergenceError && error), cause: error };
      return { outcome: "no start", error: new ConvergenceError(`${error.message}\n${advice}`, details) };
    };
    if (unsolved) return atStart(unsolved);
    const [infeasible] =
      from.isPlant && !from.isSpread ? part.solvers.flatMap((solver) => solver.infeasibilities()) : [];
    const refusal = infeasible && atStart(infeasibleUnits(infeasible.units, infeasible.reasons.join("\n")));
    system.raiseRecycles();
    const start = iterate.read();
    const isNear = (other: Float64Array): boolean =>
      start.every((value, j) => Math.abs(value - other[j]) <= sameStart * Math.max(Math.abs(value), system.nominal[j]));
    if (this.#tried.some(isNear)) return "tried before";
    this.#tried.push(start);

    if (from.isSpread || !iterate.converges(this.#budget, from.isPlant && !this.#starts.isCostly)) {
      if (!iterate.moveTo(start) && iterate.at.domainError) return refusal ?? atStart(iterate.at.domainError);
      this.#hasSearched = true;
      const failure = searchFrom(from, iterate, this.#budget, this.#failures);
      if (failure && !refusal) return failure;
      // A unit that cannot work at a rough start is to blame only if it cannot where the search ended, either.
      const persists = part.solvers.some(
        (solver) => solver.units.includes(infeasible?.units[0]) && solver.infeasibilities().length > 0,
      );
      if (failure) return from.isGuess || persists ? { ...failure, ...refusal } : failure;
    }
    const objection = iterate.objection();
    const dependence = objection?.outcome === "refused by a unit" && iterate.singularity.here();
    if (dependence) return { outcome: "singular", error: notUnique(part, system, dependence) };
    if (objection)
      return { ...objection, end: { freeValues: iterate.at.x.slice(system.first), obstacle: "a unit" }, distance: 0 };
    const range = iterate.dependenceAtSolution(start);
    if (!range) return "solved";
    const error = notUnique(part, system, range);
    // Units whose own equations repeat each other, as around a drum that has run dry, may not do so at another solution.
    const isFirst = !this.#failures.some(({ outcome }) => outcome === "met over a range");
    if (isFirst && range.rows.every((row) => row < system.first)) return { outcome: "met over a range", error };
    throw error;
  }
}
