import { bracket } from "./bracket.ts";
import type { Budget } from "./budget.ts";
import { DampedLU } from "./damped-lu.ts";
import type { Iterate } from "./iterate.ts";
import { levenbergMarquardt } from "./levenberg-marquardt.ts";
import { newton, type Outcome } from "./newton.ts";

/** Newton's method from `at.x`, of which `start` is a copy, then bracketing or Levenberg-Marquardt. On failure, `at.x` is the best point found. */
export function findRoot(at: Iterate, budget: Budget, start: Float64Array = at.x.slice()): Outcome {
  at.domainError = undefined;
  const outcome = newton(at, budget);
  if (outcome !== "failed") return outcome;

  if (start.length === 1) {
    const reached = at.x[0];
    at.x.set(start);
    if (bracket(at, budget)) return newton(at, budget);
    at.x[0] = reached;
    return "failed";
  }

  const lu = new DampedLU(at);
  const fromEnd = descend(at, budget, lu);
  if (fromEnd !== "failed") return fromEnd;
  at.x.set(start);
  return descend(at, budget, lu);
}

function descend(at: Iterate, budget: Budget, lu: DampedLU): Outcome {
  levenbergMarquardt(at, budget, lu);
  const lowest = at.x.slice();
  const outcome = newton(at, budget);
  if (outcome === "failed") at.x.set(lowest);
  return outcome;
}
