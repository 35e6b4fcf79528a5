import { clamp, type Vector } from "../dense/vectors.ts";
import type { Range } from "./arguments.ts";

/**
 * A typical change of a variable: its own size, but within its range, and no small part of the range if it is 0.
 * `found` is a size that is known better than the nominal one.
 */
export function scaleOf({ variable, lower, upper }: Range, value: number, found?: number): number {
  // A positive variable that has fallen far below its nominal size, as a rate constant may, is no longer of that size.
  const shrunk = lower >= 0 && value > 0 ? Math.max(100 * value, 1e-4 * variable.nominal) : Infinity;
  const size = Math.max(Math.abs(value), found ?? Math.min(variable.nominal, shrunk));
  const width = upper - lower;
  if (width === 0 || width === Infinity) return size;
  return Math.min(width, value === 0 ? Math.max(size, width / 100) : size);
}

/**
 * The given start, then others for when it leads nowhere: one close by, and the rest spread over the ranges by a
 * sequence of low discrepancy that begins in their middle. They are the same every time.
 */
export function startsOf(ranges: readonly Range[], count: number): Vector[] {
  const spread = (k: number): number[] =>
    ranges.map((range, j) => {
      const { lower, upper, start } = range;
      const reach = 2 * scaleOf(range, start);
      const [from, to] = [lower > -Infinity ? lower : start - reach, upper < Infinity ? upper : start + reach];
      const stride = 2 ** ((j + 1) / (ranges.length + 1)) * Math.E;
      return from + (to - from) * ((0.5 + k * stride) % 1);
    });
  const given = ranges.map(({ start }) => start);
  const close = spread(1).map((far, j) => {
    const reach = scaleOf(ranges[j], given[j]);
    return given[j] + clamp(far - given[j], -reach, reach) / 10;
  });
  return [given, close, ...Array.from({ length: count - 2 }, (_, k) => spread(k))];
}
