/** The solutions of an exchanger that are refused, and those that get a warning. */
import { type Expr, q, type UnitModel, type ValueReader } from "@nomata/core";
import { inPercent, showPower, showTemperature } from "../parts/show.ts";
import { stoppedFlow } from "./exchanger-guards.ts";
import type { ExchangerHandles, SurfaceHandles } from "./exchanger-options.ts";
import { type Exchanger, pinchZones, type Side } from "./exchanger-profile.ts";
import type { Profile, Section } from "./exchanger-sections.ts";
import { warnOfMissingZones } from "./exchanger-zones.ts";

/** In K: a cross this small is what the solver's tolerance leaves of a pinch. */
export const crossTolerance = 1e-4;
/** In J/mol: a duty this small is the rounding of a stream's enthalpy. */
const dutyTolerance = 1e-4;
/** More than any stream exchanges. */
const mostHeat = q(100, "kJ/mol");

export interface Specification {
  /** The option that sets the duty. */
  readonly name: string;
  readonly duty: Expr<"power">;
  /** The handles that the user gave. */
  readonly parameters: Partial<ExchangerHandles & SurfaceHandles>;
  /** The temperature difference that is given, if one is: the approach, or that at an end. */
  readonly difference?: Expr<"temperature">;
  /** The side whose outlet state is given, if either's is. */
  readonly side?: Side;
  /** The duty in a side's energy balance, if it is bounded. It differs from `duty` only in a state that is refused. */
  readonly dutyOn?: (side: Side) => Expr<"power">;
}

export function checkExchanger(
  model: UnitModel,
  exchanger: Exchanger,
  specification: Specification,
  profile: Profile,
): void {
  const { hot, cold, lesserFlow } = exchanger;
  const { name, duty, parameters } = specification;
  const { UA, approach } = parameters;
  const outletT = parameters.hotOutT ?? parameters.coldOutT;
  const isDynamic = model.mode === "dynamic";

  // In a dynamic run a stopped flow still leaks, and the temperatures of that leakage say nothing about the plant.
  const leakage = stoppedFlow(UA);
  const isStopped = (value: ValueReader): boolean =>
    isDynamic && value(lesserFlow).si < value(leakage).si && Math.abs(value(duty).si) < value(leakage).mul(mostHeat).si;
  // A solved duty keeps these differences positive, so any cross among them measures the solver's error.
  const solvedOver = UA ? exchanger.sections(duty) : approach ? profile.all : [];
  let closest: Expr<"temperature"> | undefined;
  // Infeasibility comes first, because the states at an infeasible duty may not exist.
  model.refuse((value) => {
    if (isStopped(value)) return false;
    const fault = UA && isDynamic ? false : infeasibility(value, exchanger, specification);
    if (fault || value(duty).si === 0) return fault;
    if (areApart(value, exchanger, profile.even[0], profile.even[profile.even.length - 1])) return false;
    closest ??= exchanger.approachInUse(duty) ?? exchanger.crossOfPure(duty);
    if (closest && value(closest).si >= -crossTolerance) return false;
    const worst = temperatureCross(value, exchanger, profile, solvedOver);
    if (!worst) return false;
    const end = worst === profile.even[0] ? "inlet" : worst === profile.even.at(-1) && "outlet";
    const where = end
      ? `at the hot ${end}'s end`
      : `inside, after ${inPercent(value(worst.position).si)} of the duty from the hot inlet`;
    const cure = UA && !end ? ` Give it zones: ${pinchZones}, so that the log mean follows the curves.` : "";
    return (
      `its ${name} makes the temperatures cross ${where}: the hot stream is at ${showTemperature(value(worst.hot.T), outletT)} ` +
      `and the cold one at ${showTemperature(value(worst.cold.T), outletT)}.${cure}`
    );
  });
  model.warn(
    "reversed-heat-flow",
    (value) =>
      value(duty).si < 0 &&
      !isStopped(value) &&
      value(cold.inlet.T).si - value(hot.inlet.T).si > crossTolerance &&
      `Heat flows from the cold side to the hot one: they enter at ${showTemperature(value(cold.inlet.T))} and ${showTemperature(value(hot.inlet.T))}.`,
  );
  warnOfMissingZones(model, exchanger, duty, UA, isStopped);
}

