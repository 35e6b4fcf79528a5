import { q } from "@nomata/core";
import { loadExample } from "@nomata/examples";
import { defineStudy, solve, sweep } from "@nomata/solvers";
import { onThreads } from "@nomata/solvers/threads";
import { expect, it } from "vitest";
import study, { plant, record, vary } from "./toluene-study.ts";

const sample = {
  furnace: { min: q(800, "K"), max: q(950, "K") },
  drum: { distribution: "normal", mean: q(311, "K"), standardDeviation: q(8, "K") },
};
const cases = await sweep(study, { sample, count: 16 }).toArray();

function expectAlike(values, expected) {
  for (const name of Object.keys(record)) expect(values[name].si / expected(name).si).toBeCloseTo(1, 8);
}

it("gives the same cases of a plant with a recycle on threads", async () => {
  const runner = onThreads(new URL("./toluene-study.ts", import.meta.url), { threads: 2 });
  const threaded = await sweep(study, { sample, count: 16, runner }).toArray();
  expect(threaded).toHaveLength(16);
  for (const { index, values } of threaded) expectAlike(values, (name) => cases[index].values[name]);
});

it("gives what solving each case by itself gives", () => {
  for (const { values } of cases) {
    for (const [name, parameter] of Object.entries(vary)) parameter.set(values[name]);
    const result = solve(plant);
    expectAlike(values, (name) => result.value(record[name]));
  }
});

it("keeps a design specification met, and names the unit of a case that fails", async () => {
  const { plant } = await loadExample("toluene-loop");
  const outlet = plant.stream("R1.out").T;
  const tuned = plant.adjust({ vary: plant.unit("H1").T, until: outlet, equals: q(950, "K") });
  const supply = defineStudy(tuned, { vary: { hydrogen: plant.unit("gas").flows.hydrogen }, record: { outlet } });
  const grid = { hydrogen: [60, 5, 50].map((flow) => q(flow, "mol/s")) };
  const [ample, starved, again] = await sweep(supply, { grid }).toArray();
  for (const { values } of [ample, again]) expect(values.outlet.si).toBeCloseTo(950, 5);
  expect(starved.error.units).toContain("R1");
});
