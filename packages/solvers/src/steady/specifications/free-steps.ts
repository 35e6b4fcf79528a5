/** Steps in a free value, on a scale on which 1 is a large change whatever its dimension. */
import { clamp } from "@nomata/autodiff/internal";
import type { Var } from "@nomata/core/internal";

/** A unit step in the logarithm of a temperature, and as a share of the range between two limits. */
const unit = { logT: 0.15, ofRange: 0.3 };
/** A step leaves at least this share of the distance to a limit that the value may not take. */
const leastShare = 0.2;

export const isTemperature = ({ dimension, traits }: Var): boolean =>
  dimension === "temperature" && traits.sense === "level";

/** What can only be positive, such as a flow, moves by factors. */
const movesByFactors = ({ lower, upper }: Var, value: number): boolean => lower >= 0 && upper === Infinity && value > 0;

/** The slope of `movedBy` at a step of zero. */
export function stepUnit(variable: Var, value: number): number {
  const { lower, upper, nominal } = variable;
  if (movesByFactors(variable, value)) return isTemperature(variable) ? unit.logT * value : value;
  return upper - lower < Infinity ? unit.ofRange * (upper - lower) : Math.max(Math.abs(value), nominal);
}

/** It stops at a limit. */
export function movedBy(variable: Var, value: number, step: number): number {
  const { lower, upper, traits } = variable;
  const change = step * stepUnit(variable, value);
  if (movesByFactors(variable, value)) return Math.max(value * Math.exp(change / value), lower);
  return clamp(value + change, traits.above === undefined ? lower : lower + leastShare * (value - lower), upper);
}

/** The step that leads from one value to another. */
export function stepBetween(variable: Var, from: number, to: number): number {
  const change = movesByFactors(variable, from) ? from * Math.log(to / from) : to - from;
  return change / stepUnit(variable, from);
}
