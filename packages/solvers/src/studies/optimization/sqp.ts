/** Sequential quadratic programming in a trust region (Nocedal and Wright, 2006, section 18.5). */

import { dot, identity, largest, type Matrix, norm, plus, scaled, times, type Vector } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { lagrangianGradient, updateCurvature } from "./curvature.ts";
import { type Frame, type Point, violationOf } from "./frame.ts";
import { Restoration } from "./restoration.ts";
import { meritOf, penaltyFor, type Step, stepFrom } from "./step.ts";

const mostIterations = 400;
/** In scaled units, a step that is too short to matter. */
export const shortest = 1e-10;
/** A variable that moves by this many times its size shows that the objective falls without limit. */
export const farthest = 1e15;
/** The share of the objective that may be the noise of a converged model. */
const noise = 1e-11;
/** Iterations that end the descent if none of them makes headway. */
export const patience = 10;
/** So many short steps that fail show a zigzag along a kink. */
const stumbles = { most: 25, length: 0.01 };
/** The least share of its predicted gain for which a step is kept. */
const leastRatio = 1e-4;

/**
 * Descends from the frame's origin until it can go no further, for whatever reason: the caller judges the end, which
 * is the origin of the frame that is returned.
 */
export function descend(start: Frame, budget: Budget, curvature?: Matrix): Frame {
  let descent = new Descent(start, curvature);
  for (let iteration = 0; iteration < mostIterations && descent.advance(budget); iteration++) {
    if (largest(start.between(start.origin, descent.point)) >= farthest) break;
    if (descent.frame.isOutgrownBy(descent.point)) descent = descent.reframed();
  }
  return descent.frame.about(descent.point.sample);
}

/** Finds a step for some margins in place of the point's own. */
type Subproblem = (c: Vector) => Vector | undefined;

class Descent {
  point: Point;
  readonly frame: Frame;
  readonly #restoration: Restoration;
  #B: Matrix;
  #isSized: boolean;
  #radius = 0.5;
  /** The weight of the violation in the merit function. */
  #penalty = 0;
  #idle = 0;
  #stumbles = 0;
  /** For each wall, how far it was last seen to curve away from its tangent, over the square of the step. */
  readonly #bends: number[] = [];

  constructor(frame: Frame, curvature?: Matrix) {
    this.point = frame.origin;
    this.frame = frame;
    this.#restoration = new Restoration(frame.scales.length);
    this.#B = curvature ?? identity(frame.scales.length);
    this.#isSized = curvature !== undefined;
  }

