import { q, Unit } from "@nomata/core";
import { Flash, HeatExchanger, Tank } from "@nomata/models";
import { ramp, simulate, solve, step } from "@nomata/solvers";
import { pengRobinson, steam } from "@nomata/thermo";
import { methane, nHexane, nPentane, propane } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, m3, plantOf, rig, s } from "./rig.ts";

const water = steam();
const gas = pengRobinson({ methane, propane, nHexane });
const oil = pengRobinson({ nPentane, nHexane });
const rich = feed(gas, { methane: 4, propane: 3, nHexane: 3 }, 320, 12);
const volume = m3(0.2);
const volumes = { hotVolume: m3(0.05), coldVolume: m3(0.08) };
const liquids = [feed(water, { water: 100 }, 360, 3), feed(water, { water: 150 }, 290, 3)];

/** Integrates whatever is wired to it. */
const meter = (unit) =>
  new Unit({
    kind: "Meter",
    inlets: [],
    outlets: [],
    dynamics(model) {
      const rate = model.parameter("rate", q(0, unit));
      const total = model.differential("total", q(0, unit).mul(s(1)), { nominal: q(1e3, unit).mul(s(1)) });
      model.equation("sum", total.derivative(), rate);
      return { rate, total };
    },
  });

const cases = {
  "a drum at T and P": [new Flash(gas, { T: K(310), P: bar(10), volume }), rich],
  "a drum with a duty and a drop": [new Flash(gas, { duty: kW(20), pressureDrop: bar(3), volume, level: 0.3 }), rich],
  "a drum at a vapour fraction": [new Flash(gas, { vaporFraction: 0.5, P: bar(10), volume }), rich],
  "a drum at T and a duty": [new Flash(gas, { T: K(315), duty: kW(0), volume }), rich],
  "a dry drum": [new Flash(gas, { T: K(480), P: bar(10), volume }), rich],
  "a drum with no vapour": [
    new Flash(oil, { duty: kW(0), P: bar(5), volume }),
    feed(oil, { nPentane: 5, nHexane: 5 }, 300, 5),
  ],
  "a steam drum": [new Flash(water, { duty: kW(0), P: bar(2), volume }), feed(water, { water: 60 }, 440, 20)],
  "a tank": [new Tank(oil, { volume, height: q(3, "m"), duty: kW(5) }), feed(oil, { nPentane: 5, nHexane: 5 }, 290, 3)],
  "an exchanger": [new HeatExchanger(water, water, { UA: q(9, "kW/K"), ...volumes }), liquids],
  "an exchanger with one holdup": [
    new HeatExchanger(water, water, { coldOutT: K(310), coldVolume: m3(0.05) }),
    liquids,
  ],
  "a condenser": [
    new HeatExchanger(gas, water, { UA: q(2, "kW/K"), zones: 2, ...volumes }),
    [feed(gas, { methane: 4, propane: 3, nHexane: 3 }, 430, 12), liquids[1]],
  ],
};

describe.each(Object.entries(cases))("%s", (_, [unit, sources]) => {
  const feeds = [sources].flat();
  const [component] = unit.inlets[0].fluid.components;
  const outlets = unit.outlets.map(({ name }) => `U.${name}`);
  const expectSame = (state, steady, tolerance) => {
    for (const name of outlets) {
      const [got, wanted] = [state.stream(name), steady.stream(name)];
      expect(Math.abs(got.flow.si - wanted.flow.si)).toBeLessThan(tolerance * steady.stream("feed0").flow.si);
      if (wanted.isEmpty) continue;
      for (const key of ["T", "P", "H"]) expectNear(got[key], wanted[key], tolerance);
    }
  };

  it("goes from one steady answer to another, and conserves what it holds on the way", () => {
    const links = unit.inlets.map(({ name }, i) => `feed${i} U.${name}`);
    const units = { ...Object.fromEntries(feeds.map((source, i) => [`feed${i}`, source])), U: unit };
    let plant = plantOf({ ...units, moles: meter("mol/s"), joules: meter("W") }, links, "dynamic");
    const U = plant.unit("U");
    const net = (of) =>
      [
        ...feeds.map((_, i) => of(plant.stream(`feed${i}`))),
        ...outlets.map((name) => of(plant.stream(name)).neg()),
      ].reduce((a, b) => a.add(b));
    const heat = unit.kind === "HeatExchanger" ? q(0, "W") : U.duty;
    plant = plant.wire(
      net(({ flows, flow }) => flows[component] ?? flow.mul(0)),
      plant.unit("moles").rate,
    );
    plant = plant.wire(net(({ H }) => H).add(heat), plant.unit("joules").rate);

    const steady = rig(unit, feeds);
    const before = solve(steady);
    const { flows, T } = steady.unit("feed0");
    flows[component].set(flows[component].get().mul(1.4));
    T.set(T.get().add(K(3)));
    const inputs = [
      step(plant.unit("feed0").flows[component], { at: s(10), to: flows[component].get() }),
      ramp(plant.unit("feed0").T, { start: s(20), end: s(50), to: T.get() }),
    ];
    const run = simulate(plant, { until: s(6000), inputs, rtol: 1e-7 });
    expectSame(run.at(s(5)), before, 1e-6);
    expectSame(run.final, solve(steady), 1e-5);
    expect(run.warnings).toEqual([]);

    const sumOf = (state, handles) =>
      handles.reduce((total, handle) => total + (handle ? state.value(handle).si : 0), 0);
    const held = {
      moles: [U.holdups, U.hotHoldups, U.coldHoldups].map((holdups) => holdups?.[component]),
      joules: [U.energy, U.hotEnergy, U.coldEnergy],
    };
    for (const [name, handles] of Object.entries(held)) {
      for (const state of [run.at(s(15)), run.at(s(60)), run.final]) {
        expectNear(sumOf(state, handles) - state.unit(name).total.si, sumOf(run.initial, handles), 1e-6);
      }
    }
  });
});

