import { Flowsheet, q } from "@nomata/core";
import { Column, ConversionReactor, Feed, Heater, Mixer, Pump } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, nrtl, pengRobinson } from "@nomata/thermo";
import {
  benzene,
  ethanol,
  ethyleneGlycol,
  isobutane,
  methane,
  methanol,
  nButane,
  nHexadecane,
  nitrogen,
  nPentane,
  propane,
  toluene,
  water,
} from "@nomata/thermo/compounds";
import { describe, expect, test } from "vitest";
import { plantOf } from "./survey.ts";

const molar = (flow) => q(flow, "mol/s");
const P = q(1, "atm");
const plant = (fluid, feeds, options) => plantOf({ fluid, feeds: [feeds].flat(), options, specifications: {} });
const numbers = (list) => list.map(({ si }) => si);
const expectClose = (actual, expected, relative) => expect(Math.abs(actual / expected - 1)).toBeLessThan(relative);

const aromatics = ideal({ benzene, toluene });
const half = { flows: { benzene: 50, toluene: 50 }, P: P.si, vaporFraction: 0 };
const ordinary = { trays: 12, feedTray: 6, P, refluxRatio: 2, distillateFlow: molar(48) };

describe("independent answers", () => {
  // From a Naphtali-Sandholm solver in SciPy, on the property methods of the reference flowsheets.
  test.each([
    {
      fluid: nrtl({ methanol, water }),
      feed: { flows: { methanol: 40, water: 60 }, T: 320, P: 2e5 },
      options: { trays: 12, feedTray: 8, refluxRatio: 1.5, distillateFlow: molar(39) },
      distillate: { methanol: 38.331074, water: 0.66892562 },
      expected: [356.37556, 388.92676, -3341055.7, 3807875.9],
    },
    {
      fluid: pengRobinson({ propane, nButane, nPentane }),
      feed: { flows: { propane: 40, nButane: 35, nPentane: 25 }, T: 340, P: 15e5 },
      options: { trays: 14, feedTray: 7, refluxRatio: 2.5, distillateFlow: molar(41) },
      distillate: { propane: 39.10565, nButane: 1.8839468, nPentane: 0.010403116 },
      expected: [318.77385, 386.09559, -1945196.8, 2333258.9],
    },
  ])("another solver's column on $fluid.method", ({ fluid, feed, options, distillate, expected }) => {
    const result = solve(plant(fluid, feed, { ...options, P: q(feed.P, "Pa") }));
    const { profile, condenserDuty, reboilerDuty } = result.unit("C1");
    for (const c of fluid.components) expectClose(result.stream("C1.distillate").flows[c].si, distillate[c], 1e-6);
    for (const [i, value] of [profile.T[0], profile.T.at(-1), condenserDuty, reboilerDuty].entries())
      expectClose(value.si, expected[i], 1e-6);
  });

  test("Fenske's equation at total reflux", () => {
    const { x } = solve(plant(aromatics, half, { ...ordinary, refluxRatio: 1e6, distillateFlow: molar(50) })).unit(
      "C1",
    ).profile;
    const odds = (fraction) => fraction / (1 - fraction);
    const volatilities = numbers(x.benzene.slice(1)).map((light) => {
      const { vapor } = aromatics.flash({ P, vaporFraction: 0, composition: { benzene: light, toluene: 1 - light } });
      return odds(vapor.composition.benzene) / odds(light);
    });
    expect(volatilities).toHaveLength(13);
    expectClose(
      odds(x.benzene[0].si) / odds(x.benzene.at(-1).si),
      volatilities.reduce((a, b) => a * b),
      1e-4,
    );
  });

  test.each([1, 0.6])("Kremser's equation for a dilute absorber, at an efficiency of %d", (efficiency) => {
    const fluid = ideal({ nitrogen, nPentane, nHexadecane }, { nonCondensable: ["nitrogen"] });
    const state = { T: 300, P: P.si };
    const feeds = [
      { flows: { nHexadecane: 90 }, ...state },
      { flows: { nitrogen: 100, nPentane: 1e-5 }, ...state },
    ];
    const options = { trays: 6, feedTrays: [1, 6], P, condenser: "none", reboiler: "none", efficiency };
    const result = solve(plant(fluid, feeds, options));
    const K = ideal({ nPentane }).flash({ T: q(300, "K"), vaporFraction: 0 }).P.si / P.si;
    const A = 90 / (K * 100);
    // Lewis's relation between Murphree's efficiency and the number of equilibrium stages.
    const stages = (6 * Math.log(1 + efficiency * (1 / A - 1))) / Math.log(1 / A);
    expectClose(result.stream("C1.distillate").flows.nPentane.si / 1e-5, (A - 1) / (A ** (stages + 1) - 1), 1e-3);
  });
});

