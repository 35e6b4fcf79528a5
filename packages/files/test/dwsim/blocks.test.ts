import { describe, expect, test } from "vitest";
import { aromatics, solved, stream } from "./rig.ts";

const water = { compounds: ["Water"], packages: [{ Type: "SteamTables" }] };
const kilogram = { Water: 1000 / 18.015268 };
const gas = { compounds: ["Argon"], streams: { feed: stream({ Argon: 10 }, 300, 4e5, 1) } };
const cp = 20.786; // Argon's, 5R/2.
const through = (plant, type, fields) => solved({ ...plant, blocks: { U: [type, "feed", "out", fields] } });

describe("heaters and coolers", () => {
  test.each([
    ["Heater", { CalcMode: "HeatAdded", DeltaQ: 10, Eficiencia: 80 }, 300 + 800 / cp],
    ["Cooler", { CalcMode: 0, DeltaQ: 10 }, 300 - 1000 / cp],
    ["Heater", { CalcMode: 4, DeltaT: 15 }, 315],
    ["Cooler", { CalcMode: 3, DeltaT: -15 }, 285],
    ["Cooler", { CalcMode: "OutletTemperature", OutletTemperature: "250,5" }, 250.5],
  ])("%s with %o", (type, fields, T) => expect(through(gas, type, fields).at("out").T.si).toBeCloseTo(T, 1));

  test("a negative pressure drop is an outlet pressure, with a note", () => {
    const { at, notes } = through(gas, "Heater", { DeltaQ: 0, DeltaP: -1e5 });
    expect([at("out").P.si, notes]).toEqual([5e5, expect.arrayContaining(["repaired U"])]);
  });
});

describe("machines", () => {
  const rise = 300 * (2 ** 0.4 - 1);
  test.each([
    ["Compressor", { CalcMode: "OutletPressure", POut: 8e5, AdiabaticEfficiency: 80 }, 300 + rise / 0.8],
    ["Compressor", { CalcMode: "Delta_P", DeltaP: 4e5, EficienciaAdiabatica: 100 }, 300 + rise],
    [
      "Compressor",
      { CalcMode: "PressureRatio", PressureRatio: 2, ProcessPath: "Polytropic", PolytropicEfficiency: 80 },
      300 * 2 ** 0.5,
    ],
    ["Compressor", { CalcMode: "PowerRequired", DeltaQ: 10 }, 300 + 1000 / cp],
    [
      "Compressor",
      { CalcMode: "Head", AdiabaticHead: 1000, AdiabaticEfficiency: 50 },
      300 + (2 * 9806.65 * 0.039948) / cp,
    ],
    ["Compressor", { CalcMode: "OutletPressure", POut: 2e5, AdiabaticEfficiency: 100 }, 300 * 0.5 ** 0.4],
    ["Expander", { CalcMode: "Delta_P", DeltaP: 2e5, AdiabaticEfficiency: 100 }, 300 * 0.5 ** 0.4],
    ["Expander", { CalcMode: "PowerGenerated", DeltaQ: 10 }, 300 - 1000 / cp],
  ])("%s with %o", (type, fields, T) => expect(through(gas, type, fields).at("out").T.si).toBeCloseTo(T, 1));

  const liquid = { ...water, streams: { feed: stream(kilogram, 277, 5e5) } };
  test("a pump on its curve", () => {
    const Curve = { "@ID": "HEAD", Enabled: true, xunit: "m3/h", yunit: "ft", x: "0,3.6,7.2", y: "120,100,40" };
    const { at } = through(liquid, "Pump", { CalcMode: "Curves", Curves: { Curve } });
    expect((at("out").P.si - 5e5) / (9806.65 * 30.48)).toBeCloseTo(1, 2);
  });

  test.each([
    ["Expander", "HEAD", "m", "2000,0", 300 - (0.75 * 9806.65 * 0.039948) / cp],
    ["Compressor", "POWER", "kW", "20,0", 300 + 1000 / cp],
  ])("%s on a curve of %s against its molar flow", (type, name, yunit, y, T) => {
    const CurveSet = { "@RotationSpeed": 1500, [name]: { Enabled: true, xunit: "kmol/h", yunit, x: "0,72", y } };
    const { at } = through(gas, type, { CalcMode: "Curves", Speed: 1500, Curves: { CurveSet } });
    expect(at("out").T.si).toBeCloseTo(T, 1);
  });

  test("a valve's characteristic may be a table", () => {
    const table = { OpeningKvRelDataTableX: "0,40,60,100", OpeningKvRelDataTableY: "0,10,40,100" };
    const opening = {
      OpeningPct: 50,
      EnableOpeningKvRelationship: true,
      DefinedOpeningKvRelationShipType: "DataTable",
    };
    const { at } = through(liquid, "Valve", { CalcMode: "Kv_Liquid", Kv: 14.4, ...opening, ...table });
    expect(at("out").P.in("bar")).toBeCloseTo(4, 2);
  });

  test("a valve of Kv 3.6 takes 1 bar to pass 3.6 m3/h of water", () => {
    const fields = {
      CalcMode: "Kv_Liquid",
      Kv: 14.4,
      OpeningPct: 50,
      EnableOpeningKvRelationship: true,
      PercentOpeningVersusPercentKvExpression: "OP^2/100",
    };
    expect(through(liquid, "Valve", fields).at("out").P.in("bar")).toBeCloseTo(4, 2);
  });

  test("a pipe's sections and fittings are in series", () => {
    const straight = { TipoSegmento: "Tubulaosimples", Comprimento: 10, Elevacao: 5, DI: 40 };
    const Section = [
      straight,
      { TipoSegmento: "Elbow 90 dg [0]", Quantidade: 2, DI: 40 },
      { ...straight, Quantidade: 2 },
    ];
    const { at, json } = through(liquid, "Pipe", { Profile: { Sections: { Section } } });
    expect((5e5 - at("out").P.si) / (9806.65 * 15)).toBeCloseTo(1, 3);
    expect(json.units.U.lossCoefficient).toBe(1.2);
  });
});

