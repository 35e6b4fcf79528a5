import type { State } from "./state.ts";

/**
 * Sets the phase fractions, within [0, 1], at which Σ z (K - 1)/(1 + β(K - 1)) = 0. It solves for whichever fraction
 * is the smaller, so that a trace of either phase is found to full precision.
 */
export function rachfordRice(state: State): void {
  const { z, K } = state;
  let middle = 0;
  for (let i = 0; i < z.length; i++) middle += (z[i] * (K[i] - 1)) / (K[i] + 1);
  const isMostlyVapor = middle > 0;

  let fraction = 0;
  for (let iteration = 0, low = 0, high = 0.5; iteration < 200; iteration++) {
    let value = 0;
    let slope = 0;
    for (let i = 0; i < z.length; i++) {
      if (z[i] === 0) continue;
      const excess = (isMostlyVapor ? 1 / K[i] : K[i]) - 1;
      const term = excess / (1 + fraction * excess);
      value += z[i] * term;
      slope += z[i] * term * term;
    }
    if (value > 0) low = fraction;
    else high = fraction;
    if (high === 0 || value === 0) break;
    const step = value / slope;
    if (Math.abs(step) <= 1e-15 * fraction) break;
    // Next to a pole, Newton's method only doubles its distance: a step in the logarithm leaves at once.
    const isSlow = value > 0 && step > 0.4 * fraction && fraction > 0;
    const next = fraction + step;
    if (next > low && next < high && !isSlow) fraction = next;
    else fraction = low > 0 ? Math.sqrt(low * high) : high / 2;
    if (high - low <= 1e-15 * high) break;
  }
  if (isMostlyVapor) state.setFractions(1 - fraction, fraction);
  else state.setFractions(fraction);
}