describe("options", () => {
  test("a partial condenser, side draws and a pressure drop", () => {
    const sideDraws = [
      { tray: 0, phase: "liquid", flow: molar(20) },
      { tray: 3, phase: "liquid", flow: molar(5) },
      { tray: 10, phase: "vapor", flow: molar(4) },
    ];
    const options = { ...ordinary, condenser: "partial", distillateFlow: molar(20), refluxRatio: 6, sideDraws };
    const result = solve(plant(aromatics, half, { ...options, pressureDrop: q(13, "kPa") }));
    const { profile } = result.unit("C1");
    for (const [port, stage, phase, flow] of [
      ["distillate", 0, "y", 20],
      ["side0", 0, "x", 20],
      ["side1", 3, "x", 5],
      ["side2", 10, "y", 4],
      ["bottoms", 13, "x", 51],
    ]) {
      const stream = result.stream(`C1.${port}`);
      expect(stream.flows.benzene.si).toBeCloseTo(flow * profile[phase].benzene[stage].si, 8);
      expect(stream.P.si).toBeCloseTo(P.si + 1000 * stage, 6);
      expect(stream.T.si).toBeCloseTo(profile.T[stage].si, 6);
      expect(stream.vaporFraction).toBeCloseTo(Number(phase === "y"), 8);
    }
  });

  test("lists of pressures and efficiencies say the same as their short forms", () => {
    const short = solve(plant(aromatics, half, { ...ordinary, pressureDrop: q(13, "kPa"), efficiency: 0.7 }));
    const { pressures, efficiencies } = { pressures: short.unit("C1").profile.P, efficiencies: Array(12).fill(0.7) };
    const long = solve(plant(aromatics, half, { ...ordinary, P: undefined, pressures, efficiencies }));
    expectClose(long.stream("C1.bottoms").flows.benzene.si, short.stream("C1.bottoms").flows.benzene.si, 1e-9);
  });

  test("a flow and a purity by mass", () => {
    const distillatePurity = { component: "benzene", fraction: 0.97, basis: "mass" };
    const result = solve(
      plant(aromatics, half, { trays: 12, feedTray: 6, P, distillateFlow: q(13, "t/h"), distillatePurity }),
    );
    const { massFlow, massFlows } = result.stream("C1.distillate");
    expect(massFlow.in("t/h")).toBeCloseTo(13, 9);
    expect(massFlows.benzene.si / massFlow.si).toBeCloseTo(0.97, 10);
  });

  test("a pure feed boils at one temperature, and an absent component stays absent", () => {
    const { profile } = solve(plant(aromatics, { ...half, flows: { benzene: 100 } }, ordinary)).unit("C1");
    for (const T of numbers(profile.T)) expect(T).toBeCloseTo(353.2, 0);
    expect(Math.max(...numbers(profile.x.toluene))).toBeLessThan(1e-25);
  });

  test("options are parameters to set and to adjust", () => {
    const built = plant(aromatics, half, ordinary);
    solve(built);
    built.unit("C1").distillateFlow.set(molar(30));
    expect(solve(built).stream("C1.distillate").flow.si).toBeCloseTo(30, 9);
    const { refluxRatio, profile } = built.unit("C1");
    const adjusted = solve(built.adjust({ vary: refluxRatio, until: profile.T[4], equals: q(356, "K") }));
    expect(adjusted.unit("C1").profile.T[4].si).toBeCloseTo(356, 7);
  });
});

describe("in a recycle", () => {
  test.each([150, 400])("a distillate of %d mol/s returns to a reactor that is fed 100", (recycled) => {
    const fluid = pengRobinson({ isobutane, nButane });
    const reactions = [
      { stoichiometry: { isobutane: -1, nButane: 1 }, key: "isobutane", conversion: 95 / (100 + 0.8 * recycled) },
    ];
    const bar = q(8, "bar");
    const result = solve(
      Flowsheet.steady()
        .add("feed", new Feed(fluid, { flows: { isobutane: molar(100) }, T: q(320, "K"), P: bar }))
        .add("M1", new Mixer(fluid, { inlets: 2 }))
        .add("R1", new ConversionReactor(fluid, { reactions, T: q(325, "K") }))
        .add(
          "C1",
          new Column(fluid, { trays: 30, feedTray: 12, P: bar, refluxRatio: 5, distillateFlow: molar(recycled) }),
        )
        .connect("feed", "M1.in0")
        .connect("M1", "R1")
        .connect("R1", "C1")
        .connect("C1.distillate", "M1.in1")
        .product("C1.bottoms")
        .build(),
    );
    expect(result.stream("C1.bottoms").flow.si).toBeCloseTo(100, 7);
    expect(result.stream("R1.out").flow.si).toBeCloseTo(100 + recycled, 7);
  });

  test("extractive distillation passes the azeotrope, and its solvent goes round", () => {
    const fluid = nrtl({ ethanol, water, ethyleneGlycol });
    const solvent = { T: q(350, "K"), P };
    const result = solve(
      Flowsheet.steady()
        .add("feed", new Feed(fluid, { flows: { ethanol: molar(85), water: molar(15) }, P, vaporFraction: 0 }))
        .add("makeup", new Feed(fluid, { flows: { ethyleneGlycol: molar(0.05) }, ...solvent }))
        .add("M1", new Mixer(fluid, { inlets: 2 }))
        .add("C1", new Column(fluid, { trays: 24, feedTrays: [4, 18], P, refluxRatio: 1, distillateFlow: molar(85) }))
        .add(
          "C2",
          new Column(fluid, { trays: 10, feedTray: 5, P: q(0.3, "bar"), refluxRatio: 1, bottomsFlow: molar(80) }),
        )
        .add("P1", new Pump(fluid, { P, efficiency: 0.7 }))
        .add("H1", new Heater(fluid, { T: solvent.T }))
        .connect("makeup", "M1.in0")
        .connect("M1", "C1.in0")
        .connect("feed", "C1.in1")
        .connect("C1.bottoms", "C2")
        .connect("C2.bottoms", "P1")
        .connect("P1", "H1")
        .connect("H1", "M1.in1")
        .product("C1.distillate", "C2.distillate")
        .build(),
    );
    expect(result.stream("C1.distillate").composition.ethanol).toBeGreaterThan(0.98);
    expect(result.balances.overall.components).toBeLessThan(1e-8);
  });
});

