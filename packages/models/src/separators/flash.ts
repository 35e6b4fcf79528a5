import {
  type Equilibrium,
  type Expr,
  type Fluid,
  type PerComponent,
  port,
  q,
  SpecificationError,
  Unit,
  type UnitModel,
} from "@nomata/core";
import {
  atMostOne,
  exactly,
  excludes,
  type GivenKeys,
  group,
  number,
  type Options,
  perComponent,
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
import { either, isFlowing, requireFlowFor } from "../parts/empty.ts";
import type { Inlet, MolarPort } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { type DrumPorts, drumOnGivenK } from "./given-k.ts";

const schema = group(
  {
    ...thermalOptions,
    ...pressureOptions,
    /** y / x for every component, to split by in place of the fluid's method, which still gives the enthalpies. */
    K: perComponent(number({ min: 0 })),
  },
  exactly(2, "T", "P", "pressureDrop", "duty", "vaporFraction"),
  atMostOne("P", "pressureDrop"),
  // Given K-values fix the vapour fraction, and say nothing of the pressure.
  excludes("K", "vaporFraction"),
  { when: "K", keys: ["T", "duty"], counts: [1], phrase: "with K takes exactly 1 of" },
);

type Handles = ThermalHandles & PressureHandles;
type KHandles<C extends string, O> = "K" extends keyof O
  ? { readonly K: PerComponent<C, Expr<"dimensionless">> }
  : unknown;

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
  Handles & KHandles<C, O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Flash", typeof schema, NoInfer<C>, O>) {
    const given = read("Flash", schema, fluid, options);
    const { K } = given;
    const lacking = K && fluid.components.find((c) => !Object.hasOwn(K, c));
    if (lacking !== undefined) throw new SpecificationError(`Flash.K needs a value for ${lacking}.`);
    super({
      kind: "Flash",
      inlets: [port("in", fluid)],
      outlets: [port("vapor", fluid, { phase: "vapor" }), port("liquid", fluid, { phase: "liquid" })],
      equations(model, ports) {
        const handles = (K ? drumOnGivenK : drum)(model, ports, given);
        warnOfPressureRise(model, ports.in, handles.P);
        return handles as Handles & KHandles<C, O>;
      },
    });
  }
}

function drum(model: UnitModel, ports: DrumPorts, given: Options<typeof schema>): Handles {
  const inlet = ports.in;
  const { state, ...handles } = drumState(model, inlet, given);
  for (const phase of ["vapor", "liquid"] as const) {
    const out = ports[phase];
    const { shares, enthalpy } = state[phase];
    for (const c of inlet.fluid.components)
      model.equation(`${phase} ${c} flow`, out.flows[c], inlet.flows[c].mul(shares[c]));
    model.equation(`${phase} enthalpy`, out.H, out.flow.mul(enthalpy));
    model.equation(`${phase} pressure`, out.P, handles.P);
  }
  if (given.duty) requireFlowFor(model, "duty", handles.duty, inlet);
  return handles;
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

  // With the duty given, the pressure is whatever meets the other specification, or an empty inlet's.
  const P = model.algebraic("P", q(1, "bar"), { above: q(0, "Pa") });
  model.guess(P, inlet.P);
  const state = fluid.equilibrium(flows, vaporFraction ? { P, vaporFraction } : { P, H });
  const [flowing, idle] = [isFlowing(inlet), P.sub(inlet.P).si];
  if (T) model.equation("temperature", either(flowing, state.T, T.add(idle.withUnit("K"))), T);
  else model.equation("energy balance", either(flowing, inlet.flow.mul(state.enthalpy), H.add(idle.withUnit("W"))), H);
  return {
    P,
    pressureDrop: inlet.P.sub(P),
    duty,
    state,
    T: T ?? state.T,
    vaporFraction: vaporFraction ?? state.vaporFraction,
  };
}
