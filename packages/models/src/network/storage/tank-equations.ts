/** An open tank's liquid, its nozzles and its balances. */
import { type Dynamic, Expr, type Fluid, type Quantity, q, select, type UnitModel, withFallback } from "@nomata/core";
import type { Analysis, NodeParts } from "@nomata/core/internal";
import { gravity } from "../../parts/conditions.ts";
import { type Flow, totalFlow } from "../../parts/holdup.ts";
import { parametersFor } from "../../parts/option-parameter.ts";
import { type Body, massOf, overflow, resized, settlingTime, totalOf, vesselHoldup } from "../../parts/vessel.ts";
import { elevationParameter } from "../node-parts.ts";
import type { OpenTankOptions } from "../open-tank.ts";
import { amountHandles } from "./contents.ts";
import { holdState } from "./held-state.ts";
import { initialValues, phasesOf } from "./initial-state.ts";
import { coveringRange, netInflow, nozzleHandles, nozzlePlaces, nozzlesByName, storageNozzle } from "./nozzles.ts";
import { prism } from "./shape.ts";
import { heatTo } from "./vessel-heat.ts";

/** The fraction of the volume that no nozzle drains. It keeps an empty tank's temperature and composition defined. */
const heel = 1e-4;
/** The time constant with which a heel that seepage has drawn down is made up. */
const makeUpTime = q(1, "h");
/** In kg/s. A smaller flow than this is a network's seepage. */
const traceFlow = 1e-6;

export function tankParts(
  model: UnitModel,
  fluid: Fluid,
  fields: Record<"diameter" | "area" | "height" | "P", unknown>,
  given: OpenTankOptions,
  analysis: Analysis | undefined,
): NodeParts<string, string, object> {
  const parameter = parametersFor(model, fields);
  const diameter = given.diameter && parameter("diameter", given.diameter);
  const area = diameter?.pow(2).mul(Math.PI / 4) ?? parameter("area", given.area as Quantity<"area">);
  const [height, P] = [parameter("height", given.height), parameter("P", given.P ?? q(1, "atm"))];
  const volume = area.mul(height);
  const shape = prism(volume, height);
  const elevation = elevationParameter(model, given.elevation);

  const initial = initialValues(model, fluid, shape, given.initial, analysis);
  const initialT = initial.T as Expr<"temperature">;
  const sample = fluid.equilibrium(initial.amounts, { P, T: initialT });
  model.refuse((value) => value(sample.vaporFraction).si > 0 && "its initial contents would boil at its pressure.");
  const filled = volume.mul((initial.level as Expr<"dimensionless">).max(heel));
  // Contents that would boil are taken as a liquid all the same, so that the solve gets as far as refusing them.
  const asLiquid = fluid.phase("liquid", initial.amounts, { P, T: initialT });
  const [enthalpy, molarVolume] = [
    withFallback(asLiquid.enthalpy, sample.enthalpy, sample.vaporFraction),
    withFallback(asLiquid.molarVolume, sample.molarVolume, sample.vaporFraction),
  ];
  const body = { amounts: initial.amounts, enthalpy, volume: totalOf(initial.amounts).mul(molarVolume) };
  const first = resized(fluid, body, filled);
  const held = model.mode === "dynamic" ? vesselHoldup(model as UnitModel<Dynamic>, fluid, volume.get()) : undefined;
  // At a fixed pressure, what the energy balance conserves is the enthalpy.
  held?.start({ holdups: first.amounts, energy: first.H });
  const { holdups, energy } = held ?? { holdups: first.amounts, energy: first.H };
  const state = fluid.equilibrium(holdups, { P, H: energy });
  const { T, vapor, liquid } = phasesOf(fluid, holdups, state);

  const level = liquid.volume.div(volume);
  const liquidHeight = shape.heightAt(level);
  const density = massOf(fluid, liquid.amounts).div(liquid.volume);
  const nozzles = nozzlePlaces(model, shape, given.nozzles).map((place) => {
    const staticHead = density.mul(gravity).mul(liquidHeight.sub(place.height).max(q(0, "m")));
    const covered = level.min(1).sub(place.level.max(heel)).div(coveringRange).max(0).min(1);
    return storageNozzle(fluid, place, liquid, { P, staticHead: staticHead.asDifference(), elevation }, covered);
  });
  const { heat, received, handles } = heatTo(model, fluid, { T }, initialT, undefined, given);
  const spilled = outflowOf(fluid, liquid, overflow(liquid, liquid.volume.sub(volume)));
  const boiled = outflowOf(fluid, vapor, Expr.of(1).div(settlingTime));
  // A network draws a trace even from a dry nozzle. As much is made up, so that the heel stays.
  const madeUp = outflowOf(fluid, liquid, Expr.of(heel).div(level).sub(1).max(0).div(makeUpTime).neg());

  return {
    nozzles: nozzlesByName(nozzles),
    complete(joined, total) {
      if (held) {
        const lost = totalFlow(fluid, [spilled, boiled, madeUp]);
        held.balance({ inflows: [netInflow(model, nozzles, joined, total)], outflows: [lost], heat });
        model.receivesMaterial(fluid, { flows: fluid.map((c) => lost.flows[c].neg()), H: lost.H.neg() });
      } else holdState(model, fluid, total, received);
      // A full tank in a steady network spills all that it gains.
      const surplus = held
        ? spilled.massFlow
        : select(level.sub(1 - heel), total.massFlow.max(q(0, "kg/s")), q(0, "kg/s"));
      warnOfLevel(model, level, surplus, boiled.massFlow);
      return {
        ...{ P, T, level, liquidHeight, vaporFraction: state.vaporFraction, density, ...amountHandles(fluid, holdups) },
        ...{ energy, inflow: total.massFlow, overflow: surplus, boilOff: boiled.massFlow },
        ...{ volume, height, area, ...(diameter && { diameter }), elevation },
        ...{ ...handles, initial: initial.handles, nozzles: nozzleHandles(nozzles, joined) },
      };
    },
  };
}

function outflowOf(fluid: Fluid, body: Body, turnover: Expr<"frequency">): Flow & { massFlow: Expr<"mass flow"> } {
  return {
    flows: fluid.map((c) => body.amounts[c].mul(turnover)),
    H: totalOf(body.amounts).mul(body.enthalpy).mul(turnover),
    massFlow: massOf(fluid, body.amounts).mul(turnover),
  };
}

function warnOfLevel(
  model: UnitModel,
  level: Expr<"dimensionless">,
  spilled: Expr<"mass flow">,
  boiled: Expr<"mass flow">,
): void {
  model.warn("overflow", (value) => value(spilled).si > traceFlow && "It is full, and overflows.");
  model.warn(
    "boil-off",
    (value) => value(boiled).si > traceFlow && "Its liquid boils, and the vapor leaves by its top.",
  );
  model.refuse((value) => value(boiled).si > traceFlow && value(level).si < heel && "it has boiled dry.");
}
