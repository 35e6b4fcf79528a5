import type { Fluid, FluidState } from "@nomata/core";
import type { MixtureMethod } from "../../../thermo/src/flash/mixture-fluid.ts";
import { PhaseValues } from "../../../thermo/src/flash/phase-model.ts";

const randomStarts = 12;
const mostSteps = 30;

/**
 * The lowest tangent plane distance that brute force finds under a state: substitution from every pure component and
 * from random compositions, on both roots. It shares only the fugacity coefficients with the flash's own test.
 */
export function lowestDistance(fluid: Fluid, state: FluidState, random: () => number): number {
  const { model } = fluid.propertyMethod as MixtureMethod;
  const [T, P] = [state.T.si, state.P.si];
  const plane = fluid.components.map((c) =>
    Math.log(Math.max(state.vapor?.fugacities?.[c].si ?? 0, state.liquid?.fugacities?.[c].si ?? 0) / P),
  );
  const present = plane.flatMap((value, i) => (value > -Infinity ? i : []));
  const values = new PhaseValues(plane.length);
  const w = new Float64Array(plane.length);
  let lowest = Infinity;

  function descend(root: "vapor" | "liquid", amountOf: (i: number) => number): void {
    for (const i of present) w[i] = amountOf(i);
    for (let step = 0, before = Infinity; step < mostSteps; step++) {
      let total = 0;
      for (const i of present) total += w[i];
      for (const i of present) w[i] /= total;
      model.evaluate(T, P, w, root, "fugacity", values);
      let distance = 0;
      for (const i of present) {
        if (w[i] > 0) distance += w[i] * (Math.log(w[i]) + values.logPhi[i] - plane[i]);
        w[i] = Math.exp(plane[i] - values.logPhi[i]);
      }
      if (distance < lowest) lowest = distance;
      if (!(Math.abs(distance - before) > 1e-3 * Math.abs(distance) + 1e-9)) return;
      before = distance;
    }
  }

  for (const pure of present) descend("liquid", (i) => Number(i === pure));
  for (let start = 0; start < randomStarts; start++)
    descend(start % 4 === 0 ? "vapor" : "liquid", () => random() ** (1 + (start % 3) * 3));
  return lowest;
}
