/** Small controlled plants, taken through what goes wrong in real ones. */
import { q } from "@nomata/core";
import { ControlValve, Flash, HeatExchanger, Heater, PID, Pipe, Pump, Tank, Valve } from "@nomata/models";
import { simulate, solve, steadyState } from "@nomata/solvers";
import { ideal, pengRobinson, steam } from "@nomata/thermo";
import { argon, methane, nHexane, nPentane, propane } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, m3, plantOf, rig, s } from "./rig.ts";

const water = steam();
const mol = (flow) => q(flow, "mol/s");
const none = mol(0);
const direct = { action: "direct", min: 0, max: 1 };
const levelControl = new PID({ ...direct, setpoint: 0.5, gain: 3, integralTime: s(300) });

/** "U.T" is a unit's handle, and "U.out.P" one of its outlet's. */
function handle(plant, path) {
  const [unit, ...keys] = path.split(".");
  const owner = keys[0] === "out" ? plant.stream(`${unit}.${keys.shift()}`) : plant.unit(unit);
  return keys.reduce((parent, key) => parent[key], owner);
}

const wired = (units, links, wires) =>
  wires.reduce(
    (plant, wire) => plant.wire(...wire.split(" ").map((path) => handle(plant, path))),
    plantOf(units, links, "dynamic"),
  );

/** Each change is [time, handle, value]. */
function through(plant, until, changes = [], options = {}) {
  const events = changes.map(([at, path, to]) => ({ at: s(at), set: [{ variable: handle(plant, path), to }] }));
  const run = simulate(plant, { until: s(until), events, maxSteps: 3000, ...options });
  const said = run.warnings.map(({ message }) => message).join("\n");
  return { run, said, at: (time, path) => run.at(s(time)).value(handle(plant, path)).si };
}

describe("a drum under level and pressure control", () => {
  const gas = pengRobinson({ methane, propane, nHexane });
  const source = (flow) => feed(gas, { methane: flow, propane: 3, nHexane: 3 }, 320, 12);
  const drum = { duty: kW(0), P: bar(10) };
  const trims = { LV: { Cv: 1.5 }, PV: { Cv: 20, characteristic: "equalPercentage" } };
  const links = ["feed D", "D.liquid LV", "D.vapor PV"];
  const plant = wired(
    {
      feed: source(4),
      D: new Flash(gas, { ...drum, volume: m3(0.5), level: 0.3, liquidFlow: none, vaporFlow: none }),
      LV: new ControlValve(gas, { ...trims.LV, P: bar(3), timeConstant: s(2) }),
      PV: new ControlValve(gas, { ...trims.PV, P: bar(6) }),
      LC: levelControl,
      PC: new PID({ ...direct, setpoint: bar(10), gain: q(0.3, "1/bar"), integralTime: s(20), derivativeTime: s(1) }),
    },
    links,
    [
      ...["D.level LC.measurement", "LC.output LV.opening", "LV.flow D.liquidFlow"],
      ...["D.P PC.measurement", "PC.output PV.opening", "PV.flow D.vaporFlow"],
    ],
  );
  const from = steadyState(plant);
  const loose = { from, rtol: 1e-4 };

  it("rides a surge, and settles on the steady units' answer", () => {
    const { run, at } = through(plant, 10_000, [[10, "feed.flows.methane", mol(8)]], { from });
    expect(at(20, "D.P")).toBeGreaterThan(10.1e5);
    expectNear(at(10_000, "D.level"), 0.5, 1e-5);
    expectNear(at(10_000, "D.P"), 10e5, 1e-6);
    const [LV, PV] = Object.entries(trims).map(
      ([name, trim]) => new Valve(gas, { ...trim, opening: at(10_000, `${name}.opening`) }),
    );
    const steady = solve(plantOf({ feed: source(8), D: new Flash(gas, drum), LV, PV }, links));
    for (const name of ["LV", "PV"])
      for (const key of ["flow", "T", "P"]) expectNear(run.final.stream(name)[key], steady.stream(name)[key], 1e-4);
  });

  it("shuts itself in when its feed trips, and recovers", () => {
    const trip = gas.components.flatMap((c) => [
      [10, `feed.flows.${c}`, none],
      [2000, `feed.flows.${c}`, mol(3)],
    ]);
    const { at } = through(plant, 8000, trip, loose);
    expectNear(at(1999, "D.holdups.nHexane"), at(1000, "D.holdups.nHexane"), 1e-4);
    expectNear(at(1999, "D.P"), at(1000, "D.P"), 1e-4);
    expectNear(at(8000, "D.level"), 0.5, 1e-3);
  });

  it("loses its liquid to a hot feed, and gets it back", () => {
    const changes = [
      [10, "feed.T", K(480)],
      [3000, "feed.T", K(320)],
    ];
    const { at, said } = through(plant, 9000, changes, loose);
    expect(at(2999, "D.level")).toBe(0);
    expectNear(at(2999, "D.P"), 10e5, 1e-3);
    expectNear(at(9000, "D.level"), 0.5, 1e-3);
    expect(said).toMatch(/run dry/);
  });

  it("says when it floods", () => {
    expect(() => through(plant, 500, [[10, "feed.flows.nHexane", mol(30)]], loose)).toThrow(/D .* full of liquid/);
  });
});

