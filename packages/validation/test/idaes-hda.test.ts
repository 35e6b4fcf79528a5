import { q } from "@nomata/core";
import { loadExample } from "@nomata/examples";
import { optimize, solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { readReference } from "../src/reference.ts";

const { simulation, optimisation } = readReference("idaes-hda");
const { plant, operatingCost, purity } = await loadExample("idaes-hda");
const expectNear = (got, wanted) => expect(Math.abs(got / wanted - 1), `${got}, not ${wanted}`).toBeLessThan(1e-4);

describe("the IDAES toluene plant", () => {
  it("has the published optimum, from no guesses", () => {
    const [H101, R101, F101, F102] = ["H101", "R101", "F101", "F102"].map((name) => plant.unit(name));
    const benzeneIn = (stream) => plant.stream(stream).flows.benzene;
    const between = (parameter, [min, max], unit) => ({ parameter, min: q(min, unit), max: q(max, unit) });
    const { free, asserted } = optimisation;
    const best = optimize(plant.adjust({ vary: R101.duty, until: R101.T, equals: q(600, "K") }), {
      minimize: operatingCost,
      vary: [
        between(H101.T, free.H101_T, "K"),
        between(F101.T, free.F101_T, "K"),
        between(F102.T, free.F102_T, "K"),
        between(F102.P, free.F102_P, "Pa"),
      ],
      subjectTo: {
        overheadLoss: benzeneIn("F101.vapor").atMost(benzeneIn("R101.out").mul(0.2)),
        production: benzeneIn("F102.vapor").atLeast(q(0.15, "mol/s")),
        purity: purity.atLeast(0.8),
      },
    });
    const found = { operating_cost: operatingCost, purity, R101_duty: R101.duty };
    const decisions = { H101_T: H101.T, F101_T: F101.T, F102_T: F102.T, F102_P: F102.P };
    for (const [key, handle] of Object.entries({ ...found, ...decisions }))
      expectNear(best.value(handle).si, asserted[key].value);
    expect(best.active.map(({ name }) => name)).toEqual([
      "overheadLoss",
      "production",
      "H101.T at least 500 K",
      "F102.P at least 105000 Pa",
    ]);
  });

  it("has the published operating cost and streams", () => {
    const result = solve(plant);
    const { asserted, printed_not_asserted: printed } = simulation;
    expectNear(result.value(operatingCost).si, asserted.operating_cost.value);
    expectNear(result.value(purity).si, asserted.purity.value);
    expectNear(result.unit("F102").duty.si, asserted.F102_duty.value);
    const streams = { s03: "M101.out", s05: "R101.out", s06: "F101.vapor", s10: "F102.vapor", s11: "F102.liquid" };
    for (const [key, name] of Object.entries(streams)) {
      const { T, liquid_flow, vapour_flow } = printed.stream_table[key];
      expectNear(result.stream(name).T.si, T);
      expectNear(result.stream(name).flow.si, liquid_flow + vapour_flow);
    }
  });
});
