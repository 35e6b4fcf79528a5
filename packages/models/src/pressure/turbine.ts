import { type Fluid, Unit } from "@nomata/core";
import {
  exactly,
  type GivenKeys,
  group,
  number,
  quantity,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { pressureOptions } from "../parts/conditions.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { efficiencyOptions, type GasMachineHandles, gasMachineEquations } from "./gas-path.ts";

const schema = group(
  {
    P: pressureOptions.P,
    /** The outlet's pressure over the inlet's, so at most 1. */
    ratio: number({ above: 0, max: 1 }),
    /** Work into the stream, so negative. */
    power: quantity("power", { max: 0 }),
    ...efficiencyOptions,
  },
  exactly(1, "P", "ratio", "power"),
  exactly(1, "efficiency", "polytropicEfficiency"),
);

/**
 * Takes work from a stream as its pressure falls. The stream may be wet, or liquid.
 *
 * ```ts
 * new Turbine(fluid, { P: q(0.1, "bar"), efficiency: 0.9 });
 * ```
 */
export class Turbine<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  GasMachineHandles<O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Turbine", typeof schema, NoInfer<C>, O>) {
    const given = read("Turbine", schema, fluid, options);
    super({
      kind: "Turbine",
      ...inAndOut(fluid),
      equations: (model, { in: inlet, out }) =>
        gasMachineEquations(model, inlet, out, given, "lowers") as GasMachineHandles<O>,
    });
  }
}
