/** The linearised statistics of a fit. */

import { singularValues } from "../../dense/svd.ts";
import { diagonal, dot, type Matrix, norm, plusOuter, scaled, type Vector, zeros } from "../../dense/vectors.ts";
import { range } from "../../sparse/submatrix.ts";
import { type Regression, type Residuals, sizesAt } from "./least-squares.ts";

/** A parameter takes part in a combination that the data cannot see if its share of it is more than this. */
const leastShare = 1e-4;
/** A parameter is lost in the scatter if its standard error is this many times its size. */
const lostInScatter = 10;

export interface Uncertainty {
  readonly degreesOfFreedom: number;
  /** Infinite where the data say nothing. */
  readonly standardErrors: Vector;
  readonly correlations: Matrix;
  /** The parameters that do not move the predictions, that move them only together, and that move them too little. */
  readonly inert: readonly number[];
  readonly confounded: readonly number[];
  readonly lost: readonly number[];
}

/** The covariance is s² (JᵀJ)⁺, where s² is the sum of squares per degree of freedom, or 1 if the errors are known. */
export function uncertaintyOf(
  regression: Regression,
  { x, r, columns }: Residuals,
  areErrorsKnown: boolean,
): Uncertainty {
  const { ranges, noise, resolution } = regression;
  const all = range(x.length);
  const sizes = ranges.map(({ variable }, j) => Math.max(Math.abs(x[j]), variable.nominal, sizesAt(ranges, x)[j]));
  const lengths = columns.map(norm);
  const inert = all.filter((j) => lengths[j] * sizes[j] <= noise * resolution);
  const modes = singularValues(columns.map((column, j) => scaled(column, inert.includes(j) ? 0 : 1 / lengths[j])));
  const seen = modes.filter(({ value }) => value > resolution);
  const unseen = modes.slice(seen.length);
  const isHidden = all.map((j) => norm(unseen.map(({ v }) => v[j])) > leastShare);

  const none: Matrix = diagonal(zeros(x.length));
  const spread = seen.reduce((total, { value, v }) => plusOuter(total, v, 1 / value ** 2), none);
  const drift = unseen.reduce((total, { v }) => plusOuter(total, v, 1), none);
  const degreesOfFreedom = r.length - seen.length;
  const variance = areErrorsKnown ? 1 : degreesOfFreedom > 0 ? dot(r, r) / degreesOfFreedom : Infinity;
  const standardErrors = all.map((j) => (isHidden[j] ? Infinity : Math.sqrt(variance * spread[j][j]) / lengths[j]));
  const correlationOf = (i: number, j: number): number => {
    if (i === j) return 1;
    if (isHidden[i] !== isHidden[j]) return 0;
    const C = isHidden[i] ? drift : spread;
    return Math.max(-1, Math.min(C[i][j] / Math.sqrt(C[i][i] * C[j][j]), 1));
  };
  return {
    degreesOfFreedom,
    standardErrors,
    correlations: all.map((i) => all.map((j) => correlationOf(i, j))),
    inert,
    confounded: all.filter((j) => isHidden[j] && !inert.includes(j)),
    lost: all.filter((j) => !isHidden[j] && variance < Infinity && standardErrors[j] > lostInScatter * sizes[j]),
  };
}
