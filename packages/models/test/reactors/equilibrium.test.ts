import { q } from "@nomata/core";
import { EquilibriumReactor, GibbsReactor } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { defineCompound, ideal, nrtl, pengRobinson } from "@nomata/thermo";
import { isobutane, nButane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import cantera from "./cantera.json";
import { expectExactDerivatives, expectNear, fluidOf, isomers, once, R, recycled } from "./rigs.ts";

const gas = fluidOf(ideal, Object.keys(cantera.cases[0].expected.flows));
const adiabatic = { duty: q(0, "W") };

/** ln Q - ln K of a reaction in a stream's vapour, from its flash. */
function affinity(fluid, stream, stoichiometry) {
  const gibbs = fluid.standardGibbs(stream.T);
  const potential = (c) => gibbs[c].get().si / (R * stream.T.si) + Math.log(stream.vapor.fugacities[c].in("bar"));
  return Object.entries(stoichiometry).reduce((total, [c, nu]) => total + nu * potential(c), 0);
}

describe("GibbsReactor", () => {
  it.each(cantera.cases)("matches Cantera on $about", ({ feed, T, P, adiabatic: isAdiabatic, expected }) => {
    const unit = new GibbsReactor(gas, isAdiabatic ? adiabatic : { T: q(T, "K") });
    const out = solve(once(gas, { flows: feed, T, P }, unit)).stream("R.out");
    expectNear(out.T.si, expected.T, 0, 1e-3);
    for (const [c, flow] of Object.entries(expected.flows)) expectNear(out.flows[c].si, flow, 1e-5);
  });

  it("keeps the ratio of traces that an exactly stoichiometric feed leaves", () => {
    const fluid = fluidOf(ideal, ["hydrogen", "oxygen", "water"]);
    const feed = { flows: { hydrogen: 0.6, oxygen: 0.3 }, T: 280, P: 500 };
    const out = solve(once(fluid, feed, new GibbsReactor(fluid, { T: q(280, "K") }))).stream("R.out");
    expect(out.flows.oxygen.si).toBeLessThan(1e-27);
    expectNear(out.flows.hydrogen.si, 2 * out.flows.oxygen.si, 1e-9);
    expectNear(affinity(fluid, out, { water: -2, hydrogen: 2, oxygen: 1 }), 0, 0, 1e-8);
  });

  it("conserves an element that is fed at 1e-30, and leaves an inert alone", () => {
    const feed = { flows: { oxygen: 1, nitrogen: 4, hydrogenSulfide: 1e-30 }, T: 2000, P: 1e5 };
    const { flows } = solve(once(gas, feed, new GibbsReactor(gas, { ...adiabatic, inerts: ["nitrogen"] }))).stream(
      "R.out",
    );
    expectNear(flows.sulfurDioxide.si, 1e-30, 1e-9);
    expectNear(flows.nitrogen.si, 4, 1e-13);
    expect(flows.nitricOxide.si).toBe(0);
  });

  it("reaches equilibrium from any feed", () => {
    const amount = fc.oneof(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: -20, max: 2 }).map((e) => 10 ** e),
    );
    const flows = fc.dictionary(fc.constantFrom(...gas.components), amount, { minKeys: 1, maxKeys: 5 });
    const conditions = { T: fc.integer({ min: 400, max: 3000 }), P: fc.constantFrom(1e2, 1e4, 1e5) };
    const plant = once(gas, { flows: { argon: 1 }, T: 500, P: 1e5 }, new GibbsReactor(gas, { T: q(500, "K") }));
    const property = fc.property(fc.record({ flows, ...conditions }), ({ flows, T, P }) => {
      for (const c of gas.components) plant.unit("feed").flows[c].set(q(flows[c] ?? 0, "mol/s"));
      plant.unit("feed").P.set(q(P, "Pa"));
      plant.unit("R").T.set(q(T, "K"));
      const result = solve(plant);
      expect(result.balances.overall.elements).toBeLessThan(1e-11);
      const shift = { carbonMonoxide: -1, water: -1, carbonDioxide: 1, hydrogen: 1 };
      if (Object.keys(shift).some((c) => result.stream("R.out").flows[c].si === 0)) return;
      expectNear(affinity(gas, result.stream("R.out"), shift), 0, 0, 1e-6);
    });
    fc.assert(property, { numRuns: 60 });
  });

  it("needs a formula and Gibbs energy only of what reacts", () => {
    const critical = { molarMass: q(30, "g/mol"), Tc: q(130, "K"), Pc: q(35, "bar"), omega: 0 };
    const cut = defineCompound({ name: "cut", ...critical, cpIdealGas: { form: 1, coefficients: [30] } });
    const fluid = pengRobinson({ nButane, isobutane, cut });
    expect(() => new GibbsReactor(fluid, adiabatic)).toThrow(/cut has no formula. Give it one, or list it in inerts/);
    const unit = new GibbsReactor(fluid, { ...adiabatic, inerts: ["cut"] });
    const out = solve(once(fluid, { flows: { nButane: 1, cut: 1 }, T: 500, P: 1e5 }, unit)).stream("R.out");
    expectNear(affinity(fluid, out, { nButane: -1, isobutane: 1 }), 0, 0, 1e-8);
  });
});

