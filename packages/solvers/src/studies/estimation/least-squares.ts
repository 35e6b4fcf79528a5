/** Bounded nonlinear least squares, by Levenberg and Marquardt's method in a trust region (Moré, 1978). */

import { singularValues } from "../../dense/svd.ts";
import { clamp, combine, dot, largest, type Matrix, norm, plus, scaled, type Vector } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { Range } from "../arguments.ts";
import { isTrialFailure } from "../trial.ts";
import { dampedStep, freeOf, type Linearization } from "./damped-step.ts";

const mostIterations = 2000;
/** The share of the residuals that a further step could still remove: what is sought, and what will do if no step helps. */
const offset = { sought: 1e-10, accepted: 1e-5 };
/** Steps in a row with no visible gain that end the search: fewer once all that is left to gain is noise. */
const patience = { aboveNoise: 12, withinNoise: 2 };
/** The first steps are not corrected for a curved valley: bolder ones may leave the start's own minimum for another. */
const plainSteps = 10;
/** The noise is a bound, and this share of it is surely reached. */
const leastNoise = 1e-3;

/** Weighted residuals at some parameters, and their derivatives by each. */
export interface Residuals {
  readonly x: Vector;
  readonly r: Vector;
  readonly columns: Matrix;
}

export interface Regression<Sample extends Residuals = Residuals> {
  readonly ranges: readonly Range[];
  /** The length of the error that computing the residuals may make. */
  readonly noise: number;
  /** Below this, the singular value of a combination of unit columns cannot be told from zero. */
  readonly resolution: number;
  /** Throws where the model fails. */
  sample(x: Vector, near?: Sample): Sample;
}

export interface Descent<Sample> {
  readonly sample: Sample;
  readonly isMinimum: boolean;
  /** The last error that kept a point from being evaluated. */
  readonly obstacle: Error | undefined;
}

/** The length of a step is measured by each parameter's own size, or by its effect on the residuals. */
export type Metric = "size" | "effect";

export function leastSquares<Sample extends Residuals>(
  regression: Regression<Sample>,
  start: Sample,
  metric: Metric,
  budget: Budget,
): Descent<Sample> {
  const { ranges, noise } = regression;
  let sample = start;
  let obstacle: Error | undefined;
  let radius: number | undefined;
  let effects = start.columns.map(norm);
  let left = removable(regression, sample);
  const attempt = (x: Vector): Sample | undefined => {
    try {
      return regression.sample(x, sample);
    } catch (error) {
      if (!isTrialFailure(error)) throw error;
      obstacle = error;
      return undefined;
    }
  };
  for (let iteration = 0, idle = 0; iteration < mostIterations; iteration++) {
    const { x, r } = sample;
    if (left <= Math.max(offset.sought * norm(r), leastNoise * noise)) break;
    if (idle >= (left <= noise ? patience.withinNoise : patience.aboveNoise)) break;
    budget.spend("the estimation", left / norm(r));
    const sizes = sizesAt(ranges, x);
    effects = sample.columns.map((column, j) => Math.max(effects[j], norm(column)));
    const scales =
      metric === "size" ? sizes : effects.map((effect, j) => (effect > 0 ? norm(start.r) / effect : sizes[j]));
    radius ??= metric === "size" ? 0.5 : 1;
    const model = linearize(ranges, sample, scales);
    const d = dampedStep(model, radius);
    const next = destination(ranges, x, scales, model, d);
    if (next.every((value, j) => value === x[j])) break;

    let trial = attempt(next);
    const change = combine(scaled(r, 0), model.columns, d);
    const predicted = -2 * dot(r, change) - dot(change, change);
    const blur = noise * (2 * norm(r) + noise);
    const ratioAt = (at: Sample | undefined): number => (at ? (dot(r, r) - dot(at.r, at.r)) / predicted : -Infinity);
    const isBlurred = predicted <= blur;
    if (trial && !isBlurred && ratioAt(trial) < 0.75 && iteration >= plainSteps) {
      const there = linearize(ranges, trial, scales);
      const back = backToValley(there, d);
      const corrected = back && attempt(destination(ranges, trial.x, scales, there, back));
      if (ratioAt(corrected) > ratioAt(trial)) trial = corrected;
    }
    let ratio = ratioAt(trial);
    // Where the sum of squares can no longer tell, the exact derivatives still can.
    if (trial && isBlurred && dot(trial.r, trial.r) <= dot(r, r) + blur) {
      ratio = removable(regression, trial) < left ? 1 : 0;
    }
    if (!(ratio >= 0.25)) radius = norm(d) * (ratio > -1 ? 0.5 : 0.25);
    else if (ratio > 0.75) radius = Math.max(radius, 2 * norm(d));
    const before = left;
    if (trial && ratio > 1e-4) [sample, left] = [trial, removable(regression, trial)];
    idle = isBlurred && left > 0.9 * before ? idle + 1 : 0;
  }
  return { sample, obstacle, isMinimum: isMinimum(regression, sample) };
}

function destination(ranges: readonly Range[], x: Vector, scales: Vector, { below, above }: Linearization, d: Vector) {
  return ranges.map(({ lower, upper }, j) =>
    d[j] <= -below[j] ? lower : d[j] >= above[j] ? upper : clamp(x[j] + d[j] * scales[j], lower, upper),
  );
}

/**
 * A straight step `d` leaves a valley that curves, as that of a rate's factor and its activation energy does. This is
 * the step back down its side, square to `d`; undefined if there is none.
 */
function backToValley(there: Linearization, d: Vector): Vector | undefined {
  const along = scaled(d, 1 / norm(d));
  const effect = combine(scaled(there.r, 0), there.columns, along);
  const columns = there.columns.map((column, j) => plus(column, effect, -along[j]));
  const back = dampedStep({ ...there, columns }, norm(d) / 2);
  return norm(back) > 0 ? back : undefined;
}

/** A parameter's size is its value, but one that is near zero can still pass through it. */
export function sizesAt(ranges: readonly Range[], x: Vector): number[] {
  return ranges.map(({ variable, start }, j) => Math.max(Math.abs(x[j]), (Math.abs(start) || variable.nominal) / 10));
}

function linearize(ranges: readonly Range[], { x, r, columns }: Residuals, scales: Vector): Linearization {
  return {
    r,
    columns: columns.map((column, j) => scaled(column, scales[j])),
    below: ranges.map(({ lower }, j) => (x[j] - lower) / scales[j]),
    above: ranges.map(({ upper }, j) => (upper - x[j]) / scales[j]),
  };
}

/** The part of the residuals that lies in the span of the free parameters' columns (Bates and Watts, 1981). */
function removable({ ranges, resolution }: Regression, sample: Residuals): number {
  const scales = sample.columns.map((column) => 1 / (norm(column) || 1));
  const model = linearize(ranges, sample, scales);
  const modes = singularValues(freeOf(model).map((j) => model.columns[j]));
  return norm(modes.map(({ value, u }) => (value > resolution ? dot(u, sample.r) : 0)));
}

/** Where the columns vanish or all but coincide at a minimum, a linear model promises more than the gradient bears out. */
function isMinimum(regression: Regression, sample: Residuals): boolean {
  const { ranges, noise } = regression;
  const { x, r } = sample;
  if (removable(regression, sample) <= offset.accepted * norm(r) + 10 * noise) return true;
  const model = linearize(ranges, sample, sizesAt(ranges, x));
  return largest(freeOf(model).map((j) => dot(model.columns[j], r))) <= offset.accepted * dot(r, r);
}
