/** One search from one start: it descends, and then checks where it is by means that owe nothing to the descent. */

import { dot, largest, type Matrix, scaled, type Vector } from "../../dense/vectors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { measureCurvature } from "./curvature.ts";
import { Frame, type Point, violationOf } from "./frame.ts";
import { resizeForObjective, resizeForViolation } from "./resize.ts";
import { followRidge } from "./ridge.ts";
import { descend, farthest } from "./sqp.ts";
import { probeKink, type Stationarity, stationarityAt } from "./stationarity.ts";
import { feasibilityTolerance, stepFrom } from "./step.ts";

/** The scaled length of Newton's step to the true optimum: what is sought, and what will do after a second descent. */
const distance = { sought: 1e-9, accepted: 1e-7 };
/** Where the objective is too flat for that, the share of it that may be left to gain. */
const gainTolerance = 1e-10;
/** A descent that moves less than this, in scaled units, is not worth repeating. */
const leastMove = 1e-5;
const mostDescents = 8;
const mostSaddles = 4;
const mostResizes = 6;

/** Where a search ended: at the origin of `frame`. */
export type Ending = { readonly frame: Frame; readonly obstacle?: Error | undefined } & (
  | {
      readonly kind: "optimum";
      readonly stationarity: Stationarity;
      readonly isKink: boolean;
      /** The variables that have no effect there. */
      readonly idle: readonly number[];
    }
  | { readonly kind: "infeasible" | "unbounded" | "stalled" }
);

export function searchFrom(start: Frame, budget: Budget, saddles = mostSaddles): Ending {
  let ending = searchIn(start, budget, saddles, true);
  for (let count = 1; ending instanceof Frame; count++) ending = searchIn(ending, budget, saddles, count < mostResizes);
  return ending;
}

/** Gives an ending, or else a frame with truer scales in which to go on. */
function searchIn(first: Frame, budget: Budget, saddles: number, mayResize: boolean): Ending | Frame {
  let frame = first;
  let B: Matrix | undefined;
  let isOnRidge = false;
  let obstacle: Error | undefined;
  for (let count = 1; count <= mostDescents; count++) {
    const before = frame;
    before.obstacle = undefined;
    frame = descend(isOnRidge ? followRidge(before, budget) : before, budget, B);
    isOnRidge = false;
    obstacle = frame.obstacle;
    B = undefined;
    const point = frame.origin;
    const hasMoved = count === 1 || largest(frame.between(before.origin, point)) > leastMove;
    const isFar = largest(first.between(first.origin, point)) >= farthest;
    if (violationOf(point) > feasibilityTolerance) {
      if ((hasMoved || violationOf(point) < violationOf(before.origin) / 2) && !isFar) continue;
      const resized = mayResize && !isFar && resizeForViolation(frame);
      if (resized) return resized;
      break;
    }
    if (isFar) return { kind: "unbounded", frame };

    const stationarity = stationarityAt(point);
    const curvature = measureCurvature(frame, stationarity.multipliers, stationarity.normals);
    const resized = mayResize && resizeForObjective(frame, stationarity.multipliers, curvature.bends);
    if (resized) return resized;
    const { d, gain } = stepFrom(point, curvature.B, 1) ?? { d: [Infinity], gain: Infinity };
    const isClose = largest(d) <= distance.accepted || gain <= gainTolerance * point.size;
    if (largest(d) <= distance.sought || (count > 1 && isClose)) {
      const lower =
        curvature.downhill && saddles > 0 && leaveSaddle(frame, stationarity, curvature.downhill, budget, saddles - 1);
      return lower || { kind: "optimum", frame, stationarity, isKink: false, idle: curvature.idle };
    }
    B = curvature.B;
    if (count === 1) continue;

    const kink = probeKink(frame);
    if (kink.isBalanced) return { kind: "optimum", frame, stationarity: kink, isKink: true, idle: [] };
    if (!hasMoved && (obstacle || count % 2 === 1)) break;
    if (count % 2 === 0) [B, isOnRidge] = [undefined, true];
  }
  return { kind: violationOf(frame.origin) > feasibilityTolerance ? "infeasible" : "stalled", frame, obstacle };
}

/** Searches again from each side of a point at which the objective curves down, and keeps what is lower. */
function leaveSaddle(
  frame: Frame,
  { multipliers }: Stationarity,
  downhill: Vector,
  budget: Budget,
  saddles: number,
): Ending | undefined {
  const { sample, size } = frame.origin;
  const lagrangian = ({ f, c }: Point): number => f - dot(multipliers, c);
  // A kink within the probe's reach looks like curvature too, but has no lower ground beside it.
  const lowerAt = (length: number): Point | undefined => {
    const point = frame.move(frame.origin, scaled(downhill, length));
    return point && lagrangian(point) < lagrangian(frame.origin) ? point : undefined;
  };
  for (const length of [0.05, -0.05]) {
    const aside = lowerAt(length) ?? lowerAt(length / 20);
    const ending = aside && searchFrom(frame.about(aside.sample), budget, saddles);
    if (!ending || ending.kind === "infeasible") continue;
    if (sample.f - ending.frame.origin.sample.f > gainTolerance * size * frame.objectiveScale) return ending;
  }
  return undefined;
}
