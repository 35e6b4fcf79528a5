/** Plants with recycles and closed loops, in time, against their steady flowsheets. */
import { q } from "@nomata/core";
import {
  Circulation,
  Column,
  Compressor,
  CSTR,
  EquilibriumReactor,
  Feed,
  Flash,
  HeatExchanger,
  Heater,
  Mixer,
  Pump,
  Splitter,
  Tank,
  Valve,
} from "@nomata/models";
import { ramp, simulate, solve, steadyState, step } from "@nomata/solvers";
import { nrtl, pengRobinson, srk, steam } from "@nomata/thermo";
import {
  ammonia,
  ethane,
  glycerol,
  water as H2O,
  hydrogen,
  isobutane,
  methanol,
  nButane,
  nitrogen,
  propane,
} from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, m3, moles, plantOf, s } from "./rig.ts";

const water = steam();
const [refrigerant, blend, brine] = [pengRobinson({ propane }), pengRobinson({ ethane, nButane }), nrtl({ methanol })];
const butanes = pengRobinson({ nButane, isobutane });
const isomerization = (k) => [
  {
    stoichiometry: { nButane: -1, isobutane: 1 },
    rate: ({ concentrations }) => concentrations.nButane.mul(q(k, "1/s")),
  },
];

const chiller = (volumes) => ({
  units: {
    loop: new Circulation(refrigerant, { flows: moles({ propane: 10 }) }),
    brine: feed(brine, { methanol: 100 }, 290, 2),
    E: new HeatExchanger(brine, refrigerant, { UA: q(5, "kW/K"), ...volumes }),
    K1: new Compressor(refrigerant, { P: bar(14), efficiency: 0.75 }),
    C: new Heater(refrigerant, { vaporFraction: 0 }),
    V: new Valve(refrigerant, { P: bar(2.5) }),
  },
  links: ["loop E.coldIn", "E.coldOut K1", "K1 C", "C V", "V loop", "brine E.hotIn"],
  moved: (plant) => plant.unit("brine").T,
  factor: 1.03,
});

const economizer = {
  units: {
    C: new Heater(blend, { T: K(305) }),
    loop: new Circulation(blend, { flows: moles({ ethane: 3, nButane: 7 }) }),
    V1: new Valve(blend, { P: bar(7) }),
    D: new Flash(blend, { duty: kW(0), P: bar(7), volume: m3(0.2) }),
    V2: new Valve(blend, { P: bar(1.5) }),
    E: new Heater(blend, { vaporFraction: 1 }),
    K1: new Compressor(blend, { P: bar(7), efficiency: 0.8 }),
    M: new Mixer(blend, { inlets: 2 }),
    K2: new Compressor(blend, { P: bar(20), efficiency: 0.8 }),
  },
  links: ["loop V1", "V1 D", "D.liquid V2", "V2 E", "E K1", "K1 M.in0", "D.vapor M.in1", "M K2", "K2 C", "C loop"],
  moved: (plant) => plant.unit("C").T,
  factor: 1.01,
};

const coolingWater = {
  units: {
    T1: new Tank(water, { volume: m3(2), P: bar(1) }),
    P1: new Pump(water, { P: bar(4), efficiency: 0.7 }),
    loop: new Circulation(water, { flows: moles({ water: 200 }) }),
    load: new Heater(water, { duty: kW(200) }),
    river: feed(water, { water: 400 }, 290, 3),
    E: new HeatExchanger(water, water, { UA: q(10, "kW/K"), hotVolume: m3(0.2), coldVolume: m3(0.2) }),
  },
  links: ["T1 P1", "P1 loop", "loop load", "load E.hotIn", "E.hotOut T1", "river E.coldIn"],
  moved: (plant) => plant.unit("load").duty,
  factor: 1.3,
};

const syngas = srk({ nitrogen, hydrogen, ammonia });
const synthesis = {
  units: {
    feed: new Feed(syngas, {
      flow: q(991, "mol/s"),
      composition: { nitrogen: 0.25, hydrogen: 0.75 },
      T: K(310),
      P: bar(180),
    }),
    M: new Mixer(syngas, { inlets: 2 }),
    E: new HeatExchanger(syngas, syngas, {
      UA: q(300, "kW/K"),
      hotVolume: m3(5),
      coldVolume: m3(5),
      hotPressureDrop: bar(1),
    }),
    H: new Heater(syngas, { T: K(650) }),
    R: new EquilibriumReactor(syngas, {
      reactions: [{ stoichiometry: { nitrogen: -1, hydrogen: -3, ammonia: 2 } }],
      duty: kW(0),
    }),
    D: new Flash(syngas, { T: K(250), P: bar(173), volume: m3(10) }),
    S: new Splitter(syngas, { fractions: [0.05, 0.95] }),
    K1: new Compressor(syngas, { P: bar(180), efficiency: 0.75 }),
  },
  links: [
    "feed M.in0",
    "M E.coldIn",
    "E.coldOut H",
    "H R",
    "R E.hotIn",
    "E.hotOut D",
    "D.vapor S",
    "S.out1 K1",
    "K1 M.in1",
  ],
  moved: (plant) => plant.unit("feed").flow,
  factor: 1.1,
  stops: true,
};

