/** Two ways to move a relaxed loop to its units' specifications. One that arrives leaves the loop's values there. */
import { clamp, dot, followHomotopy, type Homotopy } from "@nomata/autodiff/internal";
import { sumOf } from "@nomata/core/internal";
import type { Budget } from "../nonlinear/budget.ts";
import { allFinite } from "../nonlinear/routines.ts";
import { type RelaxedLoop, trusted } from "./relaxed-loop.ts";

/** Corrections as multiples of the trust region: one that is back on the path, and one that leaves the loop converged. */
const tolerances = { path: 0.03, end: 1e-4 };
const most = { corrections: 5, correctionsAtEnd: 8, descentSteps: 60, pathPasses: 100 };
/** A search is given up after this many steps in a row that each leave more than `progress` of the way that was left. */
const stall = { steps: 8, progress: 0.99 };
/** The damping is at least this times the squared misses, so that a ratio which has next to no effect stays as it is. */
const leastDamping = 1e-4;
/** A descent ends once its steps are held to this share of the trust region. */
const leastRadius = 0.01;

export interface SearchEnd {
  /** The state that meets the specifications, or else the one that came closest. */
  readonly x: Float64Array;
  readonly isSolved: boolean;
}

/**
 * Levenberg and Marquardt's method on the misses, with Newton's step for the torn streams. It meets first the
 * specifications that respond, as an operator would, and that often brings the others within reach.
 */
export function descend(relaxed: RelaxedLoop, start: Float64Array, budget: Budget): SearchEnd {
  const { firstMiss } = relaxed;
  let [state, closest, leastMiss, stalledSteps, radius] = [start, start, Infinity, 0, 1];
  let last: { readonly from: Float64Array; readonly change: Float64Array } | undefined;
  for (let count = 0; count < most.descentSteps && stalledSteps < stall.steps && radius > leastRadius; count++) {
    const linear = relaxed.linearize(state, budget);
    if (!linear) {
      if (!last) break;
      radius /= 3;
      last = { ...last, change: last.change.map((value) => value / 3) };
      state = relaxed.moved(last.from, last.change);
      continue;
    }
    const { reached, step } = linear;
    const offBalance = relaxed.sizeOf(step, reached);
    const share = Math.min(1, 1 / offBalance);
    const misses = reached.subarray(firstMiss).map((miss, k) => miss + share * step[firstMiss + k]);
    if (offBalance < tolerances.end && misses.every((miss) => Math.abs(miss) < tolerances.end))
      return { x: reached, isSolved: true };
    const miss = sumOf([...misses].map(Math.abs));
    stalledSteps = miss < stall.progress * leastMiss ? 0 : stalledSteps + 1;
    if (offBalance < 1 && miss < leastMiss) [closest, leastMiss] = [reached, miss];

    const wanted = misses.map((each) => -clamp(each, -trusted.miss, trusted.miss));
    let damping = leastDamping * dot(wanted, wanted);
    let towards = relaxed.response(linear, wanted, damping);
    while (relaxed.sizeOf(towards, reached) > radius) {
      damping *= 2;
      towards = relaxed.response(linear, wanted, damping);
    }
    if (!allFinite(towards)) break;
    const change = towards.map((value, i) => value + share * step[i]);
    const turnsBack = last && dot(relaxed.scaled(change, reached), relaxed.scaled(last.change, reached)) < 0;
    radius = turnsBack ? radius / 2 : Math.min(1.5 * radius, 1);
    last = { from: reached, change };
    state = relaxed.moved(reached, change);
  }
  return { x: closest, isSolved: false };
}

/** Arclength continuation on a straight line in the misses, which passes the turning points at which a descent stops. */
export function followPath(relaxed: RelaxedLoop, start: Float64Array, budget: Budget): SearchEnd {
  const { firstMiss } = relaxed;
  const spans = start.slice(firstMiss).map((miss) => -miss);
  const limit = budget.passes + most.pathPasses;
  let [stalledSteps, gap] = [0, 1];
  const homotopy: Homotopy = {
    firstLength: 1,
    mostCorrections: most.corrections,
    linearize({ x, t }) {
      const linear = relaxed.linearize(x, budget);
      if (!linear) return undefined;
      const steady = linear.reached.map((value, i) => value + linear.step[i]);
      const toPath = relaxed.response(
        linear,
        spans.map((span, k) => (t - 1) * span - steady[firstMiss + k]),
      );
      const step = steady.map((value, i) => value + toPath[i] - x[i]);
      return allFinite(step) ? { step, tangent: relaxed.response(linear, spans) } : undefined;
    },
    inner: (a, b, { x }) => dot(relaxed.scaled(a.x, x), relaxed.scaled(b.x, x)),
    longestStep: (tangent, { x }) => 1 / relaxed.sizeOf(tangent, x),
    predict: ({ x }, tangent, dt) => relaxed.moved(x, tangent, dt),
    correct({ x, t }, change) {
      const size = relaxed.sizeOf(change.x, x);
      if (!(size < 1)) return undefined;
      const isOnPath = size < tolerances.path;
      if (isOnPath) {
        const left = Math.abs(1 - t - change.t);
        stalledSteps = left < stall.progress * gap ? 0 : stalledSteps + 1;
        gap = Math.min(gap, left);
      }
      return { x: relaxed.moved(x, change.x), isOnPath };
    },
    finish(near) {
      for (let [x, count] = [near, 0]; count < most.correctionsAtEnd; count++) {
        const step = homotopy.linearize({ x, t: 1 })?.step;
        const size = step ? relaxed.sizeOf(step, x) : Infinity;
        if (!step || !(size < 1)) return undefined;
        if (size < tolerances.end) return x;
        x = relaxed.moved(x, step);
      }
      return undefined;
    },
    isExhausted: () => stalledSteps >= stall.steps || budget.passes >= limit,
  };
  return followHomotopy(homotopy, start);
}
