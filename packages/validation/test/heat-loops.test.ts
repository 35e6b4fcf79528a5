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
import { pengRobinson, steam } from "@nomata/thermo";
import { ethane, methane, nButane, nitrogen, propane } from "@nomata/thermo/compounds";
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
