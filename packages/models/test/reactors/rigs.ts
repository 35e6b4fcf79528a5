import { Flowsheet, q, sum } from "@nomata/core";
import { Feed, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, pengRobinson } from "@nomata/thermo";
import * as compounds from "@nomata/thermo/compounds";
import { expect } from "vitest";

export const R = 8.31446261815324;

const databank = { ...compounds };
export const fluidOf = (method, names) => method(Object.fromEntries(names.map((name) => [name, databank[name]])));

export function feedOf(fluid, { flows, T, P }) {
  const quantities = Object.fromEntries(Object.entries(flows).map(([c, flow]) => [c, q(flow, "mol/s")]));
  return new Feed(fluid, { flows: quantities, T: q(T, "K"), P: q(P, "Pa") });
}

/** A feed into a reactor named R. */
export function once(fluid, feed, reactor, flowsheet = Flowsheet.steady()) {
  return flowsheet.add("feed", feedOf(fluid, feed)).add("R", reactor).connect("feed", "R").product("R").build();
}

export const inTime = (fluid, feed, reactor) => once(fluid, feed, reactor, Flowsheet.dynamic());

/** The same, with a share of the outlet returned to the inlet. The product is S.out0. */
export function recycled(fluid, feed, reactor, share, flowsheet = Flowsheet.steady()) {
  return flowsheet
    .add("feed", feedOf(fluid, feed))
    .add("M", new Mixer(fluid, { inlets: 2 }))
    .add("R", reactor)
    .add("S", new Splitter(fluid, { fractions: [1 - share, share] }))
    .connect("feed", "M.in0")
    .connect("M", "R")
    .connect("R", "S")
    .connect("S.out1", "M.in1")
    .product("S.out0")
    .build();
}

export function expectNear(got, wanted, relative, absolute = 0) {
  expect(Math.abs(got - wanted), `${got}, not ${wanted}`).toBeLessThanOrEqual(relative * Math.abs(wanted) + absolute);
}

/** Checks every derivative of the procedure behind `output` against differences, at the plant's solution. */
export function expectExactDerivatives(plant, output, end?) {
  solve(plant);
  const pending = [output.node];
  while (pending[0].kind !== "output") pending.push(...[pending[0].a, pending.shift().b].filter(Boolean));
  const call = pending[0].source;
  const point = call.inputs.map((node) => new output.constructor(node, "dimensionless").get().si);
  const values = call.evaluate(point).slice(0, end);
  const jacobian = call.differentiate().slice();
  for (const [j, x] of point.entries()) {
    if (x === 0) continue;
    const [up, down] = [1, -1].map((sign) => call.evaluate(point.with(j, x * (1 + sign * 1e-6))).slice());
    for (const [i, value] of values.entries()) {
      expectNear(jacobian[i * point.length + j] * x, (up[i] - down[i]) / 2e-6, 1e-5, 1e-6 * Math.abs(value) + 1e-6);
    }
  }
}

/** An ideal gas in which A turns into B with no change of volume, so that rates have closed integrals. */
export const isomers = {
  fluid: ideal({ A: compounds.nButane, B: compounds.isobutane, N: compounds.nitrogen }),
  feed: { flows: { A: 1, N: 1 }, T: 500, P: 1e5 },
  stoichiometry: { A: -1, B: 1 },
  /** The concentration of A in the feed, and the volume that holds the feed for 1 s. */
  c0: 0.5e5 / (R * 500),
  options: { phase: "vapor", T: q(500, "K"), volume: q((2 * R * 500) / 1e5, "m^3") },
};

export const law = (k0, orders, Ea = 0) => ({ k0, Ea: q(Ea, "J/mol"), orders });

