import { followHomotopy, type Homotopy } from "@nomata/autodiff/internal";
import type { Profile } from "./compiled-column.ts";
import { dry } from "./pseudo-transient.ts";
import { type Goal, isConverged, type Stepper } from "./stepper.ts";

/** A point is near enough to the path after a correction this small, from a residual this small. */
const pathTolerance = { size: 1e-2, residual: 1e-3 };
/** A fit ends with a step this small from a residual this small, which leaves an error of about their squares. */
const fitTolerance = { size: 1e-3, residual: 1e-3 };
/**
 * A front inside a pinched column may move by many stages with next to no effect on its goals. The damping holds it back,
 * and grows with each step, so that a fit ends at some steady state even if that is not the best.
 */
const fitDamping = { first: 1e-4, growth: 4 };
const mostCorrections = { onPath: 8, inFit: 12, atEnd: 20 };
/** The most that the scaled goals change in one step. */
const mostGoalChange = 3;
/** A Newton step of more than this many times the trust region is diverging. */
const divergentSize = 1.5;
/**
 * A converged profile still takes its last step if that is this small, and so leaves only rounding error. A recycle
 * that carries a thousand times its make-up would multiply any larger error by as much.
 */
const finalStepSize = 1e-8;
/** An internal flow of this many times the feed is total reflux. */
const totalReflux = 1e7;
/** A column with a flow of more than this many times its feed, or of less than the inverse, is at a limit of its operation. */
export const extreme = 1e5;
/** There, a path ends with a step that goes further out, and covers less than this share of the way that is left. */
const leastProgress = 1e-3;

export interface PathEnd {
  /** The steady state that meets the goals, or else the one that came closest. */
  readonly profile: Profile;
  readonly isSolved: boolean;
  /** Whether the path led to total reflux or to a dry stage, and not to where it could not be followed. */
  readonly isAtLimit?: boolean;
}

/**
 * Moves a steady column to its goals through steady states, by arclength continuation on a straight line in the goals.
 * That copes where a purity hardly responds to the reflux, where it responds sharply, and where it turns back.
 */
export function continueToGoals(stepper: Stepper, start: Profile, goals: readonly Goal[], steps: number): PathEnd {
  const { rules, task } = stepper;
  const spans = stepper.missesAt(start, goals);
  const distance = Math.hypot(...spans);
  const limit = stepper.iterations + steps;
  let [residual, isAtLimit] = [Infinity, false];
  let last = { t: 0, spread: rules.spreadOfFlows(start) };

  const homotopy: Homotopy = {
    firstLength: 1,
    mostCorrections: mostCorrections.onPath,
    linearize({ x, t }) {
      if (!evaluateIfFlowing(stepper, x)) return undefined;
      const partWay = goals.map(({ row, value }, k) => ({ row, value: value - (1 - t) * spans[k] }));
      const newton = stepper.findStep(x, partWay, 0);
      residual = newton.residual;
      return { step: newton.step, tangent: newton.response(spans) };
    },
    inner: (a, b, { x }) => rules.inner(a.x, b.x, x) / task.layout.stages.length + a.t * b.t * distance ** 2,
    longestStep: (tangent, { x }) => Math.min(1 / rules.sizeOf(tangent, x), mostGoalChange / distance),
    predict: ({ x }, tangent, dt) => rules.move(x, tangent, dt, true),
    correct({ x, t }, change) {
      const size = rules.sizeOf(change.x, x);
      const isOnPath = size < pathTolerance.size && residual < pathTolerance.residual;
      if (isOnPath) {
        const reached = { t: t + change.t, spread: rules.spreadOfFlows(x) };
        const isStalled = Math.abs(reached.t - last.t) < leastProgress * Math.abs(1 - t);
        [isAtLimit, last] = [isStalled && reached.spread > Math.max(extreme, last.spread), reached];
      }
      return size < 1 ? { x: rules.correct(x, change.x), isOnPath } : undefined;
    },
    finish: (x) => solveByNewton(stepper, x, goals),
    isExhausted: () => isAtLimit || stepper.iterations >= limit,
  };
  const { x, isSolved } = followHomotopy(homotopy, start);
  // Goals that the column meets whatever its reflux leave no path to follow, but Newton's method may still converge.
  const solved = isSolved ? x : solveByNewton(stepper, x, goals);
  return { profile: solved ?? x, isSolved: solved !== undefined, isAtLimit };
}

/** Newton's method with whole steps. Undefined as soon as it diverges. */
export function solveByNewton(stepper: Stepper, start: Profile, goals: readonly Goal[]): Profile | undefined {
  let [profile, previous] = [start, Infinity];
  for (let count = 0; count < mostCorrections.atEnd && evaluateIfFlowing(stepper, profile); count++) {
    const { step, residual } = stepper.findStep(profile, goals, 0);
    const size = stepper.rules.sizeOf(step, profile);
    const diverges = !(size < divergentSize);
    if (isConverged(residual, diverges ? 0 : previous))
      return size < finalStepSize ? stepper.rules.refine(profile, step) : profile;
    if (diverges) return undefined;
    [profile, previous] = [stepper.rules.correct(profile, step), residual];
  }
  return undefined;
}

/**
 * The steady state that best fits more goals than the column has freedoms, by damped Gauss-Newton steps. Given both
 * ratios and purities, it follows the purities where they are sensitive to the ratios, and the ratios where they are not.
 */
export function fitGoals(stepper: Stepper, start: Profile, goals: readonly Goal[]): Profile | undefined {
  const { rules } = stepper;
  let profile = start;
  for (let count = 0; count < mostCorrections.inFit && evaluateIfFlowing(stepper, profile); count++) {
    const damping = (fitDamping.first * fitDamping.growth ** count) / stepper.task.layout.stages.length;
    const { step, residual } = stepper.findStep(profile, goals, 0, damping);
    const size = rules.sizeOf(step, profile);
    if (!(size < Infinity)) return undefined;
    profile = size < 1 ? rules.correct(profile, step) : rules.move(profile, step, 1 / size, false);
    if (size < fitTolerance.size && residual < fitTolerance.residual)
      return evaluateIfFlowing(stepper, profile) ? profile : undefined;
  }
  return undefined;
}

/** Evaluates a profile, unless it has a dry stage or is at total reflux. */
function evaluateIfFlowing({ column, rules }: Stepper, profile: Profile): boolean {
  return rules.hasFlowsWithin(profile, dry, totalReflux) && column.evaluate(profile);
}
