/** A heater as a link of a network. It heats or cools whatever passes, either way, and does not itself limit the flow. */
import { type Expr, type Link, q, type UnitModel } from "@nomata/core";
import {
  type Given,
  outletPressure,
  type PressureHandles,
  type PressureOptions,
  temperatureRiseOption,
  thermalOptions,
} from "../parts/conditions.ts";
import { parametersFor } from "../parts/option-parameter.ts";
import { refusePumping, refuseReverseFlow } from "../pressure/link-guards.ts";
import { heatLink } from "../pressure/link-heat.ts";
import { driveOf } from "../pressure/throat.ts";

/** Below this flow a given duty would overheat any fluid. It only keeps the equations finite until it is refused. */
const leastFlow = q(1e-6, "kg/s");

const fields = { ...thermalOptions, temperatureRise: temperatureRiseOption };

export interface HeaterLinkHandles extends PressureHandles {
  readonly duty: Expr<"power">;
}

export function heaterLink(
  model: UnitModel,
  link: Link,
  given: Given<typeof fields> & PressureOptions,
): HeaterLinkHandles {
  const pressure = outletPressure(model, link.from, given);
  const { drop } = driveOf(link);
  model.equation("pressure", given.P ? link.from.P.sub(link.to.P) : drop, pressure.pressureDrop);
  refuseReverseFlow(model, link, "pressure drop", given.P ? drop : pressure.pressureDrop);
  if (given.P) refusePumping(model, link, pressure.P);
  return { ...pressure, P: given.P ? pressure.P : link.to.P, ...heatOf(model, link, given) };
}

function heatOf(model: UnitModel, link: Link, given: Given<typeof fields>): { readonly duty: Expr<"power"> } {
  const parameter = parametersFor(model, fields);
  if (given.duty) {
    const duty = parameter("duty", given.duty, q(10, "kW"));
    const flow = link.massFlow.abs();
    const gain = duty.div(flow.max(leastFlow));
    link.addsEnergy(gain, gain);
    model.refuse(
      (value) => value(duty).si !== 0 && value(flow).si < leastFlow.si && "its duty is not 0, but nothing flows.",
    );
    return { duty };
  }
  const leavingAt = <Handles>(handles: Handles, enthalpy: Parameters<typeof heatLink>[1]) => ({
    ...handles,
    duty: heatLink(link, enthalpy),
  });
  if (given.T) {
    const T = parameter("T", given.T);
    return leavingAt({ T }, (inlet, { P }) => inlet.at(P, T).specificEnthalpy);
  }
  if (given.temperatureRise) {
    const temperatureRise = parameter("temperatureRise", given.temperatureRise);
    return leavingAt({ temperatureRise }, (inlet, { P }) => inlet.at(P, inlet.T.add(temperatureRise)).specificEnthalpy);
  }
  const vaporFraction = parameter("vaporFraction", given.vaporFraction as number);
  return leavingAt({ vaporFraction }, ({ composition, molarMass }, { P }) =>
    link.fluid.equilibrium(composition, { P, vaporFraction }).enthalpy.div(molarMass),
  );
}
