import { Flowsheet, q } from "@nomata/core";
import { BatchReactor } from "@nomata/models";
import { ramp, simulate, step } from "@nomata/solvers";
import { ideal } from "@nomata/thermo";
import { describe, expect, it } from "vitest";
import {
  expectConservation,
  expectCourse,
  expectNear,
  feedOf,
  fluidOf,
  hydrolysis,
  isomers,
  law,
  oxidation,
  R,
  robertson,
  seconds,
} from "./rigs.ts";
import transients from "./transients.json";

const { fluid, stoichiometry, c0 } = isomers;
const alone = (unit) => Flowsheet.dynamic().add("R", unit).build();
const initial = { composition: { A: 0.5, N: 0.5 }, P: q(1, "bar") };
const batch = (rate, more) =>
  new BatchReactor(fluid, {
    phase: "vapor",
    T: q(500, "K"),
    volume: q(1, "m^3"),
    initial,
    reactions: [{ stoichiometry, rate }],
    ...more,
  });

describe("BatchReactor", () => {
  it.each([0, 0.5, 1, 2])("matches the closed form for order %d, past exhaustion", (n) => {
    const run = simulate(alone(batch(law(c0 ** (1 - n), { A: n }))), { until: seconds(5), rtol: 1e-8 });
    for (const t of [0, 0.5, 1.5, 5]) {
      const left = n === 1 ? Math.exp(-t) : Math.max(1 + (n - 1) * t, 0) ** (1 / (1 - n));
      expectNear(run.at(seconds(t)).unit("R").conversion.A.si, 1 - left, 0, 1e-6);
    }
  });

  it("needs the heat of reaction to stay at its T, from the first instant", () => {
    const enthalpy = (c) => fluid.flash({ T: q(500, "K"), P: q(1, "bar"), composition: { [c]: 1 } }).enthalpy.si;
    const run = simulate(alone(batch(law(1, { A: 1 }))), { until: seconds(2) });
    for (const t of [0, 0.3, 2]) {
      expectNear(run.at(seconds(t)).unit("R").duty.si, c0 * Math.exp(-t) * (enthalpy("B") - enthalpy("A")), 1e-4);
    }
  });

  it("solves Robertson's stiff kinetics", () => {
    const options = { phase: "vapor", T: q(500, "K"), P: q(R * 500, "Pa"), initial: { amounts: { A: q(1, "mol") } } };
    const unit = new BatchReactor(robertson.fluid, { ...options, reactions: robertson.reactions });
    const { holdups } = simulate(alone(unit), { until: seconds(40), rtol: 1e-8 }).final.unit("R");
    for (const [c, amount] of Object.entries(robertson.after40s)) expectNear(holdups[c].si, amount, 1e-6);
  });

  const { volume, ...cooled } = { ...oxidation.options(500), UA: q(1, "kW/K") };
  const charge = { composition: { ethylene: 0.03, oxygen: 0.07, nitrogen: 0.9 }, T: q(500, "K") };
  it.each([
    ["rigid", { volume, initial: { ...charge, P: q(10, "bar") } }],
    ["piston", { P: q(10, "bar"), initial: { ...charge, volume } }],
  ])("matches Cantera through a runaway (%s)", (name, options) => {
    const gas = fluidOf(ideal, oxidation.fluid.components);
    const run = simulate(alone(new BatchReactor(gas, { ...cooled, ...options })), { until: seconds(30), rtol: 1e-9 });
    expectCourse(run, transients[name], 1e-5);
  });

  it("conserves a real gas's energy while its T is ramped", () => {
    const options = { phase: "vapor", reactions: cooled.reactions, volume, T: charge.T };
    const plant = alone(
      new BatchReactor(oxidation.fluid, { ...options, initial: { composition: charge.composition, P: q(80, "bar") } }),
    );
    const inputs = [ramp(plant.unit("R").T, { start: seconds(1), end: seconds(20), to: q(300, "K") })];
    const run = simulate(plant, { until: seconds(30), rtol: 1e-8, inputs });
    expectConservation(oxidation.fluid, plant, run, [], [], 1e-6);
  });

  const liquid = { phase: "liquid", P: q(50, "bar"), reactions: hydrolysis.options.reactions };
  it("matches SciPy as a fed batch of liquid, and conserves mass and energy", () => {
    const { fluid } = hydrolysis;
    const water = fluid.molarMass("water").mul(q(50, "kmol"));
    const options = {
      UA: q(2, "kW/K"),
      coolantT: q(360, "K"),
      inlets: 1,
      initial: { amounts: { water }, T: q(360, "K") },
    };
    const plant = Flowsheet.dynamic()
      .add("feed", feedOf(fluid, { flows: { ethyleneOxide: 2 }, T: 300, P: 5e6 }))
      .add("R", new BatchReactor(fluid, { ...liquid, ...options }))
      .connect("feed", "R")
      .build();
    const inputs = [step(plant.unit("feed").flows.ethyleneOxide, { at: seconds(1800), to: q(0, "mol/s") })];
    const run = simulate(plant, { until: seconds(7200), rtol: 1e-9, inputs });
    expectCourse(run, transients.fedBatch, 1e-5);
    expectConservation(fluid, plant, run, ["R.in0"], [], 1e-7);
    const { holdups } = transients.fedBatch[1];
    expectNear(run.at(seconds(1200)).unit("R").conversion.ethyleneOxide.si, holdups.ethyleneGlycol / 2400, 1e-6);
    expect(run.warnings).toEqual([]);
  });

  it("takes a new charge without being built again", () => {
    const plant = alone(batch(law(1, { A: 2 }), { initial: { amounts: { A: q(1, "mol") } } }));
    plant.unit("R").initial.amounts.A.set(q(3, "mol"));
    const { holdups, P } = simulate(plant, { until: seconds(1) }).final.unit("R");
    expectNear(holdups.A.si, 3 / 4, 1e-5);
    expectNear(P.si, 3 * R * 500, 1e-6);
  });

  it("warns when it would boil", () => {
    const initial = { composition: { ethyleneOxide: 0.1, water: 0.9 }, T: q(330, "K"), volume };
    const unit = new BatchReactor(hydrolysis.fluid, { ...liquid, P: q(3, "bar"), duty: q(0, "W"), initial });
    expect(simulate(alone(unit), { until: q(2, "h") }).warnings[0].message).toMatch(/contents are not all liquid/);
  });

  it("names what is wrong with its options, or with its flowsheet", () => {
    const build = (more) => () => batch(law(1, { A: 1 }), more);
    expect(() => Flowsheet.steady().add("R", build()())).toThrow("R only makes sense in time: use Flowsheet.dynamic.");
    expect(build({ phase: "liquid" })).toThrow("A BatchReactor of liquid takes P, not volume");
    expect(build({ T: undefined, duty: q(0, "W") })).toThrow("BatchReactor needs T or initial.T.");
    expect(build({ initial: { ...initial, T: q(1, "K") } })).toThrow("holds its T, so it takes no initial.T.");
    expect(build({ volume: undefined, P: q(1, "bar") })).toThrow("holds its P, so it takes no initial.P.");
    expect(build({ initial: { composition: { A: 1 } } })).toThrow(/exactly 1 of amounts, volume, P/);
    expect(build({ initial: { amounts: { A: q(0, "kg") } } })).toThrow(/amounts are all 0/);
  });
});