/** Its flows go round with no holdup to delay them, so they all jump when the feed does. */
const gasReactor = {
  units: {
    feed: feed(butanes, { nButane: 5 }, 400, 5),
    M: new Mixer(butanes, { inlets: 2 }),
    E: new HeatExchanger(butanes, butanes, { UA: q(1.5, "kW/K"), coldVolume: m3(0.3) }),
    R: new CSTR(butanes, { phase: "vapor", volume: m3(3), T: K(500), reactions: isomerization(0.02) }),
    S: new Splitter(butanes, { fractions: [0.4, 0.6] }),
  },
  links: ["feed M.in0", "M E.coldIn", "E.coldOut R", "R E.hotIn", "E.hotOut S", "S.out1 M.in1"],
  moved: (plant) => plant.unit("feed").flows.nButane,
  factor: 0.1,
};

const liquor = nrtl({ water: H2O, glycerol });
const evaporators = {
  units: {
    feed: feed(liquor, { water: 95, glycerol: 5 }, 360, 2),
    D1: new Flash(liquor, { duty: kW(1200), P: bar(2), volume: m3(3) }),
    V: new Valve(liquor, { P: bar(0.5) }),
    E: new HeatExchanger(liquor, liquor, { hotOutVaporFraction: 0, coldVolume: m3(0.5) }),
    D2: new Flash(liquor, { duty: kW(0), P: bar(0.5), volume: m3(3) }),
  },
  links: ["feed D1", "D1.liquid V", "V E.coldIn", "D1.vapor E.hotIn", "E.coldOut D2"],
  moved: (plant) => plant.unit("D1").duty,
  factor: 1.2,
  stops: true,
};

const warming = {
  units: {
    hot: feed(water, { water: 100 }, 280, 10),
    cold: feed(water, { water: 100 }, 300, 10),
    T1: new Tank(water, { volume: m3(1) }),
    E: new HeatExchanger(water, water, { UA: q(10, "kW/K"), hotPressureDrop: bar(3), coldPressureDrop: bar(1) }),
  },
  links: ["hot T1", "T1 E.hotIn", "cold E.coldIn"],
  moved: (plant) => plant.unit("hot").T,
  factor: 1.2,
};

/** With `stops`, what is moved is first zero for 25 minutes. */
const cases = {
  "a chiller that holds brine": chiller({ hotVolume: m3(0.3) }),
  "a chiller that holds refrigerant": chiller({ hotVolume: m3(0.3), coldVolume: m3(0.2) }),
  "an economizer on a blend": economizer,
  "a loop of cooling water": coolingWater,
  "an ammonia loop whose feed stops": synthesis,
  "a gas recycle whose feed falls to a tenth": gasReactor,
  "two evaporators whose heat stops": evaporators,
  "an exchanger with pressure drops, whose inlets' temperatures pass each other": warming,
};

function upset(plant, { moved, factor, stops }, options = {}) {
  const handle = moved(plant);
  const change = (at, by) => step(handle, { at: s(at), to: handle.get().mul(by) });
  const inputs = [...(stops ? [change(300, 0)] : []), change(1800, factor)];
  return simulate(plant, { until: q(30, "h"), inputs, maxSteps: 3000, ...options });
}

function expectSameStreams(state, wanted) {
  for (const { name, T, flow } of wanted.streams) {
    expectNear(state.stream(name).T, T, 1e-6);
    expectNear(state.stream(name).flow, flow, 1e-6);
  }
}

describe.each(Object.entries(cases))("%s", (_, given) => {
  it.each(["its own start", "its steady state"])("goes from %s to the answer of the steady flowsheet", (start) => {
    const [steady, plant] = ["steady", "dynamic"].map((mode) => plantOf(given.units, given.links, mode));
    given.moved(steady).set(given.moved(steady).get().mul(given.factor));
    const from = start === "its steady state" ? { from: steadyState(plant) } : {};
    expectSameStreams(upset(plant, given, from).final, solve(steady));
  });
});

