import { type Fault, type Model, type Plant, StructureError } from "@nomata/core";
import {
  counted,
  leavesOf,
  type Mode,
  maximumMatching,
  type Problem,
  patternOf,
  problemOf,
  requireSquare,
} from "@nomata/core/internal";
import { ConvergenceError } from "../errors.ts";
import { Budget } from "../nonlinear/budget.ts";
import { SteadySolver } from "../steady/steady-solver.ts";
import { requireRegularPencil } from "./pencil.ts";

export interface Diagnosis {
  /** Whether no fault was found. That is not a promise that there is a solution. */
  readonly isWellPosed: boolean;
  readonly equationCount: number;
  readonly unknownCount: number;
  /** Unknowns less equations. It can be 0 although one part has too many equations and another too few. */
  readonly degreesOfFreedom: number;
  readonly faults: readonly Fault[];
  /** All of it in words. */
  readonly message: string;
}

/**
 * Says whether the equations of a model or a built flowsheet determine its unknowns, and if not, where and what to do.
 * It looks at their structure and then, to find those that depend on each other, tries them. It changes nothing.
 *
 * ```ts
 * for (const { kind, units, message } of diagnose(plant).faults) console.log(kind, units, message);
 * ```
 */
export function diagnose(subject: Model | Plant<Mode, unknown>): Diagnosis {
  const problem = problemOf(subject);
  const [equationCount, unknownCount] = [problem.equations.length, problem.unknowns.length];
  const counts = { equationCount, unknownCount, degreesOfFreedom: unknownCount - equationCount };
  const summary = `${problem.name} has ${counted(equationCount, "equation")} for as many unknowns`;
  try {
    requireStructure(problem);
    if (problem.mode === "dynamic") requireRegularPencil(problem);
    else SteadySolver.of(problem).solveAt(new Budget(), problem.registry.values);
    return { isWellPosed: true, ...counts, faults: [], message: `${summary}, and no fault was found.` };
  } catch (error) {
    const refusal = error instanceof ConvergenceError ? error.cause : error;
    if (refusal instanceof StructureError) {
      return { isWellPosed: false, ...counts, faults: faultsOf(refusal), message: refusal.message };
    }
    if (!(error instanceof ConvergenceError)) throw error;
    return { isWellPosed: true, ...counts, faults: [], message: `${summary}, but was not solved. ${error.message}` };
  }
}

/** In time, a variable and its derivative count as one unknown. */
function requireStructure({ name, equations, unknowns }: Problem): void {
  const columnOf = new Map<unknown, number>(unknowns.map((unknown, column) => [unknown, column]));
  const rows = equations.map(({ difference }) => [
    ...new Set(leavesOf([difference.node]).flatMap(({ source }) => columnOf.get(source) ?? [])),
  ]);
  const pattern = patternOf(rows, unknowns.length);
  requireSquare(name, equations, unknowns, pattern, maximumMatching(pattern));
}

/** A recycle loop that leaves something free is refused in words alone. */
function faultsOf({ faults, message }: StructureError): readonly Fault[] {
  if (faults.length > 0) return faults;
  return [{ kind: "dependent", count: 1, units: [], equations: [], variables: [], parameters: [], message }];
}
