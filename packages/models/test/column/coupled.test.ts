/** Columns that cannot run until what they send out has come back. */
import { q } from "@nomata/core";
import { Circulation, Column, Flash, HeatExchanger, Heater, Mixer, Pump, Splitter, Valve } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import {
  ammonia,
  ethane,
  methane,
  nButane,
  nDecane,
  nHeptane,
  nHexane,
  nPentane,
  propane,
  water,
} from "@nomata/thermo/compounds";
import { describe, expect, test } from "vitest";
import { bar, expectNear, feed, K, plantOf } from "../rig.ts";
import { molar } from "./families.ts";

const fluid = pengRobinson({ nPentane, nHexane, nHeptane });
const P = bar(2);
const naphtha = feed(fluid, { nPentane: 30, nHexane: 30, nHeptane: 40 }, 330, 3);
const column = (options) => new Column(fluid, { P, ...options });
const run = (units, connections) => solve(plantOf({ feed: naphtha, ...units }, connections.split(", ")));
const draw = (tray, phase, flow) => ({ tray, phase, flow: molar(flow) });

describe("a column in pieces gives what it does whole", () => {
  const [refluxRatio, boilupRatio] = [3, 1.5];
  const top = { H1: new Heater(fluid, { vaporFraction: 0 }), S1: new Splitter(fluid, { fractions: [0.75, 0.25] }) };
  const reflux = "feed C1.in0, C1.distillate H1, H1 S1, S1.out0 C1.in1";
  test.each([
    [
      "its own condenser",
      { C1: column({ trays: 20, feedTrays: [10, 1], condenser: "none", boilupRatio }), ...top },
      reflux,
      "S1.out1",
    ],
    [
      "its own condenser and reboiler",
      {
        C1: column({ trays: 20, feedTrays: [10, 1, 20], condenser: "none", reboiler: "none" }),
        ...top,
        R1: new Flash(fluid, { vaporFraction: 0.6, P }),
      },
      `${reflux}, C1.bottoms R1, R1.vapor C1.in2`,
      "S1.out1",
    ],
    [
      "two shells",
      {
        C1: column({ trays: 9, feedTray: 9, reboiler: "none", refluxRatio }),
        C2: column({ trays: 11, feedTrays: [1, 1], condenser: "none", boilupRatio }),
      },
      "feed C2.in0, C2.distillate C1, C1.bottoms C2.in1",
      "C1.distillate",
    ],
  ])("%s", (_, units, connections, product) => {
    const whole = run({ C1: column({ trays: 20, feedTray: 10, refluxRatio, boilupRatio }) }, "feed C1");
    const { flows } = run(units, connections).stream(product);
    for (const c of fluid.components) expectNear(flows[c], whole.stream("C1.distillate").flows[c], 1e-6);
  });
});

test("a pumparound of more than the feed takes its heat from the reboiler", () => {
  const options = { trays: 20, refluxRatio: 3, distillateFlow: molar(30) };
  const result = run(
    {
      C1: column({ ...options, feedTrays: [15, 6], sideDraws: [draw(8, "liquid", 150)] }),
      H1: new Heater(fluid, { duty: q(-1, "MW") }),
    },
    "feed C1.in0, C1.side0 H1, H1 C1.in1",
  );
  const plain = run({ C1: column({ ...options, feedTray: 15 }) }, "feed C1");
  expectNear(result.unit("C1").reboilerDuty.si - plain.unit("C1").reboilerDuty.si, 1e6, 0.02);
});

test("Petlyuk's pair of columns makes three pure products", () => {
  const sideDraws = [draw(8, "liquid", 45), draw(34, "vapor", 110), draw(20, "liquid", 30)];
  const result = run(
    {
      C1: column({ trays: 20, feedTrays: [1, 10, 20], condenser: "none", reboiler: "none" }),
      C2: column({ trays: 44, feedTrays: [9, 33], refluxRatio: 5, distillateFlow: molar(30), sideDraws }),
    },
    "feed C1.in1, C1.distillate C2.in0, C1.bottoms C2.in1, C2.side0 C1.in0, C2.side1 C1.in2",
  );
  for (const [i, port] of ["distillate", "side2", "bottoms"].entries())
    expect(result.stream(`C2.${port}`).composition[fluid.components[i]]).toBeGreaterThan(0.95);
});

