import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import { createUnit, unit } from "mathjs";
import { describe, expect, it } from "vitest";
import { DimensionError, type Pressure, type Quantity, q } from "../src/index.ts";
import { baseUnitsOf } from "../src/quantities/dimension.ts";
import { unitTable } from "../src/quantities/unit-table.ts";

createUnit({ lbmol: "453.59237 mol", cal: { definition: "4.184 J", prefixes: "short" } });

/** Our symbols that mathjs spells differently. */
// biome-ignore format: a table
const spelling = {
  t: "tonne", µm: "um", bbl: "oilbarrel", gpm: "gal/min", d: "day", yr: "year", "°R": "degR", "°C": "degC", "°F": "degF",
  ft2: "ft^2", ft3: "ft^3", bara: "bar", psia: "psi", Btu: "BTU", MMBtu: "MBTU", cP: "mPa s",
};
const notInMathjs = ["1", "%", "ppm", "rad", "deg", "inHg", "inH2O", "barg", "kPag", "MPag", "psig", "MMBtu"];

describe("units of measure", () => {
  it.each(Object.keys(unitTable).filter((symbol) => !notInMathjs.includes(symbol)))(
    "%s agrees with mathjs",
    (symbol) => {
      const ours = q(3, symbol);
      const theirs = unit(3, spelling[symbol] ?? symbol).toNumber(baseUnitsOf(ours.dimension));
      expect(ours.si / theirs).toBeCloseTo(1, 5); // mathjs rounds the torr and the mmHg to six figures
    },
  );

  it("gives the published values of those that mathjs lacks", () => {
    expect(q(0, "barg").si).toBe(101325);
    expect(q(100, "psig").in("psia")).toBeCloseTo(114.6959, 4);
    expect(q(1, "inHg").si).toBeCloseTo(3386.389, 3);
    expect(q(1, "inH2O").si).toBeCloseTo(249.0889, 4);
    expect(q(1, "MMBtu/h").in("kW")).toBeCloseTo(293.0711, 4);
  });

  it("reads random compound units as mathjs does", () => {
    const factor = fc.tuple(
      fc.constantFrom("kg", "lb", "ft", "cm", "h", "min", "kmol", "bar", "kJ", "W", "L", "K"),
      fc.constantFrom("", "^2", "^-1", "^3"),
    );
    const product = fc
      .array(factor, { minLength: 1, maxLength: 3 })
      .map((factors) => factors.map((f) => f.join("")).join("*"));
    fc.assert(
      fc.property(product, product, (above, below) => {
        const ours = q(1, `${above}/(${below})`);
        const theirs = unit(1, `${above}/(${below})`);
        expect(ours.si / theirs.value).toBeCloseTo(1, 10);
        if (ours.dimension !== "dimensionless")
          expect(theirs.equalBase(unit(1, baseUnitsOf(ours.dimension)))).toBe(true);
      }),
    );
  });

  it("takes an offset scale as a level alone, and as a difference inside a compound unit", () => {
    expect(q(212, "degF").in("degC")).toBeCloseTo(100, 12);
    expect(q(1, "Btu/(lb*degF)").in("J/(kg*K)")).toBeCloseTo(4186.8, 9);
    expect(() => q(20, "degC").add(q(5, "degC"))).toThrow(/is a difference, so it cannot be given in degC/);
  });

  it.each([
    ["barr", /barr is not a known unit/],
    ["KPA", /Did you mean kPa/],
    ["J/mol*K", /ambiguous/],
    ["m^", /not a known unit/],
    ["kg/", /empty symbol/],
    ["constructor", /not a known unit/],
  ])("refuses %s", (text, message) => {
    expect(() => q(1, text)).toThrow(message);
    expect(() => q(1, text)).toThrow(DimensionError);
  });
});

describe("dimensions", () => {
  it("are the same string in the type and at run time", () => {
    const head = q(998, "kg/m^3").mul(q(9.81, "m/s^2")).mul(q(2, "m"));
    expectTypeOf(head).toEqualTypeOf<Quantity<Pressure>>();
    expect(head.dimension).toBe("pressure");

    const rateConstant = q(1, "(m^3/kmol)^2/s");
    expectTypeOf(rateConstant.dimension).toEqualTypeOf<"m^6 s^-1 mol^-2">();
    expect(rateConstant.dimension).toBe("m^6 s^-1 mol^-2");
  });

  it("may have fractional exponents, which only the run time follows", () => {
    const root = q(8, "Pa").pow(1 / 3);
    expectTypeOf(root.dimension).toEqualTypeOf<string>();
    expect(root.pow(3).in("Pa")).toBeCloseTo(8, 12);
  });
});
