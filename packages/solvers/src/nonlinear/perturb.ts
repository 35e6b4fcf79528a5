import type { Iterate } from "./iterate.ts";

/** A number in (-1, 1) that looks random, and is the same for the same `seed` and `index` (a multiplicative hash). */
export function noise(seed: number, index: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) + 0.5) / 2 ** 31;
}

/** Moves each variable from `center` by up to `radius` times its size, and keeps it inside its bounds. */
export function perturb(at: Iterate, center: Float64Array, radius: number, seed: number, upwards = false): void {
  const { lower, upper, nominal } = at.system;
  for (let j = 0; j < center.length; j++) {
    const draw = noise(seed, j);
    const [roomUp, roomDown] = [upper[j] - center[j], center[j] - lower[j]];
    const isUp = roomDown === 0 || (roomUp > 0 && (upwards || draw > 0));
    const reach = Math.min(radius * Math.max(Math.abs(center[j]), nominal[j]), isUp ? roomUp : roomDown);
    at.x[j] = center[j] + (isUp ? reach : -reach) * (0.2 + 0.75 * Math.abs(draw));
  }
}
