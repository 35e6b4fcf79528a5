/** Where the equations of a network's pipe do not hold. Most pipes pass the first test, and cost no further flash. */
import { type Expr, type Link, type LocalState, sum, type UnitModel, type ValueReader } from "@nomata/core";
import { ifStateExists } from "@nomata/core/internal";
import { gravity } from "../parts/conditions.ts";
import { inPercent, rounded, showPressure } from "../parts/show.ts";
import { negligibleFlow } from "./link-guards.ts";
import type { PipeOptions } from "./pipe-options.ts";
import type { LinkFlow } from "./pipe-profile.ts";
import { densityTolerance, negligibleDrop, slips, slipWarning } from "./pipe-warnings.ts";

/** In K. A pure liquid does not boil at the exit if the node there is liquid, and no colder than this below it. */
const sameTemperature = 0.2;

/** `hasOneState` if the pipe takes its properties from its middle alone. */
export function warnOfPipeLink(
  model: UnitModel,
  link: Link,
  { T, middle, massFlux }: LinkFlow,
  exitP: Expr<"pressure">,
  { twoPhase }: PipeOptions,
  hasOneState: boolean,
): void {
  const { fluid, from, to, massFlow } = link;
  let exit: LocalState | undefined;
  /** The states at which the flow enters and leaves, if it loses a pressure that matters. */
  const endsOf = (value: ValueReader): readonly [LocalState, LocalState] | undefined => {
    const [m, first, second] = [value(massFlow).si, value(from.P).si, value(to.P).si];
    if (Math.abs(m) < negligibleFlow.si || Math.abs(first - second) < negligibleDrop * Math.max(first, second)) return;
    const [upstream, downstream] = m > 0 ? [from, to] : [to, from];
    const staysLiquid =
      fluid.components.length === 1 &&
      [middle, downstream].every(({ vaporFraction }) => value(vaporFraction).si === 0) &&
      value(downstream.T).si > value(middle.T).si - sameTemperature &&
      Math.abs(value(upstream.density).si / value(middle.density).si - 1) < densityTolerance;
    if (staysLiquid) return;
    exit ??= middle.at(exitP, T);
    return [upstream, exit];
  };

  if (twoPhase === "beggsBrill") warnOfSeveralFlows(model, link);
  else {
    model.warn("two-phase-flow", (value) => {
      const slipsAt = (state: LocalState): boolean => {
        if (value(state.vaporFraction).si % 1 === 0) return false;
        const { composition, P, enthalpy, vaporFraction } = state;
        const { vapor, molarVolume } = fluid.equilibrium(composition, { P, H: enthalpy });
        return slips(value, vaporFraction, vapor.share.mul(vapor.molarVolume).div(molarVolume));
      };
      return ifStateExists(() => endsOf(value)?.some(slipsAt)) && slipWarning;
    });
  }

  model.warn("high-velocity", (value) => {
    const [upstream] = endsOf(value) ?? [];
    if (!upstream) return false;
    const [G, density, P] = [value(massFlux).si, value(upstream.density).si, value(upstream.P).si];
    const velocityHead = (G * G) / (2 * density * P);
    const isChoked = value(exitP).si > Math.min(value(from.P).si, value(to.P).si);
    if (isChoked) return `Its flow is choked, at an exit pressure of ${showPressure(value(exitP))}. ${kineticEnergy}`;
    return (
      velocityHead > densityTolerance &&
      `Its stream enters at ${rounded(Math.abs(G) / density)} m/s, a velocity head of ${inPercent(velocityHead)} of its pressure. ${kineticEnergy}`
    );
  });

  if (!hasOneState) return;
  let states: readonly LocalState[] | undefined;
  model.warn("coarse-grid", (value) => {
    const ends = endsOf(value);
    if (!ends) return false;
    // The mean density by Simpson's rule, over the one that the pipe takes.
    const [high, low] = [Math.max(value(from.P).si, value(to.P).si), value(exitP).si];
    states ??= [from.P.max(to.P), exitP.add(from.P.max(to.P).sub(exitP).mul(0.5))].map((P) => middle.at(P, T));
    const along = [...states, ends[1]];
    const [a, b, c] = ifStateExists(() => along.map(({ density }) => value(density).si)) ?? [];
    const taken = value(middle.density).si * ((high + low) / 2 / value(middle.P).si) ** value(middle.vaporFraction).si;
    const error = Math.abs((6 * taken) / (a + 4 * b + c) - 1);
    return (
      error > densityTolerance &&
      `It takes its density from its middle, which is off the mean by about ${inPercent(error)}: give it segments.`
    );
  });
}

/**
 * As a rising flow of two phases slows, its holdup grows to 1. So pressures that could not lift a pipe full of its liquid
 * may hold a fast flow, a slow and unstable one, or one that falls back. The network warns of a flow that rises, and
 * this of one that falls back.
 */
function warnOfSeveralFlows(model: UnitModel, { fluid, from, to, massFlow }: Link): void {
  model.warn("several-steady-states", (value) => {
    const rise = value(to.elevation).si - value(from.elevation).si;
    const [low, high] = rise > 0 ? [from, to] : [to, from];
    const { composition, P, enthalpy, vaporFraction, density } = low;
    if (rise === 0 || value(massFlow).si * rise > 0 || value(vaporFraction).si % 1 === 0) return false;
    const { liquid } = fluid.equilibrium(composition, { P, H: enthalpy });
    const mass = sum(fluid.components.map((c) => composition[c].mul(liquid.shares[c]).mul(fluid.molarMass(c))));
    const liquidDensity = value(mass.div(liquid.share).div(liquid.molarVolume)).si;
    const liftedDensity = (value(low.P).si - value(high.P).si) / (gravity.si * Math.abs(rise));
    return (
      liftedDensity < liquidDensity &&
      liftedDensity > value(density).si &&
      "Its pressures could not lift a pipe full of its liquid, so they may hold several flows: a fast one upward, a slow " +
        "one that is unstable, and one that falls back. This is one of them."
    );
  });
}

const kineticEnergy =
  "A network leaves kinetic energy out, so its flow and its temperature are approximate. Count its entrance in its lossCoefficient.";
