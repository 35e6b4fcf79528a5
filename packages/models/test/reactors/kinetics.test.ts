import { q } from "@nomata/core";
import { CSTR, EquilibriumReactor, PFR } from "@nomata/models";
import { solve } from "@nomata/solvers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectExactDerivatives, expectNear, hydrolysis, isomers, law, once, oxidation, R, recycled } from "./rigs.ts";

const { fluid, feed, stoichiometry, c0, options } = isomers;
const reactor = (Kind, rate, more = {}) =>
  new Kind(fluid, { ...options, reactions: [{ stoichiometry, rate }], ...more });
const left = (Kind, rate) => solve(once(fluid, feed, reactor(Kind, rate))).stream("R.out").flows.A.si;

/** The share of A that is left, for an order n and a Damköhler number Da. */
const exact = {
  PFR: (n, Da) => (n === 1 ? Math.exp(-Da) : Math.max(1 + (n - 1) * Da, 0) ** (1 / (1 - n))),
  CSTR(n, Da) {
    let [low, high] = [0, 1];
    for (let k = 0; k < 200; k++) {
      const x = (low + high) / 2;
      if (x + Da * x ** n > 1) high = x;
      else low = x;
    }
    return low;
  },
};

describe.each([
  ["CSTR", CSTR],
  ["PFR", PFR],
])("%s", (name, Kind) => {
  it.each([0, 0.3, 0.5, 1, 1.5, 2])("matches the closed form for order %d, slow or instantaneous", (n) => {
    for (const Da of [1e-6, 0.7, 5, 1e3, 1e12]) {
      // An order under 1 fades out near a mole fraction of 1e-12, which leaves a few times that.
      expectNear(left(Kind, law(Da * c0 ** (1 - n), { A: n })), exact[name](n, Da), 1e-6, 1e-11);
    }
  });

  it("takes orders in partial pressures", () => {
    expectNear(left(Kind, { ...law(2 / (R * 500), { A: 1 }), basis: "partial pressure" }), exact[name](1, 2), 1e-7);
  });

  it.each([1, 1e10])("reverses, with rate constants near %d", (k) => {
    const rate = { ...law(q(3 * k, "1/s"), { A: 1 }), reverse: law(q(k, "1/s"), { B: 1 }) };
    expectNear(left(Kind, rate), 0.25 + 0.75 * exact[name](1, 4 * k), 1e-7);
  });

  it("stops at the chemical equilibrium, from either side", () => {
    const limit = new EquilibriumReactor(fluid, { reactions: [{ stoichiometry }], T: options.T });
    const wanted = solve(once(fluid, feed, limit)).stream("R.out").flows.A.si;
    for (const flows of [feed.flows, { B: 1, N: 1 }]) {
      const unit = reactor(Kind, { ...law(1e9, { A: 1 }), reverse: "equilibrium" });
      expectNear(solve(once(fluid, { ...feed, flows }, unit)).stream("R.out").flows.A.si, wanted, 1e-8);
    }
  });

  it("takes a user's function, with parameters that can be set", () => {
    const rate = ({ concentrations, parameters }) => concentrations.A.si.sqrt().mul(parameters.k);
    const reactions = [{ stoichiometry, rate, parameters: { k: q(Math.sqrt(c0), "mol/(m^3*s)") } }];
    const plant = once(fluid, feed, new Kind(fluid, { ...options, reactions }));
    expectNear(solve(plant).stream("R.out").flows.A.si, exact[name](0.5, 1), 1e-7);
    plant.unit("R").reactions[0].parameters.k.set(q(50 * Math.sqrt(c0), "mol/(m^3*s)"));
    expectNear(solve(plant).stream("R.out").flows.A.si, exact[name](0.5, 50), 1e-7, 1e-11);
  });

  it("is sized, or its k0 found, by a design specification", () => {
    const plant = once(fluid, feed, reactor(Kind, law(q(1, "1/s"), { A: 1 })));
    const { volume, reactions, conversion } = plant.unit("R");
    const Da = name === "PFR" ? Math.log(10) : 9;
    for (const vary of [volume, reactions[0].k0]) {
      const result = solve(plant.adjust({ vary, until: conversion.A, equals: 0.9 }));
      expectNear(result.value(vary).si, Da * vary.get().si, 1e-7);
    }
  });

  it("solves with no flow, a trickle, or no reactant", () => {
    const rate = { ...law(1, { A: 0.5 }, 1e4), reverse: law(1, { B: 1 }) };
    const cooled = { T: undefined, UA: q(10, "W/K"), coolantT: q(450, "K") };
    for (const heat of [{}, cooled, { T: undefined, duty: q(0, "W") }]) {
      for (const flows of [{ A: 0 }, { A: 1e-25 }, { N: 1 }]) {
        const result = solve(once(fluid, { ...feed, flows }, reactor(Kind, rate, heat)));
        expectNear(result.stream("R.out").flow.si, Object.values(flows)[0], 1e-9);
        expect(result.warnings).toEqual([]);
      }
    }
  });

  it.each(["newton", "wegstein", "broyden"])("matches the closed form in a recycle, by %s", (method) => {
    const plant = recycled(fluid, feed, reactor(Kind, law(3, { A: 1 })), 0.9);
    const pass = exact[name](1, 0.3);
    expectNear(solve(plant, { method }).stream("S.out0").flows.A.si, (0.1 * pass) / (1 - 0.9 * pass), 1e-7);
  });

  it("has exact derivatives by its inlet and its parameters", () => {
    const unit = new Kind(oxidation.fluid, { ...oxidation.options(500), pressureDrop: q(1, "bar") });
    const plant = once(oxidation.fluid, oxidation.feed(500), unit);
    expectExactDerivatives(plant, plant.unit("R").T, -1); // the last output is a diagnostic
  });

  it("closes its balances through ignition and runaway, alone or in a recycle", () => {
    const cases = fc.record({ T: fc.integer({ min: 450, max: 700 }), UA: fc.nat(20), share: fc.nat(9) });
    const property = fc.property(cases, ({ T, UA, share }) => {
      const unit = new Kind(oxidation.fluid, { ...oxidation.options(T), UA: q(UA, "kW/K") });
      const { balances } = solve(recycled(oxidation.fluid, oxidation.feed(T), unit, share / 10));
      for (const gap of Object.values(balances.units.R)) expect(gap).toBeLessThan(1e-10);
    });
    fc.assert(property, { numRuns: 6 });
  });

  it("warns when its outlet is not of its phase", () => {
    const unit = new Kind(hydrolysis.fluid, { ...hydrolysis.options, duty: undefined, T: q(420, "K") });
    const { warnings } = solve(once(hydrolysis.fluid, { ...hydrolysis.feed, P: 3e5 }, unit));
    expect(warnings.map(({ message }) => message).join()).toMatch(/at 420 K its outlet is not all liquid/);
  });

  it("names what is wrong with a rate", () => {
    const build = (rate) => () => once(fluid, feed, reactor(Kind, rate));
    expect(build(law(q(1, "1/s"), { A: 2 }))).toThrow(
      /k0 must be m\^3 s\^-1 mol\^-1 for orders that sum to 2, but is freq/,
    );
    expect(build(law(-1, { A: 1 }))).toThrow(/rate.k0 must be at least 0/);
    expect(build(law(1, { Z: 1 }))).toThrow(/orders: Z is not a component/);
    expect(build({ k0: 1 })).toThrow(/rate needs k0, Ea, orders, but was given k0/);
    expect(build({ ...law(1, {}), reverse: true })).toThrow(/reverse must be a power law or "equilibrium"/);
    expect(build(({ T }) => T)).toThrow(/R.reactions.0.rate must be reaction rate, but is temperature/);
    expect(build(() => 3)).toThrow(/must return an expression, not 3/);
    const undefinedRate = ({ T }) => T.si.neg().log().withUnit("mol/(m^3*s)");
    expect(() => solve(build(undefinedRate)())).toThrow(/R could not be solved.*finite/);
  });
});

