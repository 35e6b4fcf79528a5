import { clamp } from "@nomata/autodiff/internal";
import type { Phase } from "@nomata/core";
import { sumOf } from "@nomata/core/internal";
import { R } from "../constants.ts";
import { Bracket, type Probe } from "./bracket.ts";
import type { IsothermalFlash } from "./isothermal.ts";
import type { State } from "./state.ts";

type Target = "h" | "s";

/** Relative, in T: this near to its minimum, an entropy differs from its least value only by rounding. */
const minimumResolution = 1e-7;
/** A step down in T of this many times T ends far below absolute zero, even if the heat capacity rises on cooling. */
const belowZero = 1.5;

/**
 * The flash at given P and enthalpy or entropy. `start` is a temperature.
 *
 * Both should rise with T. But where a heat of vaporization is far below what the vapour pressure implies, as acetic
 * acid's is, an activity model's entropy falls in the cold liquid. A hotter solution is then preferred, if there is
 * one.
 */
export function flashIsobaric(flash: IsothermalFlash, P: number, name: Target, target: number, start: number): boolean {
  const { state, stability } = flash;
  if (!search(flash, P, name, target, start)) return false;
  if (state.frozenSlope(name) > 0) return true;
  const first = state.save();
  if (searchUpwards(new Bracket(flash, "P", P, name, target), 1.001 * state.T, state.model.temperatures[1]))
    return true;
  state.restore(first);
  stability.margin = 0;
  return true;
}

/** Whether h or s falls with T at a probe, so that its Newton step points the other way. */
const isFalling = ({ at, excess, next }: Probe): boolean => (next - at) * excess > 0;

/** Bisects towards the least entropy, between two probes above the target, for the hotter solution beside it. */
function searchMinimum(bracket: Bracket, a: Probe, b: Probe): boolean {
  let [low, high] = a.at < b.at ? [a, b] : [b, a];
  while (isFalling(low) && high.at / low.at - 1 > minimumResolution) {
    const probe = bracket.probe((low.at + high.at) / 2, low.at, high.at);
    if (typeof probe === "boolean") return probe;
    if (probe.excess < 0) return bracket.close(probe, high);
    if (isFalling(probe)) low = probe;
    else high = probe;
  }
  return false;
}

/** Searches upwards from the temperature `from`, at which h or s is below its target, for where it meets it. */
function searchUpwards(bracket: Bracket, from: number, hottest: number): boolean {
  let below: Probe | undefined;
  for (let T = from; T < hottest; T *= 1.25) {
    const probe = bracket.probe(T, from, Infinity);
    if (typeof probe === "boolean") return probe;
    if (probe.excess > 0) return below !== undefined && bracket.close(below, probe);
    below = probe;
  }
  return false;
}

function search(flash: IsothermalFlash, P: number, name: Target, target: number, start: number): boolean {
  const { state, stability } = flash;
  const [coldest, hottest] = state.model.temperatures;
  const within = (T: number): number => clamp(T, coldest, hottest);
  state.P = P;
  state.T = within(start);
  const first = state.evaluateSingle("stable").root;

  // One phase, if it is stable. That makes a stream that is exactly saturated one phase, whatever the rounding.
  const reached: number[] = [];
  for (const root of [first, first === "vapor" ? "liquid" : "vapor"] as const) {
    if (!solveSinglePhase(state, root, name, target, within(start))) continue;
    reached.push(state.T);
    if (!stability.hasStableRoots()) continue;
    if (stability.isStable()) return true;
    if (flash.split() && flash.converge("P", P, name, target) && stability.isStable()) return true;
  }

  const bracket = new Bracket(flash, "P", P, name, target);
  let T = reached.length > 0 ? sumOf(reached) / reached.length : within(start);
  let previous: Probe | undefined;
  let hasRisen = name === "h";
  for (let iteration = 0; iteration < 60; iteration++) {
    const probe = bracket.probe(T, 0, Infinity);
    if (probe === true) return true;
    if (!probe) {
      T = within(previous ? (T + previous.at) / 2 : T * 1.1);
      continue;
    }
    if (previous && probe.excess > 0 !== previous.excess > 0) return bracket.close(previous, probe);
    if (name === "h" && isBelowAnyEnthalpy(state, probe)) return false;
    const hasPassedMinimum = name === "s" && previous && probe.excess > 0 && isFalling(probe) !== isFalling(previous);
    if (previous && hasPassedMinimum && searchMinimum(bracket, previous, probe)) return true;
    hasRisen ||= !isFalling(probe);
    // A little past the estimate, and more each time, so as to cross the answer.
    const step = Math.min(Math.abs(probe.next / T - 1) * 1.05 ** (iteration + 1) + 1e-14 * 4 ** iteration || 1, 0.3);
    T = within(probe.excess < 0 || !hasRisen ? T * (1 + step) : T / (1 + step));
    if (T === probe.at) return false;
    previous = probe;
  }
  return false;
}

/**
 * Whether the target enthalpy is far below what a liquid would have even at 0 K. Stopping here saves the slow flashes
 * at low T, which find many liquids. The 20 R allows for a method whose liquid has too little heat capacity.
 */
function isBelowAnyEnthalpy(state: State, { at, excess, next, saved }: Probe): boolean {
  if (!(next < -2 * at && excess > 20 * R * at)) return false;
  state.restore(saved);
  return !state.vapor;
}

/** Finds the T at which the feed meets the target on one root, stable or not. */
export function solveSinglePhase(state: State, root: Phase, name: Target, target: number, start: number): boolean {
  const [coldest, hottest] = state.model.temperatures;
  let low = 0;
  let high = Infinity;
  state.T = start;
  for (let iteration = 0, previous = Infinity; iteration < 20; iteration++) {
    const { T } = state;
    const { value, byT } = state.evaluateSingle(root)[name];
    const step = (target - value) / Math.abs(byT);
    const isClose = Math.abs(target - value) < 1e-10 * (name === "h" ? R * T : R);
    if (isClose && (Math.abs(step) < 4e-15 * T || previous < 1e-9 * T)) return true;
    // No vapour has the enthalpy of a liquid, and cooling it to the end of the range to find that out is slow.
    if (root === "vapor" && name === "h" && iteration > 0 && step < -belowZero * T) return false;
    if (step > 0) low = T;
    else high = T;
    const next = Math.min(Math.max(T + step, T / 1.5, coldest), 2 * T, hottest);
    state.T = next >= low && next <= high ? next : (low + high) / 2;
    previous = Math.abs(state.T - T);
    if (!(state.T < Infinity) || (previous === 0 && !isClose)) return false;
  }
  return false;
}
