import { Model, q } from "@nomata/core";
import { Feed } from "@nomata/models";
import { balanceTable, streamTable, unitTable, warningTable } from "@nomata/report";
import { solve } from "@nomata/solvers";
import fc from "fast-check";
import { parse } from "papaparse";
import { describe, expect, it } from "vitest";
import { Measures } from "../src/measures.ts";
import { formatBriefly, formatNumber } from "../src/text/numbers.ts";
import { boiler, compression, gas, membrane, modular, sheet } from "./plants.ts";

const result = solve(compression());
const rowsOf = (table) => parse(table.toCsv(), { skipEmptyLines: true, dynamicTyping: true }).data;
const find = (table, ...keys) => rowsOf(table).find((row) => keys.every((key) => row.includes(key)));

describe("streamTable", () => {
  // 340 K, 2 bar and 10 mol/s, converted with the factors of NIST Special Publication 811.
  it.each([
    ["SI", ["K", 340], ["Pa", 2e5], ["mol/s", 10]],
    ["metric", ["degC", 66.85], ["bar", 2], ["kmol/h", 36]],
    ["US", ["degF", 152.33], ["psia", 2e5 / 6894.757], ["lbmol/h", 36 / 0.4535924]],
    [{ system: "US", pressure: "barg" }, ["degF", 152.33], ["barg", 0.98675], ["lbmol/h", 36 / 0.4535924]],
  ])("gives a feed in %j", (units, ...expected) => {
    for (const [k, title] of ["Temperature", "Pressure", "Molar flow"].entries()) {
      const [, unit, value] = find(streamTable(result, { units }), title);
      expect(unit).toBe(expected[k][0]);
      expect(value / expected[k][1]).toBeCloseTo(1, 6);
    }
  });

  it("writes CSV that q reads back to the same values", () => {
    const stream = result.stream("D1.liquid");
    const keys = {
      Temperature: "T",
      "Mass flow": "massFlow",
      "Volume flow": "volumeFlow",
      "Enthalpy flow": "H",
      Density: "density",
    };
    for (const units of ["SI", "metric", "US"]) {
      const table = streamTable(result, { units, streams: ["D1.liquid"] });
      for (const [title, key] of Object.entries(keys)) {
        const [, unit, value] = find(table, title);
        expect(q(value, unit).si / stream[key].si).toBeCloseTo(1, 13);
      }
    }
  });

  it("gives fractions, and no state for an empty stream", () => {
    const streams = ["feed", "D2.liquid"];
    expect(find(streamTable(result, { streams, composition: "mole fraction" }), "methane").slice(2)).toEqual([
      0.8,
      null,
    ]);
    const byMass = streamTable(result, { streams, composition: "mass fraction" });
    expect(find(byMass, "methane")[2]).toBeCloseTo((0.8 * 16.043) / (0.8 * 16.043 + 0.2 * 72.15), 4);
    expect([find(byMass, "Temperature")[3], find(byMass, "Mass flow")[3]]).toEqual([null, 0]);
  });

  it("lists components in several ways", () => {
    const rows = rowsOf(streamTable(result, { streams: ["feed"], composition: ["molar flow", "mole fraction"] }));
    expect(rows.filter(([name]) => name === "methane").map((row) => row[2])).toEqual([expect.closeTo(28.8, 9), 0.8]);
    expect(() => streamTable(result, { composition: ["moles"] })).toThrow('"mass fraction" or a list of them');
  });

  it("leaves a blank for a component that a stream's fluid lacks", () => {
    expect(find(streamTable(solve(boiler()), { streams: ["hot", "feedwater"] }), "methane")[3]).toBeNull();
  });

  it("aligns text, and continues below where it is too wide", () => {
    const text = streamTable(result).toText({ width: 60 });
    expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(60);
    for (const { name } of result.streams) expect(text.split(name)).toHaveLength(2);
    const [header, , , , temperature] = text.split("\n");
    expect(temperature.indexOf("66.850") + 6).toBe(header.indexOf("feed.out") + 8);
  });

  it("writes Markdown", () => {
    const lines = streamTable(result, { streams: ["feed"], digits: 3 })
      .toMarkdown()
      .split("\n");
    expect(lines.slice(0, 2)).toEqual(["| Stream |  | feed.out |", "| --- | --- | ---: |"]);
    expect(lines).toContain("| Pressure | bar | 2.00 |");
    expect(lines).toContain("| **Molar flows** |  |  |");
  });
});

describe("unitTable", () => {
  it("tells what was specified, adjusted and found", () => {
    const plant = compression();
    const tuned = solve(plant.adjust({ vary: plant.unit("K1").P, until: plant.unit("K1").ratio, equals: 5 }));
    const table = unitTable(tuned);
    expect(find(table, "K1", "P").slice(3)).toEqual([expect.closeTo(10, 6), "bar", "adjusted"]);
    expect(find(table, "K1", "efficiency").slice(3)).toEqual([0.8, null, "specified"]);
    expect(find(table, "K1", "power").slice(3)).toEqual([tuned.unit("K1").power.in("kW"), "kW", null]);
  });

  it("never puts a difference on a scale with an offset", () => {
    const heated = solve(boiler());
    const table = unitTable(heated, { units: { system: "US", pressure: "psig" } });
    const { approach } = heated.unit("E1");
    expect(find(table, "approach").slice(3, 5)).toEqual([expect.closeTo(1.8 * approach.si, 9), "degR"]);
    expect(find(table, "meanTemperatureDifference")[4]).toBe("degR");
    expect(find(table, "hotPressureDrop").slice(3, 5)).toEqual([0, "psi"]);
    expect(find(table, "coldOutT").slice(3, 5)).toEqual([expect.closeTo(440.33, 9), "degF"]);

    const more = (model, ports) => ({
      lift: model.parameter("lift", q(150, "K")),
      wallT: ports.in.T.mul(1),
      gapT: ports.in.T.sub(q(290, "K")),
    });
    const feed = new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: q(300, "K"), P: q(1, "bar") });
    const own = unitTable(solve(sheet({ feed, X: membrane(undefined, undefined, gas, more) }, ["feed X"])));
    const read = (name) => find(own, name).slice(3, 5);
    expect(["lift", "wallT", "gapT"].map(read)).toEqual([
      [150, "K"],
      [expect.closeTo(26.85, 6), "degC"],
      [expect.closeTo(10, 6), "K"],
    ]);
  });
});

