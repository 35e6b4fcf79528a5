/** A closed vessel's state, its nozzles and its balances. */

import { type Dynamic, Expr, type Fluid, q, sum, type UnitModel } from "@nomata/core";
import type { Analysis, NodeParts } from "@nomata/core/internal";
import { gravity } from "../../parts/conditions.ts";
import { unknownPressure, volumeParameter } from "../../parts/declarations.ts";
import type { Holdup, HoldupHandles } from "../../parts/holdup.ts";
import { type Body, massOf, totalOf, vesselHoldup } from "../../parts/vessel.ts";
import { elevationParameter } from "../node-parts.ts";
import type { VesselOptions } from "../vessel.ts";
import { addedCompression } from "./compression.ts";
import { amountHandles } from "./contents.ts";
import { holdState } from "./held-state.ts";
import { filledVessel, initialValues, type Phases, phasesOf } from "./initial-state.ts";
import {
  coveringRange,
  type NozzlePlace,
  netInflow,
  nozzleHandles,
  nozzlePlaces,
  nozzlesByName,
  type StorageNozzle,
  storageNozzle,
} from "./nozzles.ts";
import { type Cylinder, cylinder, prism, type Shape, volumeOf } from "./shape.ts";
import { heatTo } from "./vessel-heat.ts";

/** Keeps a quotient finite where a phase is absent, as a fraction of the volume. */
const leastShare = 1e-30;
const noHeight = q(0, "m");

type Contents = Phases & HoldupHandles;

export function vesselParts(
  model: UnitModel,
  fluid: Fluid,
  given: VesselOptions,
  analysis: Analysis | undefined,
): NodeParts<string, string, object> {
  const size = given.volume ?? q(volumeOf(given as Cylinder), "m^3");
  const round = given.volume ? undefined : cylinder(model, given as Cylinder);
  const shape = round ?? prism(volumeParameter(model, size), Expr.of(noHeight));
  const { volume, height } = shape;
  const elevation = elevationParameter(model, given.elevation);
  const initial = initialValues(model, fluid, shape, given.initial, analysis);
  const first = filledVessel(model, fluid, volume, initial);
  const held = model.mode === "dynamic" ? vesselHoldup(model as UnitModel<Dynamic>, fluid, size) : undefined;
  const contents = held ? contentsOf(model, fluid, held, volume, first) : first;

  const { P, T, vapor, liquid, holdups, energy } = contents;
  const level = liquid.volume.div(liquid.volume.add(vapor.volume));
  const liquidHeight = shape.heightAt(level);
  const nozzles = nozzlePlaces(model, shape, given.nozzles).map((place) =>
    nozzleAt(fluid, place, contents, shape, { level, liquidHeight, elevation }),
  );
  const surfaces = round && {
    area: round.area,
    wettedArea: round.areaBelow(liquidHeight).mul(level.div(coveringRange).min(1)),
  };
  const { heat, received, handles } = heatTo(model, fluid, contents, first.T, surfaces, given);
  const amounts = amountHandles(fluid, holdups);

  return {
    nozzles: nozzlesByName(nozzles),
    complete(joined, total) {
      if (held) held.balance({ inflows: [netInflow(model, nozzles, joined, total)], outflows: [], heat });
      else holdState(model, fluid, total, received);
      return {
        ...{ P, T, level, liquidHeight, vaporFraction: totalOf(vapor.amounts).div(totalOf(holdups)) },
        ...{ density: amounts.mass.div(volume), ...amounts, energy, inflow: total.massFlow, volume, height, elevation },
        ...(round && { diameter: round.diameter, length: round.length, ...surfaces }),
        ...{ ...handles, initial: initial.handles, nozzles: nozzleHandles(nozzles, joined) },
      };
    },
  };
}

/** The flash at a given volume and internal energy: the pressure is that at which the holdup fills the vessel. */
function contentsOf(model: UnitModel, fluid: Fluid, held: Holdup, volume: Expr<"volume">, first: Contents): Contents {
  const { holdups, energy } = held;
  held.start(first);
  const P = unknownPressure(model, "P");
  model.guess(P, first.P);
  const state = fluid.equilibrium(holdups, { P, H: energy.add(P.mul(volume)) });
  const phases = phasesOf(fluid, holdups, state);
  const filled = totalOf(holdups).mul(state.molarVolume);
  const compression = addedCompression(model, fluid, first, { P, ...phases });
  model.equation("volume", compression ? filled.sub(compression) : filled, volume);
  return { P, ...phases, holdups, energy };
}

/** A nozzle gives liquid where that covers it, and vapour where it does not. Between, it gives both, by volume. */
function nozzleAt(
  fluid: Fluid,
  place: NozzlePlace,
  { P, vapor, liquid }: Phases,
  { volume, height }: Shape,
  at: {
    readonly level: Expr<"dimensionless">;
    readonly liquidHeight: Expr<"length">;
    readonly elevation: Expr<"length">;
  },
): StorageNozzle {
  const least = volume.mul(leastShare);
  const covered = at.level
    .sub(place.level.mul(1 - coveringRange))
    .div(coveringRange)
    .max(0)
    .min(1);
  const parts = [
    { body: liquid, share: covered, depth: at.liquidHeight.sub(place.height).max(noHeight) },
    { body: vapor, share: Expr.of(1).sub(covered), depth: height.sub(at.liquidHeight.max(place.height)) },
  ].map(({ body, share, depth }) => {
    const scale = volume.div(body.volume.max(least));
    const amounts = fluid.map((c) => body.amounts[c].mul(scale.mul(share)));
    const weight = massOf(fluid, body.amounts).div(body.volume.max(least)).mul(gravity).mul(depth);
    return { amounts, H: totalOf(amounts).mul(body.enthalpy), weight };
  });
  const amounts = fluid.map((c) => sum(parts.map((part) => part.amounts[c])));
  const given: Body = { amounts, volume, enthalpy: sum(parts.map(({ H }) => H)).div(totalOf(amounts)) };
  const staticHead = sum(parts.map(({ weight }) => weight)).asDifference();
  return storageNozzle(fluid, place, given, { P, staticHead, elevation: at.elevation });
}
