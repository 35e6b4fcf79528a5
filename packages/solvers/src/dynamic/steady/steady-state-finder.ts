import { SparseLU } from "@nomata/autodiff/internal";
import type { PlacedStream, Problem } from "@nomata/core/internal";
import { EquationSet } from "../../equations/equation-set.ts";
import { Sequence } from "../../equations/sequence.ts";
import { trySolve } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { PlantSolver, unitSolversOf } from "../../recycles/plant-solver.ts";
import { range } from "../../sparse/submatrix.ts";
import { ImplicitEuler } from "../start/implicit-euler.ts";
import type { Dae } from "../structure/dae.ts";
import { sizeOfRow } from "../structure/patterns.ts";
import { pseudoRandom } from "../structure/pseudo-random.ts";
import { Residual } from "../structure/residual.ts";

/** A Jacobian that magnifies a relative error this much is singular, and only rounding hides it. */
const singularCondition = 1e12;
/** The relative residual at which pseudo-transient continuation stops, well inside what verification demands. */
const steadyTolerance = 1e-11;
const pseudoTransient = { most: 60, growth: 10 };

const finders = new WeakMap<Problem, SteadyStateFinder>();

/**
 * The methods that find a dynamic problem's steady state from given values. Each returns whether it succeeded, and
 * leaves its answer in `set`: the problem's equations at time zero, with every derivative zero.
 */
export class SteadyStateFinder {
  readonly set: EquationSet;
  readonly rows: readonly number[];
  readonly #problem: Problem;
  readonly #lu: SparseLU;

  private constructor(problem: Problem) {
    this.set = new EquationSet(problem.registry.size, problem.equations, problem.unknowns);
    this.rows = range(problem.equations.length);
    this.#problem = problem;
    this.#lu = new SparseLU(this.set.system.pattern);
  }

  static of(problem: Problem): SteadyStateFinder {
    const finder = finders.get(problem) ?? new SteadyStateFinder(problem);
    finders.set(problem, finder);
    return finder;
  }

  /** As `solve` does it: from upstream, each unit from its hints. */
  unitByUnit(values: Float64Array, budget: Budget): boolean {
    const { assembly, freed } = this.#problem;
    if (!assembly || freed.length > 0) return false;
    this.#load(values);
    const outcome = trySolve(() => {
      const units = unitSolversOf(this.set, assembly);
      const solver = units && new PlantSolver(this.set, units, new Set<PlacedStream>());
      solver?.solve(budget, true, "newton");
      return solver !== undefined && this.isIsolated();
    });
    return outcome === true;
  }

  /** Newton's method, which finds an unstable state as readily as a stable one. It needs that state to be isolated. */
  byNewton(values: Float64Array, budget: Budget): boolean {
    this.#load(values);
    const outcome = trySolve(() => {
      const sequence = this.isIsolated() ? Sequence.of(this.set, this.rows, this.rows, this.#problem.name) : undefined;
      sequence?.solve(budget);
      return sequence?.violations.length === 0 && this.isIsolated();
    });
    return outcome === true;
  }

  /** Pseudo-transient continuation: ever longer implicit Euler steps. They keep conserved totals and free levels. */
  byPseudoTransient(dae: Dae, firstStep: number, budget: Budget): boolean {
    const { state } = dae.system;
    state[state.length - 1] = 0;
    const euler = new ImplicitEuler(new Residual(dae));
    let worst = Infinity;
    for (let count = 0, h = firstStep; count < pseudoTransient.most; count++) {
      budget.spend(this.#problem.name, worst);
      if (!euler.step(0, h)) {
        h /= 3 * pseudoTransient.growth;
        continue;
      }
      euler.residual.write(state, 0, euler.y, euler.rates);
      this.#load(state);
      this.set.system.all.linearize();
      worst = this.set.unsatisfied(this.rows, steadyTolerance)[0]?.relative ?? 0;
      if (worst === 0) return true;
      h *= pseudoTransient.growth;
    }
    return false;
  }

  /** Whether the Jacobian is nonsingular at the present values, so that a solution there is locally unique. */
  isIsolated(): boolean {
    const { system } = this.set;
    system.all.linearize();
    const slopes = system.jacobian.map((slope) => (Number.isFinite(slope) ? slope : 1));
    const scales = this.set.scalesOf(range(this.set.unknowns.length));
    if (!this.#lu.factor(slopes, scales)) return false;
    const probe = scales.map((_, row) => sizeOfRow(system.pattern, slopes, row, scales) * pseudoRandom(row));
    this.#lu.solve(probe);
    return allFinite(probe) && probe.every((change, j) => Math.abs(change) < singularCondition * scales[j]);
  }

  #load(values: Float64Array): void {
    this.set.system.values.set(values.subarray(0, this.#problem.registry.size));
  }
}