describe("EquilibriumReactor", () => {
  const fluid = fluidOf(pengRobinson, ["carbonMonoxide", "carbonDioxide", "hydrogen", "water", "methanol", "methane"]);
  const feed = { flows: { carbonMonoxide: 2, carbonDioxide: 1, hydrogen: 8, methane: 1 }, T: 500, P: 8e6 };
  const reactions = [
    { carbonMonoxide: -1, hydrogen: -2, methanol: 1 },
    { carbonDioxide: -1, hydrogen: -1, carbonMonoxide: 1, water: 1 },
    { carbonDioxide: -1, hydrogen: -3, methanol: 1, water: 1 },
  ].map((stoichiometry) => ({ stoichiometry }));

  it.each([{ T: q(540, "K") }, adiabatic, { duty: q(-50, "kW") }])(
    "equates fugacities, in a recycle too (%#)",
    (heat) => {
      const unit = new EquilibriumReactor(fluid, { reactions, ...heat });
      const [alone, looped] = [solve(once(fluid, feed, unit)), solve(recycled(fluid, feed, unit, 0.95))];
      const out = alone.stream("R.out");
      for (const { stoichiometry } of reactions) expectNear(affinity(fluid, out, stoichiometry), 0, 0, 1e-8);
      expectNear(out.flows.methane.si, 1, 1e-12);
      expectNear(looped.stream("S.out0").flows.methanol.si, out.flows.methanol.si, 1e-8);
      const extents = alone.unit("R").extents.map(({ si }) => si);
      for (const [r, wanted] of [out.flows.methanol.si, out.flows.water.si, 0].entries())
        expectNear(extents[r], wanted, 1e-10);
    },
  );

  it.each([1, -1])("takes an equilibrium constant near 1e100 to the power %d", (sign) => {
    const stoichiometry = { methane: -sign, oxygen: -2 * sign, carbonDioxide: sign, water: 2 * sign };
    const unit = new EquilibriumReactor(gas, { reactions: [{ stoichiometry }], T: q(420, "K") });
    const out = solve(once(gas, { flows: { methane: 1, oxygen: 3 }, T: 300, P: 1e5 }, unit)).stream("R.out");
    expect(out.flows.methane.si).toBeLessThan(1e-95);
    expectNear(affinity(gas, out, stoichiometry), 0, 0, 1e-7);
  });

  it.each([{ hydrogen: 0 }, { hydrogen: 1, methane: 1 }])("passes on a feed that cannot react (%#)", (flows) => {
    const result = solve(once(fluid, { ...feed, flows }, new EquilibriumReactor(fluid, { reactions, ...adiabatic })));
    for (const c of fluid.components) expectNear(result.stream("R.out").flows[c].si, flows[c] ?? 0, 1e-12);
  });

  it("has exact derivatives", () => {
    const plant = once(fluid, feed, new EquilibriumReactor(fluid, { reactions, T: q(540, "K") }));
    const { right } = plant.assembly.units[1].model.equations.find(({ name }) => name === "R.water equilibrium");
    expectExactDerivatives(plant, right);
  });

  it("takes a liquid, and an approach to equilibrium", () => {
    const { fluid, stoichiometry } = isomers;
    const options = { reactions: [{ stoichiometry }], phase: "liquid", T: q(300, "K"), approach: q(20, "K") };
    const result = solve(once(fluid, { flows: { A: 1 }, T: 300, P: 2e6 }, new EquilibriumReactor(fluid, options)));
    const { composition, T } = result.stream("R.out");
    expectNear(T.si, 300, 1e-9);
    expectNear(
      affinity(fluid, fluid.flash({ T: q(320, "K"), vaporFraction: 0, composition }), stoichiometry),
      0,
      0,
      1e-8,
    );
  });
});