describe("exchangers", () => {
  const streams = { cold: stream({ Argon: 10 }, 300, 1e5, 1), hot: stream({ Argon: 10 }, 400, 1e5, 1) };
  const exchanger = (fields) =>
    solved({ ...gas, streams, blocks: { E: ["HeatExchanger", "cold hot", "warmed cooled", fields] } });
  test.each([
    [{ CalculationMode: "CalcTempHotOut", ColdSideOutletTemperature: 330 }, 330],
    [{ CalculationMode: "CalcTempColdOut", HotSideOutletTemperature: 330 }, 370],
    [{ CalculationMode: "CalcArea", DefinedTemperature: "Hot_Fluid", HotSideOutletTemperature: 330 }, 370],
    [{ CalculationMode: "CalcBothTemp", Q: 0.4 * cp }, 340],
    [{ CalculationMode: "CalcBothTemp_UA", Area: 10, OverallCoefficient: cp }, 350],
    [
      { CalculationMode: "CalcBothTemp_UA", Area: 10, OverallCoefficient: cp, FlowDir: "CoCurrent" },
      350 - 50 * Math.exp(-2),
    ],
    [{ CalculationMode: "PinchPoint", MITA: 10 }, 390],
    [{ CalculationMode: "ThermalEfficiency", ThermalEfficiency: 25 }, 325],
  ])("%o", (fields, T) => {
    const { at, json } = exchanger(fields);
    expect(json.units.E.kind).toBe("HeatExchanger");
    expect([at("warmed").T.si, at("cooled").T.si]).toEqual([expect.closeTo(T, 1), expect.closeTo(700 - T, 1)]);
  });

  test("one whose temperatures cross is two heaters, and warns", () => {
    const { at, notes, result } = exchanger({ CalculationMode: "CalcTempHotOut", ColdSideOutletTemperature: 420 });
    expect(at("cooled").T.si).toBeCloseTo(280, 1);
    expect(notes).toContain("repaired E");
    expect(result.warnings.map(({ code }) => code)).toContain("uphill-heat");
  });

  test("a heat loss comes out of what the cold side gets", () => {
    const { at } = exchanger({ CalculationMode: "CalcTempColdOut", HotSideOutletTemperature: 350, HeatLoss: 0.1 * cp });
    expect(at("warmed").T.si).toBeCloseTo(340, 1);
  });
});

