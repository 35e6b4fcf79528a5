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

interface SolvedStage {
  readonly members: Stage["members"];
  readonly warnings: Warnings;
}

/** A solution that passed verification. */
interface Verified {
  readonly values: Float64Array;
  /** The method and the tears. */
  readonly strategy: string;
  /** By the first of their members. */
  readonly stages: ReadonlyMap<object, SolvedStage>;
}

/** By registry, so that a plant made by `adjust`, `wire` or `respecify` keeps the stages that it shares with another. */
const lastVerified = new WeakMap<object, Verified>();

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
  readonly #tears: string;
  /** The stages that the latest attempt passed over, each with the solution that it kept. */
  #kept: (readonly [Stage, Float64Array])[] = [];

  constructor(set: EquationSet, problem: Problem, units: readonly UnitSolver[], tears: ReadonlySet<PlacedStream>) {
    const parts = partition(set, problem, units);
    this.hasCoupledUnits = units.some(({ isJoined }) => isJoined);
    this.branches = branchesIn(parts).filter(({ heldT }) => !problem.unknowns.includes(heldT));
    this.#set = set;
    this.#problem = problem;
    this.#tears = JSON.stringify([...tears].map(({ name }) => name));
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
    const strategy = method + this.#tears;
    const found = lastVerified.get(registry);
    const last = found?.strategy === strategy ? found : undefined;
    const stages = new Map<object, SolvedStage>();
    this.#kept = [];
    for (const part of this.#parts) {
      part.plant?.requireFed();
      for (const stage of part.stages) {
        const { members, solver } = stage;
        const kept = last && keptIn(last, stage);
        if (kept) this.#kept.push([stage, last.values]);
        else solver.solve(budget, isCold, method, registry.lastSolution);
        stages.set(members[0], { members, warnings: kept ?? solver.warnings });
      }
    }
    this.#verify(last);
    const values = this.#set.system.values.slice(0, registry.size);
    const result = finish([...stages.values()].flatMap(({ warnings }) => warnings));
    lastVerified.set(registry, { values, strategy, stages });
    return result;
  }

  /** For a cold start after a warm one has failed: puts into it the solution of each stage that the change did not reach. */
  keepUnchanged(start: Float64Array): void {
    for (const [stage, solution] of this.#kept) stage.restore(solution, start);
  }

  /** Each stage is compared again, at the final values, so nothing rests on the order in which they were solved. */
  #verify(last: Verified | undefined): void {
    const { name } = this.#problem;
    if (!last) verifyEquations(this.#set, name);
    else {
      const changed = this.#parts.flatMap(({ stages }) => stages).filter((stage) => !keptIn(last, stage));
      verifyRows(
        this.#set,
        name,
        changed.flatMap((stage) => stage.rowsInDoubt()),
      );
    }
  }
}

/** A stage's warnings in a solution, if it was a stage of that solution too, and has the same values now. */
function keptIn({ stages, values }: Verified, stage: Stage): Warnings | undefined {
  const { members } = stage;
  const earlier = stages.get(members[0]);
  const isSame = earlier?.members.length === members.length && earlier.members.every((each, k) => each === members[k]);
  return isSame && stage.isAsIn(values) ? earlier.warnings : undefined;
}