describe("equilibrium across phases", () => {
  const synthesis = { carbonMonoxide: -1, hydrogen: -2, methanol: 1 };
  const syngas = fluidOf(pengRobinson, ["carbonMonoxide", "hydrogen", "methanol"]);
  const ester = { ethanol: -1, aceticAcid: -1, ethylAcetate: 1, water: 1 };
  const wet = { carbonDioxide: -1, hydrogen: -4, methane: 1, water: 2 };

  it.each([
    ["methanol condenses", syngas, synthesis, { flows: { carbonMonoxide: 1, hydrogen: 3 }, T: 450, P: 1e7 }],
    [
      "an ester boils",
      fluidOf(nrtl, Object.keys(ester)),
      ester,
      { flows: { ethanol: 1, aceticAcid: 1 }, T: 352, P: 1e5 },
    ],
    [
      "water condenses",
      fluidOf(ideal, Object.keys(wet)),
      wet,
      { flows: { carbonDioxide: 1, hydrogen: 3 }, T: 400, P: 3e6 },
    ],
  ])("holds where %s, by T or by duty, with exact derivatives", (_, fluid, stoichiometry, feed) => {
    const plant = once(
      fluid,
      feed,
      new EquilibriumReactor(fluid, { reactions: [{ stoichiometry }], T: q(feed.T, "K") }),
    );
    const result = solve(plant);
    const out = result.stream("R.out");
    expect(out.vaporFraction * (1 - out.vaporFraction)).toBeGreaterThan(0.1);
    expectNear(affinity(fluid, out, stoichiometry), 0, 0, 1e-8);
    const { duty } = result.unit("R");
    const heated = new EquilibriumReactor(fluid, { reactions: [{ stoichiometry }], duty });
    expectNear(solve(once(fluid, feed, heated)).unit("R").T.si, feed.T, 1e-8);
    const { right } = plant.assembly.units[1].model.equations.find(({ name }) => name.endsWith(" equilibrium"));
    expectExactDerivatives(plant, right);
  });

  it.each([
    ["isomers alone", ["nButane", "isobutane"], { nButane: -1, isobutane: 1 }, { nButane: 1 }],
    [
      "isomers with a trace",
      ["nButane", "isobutane", "propane"],
      { nButane: -1, isobutane: 1 },
      { nButane: 1, propane: 1e-9 },
    ],
    ["an olefin and its dimer", ["isobutene", "_1Octene"], { isobutene: -2, _1Octene: 1 }, { isobutene: 1 }],
  ])("holds where a duty partly boils %s, at one temperature", (_, names, stoichiometry, flows) => {
    const fluid = fluidOf(pengRobinson, names);
    const reactor = new EquilibriumReactor(fluid, {
      reactions: [{ stoichiometry }],
      duty: q(5, "kW"),
    });
    const plant = once(fluid, { flows, T: 320, P: 1e6 }, reactor);
    const out = solve(plant).stream("R.out");
    expect(out.vaporFraction * (1 - out.vaporFraction)).toBeGreaterThan(0.1);
    expectNear(affinity(fluid, out, stoichiometry), 0, 0, 1e-8);
    const { right } = plant.assembly.units[1].model.equations.find(({ name }) => name.endsWith(" equilibrium"));
    expectExactDerivatives(plant, right);
  });

  it("finds a liquid unasked, and keeps to a phase that is given, with a warning", () => {
    const feed = { flows: { carbonMonoxide: 1, hydrogen: 2 }, T: 450, P: 1e7 };
    const [free, liquid, vapor] = [{}, { phase: "liquid" }, { phase: "vapor", P: q(30, "bar") }].map((more) =>
      solve(once(syngas, feed, new GibbsReactor(syngas, { T: q(420, "K"), ...more }))),
    );
    expectNear(free.stream("R.out").flows.hydrogen.si, liquid.stream("R.out").flows.hydrogen.si, 1e-8);
    expect(free.warnings).toEqual([]);
    expect(vapor.warnings[0].message).toMatch(/that of a vapor alone/);
  });
});
