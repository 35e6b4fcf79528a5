import type { Fluid } from "@nomata/core";
import type { Compound } from "../compounds/compound.ts";
import { type ActivityMethod, type ActivityOptions, activityFluid } from "./activity-fluid.ts";
import { localComposition } from "./local-composition.ts";
import { wilsonPairs } from "./wilson-pairs.generated.ts";

const method: ActivityMethod = {
  owner: "wilson",
  name: "Wilson",
  listed: (ids) => wilsonPairs[ids] && { b: wilsonPairs[ids][0], a: wilsonPairs[ids][1] },
  excess: ({ a, b }, { length }) => localComposition(a, b, Array(length).fill(1)),
};

/**
 * Wilson's liquid under an ideal gas, with Λij = exp(aij + bij/T). It cannot form two liquids.
 *
 * ```ts
 * const fluid = wilson({ acetone, methanol, water });
 * ```
 */
export function wilson<C extends string>(
  compounds: Readonly<Record<C, Compound>>,
  options: ActivityOptions<NoInfer<C>> = {},
): Fluid<C> {
  return activityFluid(method, compounds, options);
}
