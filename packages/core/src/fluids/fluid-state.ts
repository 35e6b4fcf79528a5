import { Quantity } from "../quantities/quantity.ts";
import {
  fugacitiesOf,
  type Mixture,
  makeupOf,
  type PhaseState,
  type Place,
  type Properties,
  ReportedPhase,
} from "./phase-state.ts";
import { type FlashReport, flashOutput } from "./property-method.ts";

export { type PerComponent, perComponent } from "./per-component.ts";
export type { PhaseState, Properties } from "./phase-state.ts";

/** A fluid at equilibrium. A phase that is absent is undefined; at a bubble or dew point, both are there. */
export interface FluidState<C extends string = string> extends Properties<C> {
  readonly T: Quantity<"temperature">;
  readonly P: Quantity<"pressure">;
  /** By moles. */
  readonly vaporFraction: number;
  readonly vapor: PhaseState<C> | undefined;
  /** All of the liquids together. */
  readonly liquid: PhaseState<C> | undefined;
  /** Each liquid, by rising density. */
  readonly liquids: readonly PhaseState<C>[];
  readonly warnings: readonly string[];
  /** The code of each warning, in the same order. */
  readonly warningCodes: readonly string[];
}

export function fluidState<C extends string>(
  mixture: Mixture<C>,
  fractions: ArrayLike<number>,
  outputs: ArrayLike<number>,
  { vapor, liquid, liquids, warnings }: FlashReport,
): FluidState<C> {
  const T = outputs[flashOutput.T];
  const P = outputs[flashOutput.P];
  const vaporFraction = outputs[flashOutput.vaporFraction];
  const makeup = makeupOf(mixture, fractions);
  const isPure = fractions.length === 1 && fractions[0] === 1;
  const place: Place<C> = {
    mixture,
    T,
    P,
    makeup: isPure ? makeup : undefined,
    // A boiling pure fluid may report one list of ln φ for both phases.
    fugacities: isPure && vapor && vapor.logPhi === liquid?.logPhi ? fugacitiesOf(mixture, vapor, P) : undefined,
  };
  const allLiquids = liquid && new ReportedPhase(place, liquid, liquids ? undefined : "liquid", 1 - vaporFraction);
  return Object.freeze({
    T: new Quantity(T, "temperature", "level"),
    P: new Quantity(P, "pressure", "level"),
    vaporFraction,
    composition: makeup.composition,
    molarMass: makeup.molarMass,
    enthalpy: new Quantity(outputs[flashOutput.h], "molar energy"),
    entropy: new Quantity(outputs[flashOutput.s], "molar entropy"),
    molarVolume: new Quantity(outputs[flashOutput.v], "molar volume"),
    density: new Quantity(makeup.molarMass.si / outputs[flashOutput.v], "density"),
    vapor: vapor && new ReportedPhase(place, vapor, "vapor", vaporFraction),
    liquid: allLiquids,
    liquids: liquids ? eachLiquid(place, liquids) : allLiquids ? [allLiquids] : [],
    warnings: warnings.map(({ message }) => message),
    warningCodes: warnings.map(({ code }) => code),
  });
}

const eachLiquid = <C extends string>(place: Place<C>, liquids: NonNullable<FlashReport["liquids"]>): PhaseState<C>[] =>
  liquids.map((one) => new ReportedPhase(place, one, "liquid", one.share));
