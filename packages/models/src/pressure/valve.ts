import { type Fluid, Unit } from "@nomata/core";
import { exactly, type GivenKeys, group, type ValidOptions, type Written } from "@nomata/core/options";
import {
  keepFlows,
  outletPressure,
  type PressureHandles,
  pressureOptions,
  warnOfPressureRise,
} from "../parts/conditions.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

const schema = group(pressureOptions, exactly(1, "P", "pressureDrop"));

/**
 * Lowers a stream's pressure at constant enthalpy.
 *
 * ```ts
 * new Valve(fluid, { P: q(2, "bar") });
 * ```
 */
export class Valve<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  PressureHandles,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Valve", typeof schema, NoInfer<C>, O>) {
    const given = read("Valve", schema, fluid, options);
    super({
      kind: "Valve",
      ...inAndOut(fluid),
      equations(model, { in: inlet, out }) {
        const pressure = outletPressure(model, inlet, given);
        keepFlows(model, inlet, out);
        model.equation("pressure", out.P, pressure.P);
        model.equation("energy balance", out.H, inlet.H);
        warnOfPressureRise(model, inlet, out.P);
        return pressure;
      },
    });
  }
}
