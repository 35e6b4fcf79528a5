/** Which searches are made, in what order, and what is said if none of them finds an optimum. */

import type { Vector } from "../../dense/vectors.ts";
import { ConvergenceError } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { SteadySolver } from "../../steady/steady-solver.ts";
import { verifyEquations } from "../../steady/verify.ts";
import { startsOf } from "../starts.ts";
import { isTrialFailure, showValues } from "../trial.ts";
import { FeasiblePath, type Goal, Simultaneous } from "./formulations.ts";
import { Frame } from "./frame.ts";
import { infeasibility } from "./infeasibility.ts";
import { type Ending, searchFrom } from "./local-search.ts";
import type { Program } from "./program.ts";

/** A search is local, and may fail from a start at which the constraints are flat or the model has no solution. */
const mostStarts = 8;
/** The most unknowns for which the dense, simultaneous formulation is tried. */
const mostSimultaneous = 60;

export type Found = Extract<Ending, { kind: "optimum" }>;

export function search(goal: Goal, budgets: { readonly study: Budget; readonly solves: Budget }): Found {
  const { problem, ranges } = goal;
  const { set } = SteadySolver.of(problem);
  const path = new FeasiblePath(goal, budgets.solves);
  const isSmall = !problem.assembly && problem.unknowns.length > 0 && problem.unknowns.length <= mostSimultaneous;
  let simultaneous: Simultaneous | undefined;
  const endings: Ending[] = [];
  let failure: Error | undefined;

  const attempt = (program: Program, x: Vector): Ending | undefined => {
    try {
      const ending = searchFrom(new Frame(program, program.sample(x)), budgets.study);
      if (ending.kind === "optimum" && program !== path) {
        set.system.values.set(ending.frame.origin.sample.state);
        verifyEquations(set, problem.name);
      }
      endings.push(ending);
      return ending;
    } catch (error) {
      if (!isTrialFailure(error)) throw error;
      failure ??= error;
      return undefined;
    }
  };

  for (const start of startsOf(ranges, mostStarts)) {
    let ending = attempt(path, start);
    if (isSmall && ending?.kind !== "optimum" && ending?.kind !== "unbounded") {
      simultaneous ??= new Simultaneous(goal);
      const reached = ending?.kind === "stalled" ? ending.frame.origin.sample.state : undefined;
      const x = simultaneous.ranges.map((range, j) => reached?.[range.variable.index] ?? start[j] ?? range.start);
      ending = attempt(simultaneous, x);
    }
    if (ending?.kind === "optimum") return ending;
    // Once the constraints have been met, another start could only hide a better point behind a worse one.
    if (endings.some(({ kind }) => kind === "stalled" || kind === "unbounded")) break;
  }
  throw explain(goal, endings, failure);
}

function explain(goal: Goal, endings: readonly Ending[], failure: Error | undefined): Error {
  const decisions = goal.ranges.map(({ variable }) => variable);
  const ending = ["unbounded", "stalled", "infeasible"].flatMap((kind) =>
    endings.filter((one) => one.kind === kind),
  )[0];
  if (!ending) {
    const start = showValues(decisions, startsOf(goal.ranges, 2)[0]);
    const headline = `The optimization cannot start at ${start}, nor at ${mostStarts - 1} other points within the bounds.`;
    return new ConvergenceError(`${headline}\n${failure?.message}`, { ...(failure as object), cause: failure });
  }
  const { kind, frame, obstacle } = ending;
  if (kind === "infeasible") return infeasibility(goal, frame, obstacle);
  const reached = showValues(decisions, frame.origin.sample.x);
  if (kind === "unbounded") {
    return new ConvergenceError(`The objective improves without limit: the search reached ${reached}. Add a bound.`);
  }
  const reason = obstacle
    ? `The model fails just beyond it; add a bound or a constraint that keeps away from this:\n${obstacle.message}`
    : "The objective or a constraint may jump there, or constraints may meet in a cusp.";
  const headline = `The search stopped at ${reached}, which meets the constraints but is not an optimum.`;
  return new ConvergenceError(`${headline} ${reason}`, { ...(obstacle as object), cause: obstacle });
}
