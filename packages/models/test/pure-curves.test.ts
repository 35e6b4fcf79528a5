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

const solved = (given, specification) => resultOf(given, specification).unit("X");

function resultOf({ hot, cold, flow, ratio, arrangement }, specification) {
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
  return solve(plant);
}

const cases = fc.record({
  hot: fc.nat(hotStreams.length - 1),
  cold: fc.nat(coldStreams.length - 1),
  flow: fc.constantFrom(0.3, 0.7, 1, 1.5, 2.5, 5, 12),
  ratio: fc.constantFrom(1, 0.99, 0.9),
  arrangement: fc.constantFrom("countercurrent", "countercurrent", "cocurrent"),
  approach: fc.integer({ min: 1, max: 20 }),
});

it("the search for the pinch of pure fluids agrees with the least difference over every section", () => {
  fc.assert(
    fc.property(cases, (given) => {
      const { duty } = solved(given, { approach: q(given.approach, "K") });
      expect(solved(given, { duty }).approach.si).toBeCloseTo(given.approach, 6);
    }),
    { numRuns: 120 },
  );
});

it("the checks of pure fluids agree with the mean and the least difference over every section", () => {
  const found = { warned: 0, crossed: 0 };
  fc.assert(
    fc.property(cases, (given) => {
      const { duty } = solved(given, { approach: q(given.approach, "K") });
      const [ends, fine] = [resultOf(given, { duty }), solved(given, { duty, zones: 20 })];
      const stated = ends.warnings.find(({ code }) => code === "needs-zones")?.message.match(/nearer (\S+) K/)[1];
      if (stated) {
        found.warned++;
        expect(stated / fine.meanTemperatureDifference.si).toBeCloseTo(1, 2);
      }
      // The approach comes from every section, and is cut off at 0: a solution that had a cross would show that.
      try {
        expect(solved(given, { duty: duty.mul(1.2) }).approach.si).toBeGreaterThan(0);
      } catch (error) {
        expect(error.message).toMatch(/temperatures cross/);
        if (/cross inside/.test(error.message)) found.crossed++;
      }
    }),
    { numRuns: 60, seed: 1 },
  );
  expect(Math.min(found.warned, found.crossed)).toBeGreaterThan(2);
});
