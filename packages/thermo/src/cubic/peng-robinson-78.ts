import type { Fluid } from "@nomata/core";
import type { Compound } from "../compounds/compound.ts";
import { type CubicMethod, type CubicOptions, cubicFluid } from "./cubic-fluid.ts";
import { pengRobinsonForm } from "./peng-robinson.ts";

/** Decane's acentric factor, above which the alpha function of 1978 differs from that of 1976. */
const heavyOmega = 0.491;

export const pengRobinson78Method = (): CubicMethod => ({
  ...pengRobinsonForm,
  owner: "pengRobinson78",
  name: "Peng-Robinson 1978",
  m: (omega) =>
    omega > heavyOmega
      ? 0.379642 + omega * (1.48503 + omega * (-0.164423 + 0.016666 * omega))
      : pengRobinsonForm.m(omega),
});

/**
 * Peng-Robinson with its authors' alpha function of 1978, which has better vapor pressures for compounds heavier than
 * decane. Its kij and options are those of `pengRobinson`.
 *
 * ```ts
 * const oil = pengRobinson78({ methane, nHexadecane }, { volumeShift: true });
 * ```
 */
export function pengRobinson78<C extends string>(
  compounds: Readonly<Record<C, Compound>>,
  options: CubicOptions<NoInfer<C>> = {},
): Fluid<C> {
  return cubicFluid(pengRobinson78Method(), compounds, options);
}
