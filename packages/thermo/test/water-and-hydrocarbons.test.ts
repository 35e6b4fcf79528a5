import { q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import henry from "../data/henry-water.json" with { type: "json" };
import measured from "../data/water-and-gases.json" with { type: "json" };
import * as databank from "../src/compounds.ts";
import { kabadiDanner, pengRobinson, srk, steam } from "../src/index.ts";
import { expectClose } from "./flash-checks.ts";

const { benzene, carbonDioxide, ethyleneGlycol, methane, methanol, nDecane, nHexane, nitrogen, propane, water } =
  databank;
const byId = { ...databank };
const at = (T, P) => ({ T: q(T, "K"), P: q(P, "bar") });

/** The solute's mole fraction in the water, and water's in the other phase. */
function mutualSolubility(fluid, T, P) {
  const { vapor, liquids } = fluid.flash({ ...at(T, P), composition: { solute: 0.1, water: 0.9 } });
  const phases = [...(vapor ? [vapor] : []), ...liquids].map(({ composition }) => composition);
  const [other, aqueous] = phases.sort((a, b) => a.water - b.water);
  return { solubility: aqueous?.solute, waterContent: other.water };
}

describe("kabadiDanner", () => {
  it.each(measured.series)("matches the $kind of $gas by $source", ({ gas, kind, points }) => {
    const fluid = kabadiDanner({ solute: byId[gas], water });
    const errors = points.map(([T, P, wanted]) => Math.abs(mutualSolubility(fluid, T, P)[kind] / wanted - 1) || 1);
    const mean = errors.reduce((a, b) => a + b) / errors.length;
    expect(mean).toBeLessThan(gas === "nButane" ? 0.2 : 0.13);
  });

  it.each(Object.entries(henry.iapws))("has the Henry's constant of %s by IAPWS G7-04", (gas, { kH298, kH400 }) => {
    const fluid = kabadiDanner({ solute: byId[gas], water });
    for (const [T, P, wanted] of [
      [298.15, 1, kH298],
      [400, 3, kH400],
    ]) {
      const { liquid } = fluid.flash({ ...at(T, P), composition: { solute: 1e-9, water: 1 - 1e-9 } });
      expectClose(liquid.fugacities.solute.si / 1e-9, wanted, 0.05);
    }
  });

  // At 25 °C, from the IUPAC-NIST Solubility Database: Tsonopoulos and Wilson's (1983) equations for hexane, and
  // Johnson and Christian's (1966) water in benzene. Benzene in water is the customary value, which is unchecked.
  it.each([
    ["hexane", nHexane, 2.41e-6, 4.41e-4],
    ["benzene", benzene, 4.1e-4, 3.11e-3],
  ])("gives the mutual solubility of water and %s", (_, solute, inWater, ofWater) => {
    const { solubility, waterContent } = mutualSolubility(kabadiDanner({ solute, water }), 298.15, 1);
    expectClose(solubility, inWater, 0.25);
    expectClose(waterContent, ofWater, 0.25);
  });

  it("gives water the vapour pressure, density and heat capacity of the steam tables", () => {
    for (const T of [275, 298.15, 330, 373.15, 450, 520]) {
      const boiling = { T: q(T, "K"), vaporFraction: 0 };
      const [ours, tables] = [kabadiDanner({ water }), steam()].map((fluid) => fluid.flash(boiling));
      expectClose(ours.P.si, tables.P.si, 0.005);
      expectClose(ours.density.si, tables.density.si, 0.01);
      if (T <= 450) expectClose(ours.liquid.heatCapacity.si, tables.liquid.heatCapacity.si, 0.04);
    }
  });

  it("is Peng-Robinson where there is no water", () => {
    const given = { ...at(250, 40), composition: { methane: 0.6, propane: 0.4 } };
    const [ours, plain] = [kabadiDanner, pengRobinson].map((method) =>
      method({ methane, propane, water }, { volumeShift: true }).flash(given),
    );
    expectClose(ours.vaporFraction, plain.vaporFraction, 1e-10);
    expectClose(ours.density.si, plain.density.si, 1e-10);
  });

  it("says where each pair comes from", () => {
    const cut = { ...nDecane, id: undefined, formula: undefined };
    const fluid = kabadiDanner({ water, methane, cut, ethyleneGlycol, benzene }, { kij: { water: { benzene: 0.3 } } });
    const sources = fluid.description.pairs.slice(0, 4).map(({ source }) => source);
    expect(sources).toEqual(["fitted", "predicted", "missing", "given"]);
    expect(fluid.describe()).toMatch(/^Method: Peng-Robinson with.*water and cut: predicted \(.*paraffin C10\)/s);
  });
});

describe("a cubic equation warns", () => {
  const codesOf = (fluid, conditions, composition) => fluid.flash({ ...conditions, composition }).warningCodes;

  it("of a polar pair with no kij, where a liquid depends on it", () => {
    const [boiling, composition] = [
      { P: q(1, "atm"), vaporFraction: 0 },
      { methanol: 0.99, water: 0.01 },
    ];
    const { warnings } = srk({ methanol, water }).flash({ ...boiling, composition });
    expect(warnings).toEqual([expect.stringMatching(/methanol is polar and has no kij with water.*Give a kij/)]);
    expect(codesOf(srk({ methanol, water }, { kij: { methanol: { water: -0.08 } } }), boiling, composition)).toEqual(
      [],
    );
    expect(codesOf(srk({ methanol, water }), at(450, 1), composition)).toEqual([]);

    const wetGas = { methane: 0.5, water: 0.5 };
    const shifted = pengRobinson({ methane, water }, { volumeShift: true });
    expect([2, 70].map((P) => codesOf(shifted, at(330, P), wetGas))).toEqual([[], ["missing-pair"]]);
    expect(codesOf(kabadiDanner({ methane, water }), at(330, 70), wetGas)).toEqual([]);
  });

  it("of an acid gas that has no kij with the hydrocarbons of its liquid", () => {
    const sour = { methane, acid: databank.hydrogenSulfide };
    const composition = { methane: 0.5, acid: 0.5 };
    const [without, given] = [{}, { kij: { methane: { acid: 0.08 } } }].map((options) =>
      pengRobinson(sour, options).flash({ ...at(278, 60), composition }),
    );
    expect(without.liquid.composition.methane / given.liquid.composition.methane).toBeGreaterThan(1.3);
    expect([without.warnings, given.warnings]).toEqual([[expect.stringMatching(/^acid has no kij with methane/)], []]);
    expect(codesOf(pengRobinson(sour), at(400, 60), composition)).toEqual([]);

    const oil = { carbonDioxide: 0.3, nDecane: 0.7 };
    const codes = [srk, pengRobinson].map((method) => codesOf(method({ carbonDioxide, nDecane }), at(320, 20), oil));
    expect(codes).toEqual([["missing-pair"], []]);
  });

  it("of its density for liquid water", () => {
    expect([300, 400].map((T) => codesOf(pengRobinson({ water }), at(T, 1)))).toEqual([["water-density"], []]);
    expect(codesOf(pengRobinson({ water }, { volumeShift: true }), at(300, 1))).toEqual([]);
  });

  it("of hydrates, unless the gas is warm, dry, inhibited or no former", () => {
    const fluid = kabadiDanner({ methane, propane, nitrogen, carbonDioxide, methanol, water });
    const forms = (T, P, composition) => codesOf(fluid, at(T, P), composition).includes("hydrate");
    const wet = { methane: 0.85, propane: 0.05, water: 0.1 };
    expect([forms(280, 60, wet), forms(305, 60, wet), forms(280, 2, wet)]).toEqual([true, false, false]);
    expect(forms(280, 60, { methane: 0.94998, propane: 0.05, water: 2e-5 })).toBe(false);
    expect(forms(280, 60, { methane: 0.85, propane: 0.05, water: 0.05, methanol: 0.05 })).toBe(false);
    expect(forms(275, 60, { nitrogen: 0.9, water: 0.1 })).toBe(false);
  });
});
