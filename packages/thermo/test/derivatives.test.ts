import { q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { acetone, ethanol, methanol, nitrogen, water } from "../src/compounds.ts";
import { ideal, nrtl, pengRobinson, srk, uniquac, wilson } from "../src/index.ts";

const compounds = { acetone, methanol, ethanol, water, nitrogen };
const pairs = [{ i: "acetone", j: "ethanol", aij: 0.3, aji: -0.2, bij: q(-60, "K"), bji: q(90, "K") }];

/** Compares a procedure's derivatives with central differences of its values. */
function expectExact(procedure, inputs, outputCount) {
  const at = (point) => {
    const outputs = new Float64Array(outputCount);
    procedure.evaluate(Float64Array.from(point), outputs);
    return outputs;
  };
  const values = at(inputs);
  const jacobian = new Float64Array(outputCount * inputs.length);
  procedure.differentiate(jacobian);
  for (const [j, input] of inputs.entries()) {
    const step = 1e-6 * input;
    const [up, down] = [step, -step].map((change) => at(inputs.with(j, input + change)));
    for (let i = 0; i < outputCount; i++) {
      const exact = jacobian[i * inputs.length + j] * input;
      const difference = (up[i] - down[i]) / 2e-6;
      const allowed = 1e-5 * Math.abs(exact) + 2e-7 * Math.abs(values[i]) + 1e-9;
      expect(Math.abs(exact - difference), `output ${i} by input ${j}`).toBeLessThan(allowed);
    }
  }
}

describe.each([
  ["pengRobinson", pengRobinson(compounds)],
  ["srk, shifted", srk(compounds, { volumeShift: true, kij: { water: { ethanol: -0.1 } } })],
  ["ideal", ideal(compounds)],
  ["nrtl", nrtl(compounds, { pairs })],
  ["wilson", wilson(compounds, { pairs })],
  ["uniquac", uniquac(compounds, { pairs })],
])("%s", (_, { propertyMethod }) => {
  it.each(["vapor", "liquid"])("has exact derivatives of the %s", (phase) => {
    for (const T of [150, 345, 560])
      expectExact(propertyMethod.createPhase(phase), [0.3, 0.5, 0.2, 0.9, 0.01, T, 2e5], 8);
  });
});
