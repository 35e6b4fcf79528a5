/**
 * The positive x in [low, high] at which an increasing function is zero: Newton's method, with bisection wherever a
 * step leaves the bracket or gains too little. Without a root it ends at a bound, so the caller checks the residual.
 * The last call of `f` is at the x returned.
 */
export function increasingRoot(
  f: (x: number) => readonly [value: number, slope: number],
  start: number,
  [least, most]: readonly [number, number],
  tolerance = 1e-13,
): number {
  let [low, high] = [least, most];
  let x = Math.min(Math.max(start, low), high);
  let [last, beforeLast] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let iteration = 1; ; iteration++) {
    const [value, slope] = f(x);
    if (value > 0) high = x;
    else low = x;
    const step = -value / slope;
    if ((slope > 0 && Math.abs(step) <= tolerance * x) || high - low <= tolerance * x || iteration === 200) return x;
    const isUseful = x + step > low && x + step < high && Math.abs(step) < beforeLast / 2;
    const next = isUseful ? x + step : Math.min((low + high) / 2, 2 * x);
    [beforeLast, last] = [last, Math.abs(next - x)];
    x = next;
  }
}
