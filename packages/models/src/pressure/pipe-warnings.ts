/** Where a pipe's equations do not hold: two phases, a fast gas, too few segments, and the ends of its correlations. */
import { type Expr, type Inspection, sum, type UnitModel, type ValueReader, withFallback } from "@nomata/core";
import type { MolarStream } from "../parts/conditions.ts";
import { inPercent, rounded } from "../parts/show.ts";
import { leastHoldup } from "./beggs-brill.ts";
import type { Friction } from "./pipe-law.ts";
import type { PipeOptions, PipeParameters } from "./pipe-options.ts";
import type { Station } from "./pipe-station.ts";

/** An error in the density, and so in the pressure drop, that is warned of. A friction factor is no more exact. */
export const densityTolerance = 0.03;
/** A drop below this share of the inlet's pressure is too small for its error to matter. */
export const negligibleDrop = 0.01;
/** With less than this share of vapour by volume, or of liquid by moles, a stream flows as one phase. */
const minorPhase = 0.05;

export const slipWarning =
  "It carries vapor and liquid, and takes them to move as one. Slip between them can change its pressure drop by tens of percent.";

/** Whether both phases matter. `voidFraction` is the vapour's share of the volume. */
export function slips(value: ValueReader, vaporFraction: Expr, voidFraction: Expr): boolean {
  const vapor = value(vaporFraction).si;
  return vapor > 0 && vapor < 1 - minorPhase && value(voidFraction).si > minorPhase;
}

/** The state at an end of a segment. */
export interface PipeNode {
  readonly P: Expr<"pressure">;
  readonly H: Expr<"power">;
  readonly v: Expr<"molar volume">;
}

export function warnOfPipeFlow(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  area: Expr<"area">,
  nodes: readonly PipeNode[],
  given: PipeOptions,
): void {
  const { fluid, flows } = inlet;
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const volumeAt = (P: Expr<"pressure">, H: Expr<"power">): Expr<"molar volume"> =>
    withFallback(fluid.equilibrium(flows, { P, H }).molarVolume, last.v);
  const drop = first.P.sub(last.P).abs();
  const warn = (code: string, inspect: Inspection): void =>
    model.warn(
      code,
      (value) => value(inlet.flow).si > 0 && value(drop).si > negligibleDrop * value(first.P).si && inspect(value),
    );

  const voidFractions = [inlet, out].map(({ vaporFraction, equilibrium, molarVolume }) => {
    const vapor = fluid.map((c) => flows[c].mul(equilibrium.vapor.shares[c]));
    return vaporFraction
      .mul(withFallback(fluid.phase("vapor", vapor, equilibrium).molarVolume, molarVolume))
      .div(molarVolume);
  });
  warn(
    "two-phase-flow",
    (value) =>
      given.twoPhase !== "beggsBrill" &&
      [inlet, out].some(({ vaporFraction }, end) => slips(value, vaporFraction, voidFractions[end])) &&
      slipWarning,
  );

  const [entering, leaving] = [first, last].map(({ v }) => inlet.flow.mul(v).div(area));
  const kineticEnergy = inlet.massFlow.mul(leaving.pow(2).sub(entering.pow(2))).div(2);
  const overestimate = last.v.div(volumeAt(last.P, last.H.sub(kineticEnergy))).sub(1);
  warn(
    "high-velocity",
    (value) =>
      !given.T &&
      Math.abs(value(overestimate).si) > densityTolerance &&
      `Its stream leaves at ${rounded(value(leaving).si)} m/s, and its energy balance leaves kinetic energy out. So its ` +
        `outlet is too warm, and its density is off by ${inPercent(Math.abs(value(overestimate).si))}.`,
  );

  // Each segment takes the mean of its ends' densities. Simpson's rule estimates the error in that.
  const errors = nodes.slice(1).map((end, i) => {
    const start = nodes[i];
    const middle = volumeAt(start.P.add(end.P).div(2), start.H.add(end.H).div(2));
    const ofEnds = middle.div(start.v).add(middle.div(end.v)).div(2);
    return ofEnds
      .pow(-1)
      .sub(1)
      .mul(2 / 3)
      .mul(start.P.sub(end.P));
  });
  const error = sum(errors).abs().div(drop);
  warn(
    "coarse-grid",
    (value) =>
      value(error).si > densityTolerance &&
      `Its density changes too fast for its segments, so its pressure drop is off by about ${inPercent(value(error).si)}: give it more.`,
  );
}

/** The Moody chart ends at this roughness over the diameter. Below this Reynolds number, roughness has no effect. */
const moodyLimits = { relativeRoughness: 0.05, reynolds: 2100 };

export function warnOfRoughness(
  model: UnitModel,
  { diameter, roughness }: PipeParameters,
  { reynolds }: Friction,
): void {
  if (!roughness || !reynolds) return;
  model.warn("correlation-range", (value) => {
    const relative = value(roughness).si / value(diameter).si;
    return (
      relative > moodyLimits.relativeRoughness * (1 + Number.EPSILON) &&
      value(reynolds).si > moodyLimits.reynolds &&
      `Its roughness is ${inPercent(relative)} of its diameter. Above ${inPercent(moodyLimits.relativeRoughness)}, ` +
        "its friction factor is extrapolated."
    );
  });
}

/** Beggs and Brill's correction for a downward slope can take the holdup below zero, where it is cut off. */
export function warnOfLostHoldup(model: UnitModel, stations: readonly Station[]): void {
  model.warn(
    "correlation-range",
    (value) =>
      stations.some(
        ({ holdup, densityRatio }) => value(holdup).si <= leastHoldup && value(densityRatio).si < 1 - densityTolerance,
      ) &&
      "Beggs and Brill's correlation gives this slow downhill flow a negative holdup, which is taken as 0. The pipe " +
        "then regains only its gas's static head, and its friction is doubtful.",
  );
}