describe("separators", () => {
  test("a splitter by flows, and a mixer at the mean pressure", () => {
    const blocks = {
      S: ["Splitter", "feed", "a - b", { OperationMode: "StreamMoleFlowSpec", StreamFlowSpec: 3 }],
      V: ["Valve", "a", "c", { DeltaP: 2e5 }],
      M: ["Mixer", "- c - b", "out", { PressureCalculation: "Average" }],
    };
    const { at } = solved({ ...gas, blocks });
    expect([at("b").flow.si, at("out").P.si]).toEqual([expect.closeTo(7), expect.closeTo(3e5)]);
  });

  test("a component separator by a share and by a flow", () => {
    const SeparationSpec = [
      { "@CompID": "Benzene", "@SepSpec": "PercentInletMassFlow", "@SpecValue": 25 },
      { "@CompID": "Toluene", "@SepSpec": "MolarFlow", "@SpecValue": 36, "@SpecUnit": "kmol/h" },
    ];
    const fields = { SpecifiedStreamIndex: 1, SeparationSpecs: { SeparationSpec } };
    const blocks = { H: ["Valve", "feed", "fed"], S: ["ComponentSeparator", "fed", "rest taken", fields] };
    const { flows } = solved({ ...aromatics, blocks }).at("taken");
    expect([flows.Benzene.si, flows.Toluene.si]).toEqual([expect.closeTo(10), expect.closeTo(10)]);
  });

  test("a vessel's two liquids go to the streams that are like them", () => {
    const streams = {
      feed: stream({ Water: 5, Toluene: 2 }),
      first: stream({ Water: 5 }),
      second: stream({ Toluene: 2 }),
    };
    const blocks = { D: ["Vessel", "feed", "vapor first second"] };
    const { at } = solved({ compounds: ["Water", "Toluene"], packages: [{ Type: "UNIFAC" }], streams, blocks });
    expect([at("vapor").flow.si, at("first").flow.si, at("second").flow.si]).toEqual([
      0,
      expect.closeTo(5, 1),
      expect.closeTo(2, 1),
    ]);
  });

  test("a vessel with only its pressure given keeps its inlets' mean temperature", () => {
    const streams = { a: stream({ Argon: 1 }, 300, 4e5, 1), b: stream({ Argon: 3 }, 400, 4e5, 1) };
    const blocks = {
      D: ["Vessel", "a b", "vapor liquid", { OverrideP: true, FlashPressure: 1e5, FlashTemperature: 200 }],
    };
    const { at } = solved({ ...gas, packages: [{ Type: "PengRobinson" }], streams, blocks });
    expect([at("vapor").T.si, at("vapor").P.si]).toEqual([expect.closeTo(375, 6), 1e5]);
  });

  test("a block that is not active leaves its outlet as a feed", () => {
    const streams = { ...gas.streams, out: stream({ Argon: 3 }, 500, 1e5, 1) };
    const { at, notes } = solved({ ...gas, streams, blocks: { V: ["Valve", "feed", "out", { Active: false }] } });
    expect([at("out").flow.si, notes]).toEqual([3, expect.arrayContaining(["left-out V"])]);
  });
});

