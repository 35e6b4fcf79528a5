/** The subproblem of least squares in a trust region, with bounds. */

import { type Singular, singularValues } from "../../dense/svd.ts";
import { combine, dot, type Matrix, norm, plus, scaled, type Vector, zeros } from "../../dense/vectors.ts";
import { range } from "../../sparse/submatrix.ts";

/** A direction whose singular value is below this share of the largest is rounding, and no step takes it. */
const rankTolerance = 1e-14;

/** r + J d, with J by its columns, for a step d of at most `below` down and `above` up. */
export interface Linearization {
  readonly columns: Matrix;
  readonly r: Vector;
  readonly below: Vector;
  readonly above: Vector;
}

/**
 * The least |r + J d| with |d| within a radius. A step that meets a bound stops there, holds that variable, and
 * goes on with the others, so each leg lowers the sum.
 */
export function dampedStep({ columns, r, below, above }: Linearization, radius: number): Vector {
  let d = zeros(columns.length);
  let free = freeOf({ columns, r, below, above });
  for (let legs = free.length; legs > 0; legs--) {
    const held = d.map((value, j) => (free.includes(j) ? 0 : value));
    const room = Math.sqrt(Math.max(radius ** 2 - dot(held, held), 0));
    const best = withinRadius(singularValues(free.map((j) => columns[j])), combine(r, columns, held), room);
    const leg = d.map((value, j) => (free.includes(j) ? best[free.indexOf(j)] - value : 0));
    const limits = leg.map((move, j) => (move === 0 ? Infinity : ((move < 0 ? -below[j] : above[j]) - d[j]) / move));
    const share = Math.max(Math.min(1, ...limits), 0);
    d = plus(d, leg, share);
    if (share === 1) break;
    const blocked = limits.indexOf(Math.min(...limits));
    d[blocked] = leg[blocked] < 0 ? -below[blocked] : above[blocked];
    free = free.filter((j) => j !== blocked);
  }
  return d;
}

/** The variables that no bound holds against the gradient. */
export function freeOf({ columns, r, below, above }: Linearization): number[] {
  return range(columns.length).filter((j) => (dot(columns[j], r) > 0 ? below : above)[j] > 0);
}

/** The Levenberg-Marquardt step. Its damping comes from Newton's method on 1 / |d|, which is all but linear (Moré, 1978). */
function withinRadius(modes: readonly Singular[], r: Vector, radius: number): Vector {
  const kept = radius > 0 ? modes.filter(({ value }) => value > rankTolerance * modes[0].value) : [];
  const pulls = kept.map(({ value, u }) => -value * dot(u, r));
  let parts: Vector = [];
  for (let damping = 0, iteration = 0; iteration < 50; iteration++) {
    const stiffness = kept.map(({ value }) => value ** 2 + damping);
    parts = pulls.map((pull, k) => pull / stiffness[k]);
    const length = norm(parts);
    if (length <= 1.001 * radius) break;
    const softness = parts.reduce((total, part, k) => total + (part / length) ** 2 / stiffness[k], 0);
    damping += (length / radius - 1) / softness;
  }
  const directions = kept.map(({ v }) => v);
  return combine(zeros(modes.length), directions, scaled(parts, Math.min(1, radius / norm(parts) || 1)));
}
