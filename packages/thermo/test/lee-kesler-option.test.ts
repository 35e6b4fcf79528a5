import { q } from "@nomata/core";
import { expect, test } from "vitest";
import { benzene, nHexane } from "../src/compounds.ts";
import { leeKesler, leeKeslerEnthalpy, nrtl } from "../src/index.ts";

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
