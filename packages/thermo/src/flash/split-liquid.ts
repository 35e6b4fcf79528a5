import type { IsothermalFlash } from "./isothermal.ts";
import { findPhaseFractions } from "./phase-fractions.ts";

const mostSubstitutions = 12;
/** From a fugacity imbalance this small, Newton's method on all three phases usually converges. */
const newtonThreshold = 0.05;

/**
 * A start for Newton's method, after a vapour and one liquid have failed the stability test. The vapour keeps its
 * fraction, and the liquid is split, at the same T and P, between itself and the new phase. At a dew point there is no
 * liquid to split, and the new phase takes its place. False if that gives no start.
 */
export function splitLiquid({ state, stability }: IsothermalFlash): boolean {
  const { z, phases, vapor } = state;
  const [liquid] = state.liquids;
  if (!vapor || phases.length !== 2) return false;
  const { beta } = vapor;
  stability.addTrial();
  state.substitute();
  if (beta === 1) {
    state.remove(phases.indexOf(liquid));
    return true;
  }
  const [feed, vaporLogK] = [[...z], [...vapor.logK]];
  z.set(liquid.x);
  state.remove(phases.indexOf(vapor));
  for (let iteration = 0; iteration < mostSubstitutions && findPhaseFractions(state); iteration++) {
    state.evaluate("fugacity");
    if (state.substitute() < newtonThreshold) break;
  }
  z.set(feed);
  for (let k = 1; k >= 0; k--) {
    if (phases[k].beta > 0) phases[k].beta *= 1 - beta;
    else state.remove(k);
  }
  state.vapor = state.add("vapor", beta);
  state.vapor.logK.set(vaporLogK);
  return true;
}