it("takes Radau's method, too, through inlets that pass each other's temperature", () => {
  const [bdf, radau] = ["bdf", "radau"].map((method) =>
    upset(plantOf(warming.units, warming.links, "dynamic"), warming, { method, until: q(1, "h") }),
  );
  expectNear(radau.final.unit("E").duty, bdf.final.unit("E").duty, 1e-4);
});

describe.each([
  ["propane", refrigerant, 280, 15],
  ["water", water, 300, 5],
])("a recycle of %s through a side with no volume", (name, fluid, T, P) => {
  const units = {
    feed: feed(fluid, { [name]: 10 }, T, P),
    M: new Mixer(fluid, { inlets: 2 }),
    E: new HeatExchanger(fluid, fluid, { UA: q(0.5, "kW/K"), coldVolume: m3(0.05) }),
    H: new Heater(fluid, { T: K(T + 25) }),
    S: new Splitter(fluid, { fractions: [0.4, 0.6] }),
  };
  const links = ["feed M.in0", "M E.coldIn", "E.coldOut H", "H E.hotIn", "E.hotOut S", "S.out1 M.in1"];

  it.each([0, 400])("loses its feed over %d s, and gets it back", (span) => {
    const plant = plantOf(units, links, "dynamic");
    const flow = plant.unit("feed").flows[name];
    const move = (at, to) =>
      span ? ramp(flow, { start: s(at), end: s(at + span), to }) : step(flow, { at: s(at), to });
    const inputs = [move(100, flow.get().mul(0)), move(2000, flow.get())];
    expectSameStreams(simulate(plant, { until: q(30, "h"), inputs }).final, solve(plantOf(units, links)));
  });
});

describe("a Circulation in time", () => {
  it("keeps a blend's temperature while another composition comes back", () => {
    const run = upset(plantOf(economizer.units, economizer.links, "dynamic"), economizer, { until: s(1810) });
    const [back, sent] = ["C", "loop"].map((name) => run.final.stream(name));
    expect(Math.abs(back.flows.ethane.si / back.flow.si - 0.3)).toBeGreaterThan(0.003);
    expectNear(sent.T, back.T, 1e-6);
  });

  it("still refuses a loop that leaks", () => {
    const units = { ...coolingWater.units, S: new Splitter(water, { fractions: [1 - 1e-7, 1e-7] }) };
    const plant = plantOf(units, [...coolingWater.links.slice(1), "T1 S", "S.out0 P1"], "dynamic");
    expect(() => simulate(plant, { until: s(1) })).toThrow(/mol\/s less comes back: the loop is not closed/);
  });
});

describe("a reactor whose column returns its bottoms", () => {
  const unitsFor = (flow) => ({
    feed: feed(butanes, { nButane: flow }, 320, 15),
    M: new Mixer(butanes, { inlets: 2 }),
    R: new CSTR(butanes, { phase: "liquid", volume: m3(1), T: K(335), reactions: isomerization(1.5e-3) }),
    V: new Valve(butanes, { P: bar(7) }),
    C: new Column(butanes, {
      ...{ trays: 6, feedTray: 3, P: bar(7), refluxRatio: 8, boilupFlow: q(45, "mol/s") },
      ...{ diameter: q(1.2, "m"), drumVolume: m3(1), sumpVolume: m3(1) },
    }),
    S: new Splitter(butanes, { fractions: [0.1, 0.9] }),
    P1: new Pump(butanes, { P: bar(15), efficiency: 0.7 }),
  });
  const links = ["feed M.in0", "M R", "R V", "V C", "C.bottoms S", "S.out1 P1", "P1 M.in1"];

  it("rests at the steady flowsheet's answer", () => {
    const rest = steadyState(plantOf(unitsFor(5.6), links, "dynamic"));
    expectSameStreams(rest, solve(plantOf(unitsFor(5.6), links)));
    expect(rest.warnings).toEqual([]);
  });

  it("rests with a dry sump, and says so, where the boil-up would distil more than is fed", () => {
    expect(() => solve(plantOf(unitsFor(5), links))).toThrow(/makes no bottoms/);
    const rest = steadyState(plantOf(unitsFor(5), links, "dynamic"));
    expectNear(rest.stream("C.distillate").flow, 5, 1e-6);
    expect(rest.unit("C").sumpLevel.si).toBeLessThan(0.01);
    expect(rest.warnings.map(({ message }) => message).join()).toMatch(/Less than its boilupFlow/);
  });
});
