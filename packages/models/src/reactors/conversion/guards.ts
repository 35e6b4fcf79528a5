/** Where a ConversionReactor cannot do what it is asked, or does nothing. */
import type { Expr, UnitModel } from "@nomata/core";
import type { MolarStream } from "../../parts/conditions.ts";
import type { Flow } from "../../parts/holdup.ts";
import { inPercent, rounded, showTemperature } from "../../parts/show.ts";
import { type Reaction, sumTolerance } from "./reactions.ts";

/** In series, a later reaction could make up for a reactant that an earlier one overdraws, and hide that. */
export function refuseOverdraft(model: UnitModel, inlet: MolarStream, r: number, left: Flow["flows"]): void {
  model.refuse((value) => {
    const short = inlet.fluid.components.find((c) => value(left[c]).si < -sumTolerance * value(inlet.flow).si);
    return short !== undefined && `its reactions[${r}] takes more ${short} than there is.`;
  });
}

export function refuseImpossibleConversion(
  model: UnitModel,
  inlet: MolarStream,
  r: number,
  conversion: Expr<"dimensionless">,
  T: Expr<"temperature">,
): void {
  model.refuse((value) => {
    const X = value(conversion).si;
    return (
      value(inlet.flow).si > 0 &&
      !(X >= -sumTolerance && X <= 1 + sumTolerance) &&
      `its reactions[${r}] has a conversion of ${rounded(X)} at ${showTemperature(value(T))}, which is not between 0 and 1.`
    );
  });
}

export function warnOfLimit(model: UnitModel, r: number, wanted: Expr<"molar flow">, extent: Expr<"molar flow">): void {
  model.warn("limited-conversion", (value) => {
    const reached = value(extent).si / value(wanted).si;
    return (
      reached < 1 - sumTolerance &&
      `Its reactions[${r}] runs out of a reactant, and reaches ${inPercent(reached)} of its conversion.`
    );
  });
}

/** In parallel, a reaction whose key is only made by another does nothing, which is seldom what was meant. */
export function warnOfIdleReaction(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  reactions: readonly Reaction[],
): void {
  model.warn("idle-reaction", (value) => {
    const idle = reactions.find(({ key }) => value(inlet.flows[key]).si === 0 && value(out.flows[key]).si > 0);
    return (
      idle &&
      `It converts no ${idle.key}, since each conversion refers to the inlet, which has none. ` +
        'To convert what another reaction makes, give sequence: "series".'
    );
  });
}

/** `share` is that of the reaction's phase in the flows that reach it, and `key` is the flow of its key among them. */
export function warnOfAbsentPhase(
  model: UnitModel,
  r: number,
  phase: Reaction["phase"],
  share: Expr<"dimensionless">,
  key: Expr<"molar flow">,
): void {
  model.warn(
    "absent-phase",
    (value) =>
      value(key).si > 0 &&
      value(share).si === 0 &&
      `Its reactions[${r}] takes place in the ${phase}, but there is none at its inlet's temperature and pressure.`,
  );
}
