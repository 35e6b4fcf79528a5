import { Expr, Model, q, sum } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { benzene, hydrogen, toluene } from "../src/compounds.ts";
import { customFluid } from "../src/index.ts";
import { expectDerivatives, flasherOf } from "./flash-checks.ts";

const antoine = { benzene: [4.202, 1322, -38.56], toluene: [4.216, 1435, -43.33] };
const gas = { benzene: [33870, 90], toluene: [38262, 110], hydrogen: [0, 29] };
const liquid = { benzene: [0, 135], toluene: [0, 160] };
const enthalpy = (table, T, x) =>
  sum(Object.entries(table).map(([c, [h, cp]]) => T.in("K").sub(298.15).mul(cp).add(h).mul(x[c]))).withUnit("J/mol");
const logK = ([A, B, C], T, P) => Expr.of(-B).div(T.in("K").add(C)).add(A).mul(Math.LN10).sub(P.in("bar").log());
const K = ([A, B, C], T, bar) => 10 ** (A - B / (T + C)) / bar;

const components = { benzene, toluene, hydrogen };
const method = {
  name: "Antoine",
  nonCondensable: ["hydrogen"],
  vapor: ({ T, x }) => ({ enthalpy: enthalpy(gas, T, x) }),
  liquid: ({ T, P, x }) => ({
    enthalpy: enthalpy(liquid, T, x),
    molarVolume: q(1e-4, "m^3/mol"),
    logFugacityCoefficients: { benzene: logK(antoine.benzene, T, P), toluene: logK(antoine.toluene, T, P) },
  }),
};
const fluid = customFluid(components, method);
const composition = { benzene: 0.3, toluene: 0.2, hydrogen: 0.5 };

describe("customFluid", () => {
  it("obeys its equations, with a non-condensable only in the vapor", () => {
    const { vapor, liquid } = fluid.flash({ T: q(340, "K"), P: q(3.5, "bar"), composition });
    for (const c of ["benzene", "toluene"])
      expect(vapor.composition[c] / liquid.composition[c]).toBeCloseTo(K(antoine[c], 340, 3.5), 12);
    expect(liquid.composition.hydrogen).toBeLessThan(1e-15);
    expect(liquid.heatCapacity.si).toBeCloseTo(135 + 25 * liquid.composition.toluene, 9);
  });

  it("returns to a state from its enthalpy or entropy", () => {
    for (const T of [250, 340, 600]) {
      const { P, enthalpy, entropy } = fluid.flash({ T: q(T, "K"), P: q(3.5, "bar"), composition });
      expect(fluid.flash({ P, enthalpy, composition }).T.si).toBeCloseTo(T, 8);
      expect(fluid.flash({ P, entropy, composition }).T.si).toBeCloseTo(T, 8);
    }
  });

  it("has exact derivatives from every specification", () => {
    const z = Object.values(composition);
    const { T, P, h, s, beta } = flasherOf(fluid, z)("PT", 3.5e5, 340);
    for (const given of [
      ["PT", P, T],
      ["PH", P, h],
      ["PS", P, s],
      ["PV", P, beta],
      ["TV", T, beta],
    ])
      expectDerivatives(fluid, ...given, { z });
  });

  it("has the entropy of an ideal gas", () => {
    const from = fluid.flash({ T: q(300, "K"), P: q(1, "bar"), composition: { hydrogen: 1 } });
    const to = fluid.flash({ P: q(4, "bar"), entropy: from.entropy, composition: { hydrogen: 1 } });
    expect(to.T.si).toBeCloseTo(300 * 4 ** (8.31446261815324 / 29), 7);
  });

  it("takes part in reactions only if it says that it includes formation", () => {
    expect(fluid.hasFormationEnthalpy("benzene")).toBe(false);
    const formed = customFluid(components, { ...method, includesFormation: true });
    expect(formed.components.every((name) => formed.hasFormationEnthalpy(name))).toBe(true);
  });

  it("names what is wrong with a method", () => {
    const changed = (change) => () => customFluid(components, { ...method, ...change });
    const stray = Model.steady("other").parameter("h", q(1, "J/mol"));
    expect(changed({ nonCondensable: [] })).toThrow("customFluid.liquid must give logFugacityCoefficients.hydrogen.");
    expect(changed({ vapor: ({ T }) => ({ enthalpy: T }) })).toThrow(/vapor.enthalpy must be molar energy/);
    expect(changed({ vapor: () => ({ enthalpy: stray }) })).toThrow(/only on T, P and x/);
    expect(changed({ vapor: ({ T }) => ({ enthalpy: T.si.neg().log().withUnit("J/mol") }) })).toThrow(
      /the vapor's enthalpy has no value/,
    );
  });
});
