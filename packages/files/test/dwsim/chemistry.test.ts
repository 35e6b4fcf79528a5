import { q } from "@nomata/core";
import { nrtl, uniquac } from "@nomata/thermo";
import { ethanol, water } from "@nomata/thermo/compounds";
import { describe, expect, test } from "vitest";
import { documentOf } from "../../src/index.ts";
import { aromatics, chemsep, compound, solved, stream } from "./rig.ts";

const bubbling = (flows) => stream(flows, 350, 1e5, 0, { SpecType: "Pressure_and_VaporFraction" });
const wine = { compounds: ["Ethanol", "Water"], streams: { feed: bubbling({ Ethanol: 40, Water: 60 }) } };
const bubbleT = (fluid, x = 0.4) =>
  fluid.flash({ P: q(1, "bar"), vaporFraction: 0, composition: { ethanol: x, water: 1 - x } }).T.si;
const pair = (bij, bji, more) => ({
  pairs: [{ i: "ethanol", j: "water", bij: q(bij, "K"), bji: q(bji, "K"), ...more }],
});

describe("packages", () => {
  const R = 1.98721;
  const row = {
    "@Compound1": "Water",
    "@Compound2": "Ethanol",
    "@A12": 600 * R,
    "@A21": -30 * R,
    "@B12": 0.1 * R,
    "@alpha12": 0.4,
  };
  test.each([
    ["NRTL", nrtl({ ethanol, water }, pair(-30, 600, { aji: 0.1, alpha: 0.4 }))],
    ["UNIQUAC", uniquac({ ethanol, water }, pair(30, -600, { aji: 0.1 }))],
  ])("%s's pairs are in cal/mol, in either order", (Type, fluid) => {
    const own = {
      Type,
      [`InteractionParameters_${Type}`]: { InteractionParameter: row },
      LiquidFugacity_UsePoyntingCorrectionFactor: false,
    };
    expect(solved({ ...wine, packages: [own] }).at("feed").T.si).toBeCloseTo(bubbleT(fluid), 6);
  });

  test("an activity package may have Lee and Kesler's enthalpy", () => {
    const packages = [{ Type: "UNIFAC", Tag: "U", EnthalpyEntropyCpCvCalculationMode: "LeeKesler" }];
    const { imported, json } = solved({ ...wine, packages });
    expect(json.fluids.U.enthalpy).toBe("leeKesler");
    expect(documentOf(imported.document.build()).toTypeScript()).toContain("enthalpy: leeKesler");
  });

  test("a kij that the file lacks is 0, whatever the databank has", () => {
    const InteractionParameter = { "@Compound1": "Ethane", "@Compound2": "Methane", "@Value": 0.02 };
    const packages = [{ Type: "PengRobinson", Tag: "PR", InteractionParameters: { InteractionParameter } }];
    const streams = { feed: stream({ Methane: 1, Ethane: 1, Nitrogen: 1 }, 300, 1e5, 1) };
    const { json } = solved({ compounds: ["Methane", "Ethane", "Nitrogen", "Water"], packages, streams });
    expect(json.fluids.PR.kij).toEqual({ Methane: { Ethane: 0.02, Nitrogen: 0 }, Ethane: { Nitrogen: 0 } });
  });

  test("of a kij that is listed in both orders, the lighter compound's counts", () => {
    const InteractionParameter = [
      { "@Compound1": "Carbon dioxide", "@Compound2": "Water", "@Value": 0.01 },
      { "@Compound1": "Water", "@Compound2": "Carbon dioxide", "@Value": -0.12 },
    ];
    const packages = [{ Type: "PengRobinson", Tag: "PR", InteractionParameters: { InteractionParameter } }];
    const streams = { feed: stream({ "Carbon dioxide": 1, Water: 1 }) };
    const { json } = solved({ compounds: ["Carbon dioxide", "Water"], packages, streams });
    expect(json.fluids.PR.kij).toEqual({ "Carbon dioxide": { Water: -0.12 } });
  });

  test("a gas has its solubility in water in any solvent", () => {
    const dissolvedIn = (solvent) => {
      const streams = { feed: stream({ "Carbon dioxide": 1, [solvent]: 1 }, 310, 1e5, 0.5) };
      const { at } = solved({
        compounds: ["Carbon dioxide", solvent],
        streams,
        blocks: { D: ["Vessel", "feed", "v l"] },
      });
      return at("l").composition["Carbon dioxide"] / at("v").composition["Carbon dioxide"];
    };
    expect(dissolvedIn("Toluene") / dissolvedIn("Water")).toBeCloseTo(1, 2);
  });

  test.each([
    ["Temperature_and_Pressure", (state) => state.T.si],
    ["Pressure_and_Enthalpy", (state) => state.enthalpy.si],
  ])("a stream with a package of its own keeps its %s", (SpecType, kept) => {
    const gas = (fields) => stream({ Methane: 1 }, 300, 1e7, 1, fields);
    const [own, same] = ["PengRobinson", "Raoult"].map((PropertyPackage) =>
      solved({
        compounds: ["Methane"],
        packages: [{ Type: "Raoult" }, { Type: "PengRobinson" }],
        streams: { feed: gas(), out: gas({ PropertyPackage, SpecType }) },
        blocks: { V: ["Valve", "feed", "out"] },
      }).at("out"),
    );
    expect(kept(own) / kept(same)).toBeCloseTo(1, 8);
    expect(Math.abs(own.volumeFlow.si / same.volumeFlow.si - 1)).toBeGreaterThan(0.01);
  });

  test("a change of temperature starts from the inlet's own, whatever the block's package", () => {
    const streams = { feed: stream({ Methane: 1 }, 300, 1e7, 1, { PropertyPackage: "PengRobinson" }) };
    const packages = [{ Type: "Raoult" }, { Type: "PengRobinson" }];
    const blocks = { H: ["Heater", "feed", "out", { CalcMode: "TemperatureChange", DeltaT: 10 }] };
    expect(solved({ compounds: ["Methane"], packages, streams, blocks }).at("out").T.si).toBeCloseTo(310, 6);
  });

  test("steam joins another package at its own temperature", () => {
    const streams = { feed: stream({ Water: 1 }, 400, 1e5, 1, { PropertyPackage: "SteamTables" }) };
    const packages = [{ Type: "Raoult" }, { Type: "SteamTables" }];
    expect(
      solved({ compounds: ["Water"], packages, streams, blocks: { V: ["Valve", "feed", "out"] } }).at("out").T.si,
    ).toBeCloseTo(400, 6);
  });

  test("a compound is the databank's with the file's changes, a petroleum cut, or the file's own", () => {
    const constants = {
      Molar_Weight: 142.28,
      Critical_Temperature: 620,
      Critical_Pressure: 2.1e6,
      Acentric_Factor: 0.49,
      Normal_Boiling_Point: 447,
    };
    const compounds = [
      compound("Benzene", { Critical_Temperature: 570 }),
      { Name: "Cut", IsPF: 1, PF_SG: 0.75, ...constants },
      {
        Name: "Mine",
        OriginalDB: "User",
        Formula: "CH3(CH2)8CH3",
        IdealgasCpEquation: 2,
        Ideal_Gas_Heat_Capacity_Const_A: 5e4,
        Ideal_Gas_Heat_Capacity_Const_B: 600,
        ...constants,
      },
    ];
    const { json, at } = solved({ compounds, streams: { feed: stream({ Benzene: 1, Cut: 1, Mine: 1 }) } });
    expect(json.compounds.Benzene).toEqual({ like: "71-43-2", Tc: "570 K" });
    expect(json.compounds["Cut cut"]).toMatchObject({ kind: "pseudoComponent", specificGravity: 0.75 });
    expect(json.compounds.Mine).toMatchObject({
      formula: "C10H22",
      cpIdealGas: { form: 100, coefficients: [5e4, 600], factor: 1e-3 },
    });
    expect(at("feed").massFlow.in("g/s")).toBeCloseTo(78.11 + 2 * 142.28, 1);
  });
});