describe("links and loops", () => {
  const link = (ID, Property) => ({ "@ID": ID, "@Property": Property });
  const streams = {
    ...gas.streams,
    other: stream({ Argon: 10 }, 300, 1e5, 1),
    Q: { EnergyFlow: 1 },
    Q2: { EnergyFlow: 1 },
  };

  test("an energy stream carries what its source calculates, not what it stores", () => {
    const blocks = {
      T: ["Expander", "feed", "a Q", { POut: 2e5 }],
      R: ["EnergyRecycle", "Q", "Q2"],
      K: ["Compressor", "other Q2", "b", { CalcMode: "EnergyStream" }],
    };
    const { at } = solved({ ...gas, streams, blocks });
    expect(at("b").T.si - 300).toBeCloseTo(0.75 * 300 * (1 - 0.5 ** 0.4), 1);
  });

  test("a Spec and an Adjust", () => {
    const blocks = {
      H: ["Heater", "feed Q", "a", { DeltaQ: 1 }],
      C: ["Cooler", "other", "b", { DeltaQ: 1 }],
      S: [
        "Spec",
        "",
        "",
        { SourceObjectData: link("Q", "PROP_ES_0"), TargetObjectData: link("C", "PROP_CL_3"), Expression: "0.5*x" },
      ],
      A: [
        "Adjust",
        "",
        "",
        {
          ManipulatedObjectData: link("H", "PROP_HT_3"),
          ControlledObjectData: link("a", "PROP_MS_0"),
          AdjustValue: 340,
          SimultaneousAdjust: true,
        },
      ],
    };
    const { at } = solved({ ...gas, streams, blocks });
    expect([at("a").T.si, at("b").T.si]).toEqual([expect.closeTo(340, 4), expect.closeTo(280, 1)]);
  });

  test("a Spec's expression is in the units that the flowsheet shows", () => {
    const ends = { SourceObjectData: link("feed", "PROP_MS_1"), TargetObjectData: link("H", "PROP_HT_2") };
    const blocks = {
      H: ["Heater", "feed", "a", { CalcMode: "OutletTemperature", OutletTemperature: 500 }],
      S: ["Spec", "", "", { ...ends, Expression: "10*X" }],
    };
    const { at } = solved({ ...gas, blocks, shownUnits: { pressure: "barg", temperature: "C" } });
    expect(at("a").T.in("degC")).toBeCloseTo(10 * (4 - 1.01325), 6);
  });

  test("an Adjust of a feed's flow, relative to another stream", () => {
    const references = {
      ManipulatedObjectData: link("other", "PROP_MS_3"),
      ControlledObjectData: link("a", "PROP_MS_3"),
      ReferencedObjectData: link("feed", "PROP_MS_3"),
    };
    const blocks = {
      M: ["Mixer", "feed other", "a"],
      A: ["Adjust", "", "", { ...references, Referenced: true, AdjustValue: 4, SimultaneousAdjust: true }],
    };
    expect(solved({ ...gas, streams, blocks }).at("other").flow.si).toBeCloseTo(4, 6);
  });

  const loop = (stored, Ratios) => ({
    ...gas,
    streams: {
      ...gas.streams,
      ...Object.fromEntries(["a", "torn", "back"].map((name) => [name, stream({ Argon: stored }, 300, 4e5, 1)])),
    },
    blocks: {
      M: ["Mixer", "feed back", "a"],
      S: ["Splitter", "a", "out torn", { Ratios }],
      R: ["Recycle", "torn", "back"],
    },
  });

  test("a Recycle's two streams are one, and its stored flow has no effect", () => {
    const { at, imported } = solved(loop(17, "0.25,0.75,0"));
    expect(imported.streams.torn).toBe(imported.streams.back);
    expect(at("back").flow.si).toBeCloseTo(30, 6);
  });

  test("a solvent's circulation is the stored one, with a note", () => {
    const { at, notes } = solved(loop(990, "0.01,0.99,0"));
    expect([at("back").flow.si, notes]).toEqual([expect.closeTo(990), expect.arrayContaining(["left-open R"])]);
  });

  test("so is that of a reactant in excess, which a conversion of another uses", () => {
    const terms = [
      ["Ethylene", -1],
      ["Benzene", -1],
      ["Ethylbenzene", 1],
    ];
    const Compound = terms.map(([name, nu]) => ({ "@Name": name, "@StoichCoeff": nu }));
    const SeparationSpec = { "@CompID": "Benzene", "@SepSpec": "PercentInletMolarFlow", "@SpecValue": 100 };
    const hot = (flows) => stream(flows, 600, 1e5, 1);
    const { at, notes } = solved({
      compounds: terms.map(([name]) => name),
      reactions: [{ ReactionType: "Conversion", BaseReactant: "Ethylene", Expression: 100, Compounds: { Compound } }],
      streams: {
        feed: hot({ Ethylene: 10, Benzene: 10 }),
        ...Object.fromEntries(["a", "b", "torn", "back"].map((name) => [name, hot({ Benzene: 20 })])),
      },
      blocks: {
        M: ["Mixer", "feed back", "a"],
        C: ["Reactor_Conversion", "a", "b -", { ReactorOperationMode: "OutletTemperature", OutletTemperature: 600 }],
        S: ["ComponentSeparator", "b", "torn out", { SeparationSpecs: { SeparationSpec } }],
        R: ["Recycle", "torn", "back"],
      },
    });
    expect([at("back").flow.si, at("out").flow.si]).toEqual([expect.closeTo(20), expect.closeTo(10)]);
    expect(notes).toContain("left-open R");
  });

  test("a closed loop has its stored charge", () => {
    const blocks = {
      P: ["Pump", "charge", "a", { CalcMode: "OutletPressure", Pout: 1e6 }],
      B: ["Heater", "a", "b", { CalcMode: "OutletVaporFraction", OutletVaporFraction: 1 }],
      T: ["Expander", "b", "c", { POut: 1e5 }],
      C: ["Cooler", "c", "d", { CalcMode: "OutletVaporFraction", OutletVaporFraction: 0 }],
      R: ["Recycle", "d", "charge"],
    };
    const { at, notes } = solved({ ...water, streams: { charge: stream(kilogram, 372) }, blocks });
    expect([at("b").massFlow.si, at("b").T.in("degC")]).toEqual([expect.closeTo(1, 6), expect.closeTo(179.88, 1)]);
    expect(notes).toContain("left-open R");
  });
});
