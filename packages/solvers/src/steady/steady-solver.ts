import { StructureError, type Warning } from "@nomata/core";
import { type PlacedStream, type Problem, Result, requireSquare } from "@nomata/core/internal";
import { EquationSet } from "../equations/equation-set.ts";
import { applyGuesses } from "../equations/guesses.ts";
import { type Pairing, pairAll } from "../equations/pairing.ts";
import { Sequence } from "../equations/sequence.ts";
import { attempt, ConvergenceError, isUnsolved } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { RecycleMethod } from "../recycles/loop-solver.ts";
import { unitSolversOf } from "../recycles/plant-solver.ts";
import { Plan } from "./plan.ts";
import { withHeldTemperatures } from "./specifications/branches.ts";
import { requireReach } from "./specifications/reach.ts";
import { inspect, verifyEquations } from "./verify.ts";

export interface Strategy {
  readonly method: RecycleMethod;
  readonly tears: readonly PlacedStream[];
}

const solvers = new WeakMap<Problem, SteadySolver>();
/** For each registry that holds a solution, from which the next solve starts: its own values when that was found. */
const warm = new WeakMap<object, ArrayLike<number>>();

const unitsAtFault = (error: Error): readonly string[] => (error instanceof ConvergenceError ? error.units : []);

/** Everything about a steady problem that does not depend on its values. It is prepared once. */
export class SteadySolver {
  readonly problem: Problem;
  readonly set: EquationSet;
  /** By the names of the chosen tears. */
  readonly #plans = new Map<string, Plan | undefined>();
  readonly #pairing: Pairing;
  /** The registry indices of the unknowns that are not free parameters. */
  readonly #written: Int32Array;
  #whole: Sequence | undefined;
  /** For the problem in which reactors with several steady states are held at free temperatures. */
  #held: SteadySolver | undefined;

  private constructor(problem: Problem) {
    const { name, registry, equations, unknowns } = problem;
    this.problem = problem;
    this.set = new EquationSet(registry.size, equations, unknowns);
    const { slots } = this.set.system;
    const hasFree = unknowns.some(({ role }) => role === "parameter");
    this.#written = hasFree ? slots.filter((_, j) => unknowns[j].role !== "parameter") : slots;
    this.#pairing = pairAll(this.set.system.pattern);
    const { pattern, matching } = this.#pairing;
    requireReach(problem, pattern, matching);
    requireSquare(name, equations, unknowns, pattern, matching);
  }

  static of(problem: Problem): SteadySolver {
    const solver = solvers.get(problem) ?? new SteadySolver(problem);
    solvers.set(problem, solver);
    return solver;
  }

  /** Solves from the registry's values, or from `start`, and writes the unknowns back once they are verified. */
  solve(budget: Budget, strategy?: Strategy, start?: ArrayLike<number>): Result<unknown> {
    const { registry } = this.problem;
    const result = this.solveAt(budget, start ?? registry.values, start ? true : undefined, strategy);
    const { values } = result.point;
    const written = this.#written;
    for (let j = 0; j < written.length; j++) registry.values[written[j]] = values[written[j]];
    registry.lastSolution = values;
    warm.set(registry, registry.values.slice());
    return result;
  }

