import { type Equilibrium, type Fluid, port, q, Unit, type UnitModel } from "@nomata/core";
import {
  atMostOne,
  exactly,
  type GivenKeys,
  group,
  type Options,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import {
  dutyOf,
  fractionParameter,
  type MolarStream,
  outletPressure,
  type PressureHandles,
  pressureOptions,
  specifiedState,
  type ThermalHandles,
  temperatureParameter,
  thermalOptions,
  warnOfPressureRise,
} from "../parts/conditions.ts";
import type { Inlet, MolarPort } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

const schema = group(
  { ...thermalOptions, ...pressureOptions },
  exactly(2, "T", "P", "pressureDrop", "duty", "vaporFraction"),
  atMostOne("P", "pressureDrop"),
);

type Handles = ThermalHandles & PressureHandles;

/**
 * A drum that brings a stream to equilibrium and parts its phases. An outlet whose phase is absent is empty.
 *
 * ```ts
 * new Flash(fluid, { T: q(311, "K"), P: q(33, "bar") });
 * new Flash(fluid, { duty: q(0, "W"), P: q(2, "bar") });
 * ```
 */
export class Flash<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  readonly [MolarPort<"vapor", C, "vapor">, MolarPort<"liquid", C, "liquid">],
  Handles,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Flash", typeof schema, NoInfer<C>, O>) {
    const given = read("Flash", schema, fluid, options);
    super({
      kind: "Flash",
      inlets: [port("in", fluid)],
      outlets: [port("vapor", fluid, { phase: "vapor" }), port("liquid", fluid, { phase: "liquid" })],
      equations(model, { in: inlet, vapor, liquid }) {
        const { state, ...handles } = drumState(model, inlet, given);
        const outlets: Record<"vapor" | "liquid", MolarStream> = { vapor, liquid };
        for (const phase of ["vapor", "liquid"] as const) {
          const out = outlets[phase];
          const { shares, enthalpy } = state[phase];
          for (const c of fluid.components)
            model.equation(`${phase} ${c} flow`, out.flows[c], inlet.flows[c].mul(shares[c]));
          model.equation(`${phase} enthalpy`, out.H, out.flow.mul(enthalpy));
          model.equation(`${phase} pressure`, out.P, handles.P);
        }
        warnOfPressureRise(model, inlet, handles.P);
        return handles;
      },
    });
  }
}

/** The drum's equilibrium, for each pair of specifications. */
function drumState(
  model: UnitModel,
  inlet: MolarStream,
  given: Options<typeof schema>,
): Handles & { state: Equilibrium<string> } {
  const { fluid, flows } = inlet;
  const duty = dutyOf(model, given.duty);
  const H = inlet.H.add(duty);
  const balance = (state: Equilibrium<string>): unknown =>
    model.equation("energy balance", inlet.flow.mul(state.enthalpy), H);

  if (given.P ?? given.pressureDrop) {
    const pressure = outletPressure(model, inlet, given);
    if (given.duty) {
      const state = fluid.equilibrium(flows, { P: pressure.P, H });
      return { ...pressure, duty, state, T: state.T, vaporFraction: state.vaporFraction };
    }
    const specified = specifiedState(model, fluid, flows, pressure.P, given);
    balance(specified.state);
    return { ...pressure, duty, ...specified };
  }

  const T = given.T && temperatureParameter(model, given.T);
  const vaporFraction =
    given.vaporFraction === undefined ? undefined : fractionParameter(model, "vaporFraction", given.vaporFraction);
  if (T && vaporFraction) {
    const state = fluid.equilibrium(flows, { T, vaporFraction });
    balance(state);
    return { P: state.P, pressureDrop: inlet.P.sub(state.P), duty, state, T, vaporFraction };
  }

  // With the duty given, the pressure is whatever meets the other specification.
  const P = model.algebraic("P", q(1, "bar"), { above: q(0, "Pa") });
  model.guess(P, inlet.P);
  const state = fluid.equilibrium(flows, vaporFraction ? { P, vaporFraction } : { P, H });
  if (T) model.equation("temperature", state.T, T);
  else balance(state);
  return {
    P,
    pressureDrop: inlet.P.sub(P),
    duty,
    state,
    T: T ?? state.T,
    vaporFraction: vaporFraction ?? state.vaporFraction,
  };
}
