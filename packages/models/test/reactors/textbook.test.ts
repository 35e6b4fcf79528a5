/** Problems after Fogler's Elements of Chemical Reaction Engineering, each from a cold start. */
import { Flowsheet, q, sum } from "@nomata/core";
import { ComponentSeparator, CSTR, Mixer, PFR } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { customFluid, ideal } from "@nomata/thermo";
import { expect, it } from "vitest";
import { expectNear, feedOf, fluidOf, law, once, R } from "./rigs.ts";

/** Letters with a molar mass, a heat capacity and an enthalpy at 300 K, that stay in one phase. */
function letters(phase, data, molarVolume = 1e-4) {
  const properties =
    (own, latent) =>
    ({ T, x }) => {
      const terms = Object.entries(data).map(([c, { cp, h }]) => T.si.sub(300).mul(cp).add(h).mul(x[c]));
      return {
        enthalpy: sum(terms)
          .add(own === phase ? 0 : latent)
          .withUnit("J/mol"),
      };
    };
  const each = (value) => Object.fromEntries(Object.entries(data).map(([c, given]) => [c, value(given)]));
  return customFluid(
    each(({ M = 50 }) => ({ molarMass: q(M, "g/mol") })),
    {
      name: "constant properties",
      includesFormation: true,
      vapor: properties("vapor", 3e4),
      liquid: (conditions) => ({
        ...properties("liquid", -3e4)(conditions),
        molarVolume: q(molarVolume, "m^3/mol"),
        logFugacityCoefficients: each(() => (phase === "liquid" ? -10 : 10)),
      }),
    },
  );
}

/** A law whose constant is k at T. */
const lawAt = (k, T, orders, Ea) => law(k * Math.exp(Ea / (R * T)), orders, Ea);

it("sizes a tube and a tank for a gas that doubles its moles", () => {
  const fluid = fluidOf(ideal, ["ethane", "ethylene", "hydrogen"]);
  const [k, X, T, P, flow] = [3.07, 0.8, 1100, 6e5, 193];
  const reactions = [{ stoichiometry: { ethane: -1, ethylene: 1, hydrogen: 1 }, rate: law(k, { ethane: 1 }) }];
  for (const [Kind, Da] of [
    [PFR, -2 * Math.log(1 - X) - X],
    [CSTR, (X * (1 + X)) / (1 - X)],
  ]) {
    const unit = new Kind(fluid, { phase: "vapor", T: q(T, "K"), volume: q(1, "L"), reactions });
    const plant = once(fluid, { flows: { ethane: flow }, T, P }, unit);
    const { volume, conversion } = plant.unit("R");
    const sized = solve(plant.adjust({ vary: volume, until: conversion.ethane, equals: X }));
    expectNear(sized.value(volume).si, (Da * flow * R * T) / (P * k), 1e-6);
  }
});

it("follows parallel reactions through the hot spot of a cooled tube", () => {
  const fluid = letters("vapor", { A: { cp: 90, h: 0 }, B: { cp: 90, h: -2e4 }, C: { M: 100, cp: 180, h: -12e4 } });
  const reactions = [
    { stoichiometry: { A: -1, B: 1 }, rate: lawAt(10, 300, { A: 1 }, 4000 * R) },
    { stoichiometry: { A: -1, C: 0.5 }, rate: lawAt(9e-5, 300, { A: 2 }, 9000 * R) },
  ];
  const unit = new PFR(fluid, {
    phase: "vapor",
    volume: q(1, "L"),
    UA: q(4, "kW/K"),
    coolantT: q(373, "K"),
    reactions,
  });
  const result = solve(once(fluid, { flows: { A: 100 }, T: 423, P: 100 * R * 423 }, unit));
  const { flows, T } = result.stream("R.out");
  // SciPy's Radau at 1e-12.
  expectNear(flows.B.si, 55.04326096, 1e-6);
  expectNear(flows.C.si, 22.47836815, 1e-6);
  expectNear(T.si, 722.088155, 1e-6);
  expectNear(result.unit("R").peakT.si, 812.20106, 1e-6);
  expect(result.warnings).toEqual([]);
});

const liquid = letters(
  "liquid",
  { A: { cp: 200, h: 0 }, B: { cp: 200, h: -55e3 }, C: { cp: 200, h: -126.5e3 } },
  1 / 300,
);
const series = (first, second) => [
  { stoichiometry: { A: -1, B: 1 }, rate: first },
  { stoichiometry: { B: -1, C: 1 }, rate: second },
];

it("finds all five steady states of a cooled tank with reactions in series", () => {
  const reactions = series(lawAt(3.3 / 60, 300, { A: 1 }, 9900 * 4.184), lawAt(4.58 / 60, 500, { B: 1 }, 27e3 * 4.184));
  const cooled = { UA: q(40e3 / 60, "W/K"), coolantT: q(330, "K"), near: q(300, "K") };
  const unit = new CSTR(liquid, { phase: "liquid", volume: q(10, "L"), reactions, ...cooled });
  const plant = once(liquid, { flows: { A: 5 }, T: 283, P: 1e5 }, unit);
  // SciPy's brentq.
  for (const T of [311.0868456, 363.0718414, 449.3292364, 559.0044003, 676.3469605]) {
    plant.unit("R").near.set(q(T + 20, "K"));
    expectNear(solve(plant).unit("R").T.si, T, 1e-8);
  }
});

it.each([0.3, 0.99])("recycles all of a reactant to a tank that works at %d of its capacity", (load) => {
  const reactions = series(law(1, { A: 1 }), law(0.25, { B: 1 }));
  const plant = Flowsheet.steady()
    .add("feed", feedOf(liquid, { flows: { A: 300 * load }, T: 300, P: 1e5 }))
    .add("M", new Mixer(liquid, { inlets: 2 }))
    .add("R", new CSTR(liquid, { phase: "liquid", volume: q(1, "m^3"), T: q(350, "K"), reactions }))
    .add("S", new ComponentSeparator(liquid, { recoveries: { A: 1 } }))
    .connect("feed", "M.in0")
    .connect("M", "R")
    .connect("R", "S")
    .connect("S.top", "M.in1")
    .product("S.bottom")
    .build();
  const result = solve(plant);
  // All of the feed must react, so the mole fraction of A in the tank is the load.
  expectNear(result.stream("S.top").flow.si, (300 * load ** 2) / (1 - load), 1e-7);
  expectNear(result.stream("S.bottom").flows.B.si, (300 * load) / (1 + (0.25 * (1 - load)) / load), 1e-7);
});