describe("reactors", () => {
  const terms = (order) => ({
    Compound: [
      { "@Name": "N-butane", "@StoichCoeff": -2, "@DirectOrder": order },
      { "@Name": "Isobutane", "@StoichCoeff": 2 },
    ],
  });
  function reactor(type, reactions, fields = {}, more = {}) {
    return solved({
      ...more,
      compounds: more.compounds ?? ["N-butane", "Isobutane"],
      streams: { feed: stream({ "N-butane": 1 }, 400, 1e5, 1), out: stream({ Isobutane: 1 }, 400, 1e5, 1) },
      reactions: reactions.map((each) => ({
        BaseReactant: "N-butane",
        ReactionPhase: "Vapor",
        Compounds: terms(1),
        ...each,
      })),
      blocks: { R: [type, "feed", "out", { ReactorOperationMode: "Isothermic", ...fields }] },
    });
  }
  const converted = (...given) => reactor(...given).at("out").flows.Isobutane.si;
  const residenceTime = 1e5 / (8.314463 * 400);
  const kinetic = { ReactionType: "Kinetic", ReactionBasis: "MolarConc", ConcUnit: "kmol/m3", VelUnit: "kmol/[m3.h]" };
  const k = 0.1 * Math.exp(-1000 / (8.314463 * 400));

  test("conversions of two ranks are in series, and may follow T", () => {
    const reactions = ["50", "T/10"].map((Expression) => ({ ReactionType: "Conversion", Expression }));
    expect(converted("Reactor_Conversion", reactions)).toBeCloseTo(0.7, 8);
  });

  test.each([
    [{ KExprType: "Constant", ConstantKeqValue: 9 }],
    [{ KExprType: "Expression", Expression: "log(9)*400/T" }],
  ])("an equilibrium constant %o", (fields) => {
    expect(
      converted("Reactor_Equilibrium", [{ ReactionType: "Equilibrium", ReactionBasis: "Fugacity", ...fields }]),
    ).toBeCloseTo(0.75, 6);
  });

  test("a Gibbs reactor ends where the Gibbs energies' constant does", () => {
    const Compounds = { Compound: [{ "@ID": "N-butane" }, { "@ID": "Isobutane" }] };
    expect(converted("Reactor_Gibbs", [], { Compounds })).toBeCloseTo(
      converted("Reactor_Equilibrium", [{ ReactionType: "Equilibrium" }]),
      6,
    );
  });

  test("a rate is the base reactant's, in the reaction's units", () => {
    const reactions = [{ ...kinetic, A_Forward: 360, E_Forward: 1, E_Forward_Unit: "kJ/mol" }];
    expect(converted("Reactor_CSTR", reactions, { Volume: 1 })).toBeCloseTo(1 - 1 / (1 + k * residenceTime), 6);
    expect(converted("Reactor_PFR", reactions, { Volume: 1 })).toBeCloseTo(1 - Math.exp(-k * residenceTime), 5);
    expect(converted("Reactor_CSTR", [{ ...reactions[0], Tmin: 450, Tmax: 900 }], { Volume: 1 })).toBeCloseTo(0, 9);
  });

  test("a tube's temperature rises evenly to its outlet's", () => {
    const reactions = [{ ...kinetic, A_Forward: 3600 * 2e3, E_Forward: 45, E_Forward_Unit: "kJ/mol" }];
    const rates = Array.from({ length: 1000 }, (_, k) => 400.05 + k / 10).map(
      (T) => (2e3 * Math.exp(-45e3 / (8.314463 * T)) * 1e5) / (8.314463 * T),
    );
    const fields = { Volume: 1, ReactorOperationMode: "OutletTemperature", OutletTemperature: 500 };
    const { at } = reactor("Reactor_PFR", reactions, fields);
    const mean = rates.reduce((sum, rate) => sum + rate) / 1000;
    expect(-Math.log(at("out").flows["N-butane"].si) / mean).toBeCloseTo(1, 1.3);
    expect(at("out").T.si).toBeCloseTo(500, 6);
  });

  test("an older DWSIM's tube has the friction of a bore in inches", () => {
    const dropIn = (version) =>
      1e5 - reactor("Reactor_PFR", [], { Volume: Math.PI / 4, Length: 1 }, { version }).at("out").P.si;
    const [density, velocity] = [0.058122 * residenceTime, 1 / residenceTime / ((Math.PI / 4) * 0.0254 ** 2)];
    // Moody's chart has f = 0.0227 for fully rough flow at a relative roughness of 0.0018.
    expect(dropIn("5.8.7320.1") / ((0.0227 / 0.0254) * 0.5 * density * velocity ** 2)).toBeCloseTo(1, 1);
    expect(dropIn("10.0.0.0")).toBeCloseTo(0, 6);
  });

  test("and that of the mean flow along it, whether or not a liquid could form", () => {
    const dropFor = (ReactionPhase) =>
      1e5 - reactor("Reactor_PFR", [{ ...kinetic, ReactionPhase }], { Volume: 1 }, { version: "6.0" }).at("out").P.si;
    expect(dropFor("Liquid") / dropFor("Vapor")).toBeCloseTo(1, 1);
  });

  test("an older DWSIM's bed has only the inertial term of Ergun's equation", () => {
    const bed = { Volume: 1, Length: 1, CatalystLoading: 1, CatalystVoidFraction: 0.4, CatalystParticleDiameter: 2 };
    const { at } = reactor("Reactor_PFR", [{ ...kinetic, A_Forward: 1 }], bed, { version: "5.3.6858.1" });
    const [density, velocity] = [0.058122 * residenceTime, 1 / residenceTime];
    expect((1e5 - at("out").P.si) / ((1.75 * 0.6 * density * velocity ** 2) / (0.4 ** 3 * 0.002))).toBeCloseTo(1, 3);
  });

  test("an older DWSIM takes kmol/m3 for mol/m3", () => {
    const k0 = (version) =>
      reactor("Reactor_CSTR", [{ ...kinetic, A_Forward: 1 }], { Volume: 1 }, { version }).json.units.R.reactions[0].rate
        .k0;
    expect(k0("6.3.7604.1") / k0("6.4.0.0")).toBeCloseTo(1000, 6);
  });

  test("an older DWSIM takes an activity as 1000 times its value", () => {
    const law = { ReactionType: "Kinetic", ReactionBasis: "Activity", ReactionPhase: "Liquid", A_Forward: 0.5 };
    const k0 = (version) =>
      reactor("Reactor_CSTR", [law], { Volume: 1 }, { version }).json.units.R.reactions[0].rate.k0;
    expect(k0("7.1.1.0") / k0("7.1.2.0")).toBeCloseTo(1000, 6);
  });

  test("a heat of formation of 0 is the file's, with a note", () => {
    const compounds = ["N-butane", compound("Isobutane", { IG_Enthalpy_of_Formation_25C: 0 })];
    const { json, notes } = reactor(
      "Reactor_Conversion",
      [{ ReactionType: "Conversion", Expression: 1 }],
      {},
      { compounds },
    );
    expect([json.compounds.Isobutane.Hf, notes]).toEqual(["0 J/mol", expect.arrayContaining(["compound Isobutane"])]);
  });

  test("a catalytic rate is for each kilogram", () => {
    const rate = {
      ReactionBasis: "PartialPress",
      ConcUnit: "bar",
      VelUnit: "mol/[kg.s]",
      RateEquationNumerator: "0.02*R1",
      RateEquationDenominator: "1+R1+P1",
    };
    const reactions = [{ ReactionType: "Heterogeneous_Catalytic", ...rate }];
    expect(converted("Reactor_PFR", reactions, { Volume: 2, CatalystLoading: 50 })).toBeCloseTo(1 - Math.exp(-1), 5);
    expect(converted("Reactor_CSTR", reactions, { Volume: 2, CatalystAmount: 100 })).toBeCloseTo(0.5, 6);
  });
});