/** Why the inlets do not allow the specification, if they do not. */
function infeasibility(value: ValueReader, exchanger: Exchanger, specification: Specification): string | false {
  const { hot, cold, limits, direction } = exchanger;
  const { name, parameters } = specification;
  const [Q, flow] = [value(specification.duty), value(exchanger.lesserFlow).si];
  if (parameters.UA) {
    const isBackwards = flow > 0 && Q.si * value(direction).si < -dutyTolerance * flow;
    return (
      isBackwards && "its pressure drops alone make the temperatures cross, so it has no mean temperature difference."
    );
  }
  if (specification.difference) {
    if (flow <= 0) return false;
    const [difference, hotT, coldT] = [specification.difference, hot.inlet.T, cold.inlet.T].map(value);
    if (hotT.si - coldT.si < difference.si || Q.si < 0) {
      return (
        `its ${name}, ${showTemperature(difference, specification.difference)}, is more than the streams differ by with no duty: ` +
        `they enter at ${showTemperature(hotT)} and ${showTemperature(coldT)}.`
      );
    }
    // A duty that was solved for lies within what the streams can exchange.
    if (!specification.dutyOn) return false;
  }
  const tolerance = dutyTolerance * value((specification.side ?? hot).inlet.flow).si;
  if (Math.abs(Q.si) <= tolerance) return false;
  if (Q.si < 0) return `its ${name} needs ${showPower(Q.mul(-1))} to flow from the cold stream to the hot one.`;
  const needs = `its ${name} needs ${showPower(Q, parameters.duty)}, but`;
  const empty = [hot, cold].find(({ inlet }) => value(inlet.flow).si === 0);
  if (empty) return `${needs} its ${empty.name} side is empty.`;
  const [side, other] = value(limits.hot).si < value(limits.cold).si ? [hot, cold] : [cold, hot];
  const most = value(limits[side.name].max(q(0, "W")));
  return (
    Q.si > most.si + tolerance &&
    `${needs} the temperatures cross beyond ${showPower(most, parameters.duty)}, where the ${side.name} stream reaches ` +
      `the ${other.name} inlet's ${showTemperature(value(other.inlet.T), parameters.hotOutT ?? parameters.coldOutT)}.`
  );
}

/** Each stream's temperature lies between those at two sections, so if those ranges are apart it cannot cross there. */
function areApart(value: ValueReader, { direction }: Exchanger, a: Section, b: Section): boolean {
  const sign = value(direction).si;
  return (
    Math.min(sign * value(a.hot.T).si, sign * value(b.hot.T).si) >
    Math.max(sign * value(a.cold.T).si, sign * value(b.cold.T).si)
  );
}

/** The section at which the temperatures cross furthest, if they do. Halving the range spares most of the flashes. */
function temperatureCross(
  value: ValueReader,
  exchanger: Exchanger,
  { even, all }: Profile,
  solvedOver: readonly Section[],
): Section | undefined {
  const { hot, cold } = exchanger;
  const end = even.length - 1;
  const gap = ({ difference }: Section): number => value(difference).si;
  // A stream that boils as it loses pressure is hottest at its bubble point, so such a range is halved all the same.
  const losing = [hot, cold].filter(({ pressureDrop }) => value(pressureDrop).si !== 0);
  const phaseOf = ({ vaporFraction }: Section["hot"]): number => {
    const { si } = value(vaporFraction);
    return Math.floor(si) + Math.ceil(si);
  };
  const keepsPhase = (a: Section, b: Section): boolean =>
    losing.every(({ name }) => phaseOf(a[name]) === phaseOf(b[name]));
  const isClear = (first: number, last: number): boolean => {
    const [a, b] = [even[first], even[last]];
    if (areApart(value, exchanger, a, b) && keepsPhase(a, b)) return true;
    if (last - first === 1) return [a, b, ...all.slice(end, -1)].every((section) => gap(section) >= -crossTolerance);
    const middle = Math.floor((first + last) / 2);
    return isClear(first, middle) && isClear(middle, last);
  };
  if (isClear(0, end)) return undefined;
  const worst = [even[0], even[end], ...all].reduce((a, b) => (gap(b) < gap(a) - crossTolerance ? b : a));
  return gap(worst) < Math.min(0, ...solvedOver.map(gap)) - crossTolerance ? worst : undefined;
}
