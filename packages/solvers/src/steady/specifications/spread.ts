/** Other values at which to start the free values, where the plant's own start leads to no solution. */
import { clamp } from "@nomata/autodiff/internal";
import type { Var } from "@nomata/core/internal";
import { isFlow } from "../start/flows.ts";
import { isTemperature, movedBy, stepBetween } from "./free-steps.ts";

/** How far beyond the values that it is likely to lie among a free value is tried, each way, in its `stepUnit`. */
const doubt = {
  temperature: [0.7, 2],
  amongOthers: [0.8, 0.8],
  alone: [1.5, 1.5],
  flow: [2, 3.5],
  draw: [3, 0.4],
  ofOdds: 1.8,
};
/** The estimate of a value with two limits is taken to lie at least this share of their range from each. */
const leastShare = 0.25;
/** An estimate that is further than this from every comparable value, in its `stepUnit`, is taken for a mistake. */
const farthestEstimate = 5;

/**
 * The range in which a free value is in doubt, as a function of a share of the way across it and of a factor that widens
 * it. It holds the `comparable` values, and `estimate` unless that is far from them all. Large shares lie away from that.
 * A flow that `isDrawn` from a column cannot exceed its feed, so it is tried mostly at smaller values.
 */
export function rangeOf(
  variable: Var,
  estimate: number,
  comparable: readonly number[],
  isDrawn: boolean,
): (share: number, widening: number) => number {
  const { lower, upper, nominal } = variable;
  if (upper - lower < Infinity) {
    const middle = clamp((estimate - lower) / (upper - lower), leastShare, 1 - leastShare);
    return (share, widening) => {
      const odds = (middle / (1 - middle)) * Math.exp(widening * doubt.ofOdds * (2 * share - 1));
      return lower + ((upper - lower) * odds) / (1 + odds);
    };
  }
  const origin = comparable[0] ?? (lower < 0 ? estimate : estimate || nominal);
  const steps = comparable.length > 0 ? comparable.map((value) => stepBetween(variable, origin, value)) : [0];
  const [least, most] = [Math.min(...steps), Math.max(...steps)];
  const [below, above] = isDrawn ? doubt.draw : doubtOf(variable, most > least);
  const own = stepBetween(variable, origin, estimate);
  const isCredible = own > least - farthestEstimate && own < most + farthestEstimate;
  const [from, to] = isCredible ? [Math.min(least, own), Math.max(most, own)] : [least, most];
  return (share, widening) => {
    const up = 2 * own > from + to ? 1 - share : share;
    return movedBy(variable, origin, (1 - up) * (from - widening * below) + up * (to + widening * above));
  };
}

function doubtOf(variable: Var, isAmongOthers: boolean): readonly number[] {
  if (isTemperature(variable)) return doubt.temperature;
  if (isAmongOthers) return doubt.amongOthers;
  return isFlow(variable.dimension) ? doubt.flow : doubt.alone;
}

/**
 * The `count`th of a series of points that fill a unit cube evenly, however few are taken: the multiples of the powers of
 * a generalised golden ratio (Roberts, "The unreasonable effectiveness of quasirandom sequences", 2018). Each second point
 * lies opposite the one before it.
 */
export function evenShares(count: number, dimensions: number): number[] {
  let ratio = 2;
  for (let iteration = 0; iteration < 30; iteration++) ratio = (1 + ratio) ** (1 / (dimensions + 1));
  return Array.from({ length: dimensions }, (_, k) => {
    const share = (0.5 + ((count >> 1) + 1) / ratio ** (k + 1)) % 1;
    return count % 2 === 0 ? 1 - share : share;
  });
}