describe("columns", () => {
  const role = (StreamID, StreamBehavior, AssociatedStage) => ({ StreamID, StreamBehavior, AssociatedStage });
  const spec = (ID, SType, SpecValue, SpecUnit, ComponentID) => ({
    "@ID": ID,
    SType,
    SpecValue,
    SpecUnit,
    ComponentID,
  });
  const usual = [spec("C", "Stream_Ratio", 3, "K"), spec("R", "Product_Molar_Flow_Rate", 216, "kmol/h")];
  function own(Spec, pressureAt = () => 1e5) {
    const fields = {
      Stages: { Stage: Array.from({ length: 10 }, (_, j) => ({ Name: `Stage${j}`, P: pressureAt(j) })) },
      MaterialStreams: {
        MaterialStream: [role("b", "BottomsLiquid"), role("feed", "Feed", "Stage4"), role("d", "Distillate")],
      },
      Specs: { Spec },
      RefluxRatio: 3,
    };
    return solved({ ...aromatics, blocks: { C: ["DistillationColumn", "feed", "b d", fields] } });
  }
  const wrapped = (changes, plant = aromatics, ends = ["feed", "d b"]) =>
    solved({ ...plant, blocks: { C: ["CapeOpenUO", ...ends, chemsep(plant.compounds, changes)] } });

  test("DWSIM's and ChemSep's descriptions of one column give one unit", () => {
    const [first, second] = [own(usual), wrapped({})];
    expect(first.json.units.C).toMatchObject({
      trays: 8,
      feedTray: 4,
      P: "100000 Pa",
      refluxRatio: 3,
      bottomsFlow: "60 mol/s",
    });
    expect(second.json.units.C).toEqual({ ...first.json.units.C, fluid: "C" });
    expect(second.at("d").composition.Benzene).toBeGreaterThan(0.9);
  });

  test("a purity and a recovery in per cent", () => {
    const { at } = own([
      spec("C", "Component_Fraction", 0.9, "M", "Benzene"),
      spec("R", "Component_Recovery", 95, "", "Toluene"),
    ]);
    expect([at("d").composition.Benzene, at("b").flows.Toluene.si]).toEqual([
      expect.closeTo(0.9, 6),
      expect.closeTo(57, 5),
    ]);
  });

  test("two flows leave the reflux open, and falling pressures are repaired", () => {
    const { at, notes } = own([spec("C", "Product_Molar_Flow_Rate", 40, "mol/s"), usual[1]], (j) =>
      j === 0 ? 2e5 : 1e5,
    );
    expect(notes).toEqual(expect.arrayContaining(["left-open C", "repaired C"]));
    expect([at("d").P.si, at("b").P.si]).toEqual([2e5, 1e5]);
  });

  test("a condenser's pressure drop, and a stage that another block heats", () => {
    const fields = {
      Stages: { Stage: Array.from({ length: 6 }, (_, j) => ({ Name: `Stage${j}`, P: 1e5 })) },
      MaterialStreams: {
        MaterialStream: [role("b", "BottomsLiquid"), role("feed", "Feed", "Stage3"), role("d", "Distillate")],
      },
      EnergyStreams: { EnergyStream: role("Q", "InterExchanger", "Stage4") },
      Specs: { Spec: usual },
      CondenserDeltaP: 2e4,
    };
    const streams = { ...aromatics.streams, hot: stream({ Toluene: 90 }, 370), Q: { EnergyFlow: 1 } };
    const blocks = {
      E: ["Cooler", "hot", "cooled Q", { DeltaQ: 200 }],
      C: ["DistillationColumn", "feed Q", "b d", fields],
    };
    const { at, result } = solved({ ...aromatics, streams, blocks });
    const { profile, trayDuties } = result.unit("C");
    expect([profile.P[0].si, at("d").P.si, trayDuties[0].duty.si]).toEqual([8e4, 1e5, expect.closeTo(2e5, 3)]);
    expect(at("d").T.si).toBeCloseTo(profile.T[0].si, 1);
  });

  test("a ChemSep reboiler's superheated product", () => {
    const Operation = ["1 Condenser Total (Liquid product)", "4 Reboiler Total (Superheated product)", "10 Stages"];
    const Reboiler = ["4 Type Bottom product flow rate", "0.06 Value Qreboiler"];
    const [hot, dry] = [15, 1e-6].map((by) =>
      wrapped({ Operation, Reboiler: [...Reboiler, `${by} Superheating`] }).at("b"),
    );
    expect([hot.T.si - dry.T.si, hot.vaporFraction]).toEqual([expect.closeTo(15, 4), 1]);
  });

  test("a ChemSep case's streams are found by their flows, and a side stream by its ratio", () => {
    const streams = { light: bubbling({ Benzene: 40 }), heavy: bubbling({ Toluene: 60 }) };
    const flows = (benzene, toluene) => [`${benzene} Component 1 flow`, `${toluene} Component 2 flow`];
    const Feeds = ["2 Number", "3 Stage Feed1", ...flows(0.04, 0), "7 Stage Feed2", ...flows(0, 0.06)];
    const SideStreams = ["4 Stage Sidestream1", "2 Phase Liquid", "1 Specification Flow ratio", "0.1 Value"];
    const { json, result, at } = wrapped({ Feeds, SideStreams }, { ...aromatics, streams }, ["heavy light", "d b s"]);
    expect(json.connections).toEqual(expect.arrayContaining([["light.out", "C.in0"]]));
    expect(json.units.C.feedTrays).toEqual([2, 6]);
    expect(at("s").flow.si).toBeCloseTo(0.1 * result.unit("C").profile.liquidFlow[3].si, 6);
  });

  test.each([
    ["not-split", 5, 3],
    ["split", 4, 3],
    ["split-below", 5, 4],
  ])("ChemSep's {%s} feed of two phases at stage 5", (kind, vaporEnters, lastWithoutLiquid) => {
    const streams = {
      feed: stream({ Benzene: 40, Toluene: 60 }, 370, 1e5, 0.5, { SpecType: "Pressure_and_VaporFraction" }),
    };
    const { result } = wrapped({ Feeds: ["1 Number", `5 Stage Feed1{${kind}}`] }, { ...aromatics, streams });
    const { vaporFlow, liquidFlow } = result.unit("C").profile;
    const steps = (flows) => flows.map((flow, j) => Math.abs(flow.si - (flows[j + 1]?.si ?? flow.si)));
    const isFed = (step, j) => j > 0 && step > 25;
    expect([steps(vaporFlow).findIndex(isFed) + 1, steps(liquidFlow).findIndex(isFed)]).toEqual([
      vaporEnters,
      lastWithoutLiquid,
    ]);
  });

  test("ChemSep takes a liquid feed at its temperature, and not at its enthalpy", () => {
    const dutyBy = (Type) => wrapped({}, { ...aromatics, packages: [{ Type }] }).result.unit("C").reboilerDuty.si;
    expect(dutyBy("PengRobinson") / dutyBy("Raoult")).toBeCloseTo(1, 8);
  });

  test("ChemSep's Lee-Kesler vapour pressure gives the normal boiling point", () => {
    const { json } = wrapped({ Thermodynamics: ["1 K model Raoult's law", "4 Vapour pressure Lee Kesler"] }, wine);
    const [A, B, C, D, E] = json.compounds["Water (Lee Kesler)"].vaporPressure.coefficients;
    expect(Math.exp(A + B / water.Tb + C * Math.log(water.Tb) + D * water.Tb ** E)).toBeCloseTo(101_325, 0);
  });

  test("a ChemSep case has its own UNIFAC groups", () => {
    const Thermodynamics = ["4 K model DECHEMA", "8 * Activity coefficient UNIFAC"];
    const lines = ["2 Components Cid Group{id,number}:", "1 1 1 2 1 15 1  # Ethanol", "2 17 1  # Water"];
    const { json } = wrapped({ Thermodynamics, "UNIFAC Data": lines }, wine);
    expect(json.compounds["Ethanol (ChemSep groups)"].unifacGroups).toEqual({ original: { 1: 1, 2: 1, 14: 1 } });
  });

  test("a ChemSep column's energy stream carries its duty", () => {
    const streams = { ...aromatics.streams, cold: stream({ Toluene: 900 }), Q: { EnergyFlow: 1 } };
    const blocks = {
      C: ["CapeOpenUO", "feed", "d b Q", chemsep(aromatics.compounds)],
      H: ["Heater", "cold Q", "warm", { CalcMode: "EnergyStream" }],
    };
    const { result } = solved({ ...aromatics, streams, blocks });
    expect(result.unit("H").duty.si / result.unit("C").condenserDuty.si).toBeCloseTo(-1, 8);
  });

  test("a ChemSep column has its own method, with the pairs that it applied, in its own unit", () => {
    const { result, at } = wrapped(
      {
        Units: ["Interaction parameter=K"],
        Thermodynamics: ["4 K model DECHEMA", "6 1 Activity coefficient NRTL"],
        "NRTL Data": ["1 2 * * * Ethanol/Water"],
        "End of Input": [],
        "Applied NRTL Data": ["2 1 600 -30 0.4 Water/Ethanol"],
      },
      wine,
    );
    const condenserT = result.unit("C").profile.T[0].si;
    expect(condenserT).toBeCloseTo(
      bubbleT(nrtl({ ethanol, water }, pair(-30, 600, { alpha: 0.4 })), at("d").composition.Ethanol),
      5,
    );
    expect(at("d").T.si).toBeCloseTo(bubbleT(nrtl({ ethanol, water }, pair(0, 0)), at("d").composition.Ethanol), 5);
  });

  test("ChemSep's Antoine constants boil benzene within 0.2 K of its measured 353.2 K", () => {
    const Thermodynamics = ["1 K model Raoult's law", "1 Vapour pressure Antoine"];
    const Pressures = ["1 Column pressure Constant pressure", "101325 Top pressure"];
    const { result, json } = wrapped({
      Thermodynamics,
      Pressures,
      Condenser: ["1 Type Reflux ratio", "50 Value"],
      Reboiler: ["9 Type Fraction", "0.9 Value"],
    });
    expect(json.compounds["Benzene (Antoine)"].vaporPressure.form).toBe(10);
    expect(Math.abs(result.unit("C").profile.T[0].si - 353.2)).toBeLessThan(0.2);
  });

  test("constant molar overflow keeps the vapour's flow within 1 % from tray to tray", () => {
    const { result, at } = wrapped({ Enthalpy: ["1 Enthalpy None"] });
    for (const flow of result.unit("C").profile.vaporFlow.slice(1)) expect(flow.si / 160).toBeCloseTo(1, 1.7);
    expect(at("b").T.si).toBeCloseTo(result.unit("C").profile.T[9].si, 5);
  });

  test("a total reboiler's temperature is that of the bottoms", () => {
    const Operation = ["1 Condenser Total (Liquid product)", "3 Reboiler Total (Liquid product)", "10 Stages"];
    const { at } = wrapped({ Operation, Reboiler: ["3 Type Temperature of reboiler", "378 Value Qreboiler"] });
    expect(at("b").T.si).toBeCloseTo(378, 5);
  });

  test("a shortcut column meets its keys' fractions", () => {
    const keys = { m_lightkey: "Benzene", m_heavykey: "Toluene", m_lightkeymolarfrac: 0.01, m_heavykeymolarfrac: 0.02 };
    const fields = { ...keys, m_refluxratio: 0.1, m_condenserpressure: 1e5, m_boilerpressure: 1e5 };
    const { at, notes } = solved({ ...aromatics, blocks: { C: ["ShortcutColumn", "feed", "d b", fields] } });
    expect(at("d").flow.si).toBeCloseTo(39 / 0.97, 5);
    expect(notes).toContain("repaired C");
  });

  test("and does so across an azeotrope, as in DWSIM, with a note", () => {
    const keys = { m_lightkey: "Ethanol", m_heavykey: "Water", m_lightkeymolarfrac: 0.01, m_heavykeymolarfrac: 0.001 };
    const fields = { ...keys, m_refluxratio: 3, m_condenserpressure: 1e5, m_boilerpressure: 1e5 };
    const { at, json } = solved({
      ...wine,
      packages: [{ Type: "UNIFAC" }],
      blocks: { C: ["ShortcutColumn", "feed", "d b", fields] },
    });
    expect(json.units.C.kind).toBe("ComponentSeparator");
    expect([at("d").composition.Water, at("b").composition.Ethanol]).toEqual([
      expect.closeTo(0.001, 8),
      expect.closeTo(0.01, 8),
    ]);
  });
});
