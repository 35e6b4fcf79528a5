/** Sequential quadratic programming in a trust region (Nocedal and Wright, 2006, section 18.5). */
import type { Budget } from "../../nonlinear/budget.ts";
import { dot, identity, largest, type Matrix, norm, plus, scaled, times, type Vector } from "../dense/vectors.ts";
import { lagrangianGradient, updateCurvature } from "./curvature.ts";
import { type Frame, type Point, violationOf } from "./frame.ts";
import { type Step, stepFrom } from "./step.ts";

const mostIterations = 300;
/** In scaled units, a step that is too short to matter. */
const shortest = 1e-10;
/** A scaled step this long means that the objective falls without limit. */
export const farthest = 1e12;
/** The share of the objective that may be the noise of a converged model. */
const noise = 1e-11;
/** Iterations that end the descent if none of them makes headway. */
const patience = 10;

/** Descends from the frame's origin until it can go no further, for whatever reason. The caller judges the end. */
export function descend(frame: Frame, budget: Budget, curvature?: Matrix): Point {
  const descent = new Descent(frame, curvature);
  for (let iteration = 0; iteration < mostIterations; iteration++) if (!descent.advance(budget)) break;
  return descent.point;
}

class Descent {
  point: Point;
  readonly #frame: Frame;
  #B: Matrix;
  #isSized: boolean;
  #radius = 0.5;
  /** The weight of the violation in the merit function. */
  #penalty = 0;
  #idle = 0;
  /** For each wall, how far it was last seen to curve away from its tangent, over the square of the step. */
  readonly #bends: number[] = [];

  constructor(frame: Frame, curvature: Matrix | undefined) {
    this.point = frame.origin;
    this.#frame = frame;
    this.#B = curvature ?? identity(frame.scales.length);
    this.#isSized = curvature !== undefined;
  }

  /** Tries one step, and tells whether another is worth trying. */
  advance(budget: Budget): boolean {
    const { point } = this;
    const step = stepFrom(point, this.#B, this.#radius);
    const [length, violation] = [largest(step.d), violationOf(point)];
    if (length === 0) return false;
    budget.spend("the optimization", Math.max(length, violation));
    this.#weigh(step, violation);
    const predicted = step.gain + this.#penalty * (violation - step.violation);
    const blur = noise * point.size + 10 * Number.EPSILON * this.#penalty;
    const ratioAt = (trial: Point): number =>
      (this.#merit(point) - this.#merit(trial) + blur) / (Math.max(predicted, 0) + blur);

    let trial = this.#try(step.d, point.c);
    if (!trial) return this.#retreat(step);
    if (ratioAt(trial) < 0.75 && violationOf(trial) > step.violation + shortest) {
      // The second-order correction: a good step along a curved constraint would otherwise be refused.
      const bent = plus(trial.c, times(point.A, this.#frame.between(point, trial)), -1);
      const corrected = this.#try(stepFrom(point, this.#B, this.#radius, bent).d, bent);
      if (corrected && ratioAt(corrected) > ratioAt(trial)) trial = corrected;
    }
    const ratio = ratioAt(trial);
    const isAccepted = ratio > 1e-4;
    // A long step that failed says little about the curvature here. A short one may have found a kink.
    if (!step.isElastic && (isAccepted || length < 0.01)) this.#learn(trial, step.multipliers);
    if (isAccepted) this.point = trial;
    if (!(ratio >= 0.1)) this.#radius = length * (ratio > -1 ? 0.5 : 0.25);
    else if (ratio > 0.6) this.#radius = Math.max(this.#radius, 2 * length);

    const isStuck = step.isElastic && violation - step.violation < 1e-6 * violation;
    this.#idle = predicted <= blur || isStuck ? this.#idle + 1 : 0;
    return length > shortest && length < farthest && this.#idle < patience;
  }

  #merit(point: Point): number {
    return point.f + this.#penalty * violationOf(point);
  }

  /** Keeps the penalty above what makes the step one of descent. It may fall again, as in Powell (1978). */
  #weigh({ multipliers, isElastic, gain, violation: left }: Step, violation: number): void {
    const { rows, g } = this.point;
    if (isElastic) {
      const needed = violation > left ? (-2 * gain) / (violation - left) : 0;
      this.#penalty = Math.max(1.5 * this.#penalty, needed, 10 * norm(g), 1e-6);
    } else {
      const needed = 1.5 * norm(multipliers.filter((_, i) => rows[i].kind !== "wall"));
      this.#penalty = Math.max(needed, Math.min((this.#penalty + needed) / 2, 100 * (needed + norm(g))));
    }
  }

  /** Evaluates a step, tilted away from the walls by as much as they are expected to curve into its path. */
  #try(d: Vector, c: Vector): Point | undefined {
    const { point } = this;
    const walls = point.rows.flatMap(({ kind }, i) => (kind === "wall" ? i : []));
    if (walls.length === 0) return this.#frame.move(point, d);
    const narrowed = [...c];
    for (const i of walls) narrowed[i] -= (this.#bends[i] ?? 0) * dot(d, d) + Math.min(shortest / 100, point.c[i]);
    const tilted = stepFrom(point, this.#B, this.#radius, narrowed).d;
    const trial = this.#frame.move(point, tilted);
    for (const i of walls) {
      const shortfall = trial && point.c[i] + dot(point.A[i], tilted) - trial.c[i];
      if (shortfall === undefined) this.#bends[i] = Math.max(4 * (this.#bends[i] ?? 0), 0.1);
      else this.#bends[i] = Math.max(0, (1.5 * shortfall) / (dot(tilted, tilted) + shortest));
    }
    return trial;
  }

  /** After a trial at which the model failed: heeds the bound that it ran into, or else takes a shorter step. */
  #retreat({ d }: Step): boolean {
    const [frame, point] = [this.#frame, this.point];
    if (frame.program.discoverWalls(point.sample, frame.destination(point, d))) {
      const again = frame.move(point, scaled(d, 0));
      if (again) this.point = again;
      return again !== undefined;
    }
    this.#radius = largest(d) / 2;
    return this.#radius > shortest;
  }

  #learn(trial: Point, multipliers: Vector): void {
    const s = this.#frame.between(this.point, trial);
    const y = plus(lagrangianGradient(trial, multipliers), lagrangianGradient(this.point, multipliers), -1);
    // The first step gives the identity its size (Oren and Luenberger, 1974).
    if (!this.#isSized && dot(s, y) > 0) this.#B = this.#B.map((row) => scaled(row, dot(s, y) / dot(s, s)));
    this.#isSized = true;
    this.#B = updateCurvature(this.#B, s, y);
  }
}
