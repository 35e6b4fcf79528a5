// Each code names a handle that its unit has, of the dimension that DWSIM gives it.
import { expect, test } from "vitest";
import { importDwsim } from "../../src/dwsim.ts";
import { aromatics, fileOf, solved, stream } from "./rig.ts";

const link = (ID, Property) => ({ "@ID": ID, "@Property": Property });
const keys = { m_lightkey: "Benzene", m_heavykey: "Toluene", m_lightkeymolarfrac: 0.01, m_heavykeymolarfrac: 0.01 };
const shortcut = { ...keys, m_refluxratio: 3, m_condenserpressure: 1e5, m_boilerpressure: 1e5 };
const rated = { CalculationMode: "CalcBothTemp_UA", Area: 1, OverallCoefficient: 100 };
const streams = { ...aromatics.streams, hot: stream({ Toluene: 9 }, 350), other: stream({ Toluene: 9 }) };
const Compound = [{ "@ID": "Benzene" }, { "@ID": "Toluene" }];

test.each([
  ["MS", "0 1 2 3 4 5 6 27 102/Benzene 103/Benzene 104/Benzene 105/Benzene", ["Valve", "feed", "out"]],
  ["HT", "0 2 3 4 5", ["Heater", "feed", "out"]],
  ["PU", "0 1 3 5", ["Pump", "feed", "out"]],
  ["CO", "0 1 3 4", ["Compressor", "feed", "out", { POut: 2e5 }]],
  ["TU", "0 1 3 4", ["Expander", "feed", "out", { POut: 5e4 }]],
  ["VA", "1 2 4", ["Valve", "feed", "out", { CalcMode: "Kv_Liquid", Kv: 50 }]],
  ["SV", "0 1", ["Vessel", "feed", "a b"]],
  ["TK", "0", ["Tank", "feed", "out"]],
  ["SP", "1", ["Splitter", "feed", "a b", { OperationMode: "StreamMassFlowSpec", StreamFlowSpec: 1 }]],
  ["HX", "0 1 2 3 4 25 27 32 33", ["HeatExchanger", "feed hot", "a b", rated]],
  ["SC", "0 1 2 3 5 12 13", ["ShortcutColumn", "feed", "a b", shortcut]],
  ["GR", "0 1", ["Reactor_Gibbs", "feed", "a b", { Compounds: { Compound } }]],
])("PROP_%s: %s", (letters, numbers, block) => {
  const specs = numbers.split(" ").flatMap((number, k) => {
    const source = link(letters === "MS" ? "out" : "U", `PROP_${letters}_${number}`);
    const fields = { SourceObjectData: source, TargetObjectData: link(`H${k}`, "PROP_HT_3"), Expression: "X" };
    return [
      [`H${k}`, ["Heater", k === 0 ? "other" : `s${k}`, `s${k + 1}`]],
      [`S${k}`, ["Spec", "", "", fields]],
    ];
  });
  const { document } = importDwsim(
    fileOf({ ...aromatics, streams, blocks: { U: block, ...Object.fromEntries(specs) } }),
  );
  expect(document.build().design.specifications).toHaveLength(specs.length / 2);
});

test("a Spec sets a splitter's flow, within its limits", () => {
  const ends = { SourceObjectData: link("feed", "PROP_MS_3"), TargetObjectData: link("U", "PROP_SP_1") };
  const blocks = {
    U: ["Splitter", "feed", "a b", { OperationMode: "StreamMoleFlowSpec", StreamFlowSpec: 1 }],
    S: ["Spec", "", "", { ...ends, Expression: "X/2", MinVal: 0, MaxVal: 108 }],
  };
  expect(solved({ ...aromatics, blocks, shownUnits: { molarflow: "kmol/h" } }).at("a").flow.si).toBeCloseTo(30, 8);
});
