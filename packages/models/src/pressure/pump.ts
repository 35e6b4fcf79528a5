import { type Expr, type Fluid, port, Unit } from "@nomata/core";
import type { Difference } from "@nomata/core/internal";
import {
  atLeastOne,
  choice,
  described,
  exactly,
  excludes,
  type GivenKeys,
  group,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { molarMassOf } from "../parts/empty.ts";
import type { Inlet, Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { drivenShaft, type Shaft } from "../parts/terminals.ts";
import { checkCurves, curveOptions, hasCurve, pointOptions } from "./curve-options.ts";
import { isentropicChange, type Suction } from "./gas-path.ts";
import { negligibleFlow } from "./link-guards.ts";
import { efficiencyField, type MachineHandles, machineOptions } from "./machine.ts";
import { type Machine, warnOfCompression, warnOfPhase } from "./machine-guards.ts";
import { machineLink, suctionOf } from "./machine-link.ts";
import { raisePressure } from "./machine-on-curve.ts";
import type { CurveHandles } from "./machine-operation.ts";
import { npshOption, type SuctionHandles, suctionHead } from "./pump-suction.ts";

const schema = group(
  {
    ...machineOptions,
    efficiency: described(
      efficiencyField,
      "Efficiency",
      "The share of the work that raises the pressure. The rest warms the liquid.",
    ),
    path: described(
      choice("incompressible", "isentropic"),
      "Reversible path",
      "How the reversible work is found: at the inlet's density unless given, or along the fluid's isentrope.",
    ),
    ...curveOptions(group({ ...pointOptions, npshRequired: npshOption }, required("flow", "head"))),
    npshRequired: npshOption,
  },
  exactly(1, "P", "pressureRise", "ratio", "power", "curve", "curves"),
  atLeastOne("efficiency", "curve", "curves"),
  excludes("path", "curve", "curves"),
);

interface CommonPumpHandles extends MachineHandles {
  readonly npshAvailable: Expr<"length">;
  readonly pressureRise: Difference<"pressure">;
  readonly efficiency: Expr<"dimensionless">;
}

type Running = MachineHandles & Partial<SuctionHandles>;

/** Whether options, or the points of their curves, have a required NPSH. */
type HasNpsh<O> = O extends { readonly npshRequired: object }
  ? true
  : O extends { readonly curve: readonly (infer Inner)[] } | { readonly curves: readonly (infer Inner)[] }
    ? HasNpsh<Inner>
    : false;

type PumpHandles<O> = CommonPumpHandles &
  CurveHandles<O, { readonly head: Expr<"length"> }> &
  (true extends HasNpsh<O> ? { readonly npshRequired: Expr<"length"> } : unknown);

/**
 * Raises the pressure of a liquid. The work is v ΔP / efficiency, and all of it enters the stream. A dense fluid, such
 * as CO2 near its critical point, needs `path: "isentropic"`.
 *
 * ```ts
 * new Pump(fluid, { P: q(150, "bar"), efficiency: 0.8 });
 * new Pump(fluid, { curve: [{ flow, head, efficiency }, ...], speed: 0.9, checkValve: true });
 * ```
 */
export class Pump<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C, "liquid">,
  Outlet<C, "liquid">,
  PumpHandles<O>,
  GivenKeys<O> | "speed",
  string,
  PumpHandles<O>
> {
  /** @internal */
  static readonly schema = schema;
  override readonly terminals: Shaft<"takes"> = drivenShaft;

  constructor(fluid: Fluid<C>, options: ValidOptions<"Pump", typeof schema, NoInfer<C>, O>) {
    const given = read("Pump", schema, fluid, options);
    checkCurves("Pump", given);
    const isIsentropic = given.path === "isentropic";
    const machine: Machine = {
      raisesPressure: true,
      phase: "liquid",
      work: (inlet, P, efficiency) =>
        (isIsentropic ? isentropicWork(inlet, P) : inlet.equilibrium.molarVolume.mul(P.sub(inlet.P))).div(efficiency),
    };
    super({
      kind: "Pump",
      schema,
      options: given,
      inlets: [port("in", fluid, { phase: "liquid" })],
      outlets: [port("out", fluid, { phase: "liquid" })],
      equations(model, { in: inlet, out }) {
        const handles: Running = raisePressure(model, inlet, out, given, machine);
        warnOfPhase(model, "inlet", inlet, "vapor");
        if (!isIsentropic) warnOfCompression(model, inlet, handles.P, inlet.flow, hasCurve(given));
        const density = molarMassOf(inlet).div(inlet.molarVolume);
        const npsh = suctionHead(model, inlet, density, inlet.flow, given, handles.npshRequired);
        return { ...handles, ...npsh } as PumpHandles<O>;
      },
      link(model, link) {
        const handles: Running = machineLink(model, link, given, machine);
        const [inlet, flow] = [suctionOf(link), link.massFlow.sub(negligibleFlow)];
        warnOfPhase(model, "inlet", inlet, "vapor");
        if (!isIsentropic) warnOfCompression(model, inlet, handles.P, flow, hasCurve(given));
        const npsh = suctionHead(model, inlet, link.from.density, flow, given, handles.npshRequired);
        return { ...handles, ...npsh } as PumpHandles<O>;
      },
    });
  }
}

/**
 * A compression takes at least v ΔP at its final volume. That is all of it for an activity model's liquid, whose
 * enthalpy does not depend on pressure.
 */
function isentropicWork(inlet: Suction, P: Expr<"pressure">): Expr<"molar energy"> {
  const { molarVolume } = inlet.fluid.equilibrium(inlet.flows, { P, entropy: inlet.equilibrium.entropy });
  return isentropicChange(inlet, P).max(molarVolume.mul(P.sub(inlet.P)));
}
