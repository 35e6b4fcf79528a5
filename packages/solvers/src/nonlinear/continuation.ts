import type { Budget } from "./budget.ts";
import { allFinite, type Iterate } from "./iterate.ts";

const mostSteps = 60;
const mostCorrections = 4;
/** Lengths along the path, in the variables' own scales. */
const stride = { first: 0.1, least: 1e-4, most: 0.6 };
/** A correction this small beside the stride is back on the path. */
const closeness = 0.02;

interface PathPoint {
  readonly x: Float64Array;
  readonly level: number;
}

/**
 * Follows the path r(x) = level * r(x₀) from `at.x` = x₀, by its arc length (Keller, 1977), so that it passes the
 * turning points at which descent stops. `direction` is the sign of the level's first change. Returns whether it
 * reached level 0, near which it then leaves `at.x`.
 */
export function followPath(at: Iterate, budget: Budget, direction: 1 | -1): boolean {
  const { x, scales, step, system } = at;
  if (!at.linearize()) return false;
  const first = at.residuals.slice();
  /** dx / d level, at the point last linearised. */
  const slope = new Float64Array(x.length);
  const updateSlope = (): boolean => {
    if (!allFinite(at.jacobian) || !at.lu.factor(at.jacobian, scales)) return false;
    slope.set(first);
    at.lu.solve(slope);
    return allFinite(slope);
  };
  const inner = (a: PathPoint, b: PathPoint, level: number): number =>
    a.x.reduce((total, value, j) => total + (value * b.x[j]) / scales[j] ** 2, 0) +
    (a.level * b.level) / Math.max(1, level ** 2);

  /** Steps along the tangent, and comes back to the path at right angles to it. Gives the level there. */
  function advance(from: PathPoint, tangent: PathPoint, length: number): number | undefined {
    let level = from.level + length * tangent.level;
    for (let j = 0; j < x.length; j++) x[j] = from.x[j] + length * tangent.x[j];
    for (let correction = 0; correction < mostCorrections; correction++) {
      if (x.some((value, j) => value < system.lower[j] || value > system.upper[j])) return undefined;
      if (!at.linearize() || !updateSlope()) return undefined;
      budget.spend(system.name, at.error);
      for (let i = 0; i < x.length; i++) step[i] = level * first[i] - at.residuals[i];
      at.lu.solve(step);
      const shift = -inner(tangent, { x: step, level: 0 }, level) / inner(tangent, { x: slope, level: 1 }, level);
      for (let j = 0; j < x.length; j++) step[j] += shift * slope[j];
      const size = Math.sqrt(inner({ x: step, level: shift }, { x: step, level: shift }, level));
      if (size <= closeness * length) return level;
      if (!(size < length)) return undefined;
      for (let j = 0; j < x.length; j++) x[j] += step[j];
      level += shift;
    }
    return undefined;
  }

  function tangentAt(level: number, previous?: PathPoint): PathPoint {
    const along = { x: slope, level: 1 };
    const sign = previous ? Math.sign(inner(along, previous, level)) : direction;
    const scale = sign / Math.sqrt(inner(along, along, level));
    return { x: slope.map((value) => value * scale), level: scale };
  }

  if (!updateSlope()) return false;
  let point: PathPoint = { x: x.slice(), level: 1 };
  let tangent = tangentAt(1);
  for (let count = 0, length = stride.first; count < mostSteps && length >= stride.least; count++) {
    const level = advance(point, tangent, length);
    if (level === undefined) {
      length /= 3;
      continue;
    }
    if (level <= 0) {
      const overshoot = level / (level - point.level);
      for (let j = 0; j < x.length; j++) x[j] += overshoot * (point.x[j] - x[j]);
      return true;
    }
    point = { x: x.slice(), level };
    tangent = tangentAt(level, tangent);
    length = Math.min(1.6 * length, stride.most);
  }
  return false;
}
