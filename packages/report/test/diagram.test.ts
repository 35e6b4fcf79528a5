import { Flowsheet, q, Unit } from "@nomata/core";
import * as models from "@nomata/models";
import { flowDiagram } from "@nomata/report/diagram";
import { solve } from "@nomata/solvers";
import { expect, it } from "vitest";
import { symbols } from "../src/diagram/symbols/index.ts";
import { assortment, batch, boiler, butaneFeed, compression, controlled, gas, modular, sheet } from "./plants.ts";
import { readDiagram, textsOf } from "./reading.ts";

const { Circulation, Compressor, Feed, Heater, Mixer, PID, Splitter, Valve } = models;
const read = async (...given) => readDiagram(await flowDiagram(...given));
const P = q(5, "bar");
const flows = { methane: q(1, "mol/s") };
const feed = new Feed(gas, { flows, T: q(300, "K"), P });
const [mixer, splitter] = [new Mixer(gas, { inlets: 2 }), new Splitter(gas, { fractions: [0.5, 0.5] })];

it("has a symbol for every unit of the library", () => {
  const kinds = Object.entries(models).filter(([, value]) => value.prototype instanceof Unit && value !== PID);
  expect(Object.keys(symbols).sort()).toEqual(kinds.map(([name]) => name).sort());
});

it("takes vapor from the top of a drum and liquid from its bottom, and labels streams as the table does", async () => {
  const result = solve(compression());
  const { units, pipes, labels } = await read(result, { units: { pressure: "kPa" } });
  const [x, y] = units.D1.at;
  expect([pipes["D1.vapor"][0][0], pipes["D1.liquid"][0][0]]).toEqual([x, x]);
  expect(pipes["D1.vapor"][1][1]).toBeLessThan(y);
  expect(pipes["D1.liquid"][1][1]).toBeGreaterThan(y);
  expect(pipes["K1.out"].at(-1)[0]).toBeLessThan(x);
  expect(labels["feed.out"]).toEqual(["1", "66.9 °C", "200 kPa", "36 kmol/h"]);
  expect(labels["D2.liquid"]).toEqual([`${result.streams.findIndex(({ name }) => name === "D2.liquid") + 1}`]);
  expect((await read(result, { labels: "numbers" })).labels["feed.out"]).toEqual(["1"]);
});

it("takes a drum's vapor up and away with one bend, though a recycle passes over it", async () => {
  const [T, low] = [q(300, "K"), q(2, "bar")];
  const members = {
    feed: new Feed(gas, { flows: { ...flows, nPentane: q(1, "mol/s") }, T, P }),
    ...{ M1: mixer, K1: new Compressor(gas, { P, efficiency: 0.8 }), D1: new models.Flash(gas, { T, P }) },
    ...{ V1: new Valve(gas, { P: low }), D2: new models.Flash(gas, { T, P: low }) },
  };
  const connections = ["feed M1.in0", "M1 K1", "K1 D1", "D1.liquid V1", "V1 D2", "D2.vapor M1.in1"];
  const { pipes } = await read(solve(sheet(members, connections)));
  expect(pipes["D1.vapor"]).toHaveLength(3);
});

it("puts a column's feeds and draws in the order of their trays", async () => {
  const { pipes } = await read(assortment());
  expect(pipes["solvent.out"].at(-1)[1]).toBeLessThan(pipes["L1.out"].at(-1)[1]);
  const heights = ["distillate", "side0", "side1", "bottoms"].map((port) => pipes[`C1.${port}`][0][1]);
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
});

it("runs a recycle from right to left with its compressor, and a closed loop as a ring", async () => {
  const [K1, H1] = [new Compressor(gas, { P, efficiency: 0.8 }), new Heater(gas, { T: q(320, "K") })];
  const { units } = await read(
    sheet({ K1, S1: splitter, H1, M1: mixer, feed }, ["feed M1.in0", "M1 H1", "H1 S1", "S1.out0 K1", "K1 M1.in1"]),
  );
  const across = (...names) => names.map((name) => units[name].at[0]);
  for (const xs of [across("feed", "M1", "H1", "S1"), across("M1", "K1", "S1")])
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  expect(Object.keys(units).filter((name) => units[name].isMirrored)).toEqual(["K1"]);

  const ring = sheet({ loop: new Circulation(gas, { flows }), K1, H1, H2: H1, V1: new Valve(gas, { P }) }, [
    "loop K1",
    "K1 H1",
    "H1 H2",
    "H2 V1",
    "V1 loop",
  ]);
  expect(new Set(Object.values((await read(ring)).units).map(({ at }) => at[1])).size).toBe(2);
});