describe("Tank", () => {
  const inflow = feed(water, { water: 100 }, 300, 1);

  it("washes out as one stirred volume does", () => {
    const initial = { composition: { nHexane: 1 }, T: K(290) };
    const plant = rig(
      new Tank(oil, { volume, initial, flow: q(5, "mol/s") }),
      feed(oil, { nPentane: 5 }, 290, 2),
      "dynamic",
    );
    const run = simulate(plant, { until: s(200), rtol: 1e-8 });
    const held = run.initial.unit("U").holdups.nHexane.si;
    expectNear(held, 0.1 / oil.flash({ ...initial, P: bar(2) }).molarVolume.si, 1e-9);
    expectNear(run.final.stream("U").composition.nHexane, Math.exp((-5 * 200) / held), 1e-5);
  });

  it("fills from empty, and says when it overflows", () => {
    const plant = rig(new Tank(water, { volume, level: 0, flow: q(0, "kg/s") }), inflow, "dynamic");
    const fullAfter = 0.2 / solve(rig(new Tank(water, { volume }), inflow)).stream("U").volumeFlow.si;
    expectNear(simulate(plant, { until: s(fullAfter / 2) }).final.unit("U").level, 0.501, 1e-5);
    expect(() => simulate(plant, { until: s(2 * fullAfter) })).toThrow(/U.* overflows/);
  });

  it("runs dry with a warning, and then passes what comes", () => {
    const run = simulate(rig(new Tank(water, { volume, flow: q(20, "m^3/h") }), inflow, "dynamic"), { until: s(100) });
    expectNear(run.final.stream("U").flow, 100, 1e-4);
    expect(run.warnings[0].message).toMatch(/run dry/);
  });

  it("needs something to start with", () => {
    const plant = rig(new Tank(water, { volume }), feed(water, { water: 0 }, 300, 1), "dynamic");
    expect(() => simulate(plant, { until: s(1) })).toThrow(/holds nothing at the start.* initial/);
  });
});

it("warms a closed drum of gas as it is charged, as the first law says", () => {
  const drum = new Flash(gas, { duty: kW(0), P: bar(1), volume, vaporFlow: q(0, "mol/s") });
  const run = simulate(rig(drum, feed(gas, { methane: 0.1 }, 300, 20), "dynamic"), { until: s(100), rtol: 1e-8 });
  const energyAt = ({ T, P }) => {
    const { enthalpy, molarVolume } = gas.flash({ T, P, composition: { methane: 1 } });
    return (enthalpy.si / molarVolume.si - P.si) * 0.2;
  };
  const [first, last] = [run.initial.unit("U"), run.final.unit("U")];
  expectNear(energyAt(last) - energyAt(first), 100 * run.final.stream("feed0").H.si, 1e-6);
  expect(last.T.si).toBeGreaterThan(330);
});

it("lets a drum that was dry collect liquid, and dry out again", () => {
  const plant = rig(new Flash(gas, { T: K(420), P: bar(10), volume }), rich, "dynamic");
  const { T } = plant.unit("U");
  const wet = simulate(plant, { until: s(3000), inputs: [ramp(T, { start: s(0), end: s(100), to: K(330) })] }).final;
  expectNear(
    wet.stream("U.liquid").flow,
    solve(rig(new Flash(gas, { T: K(330), P: bar(10) }), rich)).stream("U.liquid").flow,
    1e-4,
  );
  T.set(K(330));
  const dry = simulate(plant, {
    from: wet,
    until: s(3000),
    inputs: [ramp(T, { start: s(0), end: s(1000), to: K(420) })],
  }).final;
  expect(dry.unit("U").level.si).toBe(0);
});
