/** Newton's method for the laws of links, which have kinks and, where buoyancy helps a flow, a negative resistance. */
import type { Budget } from "../nonlinear/budget.ts";
import type { Iterate } from "../nonlinear/iterate.ts";
import { newton } from "../nonlinear/newton.ts";

/** The lengths of the steps that are forced across a kink, one after another, as shares of the variables' sizes. */
const forcedSteps = [1e-6, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2];
/** The most steps of one relaxation, and their greatest length. */
const relaxation = { mostSteps: 25, length: 0.5 };
/** A link's law: its row, the column of its flow, and the places of its slopes by that and by the pressure at one end. */
export interface Resistance {
  readonly row: number;
  readonly flow: number;
  readonly byFlow: number;
  readonly byPressure: number;
  /** 1 if that end is its first node, and -1 if it is its second. */
  readonly sign: number;
}

/**
 * A line search creeps up to a kink, such as a check valve's, and never passes it. So where the search stalls, a short
 * step is forced, as in Katzenelson's method for piecewise-linear circuits. It also stalls at a fold, where a link's
 * resistance is negative. Steps with every resistance taken as positive leave the fold the way that the flows would.
 */
export function solveNetwork(at: Iterate, resistances: readonly Resistance[], budget: Budget): boolean {
  const { jacobian, step } = at;
  const makePositive = (): boolean => {
    const negative = resistances.filter(
      ({ byFlow, byPressure, sign }) => sign * jacobian[byFlow] * jacobian[byPressure] > 0,
    );
    for (const { byFlow } of negative) jacobian[byFlow] *= -1;
    return negative.length > 0;
  };
  const force = (length: number): boolean => {
    if (!findStep(at, budget) || !at.tryStep(Math.min(1, length / at.longestPart(step)))) return false;
    at.x.set(at.trial);
    return true;
  };

  for (const length of forcedSteps) {
    if (newton(at, budget) !== "failed") return true;
    let steps = 0;
    while (steps < relaxation.mostSteps && at.linearize() && makePositive() && force(relaxation.length)) steps++;
    if (steps === 0 && !(at.linearize() && force(length))) break;
  }
  return newton(at, budget) !== "failed";
}

/** Puts Newton's step in `at.step`, if the Jacobian has one. */
export function findStep(at: Iterate, budget: Budget): boolean {
  budget.spend(at.system.name, at.error);
  if (!at.hasFiniteJacobian || !at.lu.factor(at.jacobian, at.scales)) return false;
  at.solveForStep();
  return true;
}

/** A step that undoes the last to within this share of its length is part of a cycle. */
const cycleTolerance = 0.3;

/**
 * Newton's method on a square root, as in a valve's law, swings from x to -x, and each swing gains just enough to pass
 * a line search. The root is halfway, so this gives the share 0.5 for a step that undoes the one before.
 */
export function halvingCycles(nominal: Float64Array): (x: Float64Array, step: Float64Array) => number {
  const previous = new Float64Array(nominal.length);
  return (x, step) => {
    let [miss, length] = [0, 0];
    for (let j = 0; j < x.length; j++) {
      const scale = Math.max(Math.abs(x[j]), nominal[j]);
      miss += ((x[j] + step[j] - previous[j]) / scale) ** 2;
      length += (step[j] / scale) ** 2;
    }
    previous.set(x);
    return miss < cycleTolerance ** 2 * length ? 0.5 : 1;
  };
}
