import type { Budget } from "./budget.ts";
import { type Iterate, negligible, noiseTolerance, tolerance } from "./iterate.ts";

/** Iterations that halve the residuals, as those towards a multiple root or down an exponential do, get more. */
const mostIterations = { slow: 100, all: 1000 };
/** After more iterations than this, convergence may have been linear, as it is at a multiple root. */
const linearConvergence = 20;
/** A step that leaves more than this share of the residuals has stalled. */
const stalledGain = 0.9;
/** A line search gives up at this scaled length, below which a change in the residuals is mostly rounding. */
const shortestStep = 1e-8;
/** From a relative residual below this, a full step is nearly always accepted, so it is tried with its slopes. */
const nearRoot = 1e-2;
/** Armijo's constant: the share of the predicted fall in the residuals that a step must achieve. */
const sufficientDecrease = 1e-4;

/** "singular" is a point where the equations hold but do not determine the variables. */
export type Outcome = "converged" | "singular" | "failed";

/** Damped Newton iteration within the bounds, to a relative residual of `target`. On success, `at.x` is the point last evaluated. */
export function newton(at: Iterate, budget: Budget, target: number = tolerance): Outcome {
  const most = at.system.effort?.iterations ?? mostIterations.all;
  let previous = Infinity;
  let hasStalled = false;
  at.lastStep = Infinity;
  for (let iteration = 0, slow = 0; at.linearize(iteration > 0); iteration++) {
    const isSmall = at.error <= target || (at.error <= noiseTolerance && at.error > previous / 2);
    const isRounded = isSmall && iteration > linearConvergence && roundToZero(at, hasStalled);
    const isConverged = isRounded || (isSmall && at.confirm(hasStalled));
    if (isConverged && iteration > 0) return "converged";
    const isRegular = at.hasFiniteJacobian && at.lu.factor(at.jacobian, at.scales);
    at.lastStep = isRegular ? 0 : Infinity;
    if (isConverged) return isRegular || at.x.length === 1 || !at.hasFiniteJacobian ? "converged" : "singular";
    if (!isRegular || slow === mostIterations.slow || iteration === most) break;

    let gain = advance(at, budget);
    // A step that fails from a small residual is put down to noise. If that is not so, shorter ones are tried.
    if (gain === undefined && at.error <= noiseTolerance && at.linearize() && !at.confirm(false))
      gain = advance(at, budget);
    if (gain === undefined) break;
    hasStalled = gain > stalledGain;
    if (gain > 0.5) slow++;
    previous = at.error;
  }
  return at.linearize() && at.isWithinNoise() ? "converged" : "failed";
}

/**
 * Makes a multiple root at zero exact, and returns whether it did. A tiny negative remainder could break a later
 * equation's square root.
 */
function roundToZero(at: Iterate, hasStalled: boolean): boolean {
  const { x, trial, residuals, trialResiduals, system } = at;
  const isAllButZero = (j: number): boolean =>
    Math.abs(x[j]) < negligible * system.nominal[j] && system.lower[j] <= 0 && system.upper[j] >= 0;
  trial.set(x.map((value, j) => (isAllButZero(j) ? 0 : value)));
  if (trial.every((value, j) => value === x[j])) return false;
  const before = x.slice();
  if (at.evaluateTrial() && trialResiduals.every((r, i) => Math.abs(r) <= Math.abs(residuals[i]))) {
    x.set(trial);
    if (at.linearize() && at.confirm(hasStalled)) return true;
    x.set(before);
  }
  at.linearize();
  return false;
}

/** Takes a step with the current LU factors. Returns the ratio of new to old residuals, if it found a better point. */
function advance(at: Iterate, budget: Budget): number | undefined {
  const { step } = at;
  budget.spend(at.system.name, at.error);
  at.solveForStep();
  const gain = lineSearch(at, at.length(step));
  if (gain === undefined) return undefined;
  at.lastStep = at.longestPart(step);
  at.x.set(at.trial);
  return gain;
}

/**
 * Deuflhard's natural monotonicity test, which no scaling of the equations can mislead: whether a `fraction` of a Newton
 * step of some `length` leaves a `next` step that is sufficiently shorter.
 */
export const isContracting = (next: number, length: number, fraction: number): boolean =>
  next < (1 - fraction / 4) * length;

/** Shortens the step until the residuals fall, or the next Newton step would be shorter. */
function lineSearch(at: Iterate, length: number): number | undefined {
  const merit = at.merit(at.residuals);
  if (!(length > (at.error <= noiseTolerance ? Number.EPSILON ** 2 : 0) && length < Infinity)) return undefined;
  let fraction = at.system.safeShare?.(at.x, at.step) ?? 1;
  const mostTries = at.system.effort?.trials ?? 40;
  for (let tries = 0; tries < mostTries && fraction * Math.max(length, 1) >= shortestStep; tries++) {
    if (at.tryStep(fraction, tries === 0 && (at.system.hasCheapSlopes || at.error < nearRoot))) {
      const gain = at.merit(at.trialResiduals) / merit;
      if (gain <= 1 - sufficientDecrease * Math.max(fraction, 0.01)) return gain;
      at.lu.solve(at.trialResiduals);
      if (isContracting(at.length(at.trialResiduals), length, fraction)) return gain;
      if (at.error <= noiseTolerance) return undefined;
    }
    fraction *= tries < 4 ? 0.5 : 0.2;
  }
  return undefined;
}
