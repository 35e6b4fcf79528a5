/** The duty of an exchanger, for each of its specifications. */
import { Expr, type Quantity, q, type UnitModel } from "@nomata/core";
import type { Inspection } from "@nomata/core/internal";
import { fractionParameter, temperatureParameter } from "../parts/conditions.ts";
import { either, isFlowing, leastFlow, perMole } from "../parts/empty.ts";
import { inKelvin, inKilowatts } from "../parts/show.ts";
import type { ExchangerHandles, ExchangerOptions, SurfaceHandles } from "./exchanger-options.ts";
import type { Profile, Side } from "./exchanger-side.ts";
import { type Point, surplusDifference } from "./mean-difference.ts";

/** A few kelvins' worth: where the duty per mole rests while a side is empty, as a start for when it flows. */
const restingHeat = q(100, "J/mol");
/** In J/mol: a duty this small is the rounding of a stream's enthalpy. */
const heatNoise = 1e-4;
/**
 * In time, a flow is a trace if it is this small and, where UA is given, the surface is also vast beside it. Without
 * UA, the limit is a little above what seeps from a shut vessel or valve.
 */
const trace = { flow: q(1e-4, "mol/s"), surface: q(1e7, "J/(mol*K)"), unrated: q(1e-7, "mol/s") };
/** It only puts a duty per mole in kelvins, for an equation that sets it outright. */
const typicalHeatCapacity = q(100, "J/(mol*K)");

export const traceFlow = (UA?: ExchangerHandles["UA"]): Expr<"molar flow"> =>
  UA ? UA.div(trace.surface).min(trace.flow) : Expr.of(trace.unrated);

export interface Exchanger {
  readonly hot: Side;
  readonly cold: Side;
  /** 1 if the hot side is the hotter, and else -1. */
  readonly direction: Expr<"dimensionless">;
  /** The duties that take the hot and the cold side to each other's inlet temperature, and the nearer of the two. */
  readonly limits: Readonly<Record<"hot" | "cold" | "both", Expr<"power">>>;
  /** The differences that the log mean is taken over, positive in the direction in which heat flows. */
  zonesAt(duty: Expr<"power">): Point[];
  /** Enough points to find the pinch. */
  profileAt(duty: Expr<"power">): Profile;
}

export interface Duty {
  readonly duty: Expr<"power">;
  /** What a side exchanges. It differs from the duty only in a state that is refused. */
  heatOf(side: Side): Expr<"power">;
  /** Why the inlets do not allow the specification. While it objects, no state may be flashed at the duty. */
  readonly objection: Inspection;
  /** The handles that are parameters. */
  readonly specified: Partial<ExchangerHandles & SurfaceHandles>;
}

export const smallestDifference = (points: readonly Point[]): Expr<"temperature"> =>
  points.map(({ difference }) => difference).reduce((least, difference) => least.min(difference));

export function dutyOf(model: UnitModel, exchanger: Exchanger, given: ExchangerOptions): Duty {
  if (given.approach) return byApproach(model, exchanger, given.approach);
  if (given.duty) {
    const duty = model.parameter("duty", given.duty, { min: q(0, "W") });
    return demanded(exchanger, "duty", duty, duty);
  }
  for (const side of [exchanger.hot, exchanger.cold]) {
    const [T, vaporFraction] = [given[`${side.name}OutT`], given[`${side.name}OutVaporFraction`]];
    if (T === undefined && vaporFraction === undefined) continue;
    const name = `${side.name}Out${T ? "T" : "VaporFraction"}`;
    const outlet = T
      ? { T: temperatureParameter(model, T, name) }
      : { vaporFraction: fractionParameter(model, name, vaporFraction as number) };
    const { enthalpy } = side.inlet.fluid.equilibrium(side.inlet.flows, { P: side.P, ...outlet });
    return demanded(exchanger, name, (outlet.T ?? outlet.vaporFraction) as Expr, side.dutyFor(enthalpy), side);
  }
  return bySurface(model, exchanger, given);
}

/** UA, given outright or as U and area. */
function surfaceOf(
  model: UnitModel,
  { UA, U, area }: ExchangerOptions,
): Pick<ExchangerHandles, "UA"> & Partial<SurfaceHandles> {
  if (UA) return { UA: model.parameter("UA", UA, { above: q(0, "W/K") }) };
  const surface = {
    U: coefficientParameter(model, U as Quantity<"heat transfer coefficient">),
    area: model.parameter("area", area as Quantity<"area">, { above: q(0, "m^2") }),
  };
  return { ...surface, UA: surface.U.mul(surface.area) };
}

export function coefficientParameter(model: UnitModel, U: Quantity<"heat transfer coefficient">): SurfaceHandles["U"] {
  return model.parameter("U", U, { above: q(0, "W/(m^2*K)") });
}

/** With no flow, the surplus of a fluid that boils is the same at any heat. This slope leaves it one root. */
const leastSlope = 1e-8;