describe("tanks", () => {
  const initial = { composition: { water: 1 }, T: K(300) };
  const tank = (level) => new Tank(water, { volume: m3(8), height: q(4, "m"), P: bar(1), level, initial, flow: none });
  const valve = (opening) => new ControlValve(water, { Cv: 100, P: bar(1), opening });
  const source = (flow) => feed(water, { water: flow }, 300, 1);
  /** The second tank's head holds the first one back. */
  const pair = (flow, a, b) =>
    wired(
      { feed: source(flow), A: tank(a), V1: valve(1), B: tank(b), V2: valve(Math.sign(flow)) },
      ["feed A", "A V1", "V1 B", "B V2"],
      ["V1.flow A.flow", "V2.flow B.flow", "B.out.P V1.P"],
    );

  it("in series stand at one and two times the head that a valve needs", () => {
    const { run, at } = through(pair(300, 0.2, 0.1), 30_000);
    const gallons = run.final.stream("feed").volumeFlow.in("gpm");
    const level = ((gallons / 100) ** 2 * q(1, "psi").si) / (999 * 9.80665 * 4);
    expectNear(at(30_000, "B.level"), level, 1e-4);
    expectNear(at(30_000, "A.level"), 2 * level, 1e-4);
  });

  it("come to one level, but not backwards through a valve", () => {
    const forwards = through(pair(0, 0.8, 0.1), 3000);
    for (const name of ["A.level", "B.level"]) expectNear(forwards.at(3000, name), 0.45, 1e-4);
    expect(forwards.said).toBe("");
    const backwards = through(pair(0, 0.1, 0.8), 3000);
    expectNear(backwards.at(3000, "B.level"), 0.8, 1e-8);
    expect(backwards.said).toMatch(/passes nothing: its outlet, at 1.3127 bar, is above its inlet/);
  });

  it("drain through a pipe and a valve as through their two resistances", () => {
    const [length, diameter] = [q(100, "m"), q(60, "mm")];
    const { at } = through(
      wired(
        { feed: source(0), T: tank(1), L: new Pipe(water, { length, diameter, frictionFactor: 0.02 }), V: valve(1) },
        ["feed T", "T L", "L V"],
        ["V.flow T.flow"],
      ),
      1000,
    );
    // Each loses head in proportion to the square of the flow.
    const ofPipe = (0.02 * 100) / 0.06 / (2 * 9.80665 * (Math.PI * 0.03 ** 2) ** 2);
    const ofValve = q(1, "psi").si / (999 * 9.80665 * q(100, "gpm").si ** 2);
    expectNear(at(1000, "T.level"), (1 - (Math.sqrt(4 / (ofPipe + ofValve)) * 1000) / 16) ** 2, 1e-3);
  });

  it("are held at their level by a cascade, through a pump on its curve", () => {
    const outer = { setpoint: 0.5, gain: mol(2000), integralTime: s(600), min: none, max: mol(400) };
    const inner = { setpoint: mol(100), gain: q(0.001, "s/mol"), integralTime: s(4) };
    const plant = wired(
      {
        feed: source(250),
        T: tank(0.3),
        P: new Pump(water, { pressureRise: bar(5), efficiency: 0.7 }),
        FV: new ControlValve(water, { Cv: 30, P: bar(3), timeConstant: s(2) }),
        FC: new PID({ ...direct, ...inner, action: "reverse" }),
        LC: new PID({ ...direct, ...outer }),
      },
      ["feed T", "T P", "P FV"],
      [
        "FV.flow T.flow",
        "P.out.flow FC.measurement",
        "FC.output FV.opening",
        "T.level LC.measurement",
        "LC.output FC.setpoint",
      ],
    );
    const rise = plant.stream("P").flow.div(mol(500)).pow(2).neg().add(1).mul(bar(6));
    const { at } = through(plant.wire(rise, plant.unit("P").pressureRise), 10_000);
    expectNear(at(10_000, "T.level"), 0.5, 1e-5);
    expectNear(at(10_000, "P.pressureRise"), 4.5e5, 1e-5);
  });

  it.each(["bdf", "radau"])("keep a pump's liquid in its state while its valve is shut, by %s", (method) => {
    const oil = pengRobinson({ nPentane, nHexane });
    const plant = wired(
      {
        feed: feed(oil, { nPentane: 5, nHexane: 5 }, 290, 1.2),
        T: new Tank(oil, { volume: m3(1), flow: none }),
        P: new Pump(oil, { pressureRise: bar(5), efficiency: 0.7 }),
        H: new Heater(oil, { T: K(320) }),
        LV: new ControlValve(oil, { Cv: 5, P: bar(3), timeConstant: s(3) }),
        LC: levelControl,
      },
      ["feed T", "T P", "P H", "H LV"],
      ["LV.flow T.flow", "T.level LC.measurement", "LC.output LV.opening"],
    );
    const trip = oil.components.flatMap((c) => [
      [2000, `feed.flows.${c}`, none],
      [5000, `feed.flows.${c}`, mol(6)],
    ]);
    const { at, said } = through(plant, 15_000, trip, { method });
    expect(at(4000, "P.out.flow")).toBeLessThan(1e-6);
    for (const time of [2300, 3000, 4000]) expectNear(at(time, "P.out.T"), at(1000, "P.out.T"), 1e-6);
    expectNear(at(15_000, "P.out.flow"), 12, 1e-4);
    expect(said).toBe("");
  });
});

