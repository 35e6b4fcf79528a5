/** A pipe in a flowsheet: its flow is known, and its pressure and heat are followed from the inlet in equal lengths. */
import { Expr, q, select, sum, type UnitModel } from "@nomata/core";
import { gravity, keepFlows, type MolarStream, type PressureHandles } from "../parts/conditions.ts";
import { molarMassOf, perMole } from "../parts/empty.ts";
import { checkPipe, pressureAfter } from "./pipe-guards.ts";
import { frozenHeatCapacity, heatGain, heldTemperature, startingHeatGain, surroundingsOf } from "./pipe-heat.ts";
import { areaOfBore, frictionAt, segmentPressureDrop, velocityHeads } from "./pipe-law.ts";
import { defaultSegments, type PipeOptions, pipeParameters } from "./pipe-options.ts";
import { meanStation, type Station, stationAt } from "./pipe-station.ts";
import { type PipeNode, warnOfLostHoldup, warnOfPipeFlow, warnOfRoughness } from "./pipe-warnings.ts";
import { type Flashed, streamViscosity } from "./stream-viscosity.ts";

const noHeat = q(0, "W");

export function pipeEquations(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  given: PipeOptions,
): PressureHandles {
  const { segments = defaultSegments, twoPhase } = given;
  const { fluid, flows } = inlet;
  const pipe = pipeParameters(model, given);
  const elevation = model.parameter("elevation", given.elevation ?? q(0, "m"));
  const [T, surroundings] = [heldTemperature(model, given), surroundingsOf(model, pipe, given)];
  const area = areaOfBore(pipe.diameter);
  const [massFlux, molarFlux] = [inlet.massFlow.div(area), inlet.flow.div(area)];
  const lift = inlet.massFlow.mul(gravity).mul(elevation);
  const friction = frictionAt(pipe, massFlux, () => streamViscosity(model.name, inlet));
  const frictionFactor = pipe.roughness ? select(massFlux, friction.frictionFactor, 0) : friction.frictionFactor;

  // An adiabatic pipe with no choice of two-phase flow keeps the friction factor of its inlet.
  const atInlet: Station = { frictionFactor, densityRatio: Expr.of(1), holdup: Expr.of(0) };
  const flow = {
    owner: model.name,
    pipe,
    twoPhase,
    massFlux,
    molarMass: molarMassOf(inlet),
    slope: elevation.div(pipe.length),
  };
  const nodeAt = (
    P: Expr<"pressure">,
    H: Expr<"power">,
    known?: Flashed,
  ): PipeNode & Flashed & { station: Station } => {
    const equilibrium = T
      ? fluid.equilibrium(flows, { P, T })
      : (known?.equilibrium ?? fluid.equilibrium(flows, { P, H }));
    const state = { fluid, flows, P, H: T ? undefined : H, equilibrium };
    const station = T || surroundings || twoPhase ? stationAt(flow, state) : atInlet;
    return { ...state, station, v: equilibrium.molarVolume, H: T ? inlet.flow.mul(equilibrium.enthalpy) : H };
  };

  const nodes = [nodeAt(inlet.P, inlet.H, inlet)];
  const holdups: Expr<"dimensionless">[] = [];
  let heat: Expr<"power"> = Expr.of(noHeat);
  for (let i = 1; i <= segments; i++) {
    const start = nodes[i - 1];
    const P = model.algebraic(`pressures.${i}`, q(1, "bar"), { above: q(0, "Pa"), difference: false });
    const gain = surroundings && model.algebraic(`duties.${i}`, noHeat, { nominal: q(1, "kW") });
    if (gain) heat = heat.add(gain);
    const end = nodeAt(P, inlet.H.sub(lift.mul(i / segments)).add(heat));
    const mean = meanStation(start.station, end.station);
    const resistance = velocityHeads(pipe, mean.frictionFactor).div(segments).mul(massFlux);
    const segment = {
      massFlux,
      molarFlux,
      resistance,
      lift: perMole(lift, inlet).div(segments).mul(mean.densityRatio),
    };
    model.equation(
      `momentum balance ${i}`,
      P,
      pressureAfter(inlet, start.P, segmentPressureDrop(segment, start.v, end.v)),
    );
    model.guess(P, start.P);
    if (gain) {
      const { ambientT } = surroundings;
      const UA = surroundings.UA.div(segments);
      const temperatures = [start.equilibrium.T, end.equilibrium.T];
      const transferred = heatGain(ambientT, UA, inlet.flow.mul(frozenHeatCapacity(start)), temperatures);
      model.equation(`heat transfer ${i}`, gain, select(inlet.flow, transferred, noHeat));
      model.guess(gain, inlet.flow.mul(startingHeatGain(ambientT, UA, inlet.flow, start)));
    }
    nodes.push(end);
    holdups.push(mean.holdup);
  }

  const { P, H, v } = nodes[segments];
  const duty = T ? H.sub(inlet.H).add(lift) : heat;
  keepFlows(model, inlet, out);
  model.equation("pressure", out.P, P);
  model.equation("energy balance", out.H, H);
  model.receivesEnergy(duty.sub(lift));
  checkPipe(model, inlet, P, { length: pipe.length, elevation });
  warnOfPipeFlow(model, inlet, out, area, nodes, given);
  warnOfRoughness(model, pipe, friction);
  if (twoPhase === "beggsBrill")
    warnOfLostHoldup(
      model,
      nodes.map(({ station }) => station),
    );
  const handles = {
    ...{ P, pressureDrop: inlet.P.sub(P), velocity: molarFlux.mul(v), ...pipe, elevation, ...friction, frictionFactor },
    ...(T && { T, duty }),
    ...(surroundings && { ...surroundings, duty }),
    ...(twoPhase && { holdup: sum(holdups).div(segments) }),
  };
  return handles;
}