describe("a CSTR with several steady states", () => {
  const tank = (more) =>
    once(hydrolysis.fluid, hydrolysis.feed, new CSTR(hydrolysis.fluid, { ...hydrolysis.options, ...more }));
  const [cold, middle, hot] = hydrolysis.steadyStates;

  it.each([
    [{}, cold],
    [{ initial: { T: q(380, "K") } }, hot],
    [{ initial: { T: q(380, "K"), composition: { water: 1 } } }, cold],
    [{ near: q(320, "K") }, cold],
    [{ near: q(350, "K") }, middle],
    [{ near: q(500, "K") }, hot],
  ])("gives the one that is chosen (%#)", (more, T) => {
    expectNear(solve(tank(more)).stream("R.out").T.si, T, 0, 1e-4);
  });

  it("gives the same one whatever was solved before", () => {
    const plant = tank({});
    plant.unit("feed").T.set(q(360, "K"));
    expect(solve(plant).unit("R").conversion.ethyleneOxide.si).toBeGreaterThan(0.95);
    plant.unit("feed").T.set(q(300, "K"));
    expectNear(solve(plant).unit("R").T.si, cold, 0, 1e-4);
  });

  it.each([
    [0, 1],
    [1e-9, 0.25],
  ])("lights an autocatalytic reaction only from a seed (%d)", (B, A) => {
    const unit = reactor(CSTR, law(4 / c0, { A: 1, B: 1 }));
    expectNear(solve(once(fluid, { ...feed, flows: { ...feed.flows, B } }, unit)).stream("R.out").flows.A.si, A, 1e-8);
  });
});