describe("a temperature loop on an exchanger", () => {
  const UA = q(9, "kW/K");
  const plant = wired(
    {
      hot: feed(water, { water: 100 }, 360, 3),
      TV: new ControlValve(water, { Cv: 20, P: bar(2), timeConstant: s(3) }),
      cold: feed(water, { water: 150 }, 290, 3),
      E: new HeatExchanger(water, water, { UA, hotVolume: m3(0.05), coldVolume: m3(0.08) }),
      TC: new PID({ ...direct, action: "reverse", setpoint: K(315), gain: q(0.03, "1/K"), integralTime: s(30) }),
    },
    ["hot TV", "TV E.hotIn", "cold E.coldIn"],
    ["TV.flow hot.flows.water", "E.coldOutT TC.measurement", "TC.output TV.opening"],
  );

  it.each([1e-3, 1e-6])("shuts its valve while no heat is needed, and returns, at a tolerance of %d", (rtol) => {
    const changes = [
      [500, "cold.T", K(330)],
      [1500, "cold.T", K(290)],
    ];
    const { at } = through(plant, 3000, changes, { rtol });
    expect(at(1499, "hot.out.flow")).toBeLessThan(1e-3);
    expectNear(at(1499, "E.coldOutT"), 330, 10 * rtol);
    const feeds = [
      feed(water, { water: at(3000, "TV.flow") }, at(3000, "TV.out.T"), 2),
      feed(water, { water: 150 }, 290, 3),
    ];
    expectNear(solve(rig(new HeatExchanger(water, water, { UA }), feeds)).unit("U").coldOutT, 315, rtol);
  });
});

it("blows a vessel of gas down along its isentrope, to the pressure behind its valve", () => {
  const gas = ideal({ argon });
  const initial = { composition: { argon: 1 }, T: K(400) };
  const units = {
    feed: feed(gas, { argon: 0 }, 300, 20),
    D: new Flash(gas, { duty: kW(0), P: bar(20), volume: m3(2), initial, vaporFlow: none }),
    V: new ControlValve(gas, { Cv: 5, P: bar(5) }),
  };
  const { at } = through(wired(units, ["feed D", "D.vapor V"], ["V.flow D.vaporFlow"]), 2000);
  for (const time of [20, 2000]) expectNear(at(time, "D.T"), 400 * (at(time, "D.P") / 20e5) ** 0.4, 1e-4);
  expectNear(at(2000, "D.P"), 5e5, 1e-5);
});

it("starts a boiler from saturated water, and raises the steam that its duty gives", () => {
  const initial = { composition: { water: 1 }, vaporFraction: 0.5 };
  const plant = wired(
    {
      feed: feed(water, { water: 20 }, 400, 12),
      D: new Flash(water, { duty: kW(900), P: bar(10), volume: m3(3), initial, liquidFlow: none }),
      LC: new PID({ action: "reverse", setpoint: 0.5, gain: mol(200), min: none, max: mol(50), integralTime: s(600) }),
    },
    ["feed D"],
    ["D.level LC.measurement", "LC.output feed.flows.water"],
  );
  const { run, at } = through(plant, 30_000);
  expectNear(at(0, "D.level"), 0.5, 1e-9);
  const heat = water
    .flash({ P: bar(10), vaporFraction: 1 })
    .enthalpy.sub(water.flash({ P: bar(12), T: K(400) }).enthalpy);
  expectNear(run.final.stream("D.vapor").flow, 900e3 / heat.si, 1e-5);
});
