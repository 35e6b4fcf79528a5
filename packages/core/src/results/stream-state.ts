import type { Expr } from "../expressions/expr.ts";
import type { PlacedStream } from "../flowsheets/assemble.ts";
import type { Basis } from "../flowsheets/port.ts";
import { type FluidState, fluidState, type PerComponent, perComponent } from "../fluids/fluid-state.ts";
import { Quantity } from "../quantities/quantity.ts";
import type { StreamFlash } from "./stream-flash.ts";

/**
 * A stream's values. An empty stream has no state of its own: its flows, fractions and properties are 0, and its T
 * and vapour fraction are nominal, taken from the unit that it leaves.
 */
export interface StreamState<C extends string = string, B extends Basis = Basis> extends FluidState<C> {
  readonly name: string;
  readonly isEmpty: boolean;
  /** The component flows and their total, in the port's basis. */
  readonly flows: PerComponent<C, Quantity<B>>;
  readonly flow: Quantity<B>;
  readonly molarFlows: PerComponent<C, Quantity<"molar flow">>;
  readonly molarFlow: Quantity<"molar flow">;
  readonly massFlows: PerComponent<C, Quantity<"mass flow">>;
  readonly massFlow: Quantity<"mass flow">;
  readonly volumeFlow: Quantity<"volume flow">;
  /** The flow of enthalpy, formation included. */
  readonly H: Quantity<"power">;
  readonly moleFractions: PerComponent<C, number>;
  readonly massFractions: PerComponent<C, number>;
  /** Per kilogram. */
  readonly specificEnthalpy: Quantity<"specific energy">;
  readonly specificEntropy: Quantity<"specific entropy">;
  /** Its temperature less its dew point, and its bubble point less its temperature. If it has no such point, reading one throws. */
  readonly superheat: Quantity<"temperature">;
  readonly subcooling: Quantity<"temperature">;
}

/** `siOf` gives an expression's value in SI at the same state. `nominal` is asked only if the stream is empty. */
export function streamState(
  { label: name, live, port }: PlacedStream,
  { inputs, outputs, fractions, isEmpty, H, report }: StreamFlash,
  siOf: (expression: Expr) => number,
  nominal: () => Pick<FluidState, "T" | "vaporFraction"> | undefined,
): StreamState {
  const { components, propertyMethod } = live.fluid;
  const { species } = propertyMethod;
  const state = fluidState(live.fluid, fractions, outputs, report);

  const moles = inputs.slice(0, components.length);
  const masses = moles.map((flow, i) => flow * species[i].molarMass);
  const total = (flows: number[]): number => flows.reduce((a, b) => a + b);
  const molarFlows = perComponent(components, (i) => new Quantity(moles[i], "molar flow"));
  const massFlows = perComponent(components, (i) => new Quantity(masses[i], "mass flow"));
  const molarFlow = new Quantity(total(moles), "molar flow");
  const massFlow = new Quantity(total(masses), "mass flow");
  const isMolar = live.basis === "molar flow";
  const like = isEmpty ? nominal() : undefined;
  const values = {
    name,
    isEmpty,
    ...state,
    ...(isEmpty && {
      T: like?.T ?? state.T,
      vaporFraction: port.phase ? Number(port.phase === "vapor") : (like?.vaporFraction ?? state.vaporFraction),
      molarVolume: new Quantity(0, "molar volume"),
    }),
    ...{ flows: isMolar ? molarFlows : massFlows, flow: isMolar ? molarFlow : massFlow },
    ...{ molarFlows, molarFlow, massFlows, massFlow },
    volumeFlow: molarFlow.mul(state.molarVolume),
    H: new Quantity(H, "power"),
  };
  const read = (expression: Expr): Quantity =>
    new Quantity(isEmpty ? 0 : siOf(expression), expression.dimension, expression.levels);
  const onDemand = {
    moleFractions: () => state.composition,
    massFractions: () => perComponent(components, (i) => (isEmpty ? 0 : masses[i] / massFlow.si)),
    specificEnthalpy: () => read(live.specificEnthalpy),
    specificEntropy: () => read(live.specificEntropy),
    superheat: () => read(live.superheat),
    subcooling: () => read(live.subcooling),
  };
  // These are not enumerable, so printing or copying a stream never seeks a dew point.
  for (const [property, get] of Object.entries(onDemand)) Object.defineProperty(values, property, { get });
  return Object.freeze(values as StreamState);
}
