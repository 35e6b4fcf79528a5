/** Worked examples are as pychemqt's tests have them. */
import { q, Stream } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { nHeptane, propane, toluene, water } from "../src/compounds.ts";
import { graysonStreed, ideal, kabadiDanner, pengRobinson, pengRobinson78, prsv2, srk } from "../src/index.ts";
import { curveThrough } from "../src/petroleum/curve.ts";
import { d86FromTbp, tbpFromD86 } from "../src/petroleum/d86.ts";
import { standardVolume, waterDensity } from "../src/petroleum/gravity.ts";
import { assay, boilingCurve, pseudoComponent } from "../src/petroleum.ts";
import { evaluateCorrelation } from "../src/pure/correlation.ts";
import { compoundsOf } from "./fixtures.ts";
import { expectClose, expectExact } from "./flash-checks.ts";

const valueAt = (compound, key, T) => evaluateCorrelation(compound[key], T, compound.Tc)[0];
const points = (fractions, temperatures, unit = "degC") =>
  fractions.map((fraction, k) => ({ fraction, T: q(temperatures[k], unit) }));
const kelvins = (fahrenheit) => q(fahrenheit, "degF").si;

describe("pseudoComponent", () => {
  it("has Twu's constants", () => {
    const { Tc, Pc, molarMass } = pseudoComponent({ name: "A", Tb: q(510, "K"), specificGravity: 1.097 });
    expect([1.8 * Tc, q(Pc, "Pa").in("psi"), 1e3 * molarMass].map((value) => value.toFixed(1))).toEqual([
      "1380.3",
      "556.8",
      "130.4",
    ]);
  });

  it.each([
    [598.7, 11.87, 100, 5.94],
    [598.7, 11.87, 140, 3.57],
    [598.7, 11.87, 210, 1.88],
    [647.3, 9.955, 304, 2.12],
    [1113.2, 11.94, 100, 2612],
  ])("has the viscosity of API procedure 11A4.2: Tb = %f °F, K = %f, at %f °F", (Tb, K, T, cSt) => {
    const cut = pseudoComponent({ name: "A", Tb: q(Tb, "degF"), specificGravity: Math.cbrt(Tb + 459.67) / K });
    const [viscosity, density] = ["liquidViscosity", "liquidDensity"].map((key) => valueAt(cut, key, kelvins(T)));
    expectClose((1e6 * viscosity) / density / cut.molarMass, cSt, 0.02);
  });

  const ids = [
    "nPentane",
    "nHeptane",
    "nDecane",
    "nHexadecane",
    "nEicosane",
    "cyclohexane",
    "methylcyclohexane",
    "toluene",
    "nButylbenzene",
    "1-methylnaphthalene",
  ];
  it.each(ids)("is near the real %s", (id) => {
    const real = compoundsOf({ [id]: 1 })[id];
    const cut = pseudoComponent({
      name: id,
      Tb: q(real.Tb, "K"),
      specificGravity: real.molarMass / standardVolume(real) / waterDensity,
    });
    for (const [key, tolerance] of Object.entries({ Tc: 0.015, Pc: 0.07, molarMass: 0.02, omega: 0.12 }))
      expectClose(cut[key], real[key], tolerance);
    for (const [key, T, tolerance] of [
      ["cpIdealGas", 500, 0.06],
      ["vaporPressure", 0.8 * real.Tb, 0.08],
      ["heatOfVaporization", real.Tb, 0.04],
      ["liquidDensity", real.Tb, 0.025],
    ])
      expectClose(valueAt(cut, key, T), valueAt(real, key, T), tolerance);
  });

  it("boils near its boiling point by each method, and thins as it warms", () => {
    for (const Tb of [260, 350, 500, 650, 800, 950])
      for (const K of [11, 12, 12.7]) {
        const cut = pseudoComponent({ name: "A", Tb: q(Tb, "K"), specificGravity: Math.cbrt(1.8 * Tb) / K });
        const boiling = (method) => method({ cut }).flash({ P: q(1, "atm"), vaporFraction: 0 }).T.si;
        expectClose(boiling(ideal), Tb, 1e-6);
        expectClose(boiling(pengRobinson78), Tb, 0.01);
        const [low, high] = cut.liquidViscosity.range;
        const viscosities = [0, 0.2, 0.4, 0.6, 0.8, 1].map((at) =>
          valueAt(cut, "liquidViscosity", low + at * (high - low)),
        );
        expect(viscosities, `${Tb} K, ${K}`).toEqual(viscosities.toSorted((a, b) => b - a));
      }
  });
});

