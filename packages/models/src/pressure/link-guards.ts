/** What a link cannot do in a network. */
import { Expr, type Link, q, type UnitModel } from "@nomata/core";
import { pressureTolerance } from "../parts/conditions.ts";
import { rounded, showPressure } from "../parts/show.ts";
import { driveOf } from "./throat.ts";

/** A smaller flow than this through a link is the solver's rounding. */
export const negligibleFlow = q(1e-8, "kg/s");

/** For a link that holds a pressure, and so has no law for a flow the other way. It applies where `when` is above zero. */
export function refuseReverseFlow(model: UnitModel, { massFlow }: Link, held: string, when: Expr = Expr.of(1)): void {
  model.refuse((value) => {
    const backward = -value(massFlow).si;
    return (
      value(when).si > 0 &&
      backward > negligibleFlow.si &&
      `to hold its ${held}, it would pass ${rounded(backward)} kg/s backwards.`
    );
  });
}

/** For a link that holds its second node at `P`, and does no work. The static head counts for or against it. */
export function refusePumping(model: UnitModel, link: Link, P: Expr<"pressure">): void {
  const { drop } = driveOf(link, true);
  model.refuse(
    (value) =>
      value(link.massFlow).si > negligibleFlow.si &&
      value(drop).si < -pressureTolerance * value(P).si &&
      `it cannot hold ${showPressure(value(P), P)}, since only ${showPressure(value(P).add(value(drop)), P)} reaches it.`,
  );
}
