import { Flowsheet, free, q } from "@nomata/core";
import {
  Circulation,
  Compressor,
  CSTR,
  Feed,
  HeatExchanger,
  Heater,
  Mixer,
  Splitter,
  Turbine,
  Valve,
} from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, pengRobinson, steam } from "@nomata/thermo";
import { ethyleneGlycol, ethyleneOxide, methane, water } from "@nomata/thermo/compounds";
import { helmholtz } from "@nomata/thermo/helmholtz";
import { carbonDioxide } from "@nomata/thermo/helmholtz/fluids";
import { describe, expect, it } from "vitest";
import { readCycle } from "../src/cycles/cycle-files.ts";
import { CyclePlant } from "../src/cycles/cycle-plant.ts";
import { styles } from "../src/cycles/cycle-units.ts";

const bar = (P) => q(P, "bar");
const K = (T) => q(T, "K");

function sheetOf(units, links, ...products) {
  const added = Object.entries(units).reduce((sheet, [name, unit]) => sheet.add(name, unit), Flowsheet.steady());
  const linked = links.split(" ").reduce((sheet, link) => sheet.connect(...link.split(">")), added);
  return products.length > 0 ? linked.product(...products) : linked;
}

/** The iterations that a solve reports, whether or not it succeeds, and its error. */
function workOf(plant) {
  let iterations = 0;
  try {
    solve(plant, { onProgress: () => iterations++ });
    return { iterations };
  } catch (error) {
    return { iterations, message: error.message };
  }
}

describe("a stirred tank with three steady states", () => {
  const fluid = ideal({ oxide: ethyleneOxide, water, glycol: ethyleneGlycol });
  const rate = { k0: q(6e7, "1/s"), Ea: q(75, "kJ/mol"), orders: { oxide: 1 } };
  const reactions = [{ stoichiometry: { oxide: -1, water: -1, glycol: 1 }, rate }];
  const tank = (options) =>
    sheetOf(
      {
        feed: new Feed(fluid, { flows: { oxide: q(10, "mol/s"), water: q(90, "mol/s") }, T: K(300), P: bar(50) }),
        R: new CSTR(fluid, { phase: "liquid", duty: q(0, "W"), reactions, ...options }),
      },
      "feed>R",
      "R",
    );

  it("is sized for its upper branch, as scipy sizes it on Python's thermo", () => {
    const plant = tank({ volume: q(5, "m^3") }).build();
    const { volume, conversion } = plant.unit("R");
    const result = solve(plant.adjust({ vary: volume, until: conversion.oxide, equals: 0.99 }));
    expect(result.value(volume).si).toBeCloseTo(8.231062, 5);
    expect(result.warnings.map(({ code }) => code)).toContain("other-steady-state");
  });

  it("is sized for its middle branch, and follows that branch when the target moves", () => {
    const plant = tank({ volume: free })
      .specify("R", { conversion: { oxide: 0.5 } })
      .build();
    for (const conversion of [0.5, 0.52]) {
      plant.specification("R").conversion.oxide.set(conversion);
      const { volume, T } = solve(plant).unit("R");
      const rated = solve(tank({ volume, near: T }).build());
      expect(rated.unit("R").conversion.oxide.si).toBeCloseTo(conversion, 7);
      expect(solve(tank({ volume }).build()).unit("R").conversion.oxide.si).toBeLessThan(0.1);
    }
  });
});