describe("what cannot be done is named", () => {
  const spirits = [nrtl({ ethanol, water }), { flows: { ethanol: 10, water: 90 }, P: P.si, vaporFraction: 0 }];
  const frame = { trays: 12, feedTray: 6, P };
  const pure = (component, fraction) => ({ component, fraction });

  test.each([
    [
      aromatics,
      half,
      { ...ordinary, distillateFlow: molar(120) },
      /C1.*distillateFlow = 120 mol\/s must be less than the feed, 100 mol\/s/,
    ],
    [
      aromatics,
      half,
      { ...frame, distillateFlow: molar(60), distillatePurity: pure("benzene", 0.9) },
      /takes more than is fed: 50 mol\/s of benzene/,
    ],
    [
      ...spirits,
      { ...frame, distillateFlow: molar(5), distillatePurity: pure("ethanol", 0.95) },
      /distillatePurity of ethanol = 0.95\. The nearest has .*ethanol = 0\.8.*azeotrope/,
    ],
    [
      aromatics,
      half,
      { ...frame, distillatePurity: pure("benzene", 0.9999), bottomsPurity: pure("toluene", 0.9999) },
      /bottomsPurity of toluene = 0.9999\. The nearest.*too few trays/,
    ],
    [aromatics, half, { ...frame, refluxRatio: 2, bottomsPurity: pure("toluene", 1) }, /infinitely many trays/],
    [
      aromatics,
      { ...half, flows: { toluene: 1 } },
      { ...frame, refluxRatio: 2, distillateRecovery: pure("benzene", 0.9) },
      /no benzene is fed/,
    ],
    [aromatics, { ...half, flows: {} }, ordinary, /C1.*no feed/],
    [
      aromatics,
      { ...half, vaporFraction: 1 },
      { ...ordinary, refluxRatio: 0.2 },
      /refluxRatio = 0.2 and distillateFlow = 48 mol\/s/,
    ],
    [
      aromatics,
      half,
      { ...ordinary, sideDraws: [{ tray: 3, phase: "liquid", flow: molar(100) }] },
      /sideDraws take 100 mol\/s/,
    ],
    [
      pengRobinson({ methane, propane }),
      { flows: { methane: 50, propane: 50 }, P: 150e5, T: 300 },
      { ...ordinary, P: q(150, "bar") },
      /P = 150 bar.*critical/,
    ],
  ])("a column: %#", (fluid, feed, options, message) => {
    expect(() => solve(plant(fluid, feed, options))).toThrow(message);
  });

  test.each([
    [{ feedTray: 13 }, "Column.feedTray must be at most trays, 12, but is 13."],
    [{ condenser: "none", refluxRatio: undefined }, "Column.feedTray must be 1: with no condenser"],
    [{ reboiler: "none", refluxRatio: undefined }, "Column.feedTray must be 12: with no reboiler"],
    [{ sideDraws: [{ tray: 0, phase: "liquid", flow: molar(1) }] }, "only for the liquid of a partial condenser"],
    [{ P: undefined, pressures: [P, P] }, "one value for each of the 14 stages, but has 2"],
    [{ efficiencies: [0.5] }, "one value for each of the 12 trays, but has 1"],
    [{ refluxRatio: 0 }, "Column.refluxRatio must be above 0"],
  ])("an option: %j", (change, message) => {
    expect(() => new Column(aromatics, { ...ordinary, ...change })).toThrow(message);
  });
});
