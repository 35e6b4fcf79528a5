import type { FlashStart } from "@nomata/core/internal";
import { temperatures } from "./isobaric.ts";
import type { IsothermalFlash } from "./isothermal.ts";

type Pair = "PV" | "TV";
const pressures = { least: 1e-20, most: 1e10 } as const;

/**
 * The flash at a given vapour fraction and P or T. It starts from estimated K-values. Near the critical point, where
 * those lead to the trivial solution, it follows the line of that vapour fraction up from an easier state.
 */
export function flashSaturation(
  flash: IsothermalFlash,
  pair: Pair,
  fixed: number,
  beta: number,
  near?: FlashStart,
): boolean {
  const start = pair === "PV" ? near?.T : near?.P;
  if (start !== undefined && solveFrom(flash, pair, fixed, beta, start)) return true;
  if (solveFrom(flash, pair, fixed, beta, estimate(flash, pair, fixed, beta))) return true;

  const retreat = pair === "PV" ? 0.4 : 0.85;
  for (let easier = fixed * retreat, tries = 0; tries < 6; tries++, easier *= retreat) {
    if (solveFrom(flash, pair, easier, beta, estimate(flash, pair, easier, beta)))
      return follow(flash, pair, easier, fixed, beta);
  }
  return false;
}

function place({ state }: IsothermalFlash, pair: Pair, fixed: number, free: number, beta: number): void {
  [state.P, state.T] = pair === "PV" ? [fixed, free] : [free, fixed];
  state.setFractions(beta);
  state.model.estimateLogK(state.T, state.P, state.logK);
  state.updateK();
  state.distribute();
}

/** The T or P at which the estimated K-values give the vapour fraction, by bisection. */
function estimate(flash: IsothermalFlash, pair: Pair, fixed: number, beta: number): number {
  let { least: low, most: high }: { least: number; most: number } = pair === "PV" ? temperatures : pressures;
  while (high / low > 1.001) {
    const middle = Math.sqrt(low * high);
    place(flash, pair, fixed, middle, beta);
    if (flash.state.sumY > flash.state.sumX === (pair === "PV")) high = middle;
    else low = middle;
  }
  return low;
}

/** Substitution at the starting T and P finds the compositions, and Newton's method the rest. */
function solveFrom(flash: IsothermalFlash, pair: Pair, fixed: number, beta: number, free: number): boolean {
  const { state } = flash;
  place(flash, pair, fixed, free, beta);
  for (let iteration = 0; iteration < 40; iteration++) {
    state.evaluate("fugacity", "vapor", "liquid");
    const change = state.substitute();
    state.updateK();
    if (!state.distribute() || state.isTrivial) return false;
    if (change < 1e-4) break;
  }
  return flash.equations.solve(pair, fixed, beta);
}

function follow({ state, equations }: IsothermalFlash, pair: Pair, from: number, to: number, beta: number): boolean {
  const save = (): number[] => [...state.logK, Math.log(state.T), Math.log(state.P)];
  let [reached, point] = [Math.log(from), save()];
  let slope = point.map(() => 0);
  for (let stride = (Math.log(to) - reached) / 8, tries = 0; tries < 200 && stride > 1e-9; tries++) {
    const isLast = reached + stride >= Math.log(to);
    const step = isLast ? Math.log(to) - reached : stride;
    const predicted = point.map((value, i) => value + step * slope[i]);
    state.logK.set(predicted.slice(0, -2));
    [state.T, state.P] = predicted.slice(-2).map(Math.exp);
    if (!equations.solve(pair, isLast ? to : Math.exp(reached + step), beta)) {
      stride = step / 2;
      continue;
    }
    if (isLast) return true;
    const before = point;
    [reached, point, stride] = [reached + step, save(), step * 1.5];
    slope = point.map((value, i) => (value - before[i]) / step);
  }
  return false;
}