it("balances what enters with what leaves, round each unit and the plant", () => {
  const solved = solve(modular());
  const [, units, ...rows] = rowsOf(balanceTable(solved, { units: "SI" }));
  expect(units.slice(1, 4)).toEqual(["kg/s", "kg/s", "W"]);
  expect(rows.map(([name]) => name)).toEqual([
    "The plant",
    "M1",
    "low/K",
    "low/drum",
    "high/K",
    "high/drum",
    "X1",
    "M2",
  ]);
  expect(rows[0][1]).toBe(solved.stream("feed").massFlow.si);
  expect(rows[2][4]).toBe(solved.unit("low/K").power.si);
  for (const [, massIn, massOut, entering, received, leaving] of rows) {
    expect(massOut / massIn).toBeCloseTo(1, 8);
    expect((entering + received) / leaving).toBeCloseTo(1, 8);
  }
});

it("wraps a long warning", () => {
  const text = warningTable({ warnings: [{ at: "F1", message: "word ".repeat(30).trim() }] }).toText({ width: 40 });
  expect(text.split("\n").every((line) => line.length <= 40)).toBe(true);
  expect(text.match(/word/g)).toHaveLength(30);
});

it("has a unit of the right dimension for everything, in every system", () => {
  const bases = ["kg", "m", "s", "K", "mol"];
  const exponents = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 5, maxLength: 5 });
  const named =
    "N Pa J W kg/m^3 Pa*s mol/m^3 J/kg J/(kg*K) J/K W/K W/(m*K) W/(m^2*K) mol/(m^3*s) 1/Pa 1/K s/mol kg/(s*Pa) K/Pa K*s/kg J/mol J/(mol*K) m^3/mol m/s m/s^2 1/s m^2";
  const units = fc.oneof(
    exponents.map((powers) => bases.map((base, k) => `${base}^${powers[k]}`).join("*")),
    fc.constantFrom(...named.split(" ")),
  );
  fc.assert(
    fc.property(units, fc.constantFrom("SI", "metric", "US"), (unit, system) => {
      const given = q(7, unit);
      const measure = new Measures(system).for(given.dimension);
      const back = q(measure.of(given), measure.unit);
      expect([back.dimension, back.si]).toEqual([given.dimension, expect.closeTo(7, 10)]);
    }),
    { numRuns: 600 },
  );
});

it("writes a gain as what is moved over what is read, and other rare dimensions as fractions", () => {
  const unitsOf = (system) =>
    ["1/Pa", "mol/(s*K)", "s/mol", "m^3/(mol*s)"].map((unit) => new Measures(system).for(q(1, unit).dimension).symbol);
  expect(unitsOf("metric")).toEqual(["1/bar", "(kmol/h)/K", "1/(kmol/h)", "m³/(s·mol)"]);
  expect(unitsOf("US")).toEqual(["1/psi", "(lbmol/h)/°R", "1/(lbmol/h)", "ft³/(s·lbmol)"]);
});

it("rounds a number to its digits, whatever its size", () => {
  expect([99999.7, 0.00099999999, -1.5e-7, 0, 2].map((x) => formatNumber(x, 5))).toEqual([
    "100000",
    "0.0010000",
    "-1.5000e-7",
    "0",
    "2.0000",
  ]);
  expect([100, 2.5, 1e-10, 1.2e10].map((x) => formatBriefly(x))).toEqual(["100", "2.5", "1e-10", "1.2e10"]);
  expect(formatNumber(37.85 - 1e-11, 3)).toBe(formatNumber(37.85 + 1e-11, 3));
  fc.assert(
    fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.integer({ min: 1, max: 17 }), (x, digits) => {
      expect(Math.abs(Number(formatNumber(x, digits)) - x)).toBeLessThanOrEqual(
        0.51 * 10 ** (1 - digits) * Math.abs(x),
      );
    }),
  );
});

it("says what is wrong with what it is given", () => {
  const model = Model.steady("line");
  model.equation("one", model.algebraic("x", 0), 1);
  expect(() => streamTable(compression())).toThrow("streamTable needs a result of solve");
  expect(() => unitTable(solve(model))).toThrow("unitTable needs a flowsheet, but line is a model.");
  expect(() => streamTable(result, { units: "imperial" })).toThrow("must be one of SI, metric, US");
  expect(() => streamTable(result, { units: { pressure: "K" } })).toThrow("Cannot read pressure in K");
  expect(() => streamTable(result, { units: { presure: "bar" } })).toThrow("units has no presure");
  expect(() => streamTable(result, { unit: "US" })).toThrow(/streamTable.*unit/);
  expect(() => streamTable(result, { streams: ["D9"] })).toThrow("There is no unit named D9");
  expect(() => streamTable(result, { digits: 0 })).toThrow("digits must be at least 1");
  expect(() => warningTable([])).toThrow("warningTable needs a result, a run or a fit");
});
