import { type Expr, type Fluid, port, q, Unit } from "@nomata/core";
import { type GivenKeys, group, number, required, type ValidOptions, type Written } from "@nomata/core/options";
import { keepFlows, pressureOptions, pressureParameter } from "../parts/conditions.ts";
import type { Inlet, Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

const schema = group(
  { P: pressureOptions.P, /** Isentropic. */ efficiency: number({ above: 0, max: 1 }) },
  required("P", "efficiency"),
);

interface Handles {
  readonly P: Expr<"pressure">;
  readonly efficiency: Expr<"dimensionless">;
  readonly power: Expr<"power">;
}

/**
 * Raises the pressure of a gas.
 *
 * ```ts
 * new Compressor(fluid, { P: q(36, "bar"), efficiency: 0.75 });
 * ```
 */
export class Compressor<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C, "vapor">,
  Outlet<C, "vapor">,
  Handles,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Compressor", typeof schema, NoInfer<C>, O>) {
    const given = read("Compressor", schema, fluid, options);
    super({
      kind: "Compressor",
      inlets: [port("in", fluid, { phase: "vapor" })],
      outlets: [port("out", fluid, { phase: "vapor" })],
      equations(model, { in: inlet, out }) {
        const P = pressureParameter(model, given.P);
        const efficiency = model.parameter("efficiency", given.efficiency, { above: 0, max: 1 });
        const power = model.algebraic("power", q(10, "kW"));
        const isentropic = fluid.equilibrium(inlet.flows, { P, entropy: inlet.entropy });

        keepFlows(model, inlet, out);
        model.equation("pressure", out.P, P);
        model.equation("work", power, inlet.flow.mul(isentropic.enthalpy).sub(inlet.H).div(efficiency));
        model.equation("energy balance", out.H, inlet.H.add(power));
        model.receivesEnergy(power);
        model.refuse(
          (value) =>
            value(P).si < value(inlet.P).si * (1 - 1e-9) &&
            `its outlet's P, ${value(P)}, is below its inlet's, ${value(inlet.P)}.`,
        );
        return { P, efficiency, power };
      },
    });
  }
}