describe("a PFR's discretisation", () => {
  // SciPy's LSODA at 1e-11, over the properties of the Python package thermo.
  it.each([
    [490, 0.142951610775, 496.982267768, 497.559732821],
    [505, 0.196700911085, 519.904889795, 524.774341051],
    [520, 0.180752246037, 528.000644436, 962.367969868],
  ])("finds the hot spot with the coolant at %d K", (T, oxide, quarterT, peakT) => {
    const result = solve(once(oxidation.fluid, oxidation.feed(T), new PFR(oxidation.fluid, oxidation.options(T))));
    expectNear(result.stream("R.out").flows.ethyleneOxide.si, oxide, 1e-6);
    expectNear(result.unit("R").profile[5].T.si, quarterT, 1e-6);
    expectNear(result.unit("R").peakT.si, peakT, 1e-6);
  });

  it("keeps its meshes after a small change, but not through a runaway, and gives a fresh plant's answer either way", () => {
    const plantAt = (T) => once(oxidation.fluid, oxidation.feed(505), new PFR(oxidation.fluid, oxidation.options(T)));
    const plant = plantAt(505);
    solve(plant);
    const keepsMeshes = [505.5, 504, 540, 503].map((T) => {
      plant.unit("R").coolantT.set(q(T, "K"));
      let reports = 0;
      const [again, fresh] = [solve(plant, { onProgress: () => reports++ }), solve(plantAt(T))];
      expectNear(again.stream("R.out").flows.ethyleneOxide.si, fresh.stream("R.out").flows.ethyleneOxide.si, 1e-7);
      expectNear(again.unit("R").peakT.si, fresh.unit("R").peakT.si, 1e-7);
      expect(again.unit("R").error.si).toBeLessThanOrEqual(1e-6);
      return reports === 1;
    });
    expect(keepsMeshes.slice(0, 3)).toEqual([true, true, false]);
  });

  it.each([1e-2, 1e-6, 1e-10])("meets a tolerance of %d along the whole profile", (tolerance) => {
    const seeded = { ...feed, flows: { A: 1 - 1e-5, B: 1e-5, N: 1 } };
    const unit = reactor(PFR, law(24 / c0, { A: 1, B: 1 }), { tolerance, points: 5 });
    const { profile, error } = solve(once(fluid, seeded, unit)).unit("R");
    expect(error.si).toBeLessThanOrEqual(tolerance);
    for (const [k, { flows }] of profile.entries()) {
      expectNear(flows.B.si, 1 / (1 + (1e5 - 1) * Math.exp(-6 * k)), tolerance);
    }
  });

  it("follows a falling pressure", () => {
    const unit = reactor(PFR, law(2, { A: 1 }), { pressureDrop: q(0.5, "bar") });
    expectNear(solve(once(fluid, feed, unit)).stream("R.out").flows.A.si, Math.exp(-1.5), 1e-7);
  });
});
