import { q } from "@nomata/core";
import {
  Circulation,
  Compressor,
  Flash,
  HeatExchanger,
  Heater,
  Mixer,
  Pump,
  Splitter,
  Turbine,
  Valve,
} from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson, steam } from "@nomata/thermo";
import { argon, carbonDioxide, ethane, nButane, propane } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, moles, plantOf } from "./rig.ts";

const water = steam();
const refrigerant = pengRobinson({ propane });
const blend = pengRobinson({ ethane, nButane });
const [noble, dense] = [pengRobinson({ argon }), pengRobinson({ carbonDioxide })];

/** The units in a ring, with a Circulation before the one at `place`. */
function ring(units, flows, place = 0, options = {}) {
  const all = {
    ...units,
    loop: new Circulation(Object.values(units)[0].inlets[0].fluid, { flows: moles(flows), ...options }),
  };
  const names = Object.keys(units).toSpliced(place, 0, "loop");
  return plantOf(
    all,
    names.map((name, i) => `${name} ${names[(i + 1) % names.length]}`),
  );
}

const chiller = (fluid) => ({
  evaporator: new Heater(fluid, { vaporFraction: 1, pressureDrop: bar(0.2) }),
  K1: new Compressor(fluid, { ratio: 6, efficiency: 0.78 }),
  condenser: new Heater(fluid, { vaporFraction: 0, pressureDrop: bar(0.3) }),
  V1: new Valve(fluid, { P: bar(2.4) }),
});

const cycles = {
  "a chiller": [chiller(refrigerant), { propane: 20 }],
  "a chiller on a blend": [chiller(blend), { ethane: 3, nButane: 7 }],
  "a chiller by duty and drop": [
    {
      evaporator: new Heater(refrigerant, { duty: kW(220) }),
      K1: new Compressor(refrigerant, { P: bar(13.7), polytropicEfficiency: 0.8 }),
      condenser: new Heater(refrigerant, { T: K(305) }),
      V1: new Valve(refrigerant, { pressureDrop: bar(11.3) }),
    },
    { propane: 17 },
  ],
  "a steam cycle": [
    {
      boiler: new Heater(water, { duty: kW(6e4), pressureDrop: bar(12) }),
      T1: new Turbine(water, { P: bar(0.1), efficiency: 0.9 }),
      condenser: new Heater(water, { vaporFraction: 0 }),
      P1: new Pump(water, { P: bar(160), efficiency: 0.8 }),
    },
    { water: 1000 },
  ],
  "an argon turbine": [
    {
      heater: new Heater(noble, { duty: kW(1200) }),
      T1: new Turbine(noble, { P: bar(25), efficiency: 0.9 }),
      cooler: new Heater(noble, { T: K(300) }),
      K1: new Compressor(noble, { ratio: 2.5, efficiency: 0.88 }),
    },
    { argon: 100 },
  ],
  "a transcritical heat pump": [
    {
      evaporator: new Heater(dense, { vaporFraction: 1 }),
      K1: new Compressor(dense, { P: bar(100), efficiency: 0.7 }),
      cooler: new Heater(dense, { T: K(305) }),
      V1: new Valve(dense, { P: bar(35) }),
    },
    { carbonDioxide: 5 },
  ],
};

describe.each(Object.entries(cycles))("%s", (_, [units, flows]) => {
  it("has one solution wherever its Circulation stands, and its heat and work sum to zero", () => {
    const names = Object.keys(units);
    const results = names.map((_, place) => solve(ring(units, flows, place)));
    for (const result of results)
      for (const name of names) expectNear(result.stream(name).H, results[0].stream(name).H, 1e-8);
    const energies = names.map((name) => (results[0].unit(name).duty ?? results[0].unit(name).power)?.si ?? 0);
    expect(Math.abs(energies.reduce((a, b) => a + b))).toBeLessThan(1e-8 * Math.max(...energies));
  });
});

