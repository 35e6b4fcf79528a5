import { type Expr, type Fluid, q, Unit, type UnitModel } from "@nomata/core";
import { exactly, type GivenKeys, group, needs, type ValidOptions, type Written } from "@nomata/core/options";
import {
  keepFlows,
  type MolarStream,
  outletPressure,
  type PressureHandles,
  pressureOptions,
  warnOfPressureRise,
} from "../parts/conditions.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { rounded } from "../parts/show.ts";
import { type TrimHandles, type TrimOptions, trimOf, trimOptions } from "./valve-law.ts";

const schema = group(
  { ...pressureOptions, ...trimOptions },
  exactly(1, "P", "pressureDrop", "Cv"),
  needs("opening", "Cv"),
  needs("characteristic", "Cv"),
  needs("xT", "Cv"),
);

type Handles<O> = PressureHandles & ("Cv" extends keyof O ? TrimHandles : unknown);

/** Keeps the drop that a shut valve would need finite. */
const leastArea = q(1e-30, "m^2");

/**
 * Lowers a stream's pressure at constant enthalpy. The flow is whatever reaches it.
 *
 * ```ts
 * new Valve(fluid, { P: q(2, "bar") });
 * new Valve(fluid, { Cv: 40, opening: 0.6 });
 * ```
 */
export class Valve<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Valve", typeof schema, NoInfer<C>, O>) {
    const given = read("Valve", schema, fluid, options);
    super({
      kind: "Valve",
      ...inAndOut(fluid),
      equations(model, { in: inlet, out }) {
        const handles = given.Cv ? dropThrough(model, inlet, given) : outletPressure(model, inlet, given);
        keepFlows(model, inlet, out);
        model.equation("pressure", out.P, handles.P);
        model.equation("energy balance", out.H, inlet.H);
        warnOfPressureRise(model, inlet, out.P);
        return handles as Handles<O>;
      },
    });
  }
}

/** The sizing equation, squared so that it is regular at no flow, and solved for the drop. */
function dropThrough(model: UnitModel, inlet: MolarStream, given: TrimOptions): PressureHandles & TrimHandles {
  const { handles, areaAt, chokedDrop, expansion } = trimOf(model, inlet, given);
  const area = areaAt(handles.opening);
  const supplied = (x: Expr<"dimensionless">): Expr<"dimensionless"> => x.mul(expansion(x).pow(2));
  const needed = inlet.massFlow.mul(inlet.volumeFlow).div(area.max(leastArea).pow(2).mul(inlet.P));
  const most = supplied(chokedDrop);
  const x = model.algebraic("relativeDrop", 0, { min: 0, max: 1 });
  // Past the choke the curve is continued upwards, so the equation has one root.
  const beyond = x.sub(chokedDrop).max(0);
  model.equation("flow", supplied(x.min(chokedDrop)).add(beyond), needed.min(most));
  model.refuse((value) => {
    const [flow, share] = [value(inlet.massFlow).si, Math.sqrt(value(most).si / value(needed).si)];
    const limit = value(area).si > 0 ? rounded(flow * share) : 0;
    return share < 1 && `its Cv and opening pass at most ${limit} kg/s, but ${rounded(flow)} kg/s reaches it.`;
  });
  const pressureDrop = inlet.P.mul(x);
  return { P: inlet.P.sub(pressureDrop), pressureDrop, ...handles };
}
