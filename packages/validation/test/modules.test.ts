import { Flowsheet, q, Unit } from "@nomata/core";
import { Compressor, Feed, Flash, Heater, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane, nPentane } from "@nomata/thermo/compounds";
import { expect, test } from "vitest";

const gas = pengRobinson({ methane, nPentane });
const T = q(300, "K");
const feed = new Feed(gas, {
  flow: q(10, "mol/s"),
  composition: { methane: 0.8, nPentane: 0.2 },
  T: q(340, "K"),
  P: q(2, "bar"),
});
const compressor = (bar: number) => new Compressor(gas, { P: q(bar, "bar"), efficiency: 0.8 });
const drum = new Flash(gas, { T, pressureDrop: q(0, "bar") });

const stage = (bar: number) =>
  Flowsheet.steady()
    .add("K", compressor(bar))
    .add("drum", drum)
    .connect("K", "drum")
    .asModule("Stage")
    .inlet("in", "K")
    .outlet("gas", "drum.vapor")
    .outlet("condensate", "drum.liquid")
    .build();

const train = Flowsheet.steady()
  .add("low", stage(6))
  .add("high", stage(18))
  .connect("low.gas", "high")
  .product("low.condensate", "high.condensate")
  .asModule("Train")
  .inlet("in", "low")
  .outlet("out", "high.gas")
  .build();

const nested = () =>
  Flowsheet.steady().add("feed", feed).add("train", train).connect("feed", "train").product("train").build();

test("nested modules give what the same units give side by side", () => {
  const flat = Flowsheet.steady()
    .add("feed", feed)
    .add("K1", compressor(6))
    .add("D1", drum)
    .add("K2", compressor(18))
    .add("D2", drum)
    .connect("feed", "K1")
    .connect("K1", "D1")
    .connect("D1.vapor", "K2")
    .connect("K2", "D2")
    .product("D1.liquid", "D2.liquid", "D2.vapor");
  const [expected, result] = [solve(flat.build()), solve(nested())];
  expect(expected.stream("D2.liquid").flow.si).toBeGreaterThan(0.1);
  for (const name of ["train", "train.out", "train/high.gas", "train/high/drum.vapor"]) {
    expect(result.stream(name).flows).toEqual(expected.stream("D2.vapor").flows);
  }
  expect(result.unit("train").high.K.power).toEqual(expected.unit("K2").power);
  expect(result.unit("train/high/K").power).toEqual(expected.unit("K2").power);
  expect(Object.keys(result.balances.units)).toContain("train/low/drum");
});

test("a module is a unit, whose ports keep what is known of them", () => {
  const unit = stage(6);
  expect(unit).toBeInstanceOf(Unit);
  expect(unit.outlets.map(({ name, phase }) => [name, phase])).toEqual([
    ["gas", "vapor"],
    ["condensate", "liquid"],
  ]);
});

test("a design specification reaches inside a module", () => {
  const plant = nested();
  const vary = plant.unit("train/high/drum").T;
  const result = solve(plant.adjust({ vary, until: plant.stream("train").composition.nPentane, equals: 0.03 }));
  expect(result.stream("train").composition.nPentane).toBeCloseTo(0.03, 9);
  expect(result.unit("train").low.drum.T.si).toBe(300);
});

test("a recycle may cross a module's boundary, and each use has its own values", () => {
  const pass = Flowsheet.steady()
    .add("mix", new Mixer(gas, { inlets: 2 }))
    .add("heat", new Heater(gas, { T: q(400, "K") }))
    .add("split", new Splitter(gas, { fractions: [0.75, 0.25] }))
    .connect("mix", "heat")
    .connect("heat", "split")
    .asModule()
    .inlet("fresh", "mix.in0")
    .inlet("recycle", "mix.in1")
    .outlet("back", "split.out0")
    .outlet("out", "split.out1")
    .build();
  const plant = Flowsheet.steady()
    .add("feed", feed)
    .add("A", pass)
    .add("B", pass)
    .connect("feed", "A.fresh")
    .connect("A.back", "A.recycle")
    .connectAt("A", 1, "B", 0)
    .connect("B.back", "B.recycle")
    .product("B.out")
    .build();
  plant.unit("B").split.fractions[0].set(0.5);
  const result = solve(plant);
  expect(result.stream("A.recycle").flow.si).toBeCloseTo(30, 8);
  expect(result.stream("B.recycle").flow.si).toBeCloseTo(10, 8);
});
