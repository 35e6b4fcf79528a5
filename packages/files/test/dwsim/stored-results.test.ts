// Stored results never stand in for a unit's equations or specifications.
import { expect, test } from "vitest";
import { importDwsim } from "../../src/dwsim.ts";
import { chemsep, fileOf, solved, stream } from "./rig.ts";

/** A block's results share fields with its inputs. `stale` gives each result a wrong value of about that size. */
function plantWith(stale) {
  const results = (fields) => Object.fromEntries(Object.entries(fields).map(([key, size]) => [key, stale(size)]));
  const link = (ID, Property) => ({ "@ID": ID, "@Property": Property });
  const role = (StreamID, StreamBehavior, AssociatedStage) => ({ StreamID, StreamBehavior, AssociatedStage });
  const straight = { TipoSegmento: "Tubulaosimples", Comprimento: stale(50), DI: 2 };
  const bySpecification = {
    Stages: { Stage: [0, 1, 2, 3, 4, 5].map((j) => ({ Name: `${j}`, P: j === 0 ? 1e5 : stale(1.2e5) })) },
    ColumnPressureDrop: 1e4,
    MaterialStreams: {
      MaterialStream: [
        role("cut", "Feed", "3"),
        role("top", "Distillate"),
        role("none", "OverheadVapor"),
        role("low", "BottomsLiquid"),
      ],
    },
    Specs: {
      Spec: [
        { "@ID": "C", SType: "Stream_Ratio", SpecValue: 2 },
        { "@ID": "R", SType: "Feed_Recovery", SpecValue: 50 },
      ],
    },
    ...results({ RefluxRatio: 2 }),
  };
  const SeparationSpec = { "@CompID": "Toluene", "@SepSpec": "MolarFlow", "@SpecValue": 5, "@SpecUnit": "mol/s" };
  const blocks = {
    M: ["Mixer", "feed back", "a"],
    P: ["Pump", "a Q1", "b", { CalcMode: "Delta_P", DeltaP: 3e5, ...results({ Pout: 4e5, DeltaQ: 5 }) }],
    X: [
      "HeatExchanger",
      "b hot",
      "c cooled",
      { CalculationMode: "CalcTempHotOut", ColdSideOutletTemperature: 320, ...results({ Q: 300 }) },
    ],
    H: [
      "Heater",
      "c Q2",
      "d",
      { CalcMode: "OutletTemperature", OutletTemperature: 372, DeltaP: -1e4, ...results({ DeltaQ: 900 }) },
    ],
    V: [
      "Vessel",
      "d Q3",
      "vapor liquid",
      { OverrideP: true, FlashPressure: 1.05e5, ...results({ FlashTemperature: 300 }) },
    ],
    S: ["Splitter", "liquid", "cut torn", { Ratios: "0.7,0.3,0" }],
    R: ["Recycle", "torn", "back"],
    C: ["DistillationColumn", "cut", "top low none", bySpecification],
    K: ["Compressor", "vapor Q4", "e", { CalcMode: "Head", AdiabaticHead: 500, ...results({ POut: 2e5, DeltaQ: 9 }) }],
    E: ["Expander", "e", "f Q5", { CalcMode: "Delta_P", DeltaP: -1e3, ...results({ POut: 2e5 }) }],
    W: ["Heater", "cooled Q5", "warm", { CalcMode: "EnergyStream", ...results({ DeltaQ: 2 }) }],
    Y: ["Cooler", "low", "cold", results({ DeltaQ: 20 })],
    Spec: [
      "Spec",
      "",
      "",
      { SourceObjectData: link("Q2", "PROP_ES_0"), TargetObjectData: link("Y", "PROP_CL_3"), Expression: "X/20" },
    ],
    L: [
      "Pipe",
      "cold",
      "piped",
      { Specification: "OutletPressure", OutletPressure: 1e5, Profile: { Sections: { Section: straight } } },
    ],
    Z: ["ComponentSeparator", "piped", "taken rest", { SeparationSpecs: { SeparationSpec } }],
    D: ["CapeOpenUO", "second", "light heavy", chemsep(["Benzene", "Toluene"])],
  };
  // What is read of a calculated stream is only its phase, and which of an exchanger's inlets is the hotter.
  const state = (vaporFraction) =>
    stream({ Benzene: stale(30), Toluene: stale(30) }, stale(320, 0.05), stale(2e5), vaporFraction, {
      SpecType: "Pressure_and_Enthalpy",
    });
  const liquids = "a b c cooled d liquid cut torn back top low none warm cold piped taken rest light heavy";
  const streams = {
    ...Object.fromEntries(liquids.split(" ").map((name) => [name, state(0)])),
    ...Object.fromEntries(["vapor", "e", "f"].map((name) => [name, state(1)])),
    ...Object.fromEntries(["Q1", "Q2", "Q3", "Q4", "Q5"].map((name) => [name, results({ EnergyFlow: 100 })])),
    feed: stream({ Benzene: 40, Toluene: 60 }),
    second: stream({ Benzene: 40, Toluene: 60 }),
    hot: stream({ Toluene: 200 }, 375),
  };
  return { compounds: ["Benzene", "Toluene"], streams, blocks };
}

function answersFor(seed) {
  let state = seed;
  const stale = (size, spread = 0.6) => {
    state = (state * 48_271) % 2_147_483_647;
    return size * (1 + spread * (2 * (state / 2_147_483_647) - 1));
  };
  const { imported, at } = solved(plantWith(stale));
  return Object.keys(imported.streams).flatMap((tag) =>
    ["T", "P", "flow", "massFlow"].map((key) => [`${tag} ${key}`, at(tag)[key].si]),
  );
}

test("scrambling the stored results changes no answer", () => {
  const expected = answersFor(12_345);
  expect(expected.length).toBeGreaterThan(80);
  for (const seed of [987_654, 55_555_555])
    for (const [k, [name, value]] of answersFor(seed).entries())
      expect(Math.abs(value - expected[k][1]), name).toBeLessThanOrEqual(1e-6 * Math.abs(value) + 1e-9);
});

const gas = { compounds: ["Argon"], streams: { feed: stream({ Argon: 10 }, 300, 4e5, 1), Q: { EnergyFlow: 1 } } };

test("a Spec that is not read is refused, since its target's value is its result", () => {
  const fields = {
    SourceObjectData: { "@ID": "feed", "@Property": "PROP_MS_11" },
    TargetObjectData: { "@ID": "H", "@Property": "PROP_HT_3" },
    Expression: "X",
  };
  const blocks = { H: ["Heater", "feed", "out", { DeltaQ: 1 }], S: ["Spec", "", "", fields] };
  expect(() => importDwsim(fileOf({ ...gas, blocks }))).toThrow(/S: It refers to a property/);
});

test("so is an energy stream from a block that is not read", () => {
  const blocks = { U: ["CapeOpenUO", "", "Q"], H: ["Heater", "feed Q", "out", { CalcMode: "EnergyStream" }] };
  expect(() => importDwsim(fileOf({ ...gas, blocks }))).toThrow(/Q: The heat or work that U gives it is not read/);
});
