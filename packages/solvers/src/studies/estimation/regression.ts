/** Tables and their predictions as one weighted regression, and the searches that are made on it. */

import { clamp, norm, type Vector } from "../../dense/vectors.ts";
import { ConvergenceError } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { Range } from "../arguments.ts";
import { startsOf } from "../starts.ts";
import { isTrialFailure, showValues } from "../trial.ts";
import type { Table } from "./experiments.ts";
import { type Descent, leastSquares, type Metric, type Regression, type Residuals } from "./least-squares.ts";
import type { Prediction, Predictor } from "./predictor.ts";
import { uncertaintyOf } from "./uncertainty.ts";

const mostStarts = 8;
/** The shares of the start that are tried, for constants that were guessed as 1 in SI and are far smaller. */
const shrinkages = [1e-2, 1e-4, 1e-6, 1e-8];
/** The least singular value that is believed, whatever the accuracy: a variance is then 1e16 times inflated. */
const leastResolution = 1e-8;

export interface Sample extends Residuals {
  /** One for each table. */
  readonly predictions: readonly Prediction[];
}

/** `accuracy` is the relative error of a prediction. */
export function regressionOf(
  ranges: readonly Range[],
  tables: readonly Table[],
  predictors: readonly Predictor[],
  accuracy: number,
): Regression<Sample> {
  const observations = tables.flatMap((table) => table.observations.map((one) => ({ ...one, table })));
  const weights = observations.map(({ deviation = 1 }) => 1 / deviation);
  return {
    ranges,
    noise: accuracy * norm(observations.map(({ value }, i) => value * weights[i])),
    resolution: Math.max(leastResolution, 10 * accuracy),
    sample(x: Vector, near?: Sample): Sample {
      const predictions = predictors.map((predict, k) => predict(x, near?.predictions[k]));
      const values = predictions.flatMap((prediction) => prediction.values);
      const gradients = predictions.flatMap((prediction) => prediction.gradients);
      const fault = values.findIndex((value, i) => !Number.isFinite(value ** 2 + norm(gradients[i])));
      if (fault >= 0) {
        const { row, table, name } = observations[fault];
        throw new ConvergenceError(
          `Row ${table.rowNumbers[row]} of ${table.name}: ${name} has no finite value or slope.`,
        );
      }
      return {
        x,
        predictions,
        r: values.map((value, i) => (value - observations[i].value) * weights[i]),
        columns: x.map((_, j) => gradients.map((gradient, i) => gradient[j] * weights[i])),
      };
    },
  };
}

/**
 * A minimum of the sum of squares. A descent can strand on a plateau where some parameter has lost its effect, as
 * when an exponential has died away. One that ends so is made again from smaller values, and then in another metric.
 * The lowest is kept.
 */
export function regress(regression: Regression<Sample>, budget: Budget): Sample {
  const variables = regression.ranges.map(({ variable }) => variable);
  const start = firstSample(regression);
  const descents: Descent<Sample>[] = [];
  const settles = (from: Sample, metric: Metric): boolean => {
    const descent = leastSquares(regression, from, metric, budget);
    const { inert, confounded, lost } = uncertaintyOf(regression, descent.sample, false);
    const isLowest = descents.every(({ sample }) => norm(descent.sample.r) < norm(sample.r));
    descents.push(descent);
    return isLowest && descent.isMinimum && inert.length + confounded.length + lost.length === 0;
  };
  if (!settles(start, "size")) {
    const smaller = shrunk(regression, start);
    if (smaller === start || !settles(smaller, "size")) settles(start, "effect");
  }
  const lowest = Math.min(...descents.map(({ sample }) => norm(sample.r)));
  const asLow = descents.filter(({ sample }) => norm(sample.r) <= lowest * (1 + 1e-6) + 10 * regression.noise);
  const found = asLow.find(({ isMinimum }) => isMinimum);
  if (found) return found.sample;

  const [{ sample, obstacle }] = asLow;
  const headline = `The fit stopped at ${showValues(variables, sample.x)}, which is not a minimum.`;
  const advice = obstacle ? `Bound the parameters away from this failure:\n${obstacle.message}` : "Try another start.";
  throw new ConvergenceError(`${headline} ${advice}`, { ...(obstacle as object), cause: obstacle });
}

/** The best fit among the start and some fractions of it. */
function shrunk(regression: Regression<Sample>, start: Sample): Sample {
  let best = start;
  try {
    for (const share of shrinkages) {
      const x = regression.ranges.map(({ lower, upper }, j) => clamp(share * start.x[j], lower, upper));
      const sample = regression.sample(x, best);
      if (norm(sample.r) < norm(best.r)) best = sample;
    }
  } catch (error) {
    if (!isTrialFailure(error)) throw error;
  }
  return best;
}

function firstSample(regression: Regression<Sample>): Sample {
  const starts = startsOf(regression.ranges, mostStarts);
  let cause: Error | undefined;
  for (const start of starts) {
    try {
      return regression.sample(start);
    } catch (error) {
      if (!isTrialFailure(error)) throw error;
      cause ??= error;
    }
  }
  const variables = regression.ranges.map(({ variable }) => variable);
  const headline = `The fit cannot start at ${showValues(variables, starts[0])}, nor at ${mostStarts - 1} other points.`;
  throw new ConvergenceError(`${headline}\n${cause?.message}`, { ...(cause as object), cause });
}
