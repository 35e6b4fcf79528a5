import { sumOf } from "@nomata/core/internal";
import { fractionOf } from "./liquids.ts";
import { solveModifiedCholesky } from "./modified-cholesky.ts";
import type { FlashPhase, State } from "./state.ts";

/** A line search gives up at this fraction of its step. */
const shortestStep = 1e-30;

/** Sets the phase fractions, none negative, that the K-values give, and then the compositions. */
export function findPhaseFractions(state: State): boolean {
  const { z, phases } = state;
  state.updateK();
  if (phases.length === 2) rachfordRice(z, phases[0], phases[1]);
  else minimizeQ(state);
  return state.distribute();
}

/**
 * Solves Σ z (K - 1)/(1 + β(K - 1)) = 0 within [0, 1], for whichever fraction is the smaller, so that a trace of
 * either phase is found to full precision.
 */
function rachfordRice(z: Float64Array, a: FlashPhase, b: FlashPhase): void {
  let middle = 0;
  for (let i = 0; i < z.length; i++) middle += (z[i] * (a.K[i] - b.K[i])) / (a.K[i] + b.K[i]);
  const major = middle > 0 ? a : b;
  const minor = middle > 0 ? b : a;

  let fraction = minor.beta > 0 && minor.beta < 0.5 ? minor.beta : 0;
  for (let iteration = 0, low = 0, high = 0.5, isZeroTried = false; iteration < 200; iteration++) {
    isZeroTried ||= fraction === 0;
    let value = 0;
    let slope = 0;
    for (let i = 0; i < z.length; i++) {
      if (z[i] === 0) continue;
      const excess = minor.K[i] / major.K[i] - 1;
      const term = excess / (1 + fraction * excess);
      value += z[i] * term;
      slope += z[i] * term * term;
    }
    if (value > 0) low = fraction;
    else high = fraction;
    if (high === 0 || value === 0) break;
    const step = value / slope;
    if (Math.abs(step) <= 1e-8 * fraction) {
      fraction += step; // convergence is quadratic
      break;
    }
    // Next to a pole, Newton's method only doubles its distance: bisection in the logarithm is much faster.
    const isSlow = value > 0 && step > 0.4 * fraction && fraction > 0;
    const next = fraction + step;
    if (next > low && next < high && !isSlow) fraction = next;
    else fraction = low > 0 ? Math.sqrt(low * high) : isZeroTried ? high / 2 : 0;
    if (high - low <= 1e-15 * high) break;
  }
  minor.beta = fraction;
  major.beta = 1 - fraction;
}

/** The Hessian of Q. */
function curvature(z: Float64Array, a: FlashPhase, b: FlashPhase): number {
  let total = 0;
  for (let i = 0; i < z.length; i++) total += z[i] * a.ratio[i] * b.ratio[i];
  return total;
}

/** Newton's step in the fractions of some phases. */
function newtonStep(z: Float64Array, free: readonly FlashPhase[]): number[] {
  const scale = free.map((phase) => 1 / Math.sqrt(curvature(z, phase, phase)));
  const step = free.map(({ sum }, k) => (sum - 1) * scale[k]);
  const H: number[] = [];
  for (let k = 0; k < free.length; k++)
    for (let m = 0; m < free.length; m++) H.push(curvature(z, free[k], free[m]) * scale[k] * scale[m]);
  solveModifiedCholesky(H, free.length, step, [...scale]);
  return step.map((change, k) => change * scale[k]);
}

/** Whether a fraction of a step lowers Q, or raises it only by rounding. */
function isDescent(z: Float64Array, free: readonly FlashPhase[], step: readonly number[], fraction: number): boolean {
  let rise = fraction * sumOf(step);
  for (let i = 0; i < z.length; i++) {
    let change = 0;
    for (let k = 0; k < free.length; k++) change += step[k] * free[k].ratio[i];
    if (z[i] > 0) rise -= z[i] * Math.log1p(fraction * change);
  }
  return rise < 1e-15 * fraction * Math.hypot(...step);
}

/** Any number of phases: Michelsen's (1994) convex Q = Σ β - Σ z ln Σ β K, whose gradient is 1 - Σ x in each phase. */
function minimizeQ(state: State): void {
  const { z, phases } = state;
  for (let iteration = 0; iteration < 100 && state.distribute(); iteration++) {
    // Next to a pole 1/Σx is nearly linear in β, so one Newton step on it, for that phase alone, moves well clear.
    const nearPole = phases.find(({ sum }) => sum > 1.5);
    if (nearPole) {
      nearPole.beta += ((nearPole.sum - 1) * nearPole.sum) / curvature(z, nearPole, nearPole);
      continue;
    }
    let free = phases.filter(({ beta, sum }) => beta > 0 || sum > 1);
    if (free.every(({ sum }) => Math.abs(sum - 1) < 2e-15)) break;
    let step = newtonStep(z, free);
    const mayMove = ({ beta }: FlashPhase, k: number): boolean => beta > 0 || step[k] > 0;
    while (!free.every(mayMove)) {
      free = free.filter(mayMove);
      step = newtonStep(z, free);
    }
    const room = free.map(({ beta }, k) => (step[k] < 0 ? -beta / step[k] : Infinity));
    const isLast = free.every(({ beta }, k) => Math.abs(step[k]) < 1e-8 * beta);
    let fraction = Math.min(1, ...room);
    while (!isLast && fraction > shortestStep && !isDescent(z, free, step, fraction)) fraction /= 2;
    for (let k = 0; k < free.length; k++) free[k].beta = fraction === room[k] ? 0 : free[k].beta + fraction * step[k];
    if (isLast || fraction <= shortestStep) break;
  }
  const total = fractionOf(phases);
  for (const phase of phases) phase.beta /= total;
}
