import type { Warning } from "@nomata/core";
import type { Branches, PlacedStream, Problem } from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import type { Budget } from "../nonlinear/budget.ts";
import type { RecycleMethod } from "../recycles/loop-solver.ts";
import { PlantSolver } from "../recycles/plant-solver.ts";
import type { UnitSolver } from "../recycles/unit-solver.ts";
import { branchesIn } from "./specifications/branches.ts";
import { PartSolver } from "./specifications/part-solver.ts";
import { partition } from "./specifications/partition.ts";
import { Stage } from "./stage.ts";
import { verifyEquations, verifyRows } from "./verify.ts";

type Warnings = readonly Required<Warning>[];

/** A solution that passed verification, with the solver's warnings for each stage. */
interface Verified {
  readonly values: Float64Array;
  readonly method: RecycleMethod;
  readonly warnings: ReadonlyMap<Stage, Warnings>;
}

/**
 * Solves a plant stage by stage, upstream first, and passes over each stage that is as it was in the last solution. That
 * is told from the values alone, so it does not matter what has been set, solved or left unfinished since.
 */
export class Plan {
  readonly hasCoupledUnits: boolean;
  readonly branches: readonly Branches[];
  readonly #set: EquationSet;
  readonly #problem: Problem;
  /** Each with the solver of all of its units, if no specification ties them. */
  readonly #parts: readonly { readonly plant?: PlantSolver; readonly stages: readonly Stage[] }[];
  #last: Verified | undefined;
  /** The stages that the latest attempt passed over. */
  #kept: Stage[] = [];

  constructor(set: EquationSet, problem: Problem, units: readonly UnitSolver[], tears: ReadonlySet<PlacedStream>) {
    const parts = partition(set, problem, units);
    this.hasCoupledUnits = units.some(({ isJoined }) => isJoined);
    this.branches = branchesIn(parts).filter(({ heldT }) => !problem.unknowns.includes(heldT));
    this.#set = set;
    this.#problem = problem;
    this.#parts = parts.map((part) => {
      if (part.freed.length > 0) return { stages: [new Stage(set, part, new PartSolver(set, part, tears))] };
      const plant = new PlantSolver(set, part.solvers, tears);
      return { plant, stages: plant.sections.map((each) => new Stage(set, { ...part, solvers: each.solvers }, each)) };
    });
  }

  /**
   * Solves from the system's values and verifies the equations. `finish` gets the solver's warnings, and throws if the
   * solution is not fit to return.
   */
  solve<T>(budget: Budget, isCold: boolean, method: RecycleMethod, finish: (warnings: Warnings) => T): T {
    const { registry } = this.#problem;
    const last = this.#last?.method === method ? this.#last : undefined;
    const warnings = new Map<Stage, Warnings>();
    this.#kept = [];
    for (const { plant, stages } of this.#parts) {
      plant?.requireFed();
      for (const stage of stages) {
        const isKept = last && stage.isAsIn(last.values);
        if (isKept) this.#kept.push(stage);
        else stage.solver.solve(budget, isCold, method, registry.lastSolution);
        warnings.set(stage, isKept ? (last.warnings.get(stage) as Warnings) : stage.solver.warnings);
      }
    }
    this.#verify([...warnings.keys()], last);
    const values = this.#set.system.values.slice(0, registry.size);
    const result = finish([...warnings.values()].flat());
    this.#last = { values, method, warnings };
    return result;
  }

  /** For a cold start after a warm one has failed: puts into it the solution of each stage that the change did not reach. */
  keepUnchanged(start: Float64Array): void {
    for (const stage of this.#kept) stage.restore((this.#last as Verified).values, start);
  }

  /** Each stage is compared again, at the final values, so nothing rests on the order in which they were solved. */
  #verify(stages: readonly Stage[], last: Verified | undefined): void {
    const { name } = this.#problem;
    if (!last) verifyEquations(this.#set, name);
    else {
      const rows = stages.flatMap((stage) => (stage.isAsIn(last.values) ? [] : stage.rowsInDoubt()));
      verifyRows(this.#set, name, rows);
    }
  }
}