  /** Takes the parameters and the start from `values`, and changes nothing. A warm start that fails is tried cold. */
  solveAt(
    budget: Budget,
    values: ArrayLike<number>,
    isWarm: boolean = warm.has(this.problem.registry),
    strategy: Strategy = { method: "newton", tears: [] },
  ): Result<unknown> {
    budget.check(this.problem.name);
    return budget.enforce(() => this.#solveWarmOrCold(values, isWarm, budget, strategy));
  }

  #solveWarmOrCold(values: ArrayLike<number>, isWarm: boolean, budget: Budget, strategy: Strategy): Result<unknown> {
    if (!isWarm) return this.#solveCold(values, budget, strategy);
    const result = attempt(() => this.#solveFrom(this.#withLastFreeValues(values, strategy), false, budget, strategy));
    if (!(result instanceof Error)) return result;
    const cold = Float64Array.from(values);
    for (const { index, role, declared } of this.problem.unknowns) if (role !== "parameter") cold[index] = declared;
    this.#plan(strategy.tears)?.keepUnchanged(cold);
    if (this.problem.freed.length === 0) return this.#solveCold(cold, budget, strategy);
    // What stopped the way from a known solution says more than what stopped a rough start.
    const fromCold = attempt(() => this.#solveCold(cold, budget, strategy));
    if (!(fromCold instanceof Error)) return fromCold;
    if (unitsAtFault(result).length > 0 || unitsAtFault(fromCold).length === 0) throw result;
    const details = { ...result, units: unitsAtFault(fromCold), cause: fromCold };
    throw new ConvergenceError(`${result.message}\nFrom a cold start, ${fromCold.message}`, details);
  }

  /** If the specifications cannot be met on the steady states that the reactors give by themselves, any other will do. */
  #solveCold(given: ArrayLike<number>, budget: Budget, strategy: Strategy): Result<unknown> {
    const branches = this.#plan(strategy.tears)?.branches ?? [];
    if (branches.length === 0) return this.#solveFrom(given, true, budget, strategy);
    const start = Float64Array.from(given);
    for (const { chosenT } of branches) start[chosenT.index] = 0;
    const result = attempt(() => this.#solveFrom(start, true, budget, strategy));
    if (!(result instanceof Error)) return result;
    this.#held ??= new SteadySolver(withHeldTemperatures(this.problem, branches));
    const held = attempt(() => this.#held?.solveAt(budget, start, false, strategy) as Result<unknown>);
    if (held instanceof Error) throw result;
    start.set(held.point.values);
    for (const { heldT, chosenT } of branches) [start[chosenT.index], start[heldT.index]] = [start[heldT.index], 0];
    return this.#solveFrom(start, false, budget, strategy);
  }

  /** Solving leaves a free parameter as it was, so its last answer is put in, unless it has been set since. */
  #withLastFreeValues(values: ArrayLike<number>, { tears }: Strategy): ArrayLike<number> {
    const { registry, freed } = this.problem;
    const [given, { lastSolution }] = [warm.get(registry), registry];
    if (!given || !lastSolution || freed.length === 0) return values;
    const start = Float64Array.from(values);
    const chosen = this.#plan(tears)?.branches.map(({ chosenT }) => chosenT) ?? [];
    for (const { index } of [...freed.map(({ variable }) => variable), ...chosen])
      if (start[index] === given[index]) start[index] = lastSolution[index];
    return start;
  }

  #solveFrom(start: ArrayLike<number>, isCold: boolean, budget: Budget, { method, tears }: Strategy): Result<unknown> {
    const plan = this.#plan(tears);
    if (!plan) return this.#solveAllAtOnce(start, isCold, budget);
    try {
      this.set.system.values.set(start);
      return plan.solve(budget, isCold, method, (warnings) => this.#result(budget, warnings));
    } catch (error) {
      // Grouping looks only at which unknowns each equation holds, so a group can be singular where the plant is not.
      if (!plan.hasCoupledUnits || !isUnsolved(error)) throw error;
      try {
        return this.#solveAllAtOnce(start, isCold, budget);
      } catch (second) {
        // The first error names the units at fault, but only the whole plant can show a fault in the structure.
        throw isUnsolved(second) && !(error instanceof StructureError) ? error : second;
      }
    }
  }

  /** Solves all of the equations in block triangular order, with no regard to units. */
  #solveAllAtOnce(start: ArrayLike<number>, isCold: boolean, budget: Budget): Result<unknown> {
    const { name, guesses } = this.problem;
    const { values } = this.set.system;
    this.#whole ??= Sequence.ofPairing(this.set, this.#pairing, name) as Sequence;
    values.set(start);
    if (isCold) applyGuesses(guesses, values);
    this.#whole.solve(budget);
    const { violations } = this.#whole;
    if (violations.length > 0)
      throw new ConvergenceError([`${name} has no solution within its bounds.`, ...violations].join("\n"));
    verifyEquations(this.set, name);
    return this.#result(budget);
  }

  /** The system's values, whose equations have been verified, once they pass the other checks. */
  #result(budget: Budget, warnings: readonly Required<Warning>[] = []): Result<unknown> {
    const { problem, set } = this;
    return new Result(
      problem,
      { values: set.system.values.slice(0, problem.registry.size) },
      (state) => inspect(problem, state, warnings),
      () => ({ iterations: budget.iterations, passes: budget.passes, seconds: budget.seconds }),
    );
  }

  #plan(tears: readonly PlacedStream[]): Plan | undefined {
    const { problem, set } = this;
    const key = JSON.stringify(tears.map(({ name }) => name));
    if (!problem.assembly || this.#plans.has(key)) return this.#plans.get(key);
    const units = unitSolversOf(set, problem.assembly);
    const plan = units && new Plan(set, problem, units, new Set(tears));
    this.#plans.set(key, plan);
    return plan;
  }
}
