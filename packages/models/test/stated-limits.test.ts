/** Cases that a unit's equations can solve, but that are impossible or outside what it models. */
import { Network, q } from "@nomata/core";
import {
  ConversionReactor,
  Feed,
  Heater,
  Junction,
  OpenTank,
  PackedBed,
  Pipe,
  Pump,
  Reservoir,
  Valve,
  Vessel,
} from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson, steam } from "@nomata/thermo";
import { carbonDioxide, isobutane, methane, nButane, nDecane } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, codesOf, expectNear, feed, K, kW, rig } from "./rig.ts";

const water = steam();
const butanes = pengRobinson({ nButane, isobutane });
const stoichiometry = { nButane: -1, isobutane: 1 };
const m = (length) => q(length, "m");
const messagesOf = (result) => result.warnings.filter(({ at }) => at === "U").map(({ message }) => message);

describe("a link that holds a pressure", () => {
  const lifting = (unit, rise) =>
    Network.steady()
      .node("A", new Reservoir(water, { P: bar(6), T: K(300) }))
      .node("J", new Junction(water, { demand: q(1, "kg/s"), elevation: m(rise) }))
      .link("U", "A", "J", unit)
      .build();

  // 30 m of water at 300 K is 2.93 bar.
  it.each([
    [new Heater(water, { T: K(310), P: bar(8) }), 0, /cannot hold 8 bar, since only 6 bar/],
    [new Heater(water, { T: K(310), P: bar(4) }), 30, /cannot hold 4 bar, since only 3\.0\d* bar/],
    [new Valve(water, { P: bar(4) }), 30, /cannot hold 4 bar, since only 3\.0\d* bar/],
    [new Valve(water, { pressureDrop: bar(1) }), 30, /cannot hold/],
  ])("does not pump, case %#", (unit, rise, message) => {
    expect(() => solve(lifting(unit, rise))).toThrow(message);
  });

  it("may hold more than its first node has, if it leads downhill", () => {
    for (const unit of [new Valve(water, { P: bar(8) }), new Heater(water, { T: K(310), P: bar(8) })])
      expectNear(solve(lifting(unit, -30)).unit("J").P, bar(8), 1e-9);
  });
});

describe("a store in a steady network, whose mass is constant,", () => {
  const flow = q(2, "kg/s");
  const short = (fluid) => new Pipe(fluid, { length: m(1), diameter: m(0.1) });
  const through = (fluid, store, supply) =>
    solve(
      Network.steady()
        .node("in", new Junction(fluid, { supply: { flow, ...supply } }))
        .node("U", store)
        .node("out", new Junction(fluid, { demand: flow }))
        .link("filling", "in", "U.bottom", short(fluid))
        .link("draining", "U.bottom", "out", short(fluid))
        .build(),
    );
  const tank = (more) =>
    new OpenTank(water, { area: q(4, "m^2"), height: m(4), initial: { T: K(300), level: 0.5 }, ...more });

  // 2 kg/s of water that is 20 K warmer bring 167 kW.
  it("warns if it gains or loses heat", () => {
    expect(codesOf(through(water, tank(), { T: K(300) }))).toEqual([]);
    expect(messagesOf(through(water, tank(), { T: K(320) }))).toEqual([expect.stringMatching(/gains 167(\.\d+)? kW/)]);
    expect(codesOf(through(water, tank({ duty: kW(50) }), { T: K(300) }))).toEqual(["accumulation"]);
    expect(codesOf(through(water, tank({ duty: kW(-167.2) }), { T: K(320) }))).toEqual([]);
  });

  it("warns if its composition changes", () => {
    const gas = pengRobinson({ methane, carbonDioxide });
    const initial = { P: bar(10), T: K(300), moleFractions: { methane: 1 } };
    const supply = { T: K(300), moleFractions: { methane: 0.5, carbonDioxide: 0.5 } };
    const result = through(gas, new Vessel(gas, { volume: q(5, "m^3"), initial }), supply);
    expect(messagesOf(result)).toEqual([expect.stringContaining("composition")]);
  });
});

describe("a pipe warns", () => {
  const roughened = (roughness, flow) =>
    solve(rig(new Pipe(water, { length: m(1), diameter: m(0.1), roughness }), feed(water, { water: flow }, 300, 5)));

  it("of a roughness beyond the Moody chart, unless its flow is laminar", () => {
    expect(codesOf(roughened(m(0.045), 500))).toEqual(["correlation-range"]);
    expect([codesOf(roughened(m(0.045), 1)), codesOf(roughened(m(0.005), 500))]).toEqual([[], []]);
  });

  it("where Beggs and Brill's holdup is below zero, as in a slow flow downhill", () => {
    const fluid = pengRobinson({ methane, nDecane });
    const sloping = (elevation) => {
      const pipe = new Pipe(fluid, {
        length: m(100),
        diameter: m(0.2),
        elevation: m(elevation),
        twoPhase: "beggsBrill",
      });
      return solve(rig(pipe, feed(fluid, { methane: 20, nDecane: 10 }, 300, 20)));
    };
    expect(sloping(-50).unit("U").holdup.si).toBeLessThan(1e-9);
    expect([codesOf(sloping(-50)), codesOf(sloping(-2))]).toEqual([["correlation-range"], []]);
  });
});

it("a pump on a curve warns of a fluid that it compresses", () => {
  const fluid = pengRobinson({ carbonDioxide });
  const curve = [0, 20].map((flow) => ({ flow: q(flow, "m^3/h"), head: m(1500 - 10 * flow) }));
  const source = new Feed(fluid, { flows: { carbonDioxide: q(2, "kg/s") }, T: K(295), P: bar(70) });
  expect(codesOf(solve(rig(new Pump(fluid, { curve, efficiency: 0.7 }), source)))).toEqual(["compressibility"]);
});

it("a ConversionReactor warns of a reaction whose phase is absent", () => {
  const converting = (phase) => {
    const reactions = [{ stoichiometry, key: "nButane", conversion: 0.5, phase }];
    return solve(rig(new ConversionReactor(butanes, { reactions, T: K(400) }), feed(butanes, { nButane: 1 }, 400, 2)));
  };
  expect([codesOf(converting("liquid")), codesOf(converting("vapor"))]).toEqual([["absent-phase"], []]);
});

it("a PackedBed refuses particles that do not fit its tubes", () => {
  const bed = new PackedBed(butanes, {
    ...{ phase: "vapor", T: K(400), diameter: m(0.05), length: m(1), particleDiameter: m(5) },
    ...{ bulkDensity: q(1000, "kg/m^3"), voidFraction: 0.4 },
    reactions: [{ stoichiometry, rate: { k0: 1e-6, Ea: q(0, "J/mol"), orders: { nButane: 1 } } }],
  });
  expect(() => solve(rig(bed, feed(butanes, { nButane: 0.1 }, 400, 2)))).toThrow("particleDiameter");
});
