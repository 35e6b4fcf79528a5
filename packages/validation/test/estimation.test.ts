import { q } from "@nomata/core";
import { loadExample } from "@nomata/examples";
import { estimate, solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { readReference } from "../src/reference.ts";
import { runFit } from "../src/study-case.ts";

const cases = [
  ...["alpha-pinene", "nist-boxbod", "nist-mgh09", "nist-misra1a"].map((name) => readReference(`numerics/${name}`)),
  ...readReference("nist-strd").problems,
];

describe.each(cases)("$name", (reference) => {
  const { name, expected, data } = reference;
  const rtol = data.t ? reference.rtol : 1e-8;
  // The residuals of Lanczos1 are 1e-13 of its data, so double precision keeps only about three digits of them.
  const scatterRtol = name === "Lanczos1" ? 1e-2 : rtol;

  it.each(reference.starts)("is fitted from start %#", (start) => {
    const { model, fit } = runFit(reference, start);
    const expectNear = (got, wanted, within) => expect(Math.abs(got / wanted - 1)).toBeLessThan(within);
    for (const [key, value] of Object.entries(expected.values)) {
      expectNear(fit.value(model.variable(key)).si, value, rtol);
      expectNear(fit.standardError(model.variable(key)).si, expected.standardDeviations[key], scatterRtol);
    }
    expectNear(fit.sumOfSquares, expected.objective, scatterRtol);
    expect(fit.degreesOfFreedom).toBe(expected.degreesOfFreedom ?? data.y.length - Object.keys(start).length);
    expect(fit.warnings).toEqual([]);
  });
});

it.each([0.01, 1])("fits rate constants from guesses of %d, at which every reaction is over at once", (guess) => {
  const reference = readReference("numerics/alpha-pinene");
  const { fit } = runFit(reference, Object.fromEntries(Object.keys(reference.starts[0]).map((key) => [key, guess])));
  expect(fit.sumOfSquares / reference.expected.objective).toBeCloseTo(1, 5);
});

it("recovers a plant's conversion and efficiency from its temperatures", async () => {
  const { plant } = await loadExample("toluene-loop");
  const [furnace, conversion, efficiency] = [
    plant.unit("H1").T,
    plant.unit("R1").conversions[0],
    plant.unit("K1").efficiency,
  ];
  const furnaces = [q(850, "K"), q(870, "K"), q(890, "K")];
  const results = furnaces.map((T) => {
    furnace.set(T);
    return solve(plant);
  });
  conversion.set(0.4);
  efficiency.set(0.95);
  const before = plant.registry.getAllValues();
  const fit = estimate(plant, {
    fit: [conversion, efficiency],
    inputs: [{ parameter: furnace, values: furnaces }],
    measured: ["R1.out", "K1.out"].map((name) => ({
      variable: plant.stream(name).T,
      values: results.map((result) => result.stream(name).T),
    })),
  });
  expect(fit.value(conversion).si).toBeCloseTo(0.75, 8);
  expect(fit.value(efficiency).si).toBeCloseTo(0.75, 8);
  expect(fit.iterations).toBeLessThanOrEqual(12);
  expect(plant.registry.getAllValues()).toEqual(before);
});
