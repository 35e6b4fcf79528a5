import { q } from "@nomata/core";
import { EquilibriumReactor } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, nrtl, pengRobinson } from "@nomata/thermo";
import { describe, expect, it } from "vitest";
import { expectExactDerivatives, expectNear, fluidOf, once, R } from "./rigs.ts";

describe("a given equilibrium constant", () => {
  const stoichiometry = { nitrogenTetroxide: -1, nitrogenDioxide: 2 };
  const gas = fluidOf(ideal, Object.keys(stoichiometry));
  const [T, P] = [340, 2e5];
  const dissociating = (K, more = []) =>
    new EquilibriumReactor(gas, { reactions: [{ stoichiometry, K }, ...more], T: q(T, "K") });
  const plantOf = (K) => once(gas, { flows: { nitrogenTetroxide: 1 }, T, P }, dissociating(K));
  const Kp = 100 * R * T;

  it.each([
    { basis: "concentration", value: q(0.1, "mol/L") },
    { basis: "partial pressure", value: q(Kp, "Pa") },
    { basis: "fugacity", value: q(Kp, "Pa") },
    { basis: "mole fraction", value: Kp / P },
    {
      basis: "activity",
      value: (Kp / P) * Math.exp(6e3 * (1 / T - 1 / 300)),
      T: q(300, "K"),
      heatOfReaction: q(6e3 * R, "J/mol"),
    },
  ])("matches the closed form by $basis", (K) => {
    expectNear(solve(plantOf(K)).unit("R").extents[0].si, Math.sqrt(Kp / (Kp + 4 * P)), 1e-10);
  });

  it("is found from a conversion", () => {
    const plant = plantOf({ basis: "partial pressure", value: q(1, "bar") });
    const { reactions, extents } = plant.unit("R");
    const result = solve(plant.adjust({ vary: reactions[0].K.value, until: extents[0], equals: q(0.5, "mol/s") }));
    expectNear(result.value(reactions[0].K.value).si, (4 * P) / 3, 1e-7);
  });

  it("takes the activities of a liquid", () => {
    const stoichiometry = { ethanol: -1, aceticAcid: -1, ethylAcetate: 1, water: 1 };
    const fluid = fluidOf(nrtl, Object.keys(stoichiometry));
    const options = {
      reactions: [{ stoichiometry, K: { basis: "activity", value: 13 } }],
      phase: "liquid",
      T: q(T, "K"),
    };
    const feed = { flows: { ethanol: 1, aceticAcid: 2 }, T, P };
    const { liquid } = solve(once(fluid, feed, new EquilibriumReactor(fluid, options))).stream("R.out");
    const pure = (c) => fluid.flash({ T: q(T, "K"), P: q(P, "Pa"), composition: { [c]: 1 } }).liquid.fugacities[c].si;
    const terms = Object.entries(stoichiometry).map(([c, nu]) => (liquid.fugacities[c].si / pure(c)) ** nu);
    expectNear(
      terms.reduce((a, b) => a * b),
      13,
      1e-8,
    );
  });

  it("leaves another reaction at its own equilibrium, with exact derivatives", () => {
    const shift = { carbonMonoxide: -1, water: -1, carbonDioxide: 1, hydrogen: 1 };
    const fluid = fluidOf(pengRobinson, [...Object.keys(shift), "methanol"]);
    const K = { basis: "fugacity", value: q(1e-3, "bar^-2") };
    const reactions = [
      { stoichiometry: { carbonMonoxide: -1, hydrogen: -2, methanol: 1 }, K },
      { stoichiometry: shift },
    ];
    const feed = { flows: { carbonMonoxide: 2, carbonDioxide: 1, hydrogen: 8 }, T: 540, P: 8e6 };
    const plant = once(fluid, feed, new EquilibriumReactor(fluid, { reactions, T: q(540, "K") }));
    const { fugacities: f } = solve(plant).stream("R.out").vapor;
    const gibbs = fluid.standardGibbs(q(540, "K"));
    const terms = Object.entries(shift).map(([c, nu]) => nu * (gibbs[c].get().si / (R * 540) + Math.log(f[c].si)));
    expectNear(
      terms.reduce((a, b) => a + b),
      0,
      0,
      1e-8,
    );
    expectNear(f.methanol.si / f.carbonMonoxide.si / f.hydrogen.si ** 2, K.value.si, 1e-8);
    const { right } = plant.assembly.units[1].model.equations.find(({ name }) => name === "R.water equilibrium");
    expectExactDerivatives(plant, right);
  });

  it("names what is wrong with it", () => {
    const K = { basis: "mole fraction", value: 1 };
    expect(() => dissociating({ ...K, basis: "partial pressure" })).toThrow(
      /K.value must be pressure for a partial pressure basis/,
    );
    expect(() => dissociating({ ...K, value: 0 })).toThrow(/K.value must be above 0/);
    expect(() => dissociating({ ...K, T: q(T, "K") })).toThrow(/T, heatOfReaction/);
    expect(() => dissociating(K, [{ stoichiometry, K }])).toThrow(/reactions\[1\] is a sum of reactions before it/);
  });
});
