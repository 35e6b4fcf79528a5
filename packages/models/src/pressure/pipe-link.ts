/**
 * A pipe as a link of a network. The pressures at both ends are known, so its momentum balance is multiplied by the
 * density and integrated over the pressure: ∫ ρ dP = (f L / D + K) G |G| / 2 + ρ² g Δz + G² ln(ρ₁ / ρ₂).
 */
import { type Expr, type Link, q, SpecificationError, type UnitModel } from "@nomata/core";
import { gravity } from "../parts/conditions.ts";
import { heatLink } from "./link-heat.ts";
import { heldTemperature } from "./pipe-heat.ts";
import { areaOfBore, frictionAt, type MassFlux, velocityHeads } from "./pipe-law.ts";
import { warnOfPipeLink } from "./pipe-link-warnings.ts";
import { type PipeOptions, pipeParameters } from "./pipe-options.ts";
import { followProfile, type LinkFlow } from "./pipe-profile.ts";
import { warnOfRoughness } from "./pipe-warnings.ts";
import { needsFriction, requireViscosity } from "./stream-viscosity.ts";
import { type DropHandles, dropHandles } from "./throat.ts";

/**
 * Times the diameter, the flow within which the pipe holds a blend of its nodes' fluids, and friction is proportional
 * to the flow. That is a Reynolds number of about 1 for water and 100 for a gas, so the flow is laminar anyway.
 */
const creepingFlow = q(1e-3, "kg/(m*s)");
/** Slow two-phase flow uphill loses less pressure as it speeds up, so it starts fast, where friction rules. */
const startingVelocity = { plain: q(1, "m/s"), twoPhase: q(10, "m/s") };

export function pipeLink(model: UnitModel, link: Link, given: PipeOptions): DropHandles {
  if (given.elevation) {
    throw new SpecificationError(`${model.name} takes no elevation in a network, whose nodes have the elevations.`);
  }
  const { from, to, massFlow } = link;
  const pipe = pipeParameters(model, given);
  const T = heldTemperature(model, given);
  const area = areaOfBore(pipe.diameter);
  const width = pipe.diameter.mul(creepingFlow);
  const carried = link.carried(width);
  const middle = T ? carried.at(carried.P, T) : carried;
  const massFlux = massFlow.div(area);
  const roundedFlux = massFlow.pow(2).add(width.pow(2)).sqrt().div(area);
  const rise = to.elevation.sub(from.elevation);
  const friction = frictionAt(pipe, roundedFlux, () => requireViscosity(needsFriction(model.name), link.fluid, middle));
  const flow: LinkFlow = { pipe, T, middle, massFlux, roundedFlux, rise, width };

  model.guess(
    massFlow,
    area.mul(from.density).mul(given.twoPhase ? startingVelocity.twoPhase : startingVelocity.plain),
  );
  const isFollowed = given.segments || given.twoPhase || given.ambientT;
  const { exitP, handles } = isFollowed
    ? followProfile(model, link, flow, given)
    : fromMiddle(model, link, flow, friction.frictionFactor);
  warnOfPipeLink(model, link, flow, exitP, given, !isFollowed);
  warnOfRoughness(model, pipe, friction);
  const heat = T && { T, duty: heatLink(link, (inlet, { P }) => inlet.at(P, T).specificEnthalpy) };
  const velocity = massFlux.div(middle.density);
  const all = { ...dropHandles(link), velocity, ...pipe, ...friction, ...handles, ...heat };
  return all;
}

/**
 * The balance from the one state halfway along, with no unknown but the flow. About that state the density varies as
 * P^β, for a vapour fraction β. A gas cannot leave below the pressure at which it is sonic, P = |G| √(P / ρ).
 */
function fromMiddle(
  model: UnitModel,
  { from, to }: Link,
  { pipe, middle, massFlux, roundedFlux, rise }: LinkFlow,
  frictionFactor: Expr<"dimensionless">,
): { readonly exitP: Expr<"pressure">; readonly handles?: object } {
  const { vaporFraction } = middle;
  const sonicP = massFlux.abs().mul(middle.P.div(middle.density).sqrt()).mul(vaporFraction).asLevel();
  const [first, second] = [from.P.max(sonicP.min(to.P)), to.P.max(sonicP.min(from.P))];
  const density = middle.density.mul(first.add(second).div(middle.P).div(2).pow(vaporFraction));
  const resistance: MassFlux = velocityHeads(pipe, frictionFactor).mul(roundedFlux);
  const acceleration = massFlux.mul(first.div(second).log()).mul(vaporFraction);
  const drop = massFlux.div(density).mul(resistance.div(2).add(acceleration)).add(density.mul(gravity).mul(rise));
  model.equation("momentum balance", first, second.add(drop));
  return { exitP: first.min(second) };
}