it("solves a recuperated cycle that is fired through an exchanger", () => {
  const units = {
    loop: new Circulation(dense, { flows: { carbonDioxide: q(10, "kg/s") } }),
    K1: new Compressor(dense, { P: bar(200), efficiency: 0.85 }),
    E1: new HeatExchanger(dense, dense, { UA: q(60, "kW/K"), zones: 10 }),
    source: feed(noble, { argon: 600 }, 950, 40),
    E2: new HeatExchanger(noble, dense, { approach: K(40) }),
    T1: new Turbine(dense, { P: bar(80), efficiency: 0.9 }),
    cooler: new Heater(dense, { T: K(310) }),
  };
  const links = [
    "loop K1",
    "K1 E1.coldIn",
    "E1.coldOut E2.coldIn",
    "source E2.hotIn",
    "E2.coldOut T1",
    "T1 E1.hotIn",
    "E1.hotOut cooler",
    "cooler loop",
  ];
  const result = solve(plantOf(units, links));
  const work = result.unit("K1").power.si + result.unit("T1").power.si;
  expectNear(work + result.unit("E2").duty.si, -result.unit("cooler").duty.si, 1e-8);
  expect(-work / result.unit("E2").duty.si).toBeLessThan(1 - 310 / 950);
  expect(work).toBeLessThan(0);
});

it("solves a loop that parts and joins again", () => {
  const units = {
    loop: new Circulation(refrigerant, { flows: moles({ propane: 20 }) }),
    V1: new Valve(refrigerant, { P: bar(6) }),
    drum: new Flash(refrigerant, { duty: kW(0), pressureDrop: bar(0) }),
    V2: new Valve(refrigerant, { P: bar(2) }),
    evaporator: new Heater(refrigerant, { vaporFraction: 1 }),
    K1: new Compressor(refrigerant, { P: bar(6), efficiency: 0.8 }),
    M1: new Mixer(refrigerant, { inlets: 2 }),
    K2: new Compressor(refrigerant, { P: bar(15), efficiency: 0.8 }),
    condenser: new Heater(refrigerant, { vaporFraction: 0 }),
  };
  const links = [
    "loop V1",
    "V1 drum",
    "drum.liquid V2",
    "V2 evaporator",
    "evaporator K1",
    "K1 M1.in0",
    "drum.vapor M1.in1",
    "M1 K2",
    "K2 condenser",
    "condenser loop",
  ];
  const { enthalpy } = refrigerant.flash({ P: bar(15), vaporFraction: 0 });
  expectNear(
    solve(plantOf(units, links)).stream("drum.vapor").flow,
    20 * refrigerant.flash({ P: bar(6), enthalpy }).vaporFraction,
    1e-8,
  );
});

describe("a loop that is not well stated", () => {
  const circuit = (thermal) => ({
    P1: new Pump(water, { pressureRise: bar(2), efficiency: 0.7 }),
    load: new Heater(water, { ...thermal, pressureDrop: bar(2) }),
  });

  it("is named, with its cure, if it has no Circulation", () => {
    const plant = plantOf(circuit({ T: K(320) }), ["P1 load", "load P1"]);
    expect(() => solve(plant)).toThrow(/loop through P1.* load is closed.* Add a Circulation/);
  });

  it("is refused if it does not return the stated flows", () => {
    const units = {
      loop: new Circulation(water, { flows: moles({ water: 10 }), P: bar(1) }),
      ...circuit({ T: K(320) }),
      S1: new Splitter(water, { fractions: [0.9, 0.1] }),
    };
    const plant = plantOf(units, ["loop P1", "P1 load", "load S1", "S1.out0 loop"]);
    expect(() => solve(plant)).toThrow(/send 10 mol\/s of water round the loop, but 9 mol\/s comes back/);
  });

  it("needs something to set its pressure, and must return a pressure that is stated", () => {
    expect(() => solve(ring(circuit({ T: K(320) }), { water: 10 }))).toThrow(/sets its pressure/);
    const plant = ring(circuit({ T: K(320) }), { water: 10 }, 0, { P: bar(3) });
    expect(solve(plant).stream("P1").P.in("bar")).toBe(5);
    plant.unit("P1").pressureRise.set(bar(2.5));
    expect(() => solve(plant)).toThrow(/its P is 3 bar, but the loop returns 3.5 bar/);
  });
});
