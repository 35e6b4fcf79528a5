import { q } from "@nomata/core";
import { expect, test } from "vitest";
import { benzene, nHexadecane, nHexane } from "../src/compounds.ts";
import { chaoSeader, leeKesler, leeKeslerEnthalpy, nrtl } from "../src/index.ts";

const [plain, fluid] = [{}, { enthalpy: leeKesler }].map((options) => nrtl({ benzene, nHexane }, options));
const [P, composition] = [q(1, "atm"), { benzene: 0.4, nHexane: 0.6 }];

test("it leaves equilibrium as it is", () => {
  const [a, b] = [plain, fluid].map((each) => each.flash({ P, vaporFraction: 0.3, composition }));
  expect([b.T.si, b.vapor.composition.benzene]).toEqual([
    expect.closeTo(a.T.si, 8),
    expect.closeTo(a.vapor.composition.benzene, 9),
  ]);
});

test.each([300, 400])("at %d K, it gives the enthalpy that it gives a cubic equation", (T) => {
  const [a, b] = [leeKeslerEnthalpy({ benzene, nHexane }), fluid].map((each) =>
    each.flash({ P, T: q(T, "K"), composition }),
  );
  expect(b.enthalpy.si).toBeCloseTo(a.enthalpy.si, 5);
  expect(Math.abs(b.enthalpy.si - plain.flash({ P, T: q(T, "K"), composition }).enthalpy.si)).toBeGreaterThan(10);
});

test("a flash at its enthalpy returns the state", () => {
  const { enthalpy } = fluid.flash({ P, vaporFraction: 0.3, composition });
  expect(fluid.flash({ P, enthalpy, composition }).vaporFraction).toBeCloseTo(0.3, 8);
});

test("it excludes the options that it overrides, and is not a name", () => {
  expect(() => nrtl({ benzene }, { enthalpy: leeKesler, excessEnthalpy: true })).toThrow(/excessEnthalpy/);
  expect(() => nrtl({ benzene }, { enthalpy: "leeKesler" })).toThrow(/enthalpy/);
});

test.each([
  ["an activity model", nrtl({ nHexadecane }, { enthalpy: leeKesler })],
  ["a cubic equation", leeKeslerEnthalpy({ nHexadecane })],
])("far below its range, the enthalpy that it gives %s still rises with T, and it warns", (_, heavy) => {
  const at = (Tr) => heavy.flash({ P, T: q(Tr * nHexadecane.Tc, "K") });
  for (const Tr of [0.12, 0.16, 0.2, 0.24, 0.2499, 0.2501, 0.28]) {
    const [below, state, above] = [Tr - 1e-5, Tr, Tr + 1e-5].map(at);
    const cp = (above.enthalpy.si - below.enthalpy.si) / (above.T.si - below.T.si);
    expect(cp).toBeGreaterThan(100);
    expect(state.liquid.heatCapacity.si / cp).toBeCloseTo(1, 5);
    expect((state.T.si * (above.entropy.si - below.entropy.si)) / (above.enthalpy.si - below.enthalpy.si)).toBeCloseTo(
      1,
      5,
    );
    expect(heavy.flash({ P, enthalpy: state.enthalpy }).T.si).toBeCloseTo(state.T.si, 5);
    expect(state.warnings).toContainEqual(expect.stringContaining("Lee-Kesler equation is extrapolated"));
  }
  expect(at(0.25 - 1e-9).enthalpy.si).toBeCloseTo(at(0.25 + 1e-9).enthalpy.si, 2);
  expect(at(0.25 - 1e-9).liquid.heatCapacity.si / at(0.25 + 1e-9).liquid.heatCapacity.si).toBeCloseTo(1, 2);
});

test("a method with no options says so", () => {
  expect(() => chaoSeader({ benzene }, { kij: {} })).toThrow("chaoSeader has no option kij. It takes no options.");
});