/** Ethylene to its oxide in a cooled tube. The side reaction burns it, and runs away above 510 K or so. */
export const oxidation = {
  fluid: fluidOf(pengRobinson, ["ethylene", "oxygen", "ethyleneOxide", "carbonDioxide", "water", "nitrogen"]),
  feed: (T) => ({ flows: { ethylene: 0.3, oxygen: 0.7, nitrogen: 9 }, T, P: 1e6 }),
  options: (T) => ({
    ...{ phase: "vapor", volume: q(1, "m^3"), UA: q(8, "kW/K"), coolantT: q(T, "K") },
    reactions: [
      {
        stoichiometry: { ethylene: -1, oxygen: -0.5, ethyleneOxide: 1 },
        rate: law(2e6, { ethylene: 1, oxygen: 0.5 }, 8e4),
      },
      {
        stoichiometry: { ethylene: -1, oxygen: -3, carbonDioxide: 2, water: 2 },
        rate: law(1e8, { ethylene: 1, oxygen: 1 }, 1.1e5),
      },
    ],
  }),
};

/** An adiabatic tank with three steady states. */
export const hydrolysis = {
  fluid: fluidOf(ideal, ["ethyleneOxide", "water", "ethyleneGlycol"]),
  feed: { flows: { ethyleneOxide: 10, water: 90 }, T: 300, P: 5e6 },
  options: {
    ...{ phase: "liquid", volume: q(2, "m^3"), duty: q(0, "W") },
    reactions: [
      {
        stoichiometry: { ethyleneOxide: -1, water: -1, ethyleneGlycol: 1 },
        rate: law(6e7, { ethyleneOxide: 1 }, 75e3),
      },
    ],
  },
  /** From SciPy's brentq, over the properties of the Python package thermo. */
  steadyStates: [300.635515, 368.336371, 413.910316],
};

export const seconds = (t) => q(t, "s");

/** Compares a run's reactor R with rows of transients.json. */
export function expectCourse(run, rows, relative) {
  for (const { t, holdups, ...conditions } of rows) {
    const got = run.at(seconds(t)).unit("R");
    for (const [name, value] of Object.entries(conditions)) expectNear(got[name].si, value, relative);
    for (const [c, amount] of Object.entries(holdups)) expectNear(got.holdups[c].si, amount, relative, 1e-8);
  }
}

/** Checks that what R holds of each element, and of energy, has changed by the integral of what came and went. */
export function expectConservation(fluid, plant, run, inlets, outlets, tolerance) {
  const { times } = run.series(plant.unit("R").T);
  const ends = times.map(({ si }) => si);
  // Gauss's two-point rule, in each step.
  const points = ends.slice(1).flatMap((end, k) =>
    [-1, 1].map((side) => ({
      t: (ends[k] + end) / 2 + (side * (end - ends[k])) / Math.sqrt(12),
      weight: (end - ends[k]) / 2,
    })),
  );
  const at = points.map(({ t }) => seconds(t));
  const integral = (rate) => run.series(rate, at).values.reduce((total, { si }, k) => total + si * points[k].weight, 0);
  const check = (held, carried, ...sources) => {
    const terms = [
      ...[run.initial.value(held).si, -run.final.value(held).si, ...sources.map(integral)],
      ...inlets.map((name) => integral(carried(plant.stream(name)))),
      ...outlets.map((name) => -integral(carried(plant.stream(name)))),
    ];
    expectNear(
      terms.reduce((a, b) => a + b),
      0,
      0,
      tolerance * Math.max(...terms.map(Math.abs)),
    );
  };
  const { holdups, energy, duty } = plant.unit("R");
  for (const element of new Set(fluid.components.flatMap((c) => Object.keys(fluid.elements(c))))) {
    const atoms = (amounts) => sum(fluid.components.map((c) => amounts[c].mul(fluid.elements(c)[element] ?? 0)));
    check(atoms(holdups), ({ flows }) => atoms(flows));
  }
  check(energy, ({ H }) => H, duty);
}

/** Robertson's kinetics among three isomers, from 1 mol/m^3 of A. The values are from SciPy's Radau at 1e-12. */
export const robertson = {
  fluid: ideal({ A: compounds.nButane, B: compounds.isobutane, C: compounds.nButane }),
  reactions: [
    { stoichiometry: { A: -1, B: 1 }, rate: law(0.04, { A: 1 }) },
    { stoichiometry: { B: -1, C: 1 }, rate: law(3e7, { B: 2 }) },
    { stoichiometry: { B: -1, A: 1 }, rate: law(1e4, { B: 1, C: 1 }) },
  ],
  after40s: { A: 0.7158270687, B: 9.185534765e-6, C: 0.2841637457 },
};
