import { Flowsheet, q, Stream } from "@nomata/core";
import { BasisConverter, ComponentMapper, Feed, Heater } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { ethane, methane, nButane, propane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const gas = pengRobinson({ methane, ethane, propane });
const [T, P] = [q(300, "K"), q(5, "bar")];
const through = (feed, unit) =>
  solve(Flowsheet.steady().add("feed", feed).add("unit", unit).connect("feed", "unit").product("unit").build());

describe("Stream", () => {
  test("dry air is 23.1 % oxygen by mass", () => {
    const masses = { N2: q(28.0134, "g/mol"), O2: q(31.9988, "g/mol"), Ar: q(39.948, "g/mol") };
    const air = Stream.withComposition(q(1, "kmol/s"), { N2: 0.7812, O2: 0.2096, Ar: 0.0092 }).toMass(masses);
    expect(air.composition.O2).toBeCloseTo(0.2316, 4);
    expect(air.flow.in("kg/s")).toBeCloseTo(28.9585, 3);
  });

  test("a change of basis and back changes nothing, even with no flow", () => {
    const flow = fc.nat(1000).map((n) => q(n, "mol/s"));
    fc.assert(
      fc.property(fc.record({ methane: flow, propane: flow }), (flows) => {
        const back = Stream.withFlows(flows).atConditions(T, P).toMass(gas).toMass(gas).toMolar(gas);
        expect(back.flows.methane.si).toBeCloseTo(flows.methane.si, 9);
        expect(back.flows.propane.si).toBeCloseTo(flows.propane.si, 9);
        expect(back.T).toBe(T);
      }),
    );
  });

  test("is made from names, or pure", () => {
    expect(Stream.withComponents(q(2, "kg/s"), ["a", "b"]).flows.b).toEqual(q(1, "kg/s"));
    expect(Stream.pure(q(2, "mol/s"), "a").composition).toEqual({ a: 1 });
  });

  test.each([
    [() => Stream.withComposition(q(1, "mol/s"), { a: 0.5 }), "must sum to 1"],
    [() => Stream.withComposition(q(1, "mol/s"), { a: 2, b: -1 }), "Stream.composition.b must be at least 0"],
    [() => Stream.pure(q(-1, "mol/s"), "a"), "Stream.flow must be at least 0"],
    [() => Stream.pure(q(1, "mol/s"), "a").atConditions(q(-300, "degC"), P), "Stream.T must be above 0 K"],
    [() => Stream.withComponents(q(1, "mol/s"), ["a", "a"]), "different names"],
    [() => Stream.withFlows({}), "at least one component"],
    [() => Stream.withFlows({ a: q(1, "mol/s"), b: q(1, "kg/s") }), "all molar flows or all mass flows"],
    [() => Stream.pure(q(1, "mol/s"), "a").toMass({}), "the molar mass of a"],
  ])("refuses bad input %#", (make, sentence) => expect(make).toThrow(sentence));

  test("feeds a plant in its own basis, which a BasisConverter changes", () => {
    const stream = Stream.withComposition(q(3, "kg/s"), { propane: 0.25, methane: 0.75 }).atConditions(T, P);
    const molar = through(new Feed(gas, stream), new BasisConverter(gas, { to: "molar flow" }));
    expect(molar.stream("feed").flows.propane).toEqual(q(0.75, "kg/s"));
    expect(molar.stream("unit").flows.propane.in("mol/s")).toBeCloseTo(750 / 44.096, 2);
    expect(molar.stream("unit").T.si).toBeCloseTo(300, 7);
    const mass = through(new Feed(gas, stream.toMolar(gas)), new BasisConverter(gas, { to: "mass flow" }));
    expect(mass.stream("unit").flows.methane.in("kg/s")).toBeCloseTo(2.25, 12);
    expect(() => through(new Feed(gas, stream), new Heater(gas, { T }))).toThrow("Use a BasisConverter");
  });
});

describe("ComponentMapper", () => {
  const lumped = pengRobinson({ nButane, methane });

  test("lumps and splits by mass, at the inlet's T and P", () => {
    const mapper = new ComponentMapper(gas, lumped, {
      mapping: { propane: "nButane", ethane: { methane: 0.4, nButane: 0.6 } },
    });
    fc.assert(
      fc.property(fc.nat(5), fc.nat(5), fc.nat(5), (a, b, c) => {
        const flows = { methane: q(a, "kg/s"), ethane: q(b, "kg/s"), propane: q(c, "kg/s") };
        const out = through(new Feed(gas, { flows, T, P }), mapper).stream("unit");
        expect(out.massFlows.methane.si).toBeCloseTo(a + 0.4 * b, 10);
        expect(out.massFlows.nButane.si).toBeCloseTo(c + 0.6 * b, 10);
        expect(out.T.si).toBeCloseTo(300, 6);
      }),
      { numRuns: 20, examples: [[0, 0, 0]] },
    );
  });

  test("can keep the vapor fraction of a boiling stream", () => {
    const feed = new Feed(gas, { flows: { propane: q(1, "mol/s") }, P, vaporFraction: 0.3 });
    const mapper = new ComponentMapper(gas, lumped, {
      mapping: { propane: "nButane", ethane: "methane" },
      keep: "vaporFraction",
    });
    expect(through(feed, mapper).stream("unit").vaporFraction).toBeCloseTo(0.3, 9);
  });

  test("warns if keeping the temperature changes the phase", () => {
    const feed = new Feed(gas, { flows: { propane: q(1, "mol/s") }, P, vaporFraction: 1 });
    const mapper = new ComponentMapper(gas, lumped, { mapping: { propane: "nButane", ethane: "methane" } });
    expect(through(feed, mapper).warnings[0].message).toMatch(/goes from 1 to 0. .* keep: "vaporFraction"/);
  });

  test("refuses fractions that lose mass", () => {
    const mapping = { propane: { nButane: 0.9 }, ethane: "methane" };
    expect(() => new ComponentMapper(gas, lumped, { mapping })).toThrow("must sum to 1");
  });
});
