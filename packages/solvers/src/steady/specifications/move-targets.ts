import { clamp, followHomotopy, type Homotopy, type PathPoint } from "@nomata/autodiff/internal";
import { attempt } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { Iterate } from "../../nonlinear/iterate.ts";
import { newton } from "../../nonlinear/newton.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import type { PartSystem } from "./part-system.ts";

/** A step changes no unknown by more than this share of its size. The first is `first` of that. */
const stepLength = { most: 0.6, first: 0.5 };
/** A correction below this share of its step's length is back on the path. */
const pathTolerance = 0.05;
const usualLinearizations = 200;
/** The path is given up after this many steps in a row that each leave more than `progress` of the way that was left. */
const stall = { steps: 8, progress: 0.99 };
/** A free value that is this near to a limit, beside its size, has reached it. */
export const limitTolerance = 1e-3;
/** The step in t by which the effect of the given values is found. */
const differenceStep = 1e-6;

interface Path {
  /** The values of another solution, from which the given values then move too. */
  readonly earlier?: Float64Array | undefined;
  readonly mostLinearizations?: number;
}

/**
 * Continuation from `at.x`. The residuals there are taken away little by little, so each target moves from what the
 * start reached to what is asked, and turning points are passed by arclength. Returns whether it arrived. If not,
 * `at.x` is where it came nearest.
 */
export function moveTargets(
  system: PartSystem,
  at: Iterate,
  budget: Budget,
  { earlier, mostLinearizations = usualLinearizations }: Path = {},
): boolean {
  const { lower, upper, first, slots } = system;
  const { scales, step } = at;
  const { values } = system.set.system;
  const own = new Set(slots);
  const moving = [...(earlier ?? []).entries()].flatMap(([slot, from]) =>
    own.has(slot) || from === values[slot] ? [] : { slot, from, to: values[slot] },
  );
  const giveAt = (t: number): void => {
    for (const { slot, from, to } of moving) values[slot] = t === 1 ? to : from + t * (to - from);
  };
  const start = at.x.slice();
  const offsets = new Float64Array(start.length);
  giveAt(0);
  const hasStart = !attempt(() => system.evaluate(start, offsets));
  let [linearizations, stalledSteps, gap] = [0, 0, 1];
  let isAtLimit = false;

  // The free values count in full, and the plant's other unknowns by their mean square.
  const inner = (a: PathPoint, b: PathPoint): number =>
    a.x.reduce((total, value, j) => total + (value * b.x[j]) / scales[j] ** 2 / (j < first ? first : 1), a.t * b.t);
  const withinBounds = (from: Float64Array, change: Float64Array, share: number): Float64Array =>
    from.map((value, j) => {
      const wanted = value + share * change[j];
      const held = clamp(wanted, lower[j], upper[j]);
      return held === wanted || j >= first ? wanted : held + 0.01 * (value - held);
    });
  const isOutside = (x: Float64Array, j: number): boolean => x[j] < lower[j] || x[j] > upper[j];

  const homotopy: Homotopy = {
    firstLength: stepLength.first,
    mostCorrections: 4,
    inner,
    linearize({ x, t }) {
      if (x.some((_, j) => isOutside(x, j))) return undefined;
      linearizations++;
      const tangent = offsets.map((offset) => -offset);
      giveAt(t + differenceStep);
      if (moving.length > 0 && attempt(() => system.evaluate(x, at.trialResiduals))) return undefined;
      giveAt(t);
      at.x.set(x);
      system.resize(x);
      if (!at.linearize() || !at.hasFiniteJacobian || !at.lu.factor(at.jacobian, scales)) return undefined;
      budget.spend(system.name, at.error);
      for (let i = 0; i < x.length; i++) {
        if (moving.length > 0) tangent[i] -= (at.trialResiduals[i] - at.residuals[i]) / differenceStep;
        step[i] = (1 - t) * offsets[i] - at.residuals[i];
      }
      at.lu.solve(tangent);
      at.lu.solve(step);
      return allFinite(tangent) ? { step, tangent } : undefined;
    },
    longestStep: (tangent) => Math.min(1, stepLength.most / at.longestPart(tangent)),
    predict({ x }, tangent, dt) {
      const next = withinBounds(x, tangent, dt);
      const distance = (j: number): number => Math.abs(x[j] - clamp(next[j], lower[j], upper[j]));
      isAtLimit = next.some((_, j) => isOutside(next, j) && distance(j) <= limitTolerance * scales[j]);
      return next;
    },
    correct(point, change, length) {
      const size = Math.sqrt(inner(change, change)) / (length * stepLength.most);
      if (!(size < 1)) return undefined;
      const isOnPath = size <= pathTolerance;
      if (isOnPath) {
        const left = Math.abs(1 - point.t - change.t);
        stalledSteps = left < stall.progress * gap ? 0 : stalledSteps + 1;
        gap = Math.min(gap, left);
      }
      return { x: withinBounds(point.x, change.x, 1), isOnPath };
    },
    finish(x) {
      giveAt(1);
      at.x.set(x.map((value, j) => clamp(value, lower[j], upper[j])));
      const before = budget.iterations;
      const outcome = newton(at, budget);
      linearizations += 1 + budget.iterations - before;
      return outcome === "failed" ? undefined : at.x.slice();
    },
    isExhausted: () => isAtLimit || stalledSteps >= stall.steps || linearizations >= mostLinearizations,
  };
  const { x, isSolved } = hasStart ? followHomotopy(homotopy, start) : { x: start, isSolved: false };
  giveAt(1);
  at.x.set(x.map((value, j) => clamp(value, lower[j], upper[j])));
  return isSolved;
}