describe("D86 and TBP", () => {
  const fractions = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1];
  const d86 = curveThrough([320, 350, 380, 404, 433, 469, 500].map((T, k) => [fractions[k], kelvins(T)]));

  it("converts the example of API procedure 3A1.1, and back", () => {
    const tbp = tbpFromD86(d86);
    expect(fractions.slice(1, 6).map((at) => q(tbp(at), "K").in("degF").toFixed(1))).toEqual([
      "316.5",
      "372.6",
      "411.2",
      "451.2",
      "496.7",
    ]);
    for (const at of fractions) expectClose(d86FromTbp(tbp)(at), d86(at), 1e-12);
  });

  it("cuts the kerosene of Riazi's example 3.3, whose stream then has both curves", () => {
    const measured = [165.6, 173.7, 193.3, 206.7, 222.8, 242.8];
    const oil = assay({ d86: points(fractions.slice(0, 6), measured), specificGravity: 0.81, cuts: 40 });
    const curve = boilingCurve(graysonStreed(oil.compounds), { composition: oil.moleFractions });
    for (const [k, T] of [154.2, 189.2, 210.7, 232.9, 258.2].entries()) {
      expect(Math.abs(curve.tbp(fractions[k + 1]).in("degC") - T)).toBeLessThan(0.3);
      expect(Math.abs(curve.d86(fractions[k + 1]).in("degC") - measured[k + 1])).toBeLessThan(0.3);
    }
    expect([oil.warnings, curve.warnings]).toEqual([[], []]);
  });
});