it("starts a closed loop at a state that its fluid has, wherever its Circulation stands", () => {
  const co2 = helmholtz({ carbonDioxide });
  const units = {
    loop: new Circulation(co2, { flows: { carbonDioxide: q(1, "kg/s") } }),
    T: new Turbine(co2, { P: bar(78), efficiency: 0.9 }),
    cool: new Heater(co2, { T: K(308) }),
    K: new Compressor(co2, { P: bar(250), efficiency: 0.85 }),
    heat: new Heater(co2, { T: K(873) }),
    X: new HeatExchanger(co2, co2, { UA: q(5, "kW/K") }),
  };
  const links = ["T>X.hotIn", "X.hotOut>cool", "cool>K", "K>X.coldIn", "X.coldOut>heat", "heat>T"];
  const duties = links.map((place) => {
    const sheet = sheetOf(
      units,
      links.map((link) => (link === place ? link.replace(">", ">loop loop>") : link)).join(" "),
    );
    return solve(sheet.build()).unit("X").duty.si;
  });
  for (const duty of duties) expect(duty / duties[0]).toBeCloseTo(1, 8);
});

it("never passes round a recycle again for a specification outside it", () => {
  const gas = pengRobinson({ methane });
  const plant = (last) =>
    sheetOf(
      {
        feed: new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: K(300), P: bar(10) }),
        mix: new Mixer(gas, { inlets: 2 }),
        heat: new Heater(gas, { duty: q(1, "kW") }),
        split: new Splitter(gas, { fractions: [0.9, 0.1] }),
        K: new Compressor(gas, { P: last, efficiency: 0.8 }),
      },
      "feed>mix.in0 mix>heat heat>split split.out0>mix.in1 split.out1>K",
      "K",
    );
  const loopIterations = (sheet) => {
    const places = [];
    solve(sheet.build(), { onProgress: ({ at }) => places.push(at) });
    return places.filter((at) => at.startsWith("the loop")).length;
  };
  const alone = loopIterations(plant(bar(30)));
  expect(alone).toBeGreaterThan(0);
  expect(loopIterations(plant(free).specify("K.out", { T: K(450) }))).toBe(alone);
});

it("names specifications that repeat each other", () => {
  const fluid = steam();
  const plant = sheetOf(
    {
      feed: new Feed(fluid, { flows: { water: free }, T: K(300), P: bar(5) }),
      heat: new Heater(fluid, { duty: free }),
      valve: new Valve(fluid, { pressureDrop: bar(0) }),
    },
    "feed>heat heat>valve",
    "valve",
  )
    .specify("heat.out", { T: K(350) })
    .specify("valve.out", { T: K(350) })
    .build();
  expect(() => solve(plant)).toThrow(/at other values too.\nheat.out.T, valve.out.T repeat or contradict each other/);
  plant.specification("valve.out").T.set(K(360));
  expect(() => solve(plant)).toThrow(/cannot be met.*\nheat.out.T, valve.out.T repeat or contradict each other/);
});

it("gives the nearest value that a target reached", () => {
  const gas = pengRobinson({ methane });
  const sheet = (efficiency) =>
    sheetOf(
      {
        feed: new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: K(300), P: bar(10) }),
        K: new Compressor(gas, { P: bar(30), efficiency }),
      },
      "feed>K",
      "K",
    );
  const least = solve(sheet(1).build()).stream("K").T.si;
  const { message, iterations } = workOf(
    sheet(free)
      .specify("K.out", { T: K(340) })
      .build(),
  );
  expect(message).toMatch(/stalls is K.out.T.*\n.*\n.*held at its bound of 1/);
  expect(Number(/no nearer to 340 K than ([\d.]+) K/.exec(message)[1])).toBeCloseTo(least, 0);
  expect(iterations).toBeLessThan(60);
});

it("goes far off design in one solve", () => {
  const given = readCycle("heat-pump-r290");
  const [stepwise, atOnce] = [10, 1].map((steps) => {
    const cycle = new CyclePlant(given, styles.options);
    cycle.rate(solve(cycle.plant));
    const results = Array.from({ length: steps }, (_, k) => {
      cycle.set({ "w1.T": 285.15 + (35 * (k + 1)) / steps, "w3.T": 313.15 + (25 * (k + 1)) / steps });
      return solve(cycle.plant);
    });
    return results.at(-1).unit("cp").power.si;
  });
  expect(atOnce / stepwise).toBeCloseTo(1, 8);
});
