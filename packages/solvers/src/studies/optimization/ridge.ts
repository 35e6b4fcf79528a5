/**
 * Descent along a kink, where a trust region shrinks to nothing. With a line search that steps across the kink each
 * time, the BFGS update learns it as a direction of great curvature (Lewis and Overton, 2013).
 */

import { dot, identity, largest, type Matrix, norm, plus, scaled, times, type Vector } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { lagrangianGradient, updateCurvature } from "./curvature.ts";
import { type Frame, type Point, violationOf, violations } from "./frame.ts";
import { patience, shortest } from "./sqp.ts";
import { meritOf, penaltyFor, stepFrom } from "./step.ts";

const mostIterations = 300;
const mostHalvings = 40;
/** On the kink itself no gradient leads down, so the descent starts this far from it, in scaled units. */
const clearance = 1e-3;
/** Wolfe's weak conditions: the share of the first slope that a step must gain, and the share that may be left. */
const wolfe = { gained: 1e-4, left: 0.5 };

/** The end is the origin of the frame that is returned. */
export function followRidge(frame: Frame, budget: Budget): Frame {
  const { origin } = frame;
  let point = frame.move(origin, scaled(origin.g, -clearance / (largest(origin.g) || 1))) ?? origin;
  let B: Matrix = identity(point.g.length);
  let penalty = 0;
  for (let iteration = 0, idle = 0; iteration < mostIterations && idle < patience; iteration++) {
    const step = stepFrom(point, B, 1);
    if (!step) break;
    const { d, multipliers } = step;
    budget.spend("the optimization", Math.max(largest(d), violationOf(point)));
    penalty = Math.max(penalty, penaltyFor(point, multipliers));
    const next = searchLine(frame, point, d, penalty);
    if (!next) break;
    const y = plus(lagrangianGradient(next, multipliers), lagrangianGradient(point, multipliers), -1);
    const s = frame.between(point, next);
    B = updateCurvature(B, s, y);
    idle = largest(s) < shortest ? idle + 1 : 0;
    point = next;
  }
  const { sample } = meritOf(point, penalty) < meritOf(origin, penalty) ? point : origin;
  return frame.about(sample);
}

function searchLine(frame: Frame, from: Point, d: Vector, penalty: number): Point | undefined {
  const slopeAt = ({ g, A, c, rows }: Point): number => {
    const left = violations(rows, c);
    return dot(g, d) + (penalty * dot(left, times(A, d))) / (norm(left) || 1);
  };
  const slope = dot(from.g, d) - penalty * violationOf(from);
  let best: Point | undefined;
  for (let [low, high, share, count] = [0, 1, 1, 0]; count < mostHalvings && low < high && slope < 0; count++) {
    const trial = frame.move(from, scaled(d, share));
    if (trial && meritOf(trial, penalty) < meritOf(from, penalty) + wolfe.gained * share * slope) {
      if (slopeAt(trial) >= wolfe.left * slope) return trial;
      [best, low] = [trial, share];
    } else high = share;
    share = (low + high) / 2;
  }
  return best;
}