describe("assay", () => {
  const tbp = points([0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 1], [20, 90, 200, 310, 430, 600, 720]);
  const crude = { tbp, apiGravity: 34, cuts: 25, lightEnds: { C3: { compound: propane, fraction: 0.02 } } };

  it.each(["volume", "mass"])("keeps the curve, the gravity and the light ends by %s", (basis) => {
    const oil = assay({ ...crude, basis });
    const fluid = pengRobinson78({ ...oil.compounds, water });
    const composition = fluid.map((name) => (oil.moleFractions[name] ?? 1) / 2);
    const curve = boilingCurve(fluid, fluid.flash({ T: q(450, "K"), P: q(2, "bar"), composition }));
    for (const { fraction, T } of tbp.slice(1, -1))
      expect(Math.abs(curve.tbp(fraction, basis).si - T.si)).toBeLessThan(1);
    expectClose(curve.apiGravity, 34, 1e-10);
    expectClose(oil[`${basis}Fractions`].C3, 0.02, 1e-12);
    expect(curve.warnings.map(({ code }) => code)).toEqual(["extrapolated"]);
  });

  it.each([pengRobinson, srk, pengRobinson78, prsv2, kabadiDanner])(
    "has its density, cold and hot, with shifted volumes: %#",
    (method) => {
      const oil = assay({ tbp, apiGravity: 30, cuts: 8 });
      const fluid = method(oil.compounds, { volumeShift: true });
      const densityAt = (each, T) => each.flash({ T, P: q(10, "bar"), composition: oil.moleFractions }).density.si;
      expectClose(densityAt(fluid, q(60, "degF")), oil.specificGravity * waterDensity, 0.01);
      expectClose(densityAt(fluid, q(450, "K")), densityAt(ideal(oil.compounds), q(450, "K")), 0.03);
      expectExact(fluid.propertyMethod.createPhase("liquid"), [...Object.values(oil.moleFractions), 400, 1e6], 11);
    },
  );

  it("gives the same flows from a volume, a mass and an amount", () => {
    const oil = assay(crude);
    const mass = oil.specificGravity * waterDensity;
    for (const flow of [q(1, "m^3/s"), q(mass, "kg/s"), q(mass / oil.molarMass.si, "mol/s")])
      expectClose(oil.flows(flow).C3.si, 0.02 / standardVolume(propane), 1e-12);
  });

  it("cuts at given points, and follows a gravity curve", () => {
    const gravities = [
      { fraction: 0.2, specificGravity: 0.76 },
      { fraction: 0.6, apiGravity: 25 },
    ];
    const oil = assay({ tbp, gravities, cuts: [90, 200, 310, 430].map((T) => q(T, "degC")), prefix: "A" });
    expect(Object.keys(oil.compounds)).toEqual(["A1", "A2", "A3", "A4", "A5"]);
    for (const [k, share] of [0.1, 0.2, 0.2, 0.2, 0.3].entries())
      expectClose(oil.volumeFractions[`A${k + 1}`], share, 1e-9);
    expectClose(oil.compounds.A2.petroleum.specificGravity, 0.76, 2e-3);
    expectClose(oil.compounds.A4.petroleum.specificGravity, 141.5 / 156.5, 2e-3);
  });

  it("warns of a short curve, and of gravities that disagree", () => {
    const codes = (more) => assay({ ...crude, ...more }).warnings.map(({ code }) => code);
    expect(codes({})).toEqual([]);
    expect(codes({ tbp: tbp.slice(0, 5) })).toEqual(["extrapolated"]);
    expect(codes({ gravities: [{ fraction: 0.5, specificGravity: 0.8 }] })).toEqual(["doubtful-data"]);
  });

  it.each([
    [{ tbp: tbp.toReversed() }, /tbp's fractions must rise/],
    [{ tbp: points([0.1, 0.5], [200, 100]) }, /temperatures must rise/],
    [{ tbp: points([10, 50], [100, 200]) }, /fraction/],
    [{ tbp: tbp.slice(0, 1) }, /at least two points/],
    [{ tbp: undefined, d86: tbp, basis: "mass" }, /always by volume/],
    [{ cuts: [q(800, "degC")] }, /1073.2 K, but the oil/],
    [{ apiGravity: undefined }, /specificGravity/],
    [{ apiGravity: 100 }, /Watson factor/],
    [{ lightEnds: { cut1: crude.lightEnds.C3 } }, /name of a cut/],
    [{ lightEnds: { C3: 0.02 } }, /assay.lightEnds.C3/],
  ])("refuses bad input: %#", (wrong, message) => expect(() => assay({ ...crude, ...wrong })).toThrow(message));
});

it("distils real compounds at their boiling points, and refuses a stream with no oil", () => {
  const fluid = pengRobinson78({ nHeptane, toluene, water });
  const curve = boilingCurve(fluid, { composition: { nHeptane: 0.5, toluene: 0.5 } });
  // Heptane is 58 % of the volume.
  expectClose(curve.tbp(0.57).si, nHeptane.Tb, 1e-12);
  expectClose(curve.tbp(0.59).si, toluene.Tb, 1e-12);
  const byMass = Stream.withComponents(q(1, "mol/s"), ["nHeptane", "toluene"]).toMass(fluid);
  expectClose(boilingCurve(fluid, byMass).specificGravity, curve.specificGravity, 1e-12);
  expect(() => curve.tbp(50)).toThrow(/fraction/);
  expect(() => boilingCurve(fluid, { composition: { water: 1 } })).toThrow(/nothing to distil/);
});