it("draws a module closed, open, or by itself", async () => {
  const plant = modular();
  const closed = await flowDiagram(plant);
  expect(textsOf(closed)).toEqual(
    expect.arrayContaining(["low", "Compression stage", "condensate", "Membrane", "permeate"]),
  );
  expect(readDiagram(closed).pipes).not.toHaveProperty("low/K.out");
  expect(Object.keys((await read(plant, { modules: "open" })).pipes)).toHaveLength(11);
  const inside = await read(plant, { inside: "high" });
  expect(Object.keys(inside.pipes).sort()).toEqual([
    "high/K.out",
    "high/drum.liquid",
    "high/drum.vapor",
    "low/drum.vapor",
  ]);
  expect(inside.labels["high/K.out"]).toEqual(["6"]);
});

it("draws a user's unit as a library unit that fits it", async () => {
  const plant = modular();
  expect(textsOf(await flowDiagram(plant, { symbols: { Membrane: "ComponentSeparator" } }))).not.toContain("Membrane");
  await expect(flowDiagram(plant, { symbols: { Membrane: "Pump" } })).rejects.toThrow("X1 cannot be drawn as a Pump");
  await expect(flowDiagram(plant, { symbols: { Membrane: "Sieve" } })).rejects.toThrow(
    "symbols.Membrane must be one of Feed,",
  );
  await expect(flowDiagram(plant, { inside: "X1" })).rejects.toThrow("There is no module named X1.");
  await expect(flowDiagram(Flowsheet.steady())).rejects.toThrow("flowDiagram needs a built flowsheet");
});

it("dashes each signal from what is read to what is moved", async () => {
  const svg = await flowDiagram(controlled());
  const { instruments, signals, units, pipes } = readDiagram(svg);
  expect(instruments).toEqual(["PC", "TC", "LC", "FC"]);
  // Ten wires, less the two that tell the drum what its valves draw.
  expect(signals).toHaveLength(8);
  expect(svg.match(/class="signal"[^>]*stroke-dasharray/g)).toHaveLength(8);
  for (const line of signals)
    expect(line.slice(1).every(([x, y], k) => x === line[k][0] || y === line[k][1])).toBe(true);
  for (const [x, y] of [units.PV.at, units.FV.at])
    expect(signals.map((line) => line.at(-1))).toContainEqual([x, y - 24]);
  expect(signals.filter(([[x]]) => x === units.D1.at[0])).toHaveLength(2);
  expect(signals.filter(([[, y]]) => y === pipes["D1.liquid"].at(-1)[1])).toHaveLength(1);

  const plant = compression();
  const tuned = await read(
    plant.adjust({ vary: plant.unit("K1").P, until: plant.stream("D1.liquid").flow, equals: q(1, "mol/s") }),
  );
  expect([tuned.instruments, tuned.signals.length]).toEqual([["ADJ"], 2]);
});

it("reads an exchanger's outlet temperature on that pipe", async () => {
  const plant = boiler();
  const E1 = plant.unit("E1");
  const { signals, pipes } = await read(plant.adjust({ vary: E1.coldOutT, until: E1.hotOutT, equals: q(600, "K") }));
  const [[x, y]] = pipes["E1.hotOut"].slice(-1);
  expect(signals.filter(([start]) => start[1] === y && start[0] < x)).toHaveLength(1);
});

it("draws a batch reactor as a vessel, closed or with feeds", async () => {
  const closed = await read(sheet({ R1: batch() }, [], Flowsheet.dynamic()));
  expect([Object.keys(closed.units), closed.instruments]).toEqual([["R1"], []]);
  const members = { a: butaneFeed(), b: butaneFeed(), R1: batch({ inlets: 2 }) };
  const { pipes } = await read(sheet(members, ["a R1.in0", "b R1.in1"], Flowsheet.dynamic()));
  expect(Math.abs(pipes["a.out"].at(-1)[1] - pipes["b.out"].at(-1)[1])).toBe(9);
});

it("draws a lone feed, a unit that feeds itself, and a plant of nothing but a controller", async () => {
  expect(Object.keys((await read(sheet({ feed }, []))).pipes)).toEqual(["feed.out"]);
  const { pipes } = await read(sheet({ loop: new Circulation(gas, { flows }) }, ["loop loop"]));
  expect(pipes["loop.out"]).toHaveLength(6);
  const C = new PID({ setpoint: 1, gain: 1, action: "direct", min: 0, max: 1 });
  expect((await read(sheet({ C }, [], Flowsheet.dynamic()))).instruments).toEqual(["C"]);
});
