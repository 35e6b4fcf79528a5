import { type Expr, type Fluid, port, Unit } from "@nomata/core";
import {
  difference,
  exactly,
  type GivenKeys,
  group,
  number,
  quantity,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { pressureOptions } from "../parts/conditions.ts";
import type { Inlet, Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { efficiencyParameter, type MachineHandles, machineEquations, warnOfPhase } from "./machine.ts";

const schema = group(
  {
    P: pressureOptions.P,
    /** The outlet's pressure less the inlet's. */
    pressureRise: difference("pressure", { min: 0 }),
    /** The outlet's pressure over the inlet's. */
    ratio: number({ min: 1 }),
    /** Work into the stream. */
    power: quantity("power", { min: 0 }),
    /** The share of the work that raises the pressure. The rest warms the liquid. */
    efficiency: number({ above: 0, max: 1 }),
  },
  exactly(1, "P", "pressureRise", "ratio", "power"),
  required("efficiency"),
);

interface Handles extends MachineHandles {
  readonly pressureRise: Expr<"pressure">;
  readonly efficiency: Expr<"dimensionless">;
}

/**
 * Raises the pressure of a liquid. The work is v ΔP / efficiency, and all of it enters the stream.
 *
 * ```ts
 * new Pump(fluid, { P: q(150, "bar"), efficiency: 0.8 });
 * ```
 */
export class Pump<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C, "liquid">,
  Outlet<C, "liquid">,
  Handles,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Pump", typeof schema, NoInfer<C>, O>) {
    const given = read("Pump", schema, fluid, options);
    super({
      kind: "Pump",
      inlets: [port("in", fluid, { phase: "liquid" })],
      outlets: [port("out", fluid, { phase: "liquid" })],
      equations(model, { in: inlet, out }) {
        const efficiency = efficiencyParameter(model, "efficiency", given.efficiency);
        const v = inlet.molarVolume;
        const handles = machineEquations(model, inlet, out, given, {
          direction: "raises",
          work: (P) => v.mul(P.sub(inlet.P)).div(efficiency),
          estimateRatio: (work) => work.mul(efficiency).div(v.mul(inlet.P)).add(1),
        });
        warnOfPhase(model, "inlet", inlet, "vapor");
        return { ...handles, efficiency };
      },
    });
  }
}
