import { R } from "../constants.ts";
import type { IsothermalFlash } from "./isothermal.ts";

/** Wider than any correlation, and narrow enough that every model stays finite. */
export const temperatures = { least: 1, most: 10_000 } as const;
const mostIterations = 200;

/**
 * The flash at given P and enthalpy or entropy. Both rise with T, so T is bracketed with isothermal flashes. Where
 * they rise by a step, as when a pure or narrow-boiling fluid boils, the equations of equilibrium take over.
 */
export function flashIsobaric(
  flash: IsothermalFlash,
  pair: "PH" | "PS",
  P: number,
  target: number,
  start: number,
): boolean {
  const { state, equations } = flash;
  const name = pair === "PH" ? "h" : "s";
  let low = { T: temperatures.least as number, value: -Infinity, isSplit: true };
  let high = { T: temperatures.most as number, value: Infinity, isSplit: true };
  let T = singlePhaseTemperature(flash, name, P, target, start);

  for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
    if (!flash.solve(T, P)) {
      T = T + 0.01 * (high.T - T < T - low.T ? low.T - T : Math.min(high.T - T, T));
      continue;
    }
    const { isSplit } = state;
    const value = state.mixed(name);
    const slope = isSplit ? equations.slope(name) : state.vapor[name].byT;
    const step = (target - value) / slope;
    const miss = Math.abs(target - value) / (name === "h" ? R * T : R);
    if (miss < 1e-12 || (Math.abs(step) < 4 * Number.EPSILON * T && miss < 1e-6)) return true;
    if (value < target) low = { T, value, isSplit };
    else high = { T, value, isSplit };

    if (isSplit && equations.solve(pair, P, target, state.vapor.root, state.liquid.root)) {
      if (state.T >= low.T - 1e-6 && state.T <= high.T + 1e-6) return true;
    } else if (!low.isSplit && !high.isSplit) {
      state.T = T;
      state.x.set(state.z);
      state.y.set(state.z);
      state.evaluate("fugacity", "vapor", "liquid");
      state.substitute();
      state.setFractions((target - low.value) / (high.value - low.value));
      if (equations.solve(pair, P, target) && state.T >= low.T - 1e-6 && state.T <= high.T + 1e-6) return true;
    }

    if (high.T - low.T < 4 * Number.EPSILON * T) return miss < 1e-6 && flash.solve(T, P);
    const next = Math.min(Math.max(T + step, T / 1.5), 2 * T);
    const isBracketed = high.value - low.value < Infinity;
    const isUseful = next > low.T && next < high.T && (!isBracketed || Math.abs(step) < previous / 2);
    previous = isUseful ? Math.abs(step) : high.T - low.T;
    T = isUseful ? next : isBracketed ? (low.T + high.T) / 2 : Math.sqrt(low.T * high.T);
  }
  return false;
}

/** Where the feed would meet the target if it did not split. If it is stable there, that is the answer. */
function singlePhaseTemperature(
  { state }: IsothermalFlash,
  name: "h" | "s",
  P: number,
  target: number,
  start: number,
): number {
  let [low, high]: number[] = [temperatures.least, temperatures.most];
  let T = start;
  state.P = P;
  for (let iteration = 0; iteration < 12; iteration++) {
    state.T = T;
    state.evaluateSingle("stable");
    const step = (target - state.vapor[name].value) / state.vapor[name].byT;
    if (Math.abs(step) < 1e-9 * T) return T + step;
    if (step > 0) low = T;
    else high = T;
    const next = Math.min(Math.max(T + step, T / 1.5), 2 * T);
    T = next > low && next < high ? next : Math.sqrt(low * high);
  }
  return T;
}
