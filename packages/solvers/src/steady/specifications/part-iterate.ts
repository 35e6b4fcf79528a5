import type { EquationSet } from "../../equations/equation-set.ts";
import { infeasibleUnits } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { Iterate } from "../../nonlinear/iterate.ts";
import { newton } from "../../nonlinear/newton.ts";
import { type Dependence, SingularityTest } from "../../nonlinear/singularity.ts";
import { gather } from "../../sparse/submatrix.ts";
import type { Failure } from "./failures.ts";
import { PartSystem } from "./part-system.ts";
import type { Part } from "./partition.ts";
import { ReducedSpace } from "./reduced-space.ts";
import { onlyWithNoFlow } from "./refusals.ts";

/** The residual, beside its terms, that the flashes of a plant may leave in an equation that holds. */
const flashNoise = 1e-11;
/** Newton's method aims at this relative residual. Enthalpies hold formation, so a temperature is far less exact than that. */
const target = 1e-13;
const mostIterations = { brief: 7, usual: 20 };
/** How far past a solution, in the unknowns' own sizes, a range of other solutions is looked for. */
const overshoot = 1e-6;

/** A part's equations with their current point, on which its cold and its warm solves both work. */
export class PartIterate {
  readonly part: Part;
  readonly system: PartSystem;
  readonly at: Iterate;
  readonly singularity: SingularityTest;
  #space: ReducedSpace | undefined;

  constructor(set: EquationSet, part: Part) {
    this.part = part;
    this.system = new PartSystem(set, part);
    this.at = new Iterate(this.system);
    this.singularity = new SingularityTest(this.at, flashNoise);
  }

  /** It is prepared only if a solve needs it. */
  get space(): ReducedSpace {
    this.#space ??= new ReducedSpace(this.part, this.system, this.at);
    return this.#space;
  }

  /** Puts the iterate at the system's present values, and returns a copy. */
  read(): Float64Array {
    const { system, at } = this;
    gather(system.set.system.values, system.slots, at.x);
    system.resize(at.x);
    at.domainError = undefined;
    return at.x.slice();
  }

  /** Puts the iterate and the system's values at `x`. Returns whether the equations can be evaluated there. */
  moveTo(x: Float64Array): boolean {
    const { system, at } = this;
    at.x.set(x);
    at.lastStep = Infinity;
    system.resize(x);
    return at.linearize();
  }

  /** Newton's method. It `isBrief` where a descent costs little more. */
  converges(budget: Budget, isBrief = false): boolean {
    this.system.effort.iterations = mostIterations[isBrief ? "brief" : "usual"];
    return newton(this.at, budget, target) !== "failed";
  }

  /** Why the present values, at which the specifications hold, are no answer. */
  objection(): Failure | undefined {
    const empty = onlyWithNoFlow(this.part, this.system);
    if (empty) return { outcome: "met with no flow", error: empty };
    const [unmet] = this.part.solvers.flatMap((solver) => solver.unmetRequirements());
    return unmet && { outcome: "refused by a unit", error: infeasibleUnits(unmet.units, unmet.reasons.join("\n")) };
  }

  /**
   * The dependence, if other solutions adjoin this one. A search that comes to a range of solutions stops at its near end,
   * where the Jacobian is still regular, so a cold solve also looks just past it, as seen from its `start`.
   */
  dependenceAtSolution(start?: Float64Array): Dependence | undefined {
    const { at, singularity } = this;
    let dependence = singularity.atSolution();
    if (!dependence && start) {
      const solution = at.x.slice();
      for (const [j, value] of solution.entries()) at.step[j] = value - start[j];
      const travel = at.longestPart(at.step);
      if (travel > overshoot && at.tryStep(overshoot / travel)) {
        at.x.set(at.trial);
        at.lastStep = Infinity;
        if (at.linearize() && singularity.here()) dependence = singularity.atSolution();
      }
      at.x.set(solution);
      at.linearize();
    }
    return dependence;
  }
}
