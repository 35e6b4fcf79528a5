import { Flowsheet, q } from "@nomata/core";
import {
  Circulation,
  Compressor,
  Feed,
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
import { ideal, pengRobinson, steam } from "@nomata/thermo";
import { ethane, glycerol, water as H2O, methane, nButane, nitrogen, propane } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";

/** `wires` is "from > to, ...". Outlets that it leaves open are products. */
function wired(units, wires) {
  let sheet = Flowsheet.steady();
  for (const [name, unit] of Object.entries(units)) sheet = sheet.add(name, unit);
  for (const wire of wires.split(", ")) sheet = sheet.connect(...wire.split(" > "));
  return sheet.product(...sheet.openPorts.outlets).build();
}
const bar = (P) => q(P, "bar");

it("a Linde liquefier cools itself down from nothing, to the yield of its overall energy balance", () => {
  const gas = pengRobinson({ nitrogen });
  const units = {
    feed: new Feed(gas, { flows: { nitrogen: q(1, "mol/s") }, T: q(300, "K"), P: bar(200) }),
    E: new HeatExchanger(gas, gas, { approach: q(3, "K") }),
    V: new Valve(gas, { P: bar(1) }),
    drum: new Flash(gas, { duty: q(0, "W"), P: bar(1) }),
  };
  const result = solve(wired(units, "feed > E.hotIn, E.hotOut > V, V > drum, drum.vapor > E.coldIn"));
  const h = (state) => gas.flash({ composition: { nitrogen: 1 }, ...state }).enthalpy.si;
  const returned = h({ T: q(297, "K"), P: bar(1) });
  const expected = (returned - h({ T: q(300, "K"), P: bar(200) })) / (returned - h({ vaporFraction: 0, P: bar(1) }));
  expect(result.stream("drum.liquid").flow.si).toBeCloseTo(expected, 8);
});

it("a mixed-refrigerant cycle backs away from trials that are colder than any state", () => {
  const mix = pengRobinson({ nitrogen, methane, ethane, propane, nButane });
  const amounts = { nitrogen: 15, methane: 25, ethane: 30, propane: 10, nButane: 20 };
  const units = {
    loop: new Circulation(mix, { flows: mix.map((c) => q(amounts[c], "mol/s")) }),
    K: new Compressor(mix, { P: bar(25), efficiency: 0.8 }),
    C: new Heater(mix, { T: q(300, "K") }),
    E: new HeatExchanger(mix, mix, { approach: q(3, "K"), zones: 20 }),
    V: new Valve(mix, { P: bar(3) }),
    load: new Heater(mix, { duty: q(100, "kW") }),
  };
  const wires = "loop > K, K > C, C > E.hotIn, E.hotOut > V, V > load, load > E.coldIn, E.coldOut > loop";
  const result = solve(wired(units, wires), { maxIterations: 1000 });
  expect(result.unit("K").power.si + result.unit("C").duty.si).toBeCloseTo(-100e3, 2);
  expect(result.stream("V").T.si).toBeLessThan(140);
});

it("a steam cycle finds the bleed that saturates its open feedwater heater", () => {
  const water = steam();
  const ideal = (P) => ({ P: bar(P), efficiency: 1 });
  const units = {
    loop: new Circulation(water, { flows: { water: q(1, "kg/s") } }),
    boiler: new Heater(water, { T: q(600, "degC") }),
    T1: new Turbine(water, ideal(12)),
    bleed: new Splitter(water, { fractions: [0.1, 0.9] }),
    T2: new Turbine(water, ideal(0.1)),
    condenser: new Heater(water, { vaporFraction: 0 }),
    P1: new Pump(water, ideal(12)),
    M: new Mixer(water, { inlets: 2 }),
    P2: new Pump(water, ideal(150)),
  };
  const plant = wired(
    units,
    "loop > boiler, boiler > T1, T1 > bleed, bleed.out0 > M.in0, bleed.out1 > T2, T2 > condenser, " +
      "condenser > P1, P1 > M.in1, M > P2, P2 > loop",
  );
  const at = (state) => water.flash({ composition: { water: 1 }, ...state });
  const saturated = at({ P: bar(12), vaporFraction: 0 }).enthalpy;
  const vary = plant.unit("bleed").fractions[0];
  const result = solve(plant.adjust({ vary, until: plant.stream("M").enthalpy, equals: saturated }));

  const bled = at({ P: bar(12), entropy: at({ P: bar(150), T: q(600, "degC") }).entropy }).enthalpy.si;
  const pumped = result.stream("P1").enthalpy.si;
  expect(result.value(vary).si).toBeCloseTo((saturated.si - pumped) / (bled - pumped), 8);
});

it("an evaporator that is heated by its own compressed vapour builds up until its surface limits it", () => {
  const liquor = ideal({ water: H2O, glycerol });
  const flows = { water: q(100, "mol/s"), glycerol: q(2, "mol/s") };
  const plant = wired(
    {
      feed: new Feed(liquor, { flows, T: q(99, "degC"), P: bar(1) }),
      E1: new HeatExchanger(liquor, liquor, { UA: q(100, "kW/K"), zones: 4 }),
      body: new Flash(liquor, { duty: q(30, "kW"), pressureDrop: bar(0) }),
      vent: new Splitter(liquor, { fractions: [0.03, 0.97] }),
      K1: new Compressor(liquor, { P: bar(1.6), efficiency: 0.8 }),
    },
    "feed > E1.coldIn, E1.coldOut > body, body.vapor > vent, vent.out1 > K1, K1 > E1.hotIn",
  );
  const result = solve(plant);
  expect(result.stream("body.vapor").flow.si).toBeCloseTo(33.28, 2);
  expect(result.statistics.passes).toBeLessThan(15);
});

it.each([
  ["wegstein", 400],
  ["broyden", 40],
])("%s accelerates a recycle that passes both sides of an exchanger", (method, most) => {
  const gas = pengRobinson({ methane });
  const plant = wired(
    {
      feed: new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: q(300, "K"), P: bar(20) }),
      M1: new Mixer(gas, { inlets: 2 }),
      E1: new HeatExchanger(gas, gas, { coldOutT: q(450, "K") }),
      H1: new Heater(gas, { T: q(500, "K") }),
      H2: new Heater(gas, { T: q(300, "K") }),
      S1: new Splitter(gas, { fractions: [0.99, 0.01] }),
    },
    "feed > M1.in0, M1 > E1.coldIn, E1.coldOut > H1, H1 > E1.hotIn, E1.hotOut > H2, H2 > S1, S1.out0 > M1.in1",
  );
  const result = solve(plant, { method });
  expect(result.stream("M1").flow.si).toBeCloseTo(100, 6);
  expect(result.statistics.passes).toBeLessThan(most);
});

