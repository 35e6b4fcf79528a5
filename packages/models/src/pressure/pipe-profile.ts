/**
 * A link's pipe whose state is followed along it, in equal steps of pressure from the upstream node to its exit. Each
 * step's share of the length is what it would be for a gas, in which P² falls evenly. That only places the heat and the
 * height: the sum of the steps' momentum balances, each times its density, holds however the length is shared.
 */
import { Expr, type Link, type LocalState, q, select, sum, type UnitModel } from "@nomata/core";
import { gravity } from "../parts/conditions.ts";
import { expansionOf } from "./expansion.ts";
import { heatLink } from "./link-heat.ts";
import { frozenHeatCapacity, heatGain, startingHeatGain, surroundingsOf } from "./pipe-heat.ts";
import { type MassFlux, segmentPressureDrop, velocityHeads } from "./pipe-law.ts";
import { defaultSegments, type PipeOptions, type PipeParameters } from "./pipe-options.ts";
import { meanStation, stationAt } from "./pipe-station.ts";
import { warnOfLostHoldup } from "./pipe-warnings.ts";
import type { Flashed } from "./stream-viscosity.ts";

/** Keeps the heat on each mole determined where there is neither flow nor conductance. */
const leastFlow = q(1e-12, "mol/s");

export interface LinkFlow {
  readonly pipe: PipeParameters;
  /** If the pipe is isothermal. */
  readonly T: Expr<"temperature"> | undefined;
  /** What it carries, halfway along. */
  readonly middle: LocalState;
  /** Signed. */
  readonly massFlux: MassFlux;
  /** Its size, rounded off so that it is above zero at no flow. */
  readonly roundedFlux: MassFlux;
  /** The second node's height above the first. */
  readonly rise: Expr<"length">;
  /** Within this of no flow, it carries a blend of both nodes' fluids. */
  readonly width: Expr<"mass flow">;
}

export function followProfile(
  model: UnitModel,
  link: Link,
  { pipe, T, middle, roundedFlux, width, ...signed }: LinkFlow,
  given: PipeOptions,
): { readonly exitP: Expr<"pressure">; readonly handles: object } {
  const { segments = defaultSegments, twoPhase } = given;
  const { fluid, from, to } = link;
  const { composition: flows, molarMass } = middle;
  const surroundings = surroundingsOf(model, pipe, given);
  const direction = select(link.massFlow, 1, -1);
  const [massFlux, rise] = [signed.massFlux.mul(direction), signed.rise.mul(direction)];
  const molarFlow = link.massFlow.mul(direction).div(molarMass);
  const lift = rise.mul(gravity).mul(molarMass);
  const stateAt = (P: Expr<"pressure">, H: Expr<"molar energy">): Flashed => {
    return { fluid, flows, P, equilibrium: fluid.equilibrium(flows, T ? { P, T } : { P, H }) };
  };
  const inletH = middle.enthalpy.add(lift.div(2));
  const inlet = stateAt(select(link.massFlow, from.P, to.P), inletH);
  const exitP = select(link.massFlow, to.P, from.P).max(sonicPressure(inlet, massFlux, molarMass));
  const drop = inlet.P.sub(exitP);

  const flow = { owner: model.name, pipe, twoPhase, massFlux: roundedFlux, molarMass, slope: rise.div(pipe.length) };
  let start = { state: inlet, station: stationAt(flow, inlet), position: Expr.of(0) as Expr<"dimensionless"> };
  let heat: Expr<"molar energy"> = Expr.of(q(0, "J/mol"));
  const steps = [];
  const stations = [start.station];
  for (let i = 1; i <= segments; i++) {
    const P = inlet.P.sub(drop.mul(i / segments).asDifference());
    const position = inlet.P.add(P)
      .div(inlet.P.add(exitP))
      .mul(i / segments);
    const share = position.sub(start.position);
    const gain = surroundings && model.algebraic(`heats.${i}`, q(0, "J/mol"), { nominal: q(1, "kJ/mol") });
    if (gain) heat = heat.add(gain);
    const state = stateAt(P, inletH.sub(lift.mul(position)).add(heat));
    const end = { state, station: stationAt(flow, state), position };
    let [v1, v2] = [start.state.equilibrium.molarVolume, state.equilibrium.molarVolume];
    if (gain) {
      const { ambientT } = surroundings;
      const UA = surroundings.UA.mul(share);
      const temperatures = [start.state.equilibrium.T, state.equilibrium.T];
      const transferred = heatGain(ambientT, UA, molarFlow.mul(frozenHeatCapacity(start.state)), temperatures);
      link.transfersHeat(model.equation(`heat transfer ${i}`, molarFlow.max(leastFlow).mul(gain), transferred), gain);
      model.guess(gain, startingHeatGain(ambientT, UA, molarFlow, start.state));
      // A fluid at rest is at the ambient temperature right up to the inlet, whichever end is called that.
      const forward = link.forwardShare(width);
      if (i === 1) v1 = v1.add(v2.sub(v1).mul(forward.mul(Expr.of(1).sub(forward)).mul(4)));
    }
    const mean = meanStation(start.station, end.station);
    const segment = {
      ...{ massFlux, molarFlux: massFlux.div(molarMass), lift: lift.mul(share).mul(mean.densityRatio) },
      resistance: velocityHeads(pipe, mean.frictionFactor).mul(share).mul(roundedFlux),
    };
    const weight = v1.pow(-1).add(v2.pow(-1));
    steps.push({ weight, loss: segmentPressureDrop(segment, v1, v2).mul(weight), holdup: mean.holdup.mul(share) });
    stations.push(end.station);
    start = end;
  }
  if (twoPhase === "beggsBrill") warnOfLostHoldup(model, stations);

  const loss = sum(steps.map((step) => step.loss))
    .div(sum(steps.map((step) => step.weight)))
    .mul(segments);
  model.equation("momentum balance", inlet.P.mul(direction), exitP.add(loss.asDifference()).mul(direction));
  // Near no flow the profile starts from a blend of both nodes' fluids, so the heat is counted from each node's own.
  const leaving = middle.specificEnthalpy.add(heat.div(molarMass));
  const duty =
    surroundings && heatLink(link, (_, outlet) => leaving.sub(outlet.elevation.sub(middle.elevation).mul(gravity)));
  const handles = {
    ...(surroundings && { ...surroundings, duty }),
    ...(twoPhase && { holdup: sum(steps.map((step) => step.holdup)) }),
  };
  return { exitP, handles };
}

/** The pressure at which a mass flux is sonic, by the omega method. A liquid is never sonic before it boils. */
function sonicPressure(inlet: Flashed, massFlux: MassFlux, molarMass: Expr<"molar mass">): Expr<"pressure"> {
  const { fluid, flows: amounts, P } = inlet;
  const { T, vaporFraction, enthalpy, entropy, molarVolume } = inlet.equilibrium;
  const density = molarMass.div(molarVolume);
  const upstream = { fluid, amounts, P, T, density, vaporFraction, enthalpy, entropy, molarVolume };
  const { onset, omega } = expansionOf(upstream, "enthalpy");
  const onsetP = P.mul(onset).asLevel();
  return massFlux.mul(omega.mul(onsetP).div(density).sqrt()).asLevel().min(onsetP);
}
