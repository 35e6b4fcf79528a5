import { NomataError } from "@nomata/core";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/dwsim/file/expression.ts";
import { siFactor } from "../../src/dwsim/file/measures.ts";
import { importDwsim } from "../../src/dwsim.ts";
import { aromatics, chemsep, chemsepText, fileOf, solved, stream } from "./rig.ts";

const heater = ["Heater", "feed", "warm", { CalcMode: "OutletTemperature", OutletTemperature: 320 }];
const xml = fileOf({ ...aromatics, blocks: { H1: heater } });
const zipped = zipSync({ "tmp.db": strToU8("other"), "tmp1.xml": strToU8(`\uFEFF${xml}`) });

describe("the container", () => {
  test.each([
    ["a zip", zipped],
    ["a zip that is stored", zipSync({ "a.XML": strToU8(xml) }, { level: 0 })],
    ["an ArrayBuffer", zipped.slice().buffer],
    ["UTF-8 with its mark", strToU8(`\uFEFF<?xml version="1.0"?>\r\n${xml}`)],
    ["UTF-16", new Uint8Array(Buffer.from(`\uFEFF${xml}`, "utf16le"))],
    ["text with its mark", `\uFEFF${xml}`],
  ])("reads %s", (_, file) => expect(importDwsim(file).document.toText()).toBe(importDwsim(xml).document.toText()));

  const root = (inside) => `<DWSIM_Simulation_Data>${inside}</DWSIM_Simulation_Data>`;
  test.each([
    [zipped.map((byte, k) => (k === 6 ? 1 : byte)), /password/],
    [zipped.slice(0, 300), /damaged, or cut short/],
    [zipSync({ "a.txt": strToU8(xml) }), /holds no flowsheet/],
    [xml.slice(0, 900), /XML is damaged/],
    [`<!DOCTYPE a [<!ENTITY b "c">]>${root("&b;")}`, /DOCTYPE/],
    [root("&b;"), /undefined entity/],
    [root("<a>".repeat(1e5)), /deeper than the limit of 64/],
    [root(""), /no material streams/],
    ["<html/>", /root element is html/],
    ["{}", /neither XML nor a zip/],
    ["plant.dwxmz", /not its name/],
    [7, /needs a file's bytes/],
  ])("refuses bad file %#", (file, message) => expect(() => importDwsim(file)).toThrow(message));

  test("stops unpacking at its limit, whatever size the archive states", () => {
    const bomb = zipSync({ "a.xml": new Uint8Array(65e6) }, { level: 1 });
    bomb.set([9, 0, 0, 0], 22);
    expect(() => importDwsim(bomb)).toThrow(/larger than the limit of 64 MB/);
  });
});

describe("names", () => {
  test("a tag that repeats, or that a document cannot hold, is renamed with a note", () => {
    const blocks = {
      "H.1": ["Heater", "feed", "S#1", heater[3]],
      "feed#2": ["Valve", "S#1", "S#2", { DeltaP: 1e4 }],
      V: ["Valve", "S#2", "__proto__"],
    };
    const { imported, notes, json, at } = solved({ ...aromatics, blocks });
    expect(notes).toEqual(expect.arrayContaining(["renamed H.1", "renamed feed", "renamed S"]));
    expect([at("feed").P.si, at("S").P.si, at("__proto__").P.si]).toEqual([1e5, 1e5, 9e4]);
    expect(Object.keys(json.layout.units).sort()).toEqual(Object.keys(json.units).sort());
    expect(json.layout.units.V.x).toBeGreaterThan(json.layout.units.H_1.x);
    expect(imported.document.toTypeScript()).toContain("new Heater(");
  });

  test("every block that cannot be modelled is named", () => {
    const blocks = {
      Script: ["CustomUO", "feed", "a", { ScriptText: "throw" }],
      Sun: ["SolarPanel", "", "Q"],
      V1: ["Valve", "a", "b", { CalcMode: "OutletPressure", OutletPressure: -5 }],
      H1: ["Heater", "b", "c", heater[3]],
    };
    expect(() => importDwsim(fileOf({ ...aromatics, blocks }))).toThrow(
      expect.objectContaining({
        name: "DwsimError",
        blocks: [
          { at: "Script", reason: "It is a script, and no script is run." },
          { at: "Sun", reason: expect.stringContaining("SolarPanel") },
          { at: "V1", reason: expect.stringContaining("Valve.P must be above 0") },
        ],
      }),
    );
  });
});

test("compare sets the solved streams beside the stored ones", () => {
  const streams = {
    ...aromatics.streams,
    warm: stream({ Benzene: 40, Toluene: 60 }, 323),
    loose: stream({ Benzene: 1 }),
  };
  const { imported, result } = solved({ ...aromatics, streams, blocks: { H1: heater } });
  const stored = (name) => ({
    T: result.stream(name).T,
    P: result.stream(name).P,
    flow: result.stream(name).flow,
    massFlow: { si: 0 },
  });
  const comparison = imported.compare({ stream: stored });
  expect(comparison.agreement).toBe("close");
  expect(comparison.streams.map(({ tag, agreement }) => `${tag} ${agreement}`)).toEqual([
    "feed matches",
    "warm close",
    "loose matches",
  ]);
  expect(comparison.toText()).toMatch(/^warm +320 +323 .* close in T$/m);
  expect(imported.compare(result).agreement).toBe("differs"); // These files store no mass flows.
});

test.each([
  ["kmol/[m3.h]", 1 / 3.6],
  ["mol/m³.s", 1],
  ["mol/kg h", 1 / 3600],
  ["mol/[L.min.]", 1000 / 60],
  ["lbmol/h", 0.125998],
  ["lbm/h", 1.25998e-4],
  ["m3/d @ NC", 5.0965e-4],
  ["ft3/h @ 60 f, 14.7 psia", 3.3203e-4],
  ["gal[US]/min", 6.309e-5],
  ["Mg/h", 0.277778],
  ["BTU/[ft2.h.R]", 5.67826],
  ["m3/h @ P,T", 1 / 3600],
  ["BTU/h", 0.293071],
  ["cal/mol", 4.184],
])("reads the unit %s", (unit, si) => expect(siFactor(unit) / si).toBeCloseTo(1, 3));

test("an expression has only arithmetic", () => {
  expect(evaluate("Math.Pow(op, 2) / 1E+2 + LOG(Exp(.5))", "OP", 20)).toBeCloseTo(4.5, 12);
  for (const text of ["import(1)", "OP.constructor", "a = 1", "'x'"])
    expect(() => evaluate(text, "OP", 1)).toThrow(/not known/);
});

describe("damaged files are imported or refused, and never crash", () => {
  function attempt(file) {
    try {
      importDwsim(file).document.build();
    } catch (error) {
      if (!(error instanceof NomataError)) throw error;
    }
  }
  const odd = fc.constantFrom(
    "",
    "NaN",
    "-1",
    "0",
    "1e308",
    "1e9",
    "0.5",
    "3",
    "*",
    "__proto__",
    "constructor",
    "feed",
    "b",
    "Q",
    "false",
  );
  const edits = fc.array(fc.tuple(fc.nat(), odd), { minLength: 1, maxLength: 6 });
  function edited(text, pattern, changes) {
    const count = text.match(pattern).length;
    const at = new Map(changes.map(([place, value]) => [place % count, value]));
    let k = 0;
    return text.replace(pattern, (old) => at.get(k++) ?? old);
  }

  test("bytes of a zip", () => {
    const flips = fc.array(fc.tuple(fc.nat(zipped.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(flips, (changes) => attempt(zipped.map((byte, k) => new Map(changes).get(k) ?? byte))),
      { numRuns: 150 },
    );
  });

  test("values of a flowsheet", () => {
    const link = (ID, Property) => ({ "@ID": ID, "@Property": Property });
    const file = fileOf({
      ...aromatics,
      streams: { ...aromatics.streams, g: stream({ Toluene: 5000 }), Q: { EnergyFlow: 5 } },
      blocks: {
        M: ["Mixer", "feed g", "a", { PressureCalculation: "Average" }],
        H: ["Cooler", "a", "b Q", { CalcMode: "HeatRemoved", DeltaQ: 5, DeltaP: 1 }],
        P: ["Pump", "b Q", "c", { CalcMode: "EnergyStream", Eficiencia: 70 }],
        D: ["Vessel", "c", "v d", { OverrideT: true, FlashTemperature: 350 }],
        S: ["Splitter", "d", "e f", { Ratios: "0.5,0.5,0" }],
        R: ["Recycle", "e", "g"],
        L: [
          "Spec",
          "",
          "",
          {
            SourceObjectData: link("f", "PROP_MS_0"),
            TargetObjectData: link("feed", "PROP_MS_104/Benzene"),
            Expression: "X/9",
          },
        ],
      },
    });
    const values = /(?<=>)[^<]+(?=<\/)|(?<==")[^"]+(?=")/g;
    fc.assert(
      fc.property(edits, (changes) => attempt(edited(file, values, changes))),
      { numRuns: Number(process.env.NOMATA_DWSIM_RUNS ?? 120) },
    );
  });

  test("words of a ChemSep case", () => {
    const text = chemsepText(aromatics.compounds, {
      Thermodynamics: ["4 K model DECHEMA", "5 1 Activity coefficient Wilson", "1 Vapour pressure Antoine"],
      "Wilson Data": ["1 2 100 -50 Benzene/Toluene"],
      Efficiencies: ["0.9 Default efficiency", "1 Number", "3 0.5"],
      "Heaters/Coolers": ["1 Number", "4 1000", "500 Column duty Qcolumn", "2 First stage", "9 Last stage"],
      SideStreams: ["1 Number", "3 Stage Sidestream1", "2 Phase Liquid", "1 Specification Flow ratio", "0.1 Value"],
    });
    const fileWith = (data) => fileOf({ ...aromatics, blocks: { C: ["CapeOpenUO", "feed", "d b s", data] } });
    attempt(fileWith({ PersistedData: "not base64!" }));
    importDwsim(fileWith({ PersistedData: btoa(text) })).document.build();
    expect(() => importDwsim(fileWith(chemsep(aromatics.compounds, { Operation: ["1e9 Stages"] })))).toThrow(
      /from 1 to 1002 stages/,
    );
    fc.assert(
      fc.property(edits, (changes) =>
        attempt(fileWith({ PersistedData: btoa(edited(text, /[-\d.]+|None|Total|Wilson/g, changes)) })),
      ),
      { numRuns: Number(process.env.NOMATA_DWSIM_RUNS ?? 60) },
    );
  });
});
