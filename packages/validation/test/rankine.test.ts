import { solve } from "@nomata/solvers";
import { steam } from "@nomata/thermo";
import { loadCoolProp } from "@nomata/thermo/coolprop";
import { expect, it } from "vitest";
import { plantOf } from "../src/flowsheet-case.ts";
import { readReference } from "../src/reference.ts";

const reference = readReference("flowsheets/rankine");
const build = process.env.NOMATA_COOLPROP;

/** Both fluids are the reference's own equation, so they must match to the digits that it gives. */
function expectCycle(fluid) {
  const result = solve(plantOf(reference, fluid));
  for (const [name, { T, vaporFraction }] of Object.entries(reference.expected.streams)) {
    expect(result.stream(name).T.si, name).toBeCloseTo(T, 4);
    expect(result.stream(name).vaporFraction, name).toBeCloseTo(vaporFraction, 6);
  }
  for (const [name, values] of Object.entries(reference.expected.units)) {
    for (const [key, value] of Object.entries(values))
      expect(result.unit(name)[key].si / value, name).toBeCloseTo(1, 6);
  }
  expect(result.warnings).toEqual([]);
}

it("runs the reheat cycle on steam()", () => expectCycle(steam({ component: "Water" })));

it("runs the reheat cycle on CoolProp's water", async ({ skip }) => {
  skip(!build, "NOMATA_COOLPROP does not name a build of CoolProp");
  expectCycle((await loadCoolProp(build)).fluid("Water"));
});