function leanOilLoop(specification, makeup) {
  const gas = pengRobinson({ methane, ethane, propane, nButane, nDecane });
  const still = { trays: 12, feedTray: 5, P: bar(8), condenser: "partial", refluxRatio: 1, ...specification };
  const units = {
    gas: feed(gas, { methane: 80, ethane: 10, propane: 6, nButane: 4 }, 300, 30),
    makeup: feed(gas, { nDecane: makeup }, 300, 30),
    M1: new Mixer(gas, { inlets: 2 }),
    C1: new Column(gas, { trays: 8, feedTrays: [1, 8], P: bar(30), condenser: "none", reboiler: "none" }),
    V1: new Valve(gas, { P: bar(8) }),
    E1: new HeatExchanger(gas, gas, { UA: q(30, "kW/K") }),
    C2: new Column(gas, still),
    H1: new Heater(gas, { T: K(300) }),
    P1: new Pump(gas, { P: bar(30), efficiency: 0.7 }),
  };
  const rich = ["makeup M1.in0", "M1 C1.in0", "gas C1.in1", "C1.bottoms V1", "V1 E1.coldIn", "E1.coldOut C2"];
  return plantOf(units, [...rich, "C2.bottoms E1.hotIn", "E1.hotOut H1", "H1 P1", "P1 M1.in1"]);
}

test("a lean oil goes round at a thousand times its make-up", () => {
  const result = solve(leanOilLoop({ bottomsFlow: molar(60) }, 0.05));
  const lost = result.stream("C1.distillate").flows.nDecane.si + result.stream("C2.distillate").flows.nDecane.si;
  expectNear(lost, 0.05, 1e-6);
});

test.each([0.005, 0.5])("a make-up that is guessed at %f mol/s is adjusted to set that circulation", (guess) => {
  const plant = leanOilLoop({ bottomsPurity: { component: "nButane", fraction: 0.002 } }, guess);
  const vary = plant.unit("makeup").flows.nDecane;
  const result = solve(plant.adjust({ vary, until: plant.stream("M1").flow, equals: molar(40) }));
  const lost = result.stream("C1.distillate").flows.nDecane.si + result.stream("C2.distillate").flows.nDecane.si;
  expectNear(result.stream("M1").flow.si, 40, 1e-9);
  expectNear(result.value(vary).si, lost, 1e-6);
  expect(result.statistics.passes).toBeLessThan(25);
});

test("an absorption chiller starts, though at first only its refrigerant comes back", () => {
  const solution = pengRobinson({ ammonia, water }, { kij: { ammonia: { water: -0.25 } } });
  const units = {
    loop: new Circulation(solution, { flows: { ammonia: molar(4), water: molar(6) } }),
    P1: new Pump(solution, { P: bar(13), efficiency: 0.7 }),
    E1: new HeatExchanger(solution, solution, { UA: q(3, "kW/K") }),
    C1: new Column(solution, { trays: 6, feedTray: 3, P: bar(13), refluxRatio: 0.4, distillateFlow: molar(1.5) }),
    evaporator: new Heater(solution, { P: bar(2.5), vaporFraction: 0.97 }),
    V1: new Valve(solution, { P: bar(2.5) }),
    M1: new Mixer(solution, { inlets: 2 }),
    absorber: new Heater(solution, { vaporFraction: 0 }),
  };
  const rich = "M1 absorber, absorber loop, loop P1, P1 E1.coldIn, E1.coldOut C1";
  const back = "C1.distillate evaporator, evaporator M1.in0, C1.bottoms E1.hotIn, E1.hotOut V1, V1 M1.in1";
  const result = solve(plantOf(units, `${rich}, ${back}`.split(", ")));
  expectNear(result.unit("evaporator").duty.in("kW"), 27.32, 1e-3);
});
