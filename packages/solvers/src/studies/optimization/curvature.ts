/** The Hessian of the Lagrangian: estimated on the way, and measured at the end. */

import { eigenvalues, singularValues } from "../../dense/svd.ts";
import {
  combine,
  dot,
  identity,
  largest,
  type Matrix,
  plus,
  plusOuter,
  scaled,
  times,
  transposed,
  unit,
  type Vector,
  zeros,
} from "../../dense/vectors.ts";
import { range } from "../../sparse/submatrix.ts";
import type { Frame, Point } from "./frame.ts";

/** The scaled step over which exact gradients are differenced. */
const probe = 1e-5;
/** Curvature below this share of the greatest cannot be told from the error of that difference. */
const resolution = 1e-4;
/** Normals that are this near to dependent leave a direction free. */
const rankTolerance = 1e-8;
/** A scaled slope or curvature this small is none. */
const rounding = 1e-12;

export function lagrangianGradient({ g, A }: Point, multipliers: Vector): number[] {
  return combine(g, A.slice(0, multipliers.length), scaled(multipliers, -1));
}

/** The BFGS update for a step s that changed the gradient by y, damped to stay positive definite (Powell, 1978). */
export function updateCurvature(B: Matrix, s: Vector, y: Vector): Matrix {
  const Bs = times(B, s);
  const [expected, seen] = [dot(s, Bs), dot(s, y)];
  if (!(expected > 0)) return B;
  const share = seen >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - seen);
  const r = plus(scaled(y, share), Bs, 1 - share);
  const updated = plusOuter(plusOuter(B, Bs, -1 / expected), r, 1 / dot(s, r));
  return updated.every((row, j) => row[j] > 0 && row.every(Number.isFinite)) ? updated : B;
}

export interface Curvature {
  /** Positive definite, and of the true size along the constraints. */
  readonly B: Matrix;
  /** The Hessian's diagonal, for the variables that are free to move. */
  readonly bends: Vector;
  /** A direction along the constraints in which the objective curves down, if there is one. */
  readonly downhill: Vector | undefined;
  /** The variables that are free to move, and in which the objective has neither slope nor curvature. */
  readonly idle: readonly number[];
}

/** Measures the curvature at the frame's origin, in the directions that some normals leave free. */
export function measureCurvature(frame: Frame, multipliers: Vector, normals: Matrix): Curvature {
  const point = frame.origin;
  const n = point.g.length;
  const free = singularValues(transposed(normals, n)).flatMap(({ value, v }) => (value <= rankTolerance ? [v] : []));
  const here = lagrangianGradient(point, multipliers);
  const H = point.g.map((_, j) => {
    if (free.every((z) => Math.abs(z[j]) <= rankTolerance)) return zeros(n);
    for (const h of point.above[j] >= point.below[j] ? [probe, -probe] : [-probe, probe]) {
      const there = (h > 0 ? point.above : point.below)[j] >= probe && frame.move(point, unit(n, j, h));
      if (there) return scaled(plus(lagrangianGradient(there, multipliers), here, -1), 1 / h);
    }
    return zeros(n);
  });
  const images = free.map((z) => times(H, z));
  const reduced = free.map((a, i) => free.map((b, k) => (dot(a, images[k]) + dot(b, images[i])) / 2));
  const modes = eigenvalues(reduced).map(({ value, v }) => ({ value, direction: combine(zeros(n), free, v) }));

  const greatest = largest(modes.map(({ value }) => value)) || 1;
  let B: Matrix = identity(n).map((row) => scaled(row, greatest));
  for (const { value, direction } of modes) {
    B = plusOuter(B, direction, Math.max(Math.abs(value), 1e-12 * greatest) - greatest);
  }
  const lowest = modes.at(-1);
  const effectOf = (j: number): number => largest([point.g[j], ...H[j]]) / Math.max(point.size, 1);
  const isIdle = (j: number): boolean => largest([effectOf(j), ...normals.map((row) => row[j])]) <= rounding;
  return {
    B,
    bends: H.map((row, j) => row[j]),
    downhill: lowest && lowest.value < -resolution * greatest ? lowest.direction : undefined,
    idle: range(n).filter(isIdle),
  };
}
