import type { Fluid } from "@nomata/core";
import { type Compound, readCompounds } from "../compounds/compound.ts";
import { mixtureFluid } from "../flash/mixture-fluid.ts";
import { Cubic, type CubicForm } from "./cubic.ts";
import { pengRobinsonPairs } from "./peng-robinson-pairs.generated.ts";

/** Peng and Robinson (1976), with their alpha for every acentric factor and unrounded constants. */
const form: CubicForm = {
  omegaA: 0.4572355289213822,
  omegaB: 0.07779607390388846,
  delta1: 2.414213562373095, // 1 ± √2
  delta2: -0.41421356237309503,
  m: (omega) => 0.37464 + 1.54226 * omega - 0.26992 * omega * omega,
};

/**
 * The Peng-Robinson equation of state, with the databank's kij where it has one and 0 elsewhere.
 *
 * ```ts
 * const fluid = pengRobinson({ H2: hydrogen, methane }); // the keys name the components
 * ```
 */
export function pengRobinson<C extends string>(compounds: Readonly<Record<C, Compound>>): Fluid<C> {
  const [names, list] = readCompounds("pengRobinson", compounds);
  const listed = (i: number, j: number): number | undefined => pengRobinsonPairs[`${list[i].id} ${list[j].id}`];
  const model = new Cubic(form, list, (i, j) => listed(i, j) ?? listed(j, i) ?? 0);
  return mixtureFluid("Peng-Robinson", names, list, model);
}