  /** The same descent in units that suit its point, with the curvature that it has learnt. */
  reframed(): Descent {
    const frame = this.frame.about(this.point.sample);
    if (!this.#isSized) return new Descent(frame);
    const ratios = frame.scales.map((scale, j) => scale / this.frame.scales[j]);
    const factor = this.frame.objectiveScale / frame.objectiveScale;
    const B = this.#B.map((row, i) => row.map((entry, j) => factor * entry * ratios[i] * ratios[j]));
    return new Descent(frame, B);
  }

  /** Tries one step, and tells whether another is worth trying. */
  advance(budget: Budget): boolean {
    const step = stepFrom(this.point, this.#B, this.#radius);
    const d = step?.d ?? this.#restoration.step(this.point, this.#radius);
    if (largest(d) === 0) return false;
    budget.spend("the optimization", Math.max(largest(d), violationOf(this.point)));
    return step ? this.#improve(step) : this.#restore(d);
  }

  #improve({ d, multipliers, gain }: Step): boolean {
    const { point, frame } = this;
    const subproblem: Subproblem = (c) => stepFrom(point, this.#B, this.#radius, c)?.d;
    // The penalty may fall again (Powell, 1978).
    const needed = penaltyFor(point, multipliers);
    this.#penalty = Math.max(needed, Math.min((this.#penalty + needed) / 2, 100 * (needed + norm(point.g))));
    const predicted = Math.max(gain + this.#penalty * violationOf(point), 0);
    const blur = noise * point.size + 10 * Number.EPSILON * this.#penalty;
    const merit = (at: Point): number => meritOf(at, this.#penalty);
    const ratioAt = (trial: Point): number => (merit(point) - merit(trial) + blur) / (predicted + blur);

    let trial = this.#try(d, point.c, subproblem);
    if (!trial) return this.#retreat(d);
    if (ratioAt(trial) < 0.75 && violationOf(trial) > shortest) {
      // The second-order correction: a good step along a curved constraint would otherwise be refused.
      const bent = plus(trial.c, times(point.A, frame.between(point, trial)), -1);
      const correction = subproblem(bent);
      const corrected = correction && this.#try(correction, bent, subproblem);
      if (corrected && ratioAt(corrected) > ratioAt(trial)) trial = corrected;
    }
    // A long step that failed says little about the curvature here. A short one may have found a kink.
    if (ratioAt(trial) > (largest(d) < 0.01 ? -1000 : leastRatio)) this.#learn(trial, multipliers);
    return this.#judge(trial, largest(d), ratioAt(trial), predicted <= blur);
  }

  #restore(d: Vector): boolean {
    const { point } = this;
    const violation = violationOf(point);
    const predicted = violation - this.#restoration.predict(point, d);
    const trial = this.#try(d, point.c, (c) => this.#restoration.step(point, this.#radius, c));
    if (!trial) return this.#retreat(d);
    const ratio = predicted > 0 ? (violation - violationOf(trial)) / predicted : 0;
    this.#restoration.learn(point, trial, this.frame.between(point, trial));
    return this.#judge(trial, largest(d), ratio, predicted < 1e-6 * violation);
  }

  #judge(trial: Point, length: number, ratio: number, isIdle: boolean): boolean {
    if (ratio > leastRatio) this.point = trial;
    if (!(ratio >= 0.1)) this.#radius = length * (ratio > -1 ? 0.5 : 0.25);
    else if (ratio > 0.6) this.#radius = Math.max(this.#radius, 2 * length);
    this.#idle = isIdle ? this.#idle + 1 : 0;
    this.#stumbles = length > stumbles.length ? 0 : this.#stumbles + (ratio >= 0.1 ? 0 : 1);
    return length > shortest && this.#idle < patience && this.#stumbles < stumbles.most;
  }

  /** Evaluates a step, tilted away from the walls by as much as they are expected to curve into its path. */
  #try(d: Vector, c: Vector, subproblem: Subproblem): Point | undefined {
    const { point } = this;
    const walls = point.rows.flatMap(({ kind }, i) => (kind === "wall" ? i : []));
    if (walls.length === 0) return this.frame.move(point, d);
    const narrowed = [...c];
    for (const i of walls) narrowed[i] -= (this.#bends[i] ?? 0) * dot(d, d) + Math.min(shortest / 100, point.c[i]);
    const tilted = subproblem(narrowed) ?? d;
    const trial = this.frame.move(point, tilted);
    for (const i of walls) {
      const shortfall = trial && point.c[i] + dot(point.A[i], tilted) - trial.c[i];
      if (shortfall === undefined) this.#bends[i] = Math.max(4 * (this.#bends[i] ?? 0), 0.1);
      else this.#bends[i] = Math.max(0, (1.5 * shortfall) / (dot(tilted, tilted) + shortest));
    }
    return trial;
  }

  /** After a trial at which the model failed: heeds the bound that it ran into, or else takes a shorter step. */
  #retreat(d: Vector): boolean {
    const { frame, point } = this;
    if (frame.program.discoverWalls(point.sample, frame.destination(point, d))) {
      const again = frame.move(point, scaled(d, 0));
      if (again) this.point = again;
      return again !== undefined;
    }
    this.#radius = largest(d) / 2;
    return this.#radius > shortest;
  }

  #learn(trial: Point, multipliers: Vector): void {
    const s = this.frame.between(this.point, trial);
    const y = plus(lagrangianGradient(trial, multipliers), lagrangianGradient(this.point, multipliers), -1);
    // The first step gives B its size. Later ones may shrink it, which BFGS is slow to do (Al-Baali, 1998).
    const seen = dot(s, y) / dot(s, times(this.#B, s));
    const factor = !(seen > 0) ? 1 : !this.#isSized ? seen : seen < 0.5 ? Math.max(seen, 0.2) : 1;
    this.#B = this.#B.map((row) => scaled(row, factor));
    this.#isSized = true;
    this.#B = updateCurvature(this.#B, s, y);
  }
}