function bySurface(model: UnitModel, exchanger: Exchanger, given: ExchangerOptions): Duty {
  const { hot, cold, direction, limits } = exchanger;
  const specified = surfaceOf(model, given);
  const isInTime = model.mode === "dynamic";
  const unlimited = specified.UA.mul(hot.inlet.T.sub(cold.inlet.T));
  const duty = solved(model, exchanger, "heat transfer", {
    // Exact for equal heat capacity rates in countercurrent.
    estimate: unlimited.mul(limits.both).div(unlimited.add(limits.both)),
    surplus(Q, heat) {
      const surplus = surplusDifference(exchanger.zonesAt(Q), Q.mul(direction).div(specified.UA));
      if (!isInTime) return surplus.mul(direction);
      // Inlets whose temperatures pass each other go through the range in which the pressure drops alone make a
      // cross. In time, the root there is no duty.
      const warming = heat.mul(direction).div(typicalHeatCapacity);
      return surplus.sub(warming.mul(leastSlope)).max(warming.neg()).mul(direction);
    },
    trace: traceFlow(specified.UA),
  });
  const [forward, lesserFlow] = [duty.mul(direction), hot.inlet.flow.min(cold.inlet.flow)];
  const objection: Inspection = (value) =>
    !isInTime &&
    value(lesserFlow).si > 0 &&
    value(forward).si < -heatNoise * value(lesserFlow).si &&
    "its pressure drops alone make the temperatures cross, so it has no mean temperature difference.";
  return { duty, heatOf: () => duty, objection, specified };
}

function byApproach(model: UnitModel, exchanger: Exchanger, given: Quantity<"temperature">): Duty {
  const { hot, cold, limits } = exchanger;
  const approach = model.parameter("approach", given, { above: q(0, "K"), difference: true });
  const span = hot.inlet.T.sub(cold.inlet.T);
  const duty = solved(model, exchanger, "approach", {
    estimate: limits.both.mul(span.sub(approach)).div(span),
    surplus: (Q) => smallestDifference(exchanger.profileAt(Q).all).sub(approach),
    isPossible: span.sub(approach).sign().max(0),
    trace: traceFlow(),
  });
  const objection: Inspection = (value) =>
    value(hot.inlet.flow.min(cold.inlet.flow)).si > 0 &&
    (value(span).si < value(approach).si || value(duty).si < 0) &&
    `its approach, ${inKelvin(value(approach))}, is more than the streams differ by with no duty: ` +
      `they enter at ${inKelvin(value(hot.inlet.T))} and ${inKelvin(value(cold.inlet.T))}.`;
  return { duty, heatOf: () => duty, objection, specified: { approach } };
}

interface Condition {
  readonly estimate: Expr<"power">;
  /** Falls as the duty rises, and is zero at the answer. */
  surplus(duty: Expr<"power">, molarDuty: Expr<"molar energy">): Expr<"temperature">;
  /** 0 where the inlets allow no answer, and the duty is then 0. */
  readonly isPossible?: Expr<"dimensionless">;
  readonly trace: Expr<"molar flow">;
}

/** The unknown is the duty for each mole of the lesser flow: it has one scale in any plant, and no flow gives no duty. */
function solved(model: UnitModel, { hot, cold }: Exchanger, name: string, condition: Condition): Expr<"power"> {
  const { estimate, surplus, isPossible = 1, trace } = condition;
  const isActive = isFlowing(hot.inlet).mul(isFlowing(cold.inlet)).mul(isPossible);
  const total = hot.inlet.flow.add(cold.inlet.flow).max(leastFlow);
  const lesserFlow = hot.inlet.flow.mul(cold.inlet.flow.div(total)).mul(isActive);
  const heat = model.algebraic("molarDuty", restingHeat, { nominal: q(1, "kJ/mol") });
  const duty = heat.mul(lesserFlow);
  model.guess(heat, perMole(estimate, hot.inlet).add(perMole(estimate, cold.inlet)));
  // The ratio of two traces is noise that no step could follow, so the exchange fades out over their last decade.
  const fading = lesserFlow.div(trace).mul(10).sub(1).div(9).max(0).min(1);
  const weight = model.mode === "dynamic" ? fading : isActive;
  model.equation(
    name,
    either(weight, surplus(duty, heat), heat.neg().add(restingHeat).div(typicalHeatCapacity)),
    q(0, "K"),
  );
  return model.mode === "dynamic" ? duty.mul(fading) : duty;
}

/**
 * A duty that a specification gives outright. No side but `leader`, whose outlet is specified, goes beyond its limit,
 * so a recycle that is still filling meets no absurd state. If that is still so at the solution, it is refused.
 */
function demanded(
  { hot, cold, limits }: Exchanger,
  name: string,
  parameter: Expr,
  duty: Expr<"power">,
  leader?: Side,
): Duty {
  const none = q(0, "W");
  const objection: Inspection = (value) => {
    const Q = value(duty);
    const noise = heatNoise * value((leader ?? hot).inlet.flow).si;
    if (Math.abs(Q.si) <= noise) return false;
    if (Q.si < 0) return `its ${name} needs ${inKilowatts(Q.mul(-1))} to flow from the cold stream to the hot one.`;
    const needs = `its ${name} needs ${inKilowatts(Q)}, but`;
    const empty = [hot, cold].find(({ inlet }) => value(inlet.flow).si === 0);
    if (empty) return `${needs} its ${empty.name} side is empty.`;
    const [side, other] = value(limits.hot).si < value(limits.cold).si ? [hot, cold] : [cold, hot];
    const most = value(limits[side.name].max(none));
    return (
      Q.si > most.si + noise &&
      `${needs} the temperatures cross beyond ${inKilowatts(most)}, where the ${side.name} stream reaches ` +
        `the ${other.name} inlet's ${inKelvin(value(other.inlet.T))}.`
    );
  };
  const heatOf = (side: Side): Expr<"power"> => {
    if (side === leader) return duty;
    const margin = side.inlet.flow.mul(restingHeat); // keeps the kinks away from every state that is accepted
    return duty.min(limits[side.name].max(none).add(margin)).max(margin.neg());
  };
  return { duty, heatOf, objection, specified: { [name]: parameter } };
}
