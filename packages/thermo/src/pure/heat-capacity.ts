import type { Compound } from "../compounds/compound.ts";
import { R } from "../constants.ts";
import { evaluateCorrelation } from "./correlation.ts";

/** A monatomic gas has the least heat capacity there is. */
const leastCp = 2.5 * R;

/**
 * A compound's ideal-gas heat capacity at any temperature. Beyond its range, the correlation is followed for as long
 * as it stays plausible: rising with T, and neither below a monatomic gas's nor far above its last fitted value.
 * From there it levels off, with a continuous slope.
 */
export function heatCapacityOf({ cpIdealGas, Tc }: Compound): (T: number) => number {
  const fitted = (T: number) => evaluateCorrelation(cpIdealGas, T, Tc);
  const mostCp = 1.25 * fitted(cpIdealGas.range[1])[0];

  function edge(start: number, ratio: number): (T: number) => number {
    let limit = start;
    for (let step = 0; step < 40; step++) {
      const [value, derivative] = fitted(limit * ratio);
      if (!(derivative >= 0 && value >= leastCp && value <= mostCp)) break;
      limit *= ratio;
    }
    const [value, derivative] = fitted(limit);
    const reach = Math.min(0.2 * limit, (0.2 * value) / Math.abs(derivative));
    return (T) =>
      (T - limit) * (ratio - 1) > 0 ? value + derivative * reach * Math.tanh((T - limit) / reach) : fitted(T)[0];
  }

  const [low, high] = cpIdealGas.range;
  let below: ((T: number) => number) | undefined;
  let above: typeof below;
  return (T) => {
    if (T < low) below ??= edge(low, 0.95);
    if (T > high) above ??= edge(high, 1.05);
    return (T < low ? below : T > high ? above : undefined)?.(T) ?? fitted(T)[0];
  };
}
