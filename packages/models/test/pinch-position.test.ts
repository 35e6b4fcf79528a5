import { Flowsheet, q } from "@nomata/core";
import { solve } from "@nomata/solvers";
import { steam } from "@nomata/thermo";
import { helmholtz } from "@nomata/thermo/helmholtz";
import { carbonDioxide, propane } from "@nomata/thermo/helmholtz/fluids";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Feed, HeatExchanger } from "../src/index.ts";

const water = steam({ component: "pure" });
/** Each with its temperature in K and its pressure in bar. They condense, boil, pass a critical point, or do none of those. */
const hotStreams = [
  [helmholtz({ pure: propane }), 380, 25],
  [helmholtz({ pure: carbonDioxide }), 390, 85],
  [water, 420, 2],
  [water, 370, 5],
];
const coldStreams = [
  [water, 290, 3],
  [helmholtz({ pure: propane }), 290, 14],
  [helmholtz({ pure: carbonDioxide }), 285, 78],
];

function solved({ hot, cold, flow, ratio, arrangement }, specification) {
  const feed = ([fluid, T, P], moles) =>
    new Feed(fluid, { flows: { pure: q(moles, "mol/s") }, T: q(T, "K"), P: q(P, "bar") });
  const options = { ...specification, arrangement, hotPressureRatio: ratio, coldPressureRatio: ratio };
  const plant = Flowsheet.steady()
    .add("hot", feed(hotStreams[hot], 1))
    .add("cold", feed(coldStreams[cold], flow))
    .add("X", new HeatExchanger(hotStreams[hot][0], coldStreams[cold][0], options))
    .connect("hot", "X.hotIn")
    .connect("cold", "X.coldIn")
    .product("X.hotOut", "X.coldOut")
    .build();
  return solve(plant).unit("X");
}

it("the search for the pinch of pure fluids agrees with the least difference over every section", () => {
  const cases = fc.record({
    hot: fc.nat(hotStreams.length - 1),
    cold: fc.nat(coldStreams.length - 1),
    flow: fc.constantFrom(0.3, 0.7, 1, 1.5, 2.5, 5, 12),
    ratio: fc.constantFrom(1, 0.99, 0.9),
    arrangement: fc.constantFrom("countercurrent", "countercurrent", "cocurrent"),
    approach: fc.integer({ min: 1, max: 20 }),
  });
  fc.assert(
    fc.property(cases, (given) => {
      const { duty } = solved(given, { approach: q(given.approach, "K") });
      expect(solved(given, { duty }).approach.si).toBeCloseTo(given.approach, 6);
    }),
    { numRuns: 120 },
  );
});