it("a steam cycle meets three specifications from a bleed that is too large for one of them to respond", () => {
  const fluid = steam();
  const turbine = (P) => new Turbine(fluid, { P: bar(P), efficiency: 0.9 });
  const plant = wired(
    {
      loop: new Circulation(fluid, { flows: { water: q(100, "kg/s") } }),
      boiler: new Heater(fluid, { T: q(600, "degC") }),
      ...{ T1: turbine(40), T2: turbine(5), T3: turbine(0.1) },
      S1: new Splitter(fluid, { fractions: [0.1, 0.9] }),
      S2: new Splitter(fluid, { fractions: [0.2, 0.8] }),
      condenser: new Heater(fluid, { vaporFraction: 0 }),
      P1: new Pump(fluid, { P: bar(5), efficiency: 0.8 }),
      open: new Mixer(fluid, { inlets: 3 }),
      P2: new Pump(fluid, { P: bar(150), efficiency: 0.8 }),
      closed: new HeatExchanger(fluid, fluid, { hotOutVaporFraction: 0 }),
      trap: new Valve(fluid, { P: bar(5) }),
    },
    "loop > boiler, boiler > T1, T1 > S1, S1.out1 > T2, T2 > S2, S2.out1 > T3, T3 > condenser, condenser > P1, " +
      "P1 > open.in0, S2.out0 > open.in1, S1.out0 > closed.hotIn, closed.hotOut > trap, trap > open.in2, open > P2, " +
      "P2 > closed.coldIn, closed.coldOut > loop",
  );
  const result = solve(
    plant
      .adjust({ vary: plant.unit("S2").fractions[0], until: plant.stream("open").T, equals: q(150, "degC") })
      .adjust({ vary: plant.unit("S1").fractions[0], until: plant.stream("loop").T, equals: q(245, "degC") })
      .adjust({ vary: plant.unit("loop").flows.water, until: plant.unit("boiler").duty, equals: q(300, "MW") }),
  );
  expect(result.stream("open").T.in("degC")).toBeCloseTo(150, 7);
  expect(result.stream("loop").T.in("degC")).toBeCloseTo(245, 7);
});
