import { Flowsheet, q } from "@nomata/core";
import { PFR } from "@nomata/models";
import { simulate, solve, steadyState } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import {
  expectConservation,
  expectNear,
  hydrolysis,
  inTime,
  isomers,
  law,
  once,
  oxidation,
  recycled,
  seconds,
} from "./rigs.ts";

const { fluid, feed, stoichiometry, c0 } = isomers;
const tube = (rate, more) => new PFR(fluid, { ...isomers.options, reactions: [{ stoichiometry, rate }], ...more });
const purged = { initial: { composition: { N: 1 } } };

describe("a PFR in time", () => {
  it("delays a front by its residence time, with the spread of its cells and no overshoot", () => {
    const plant = inTime(fluid, feed, tube(law(0, { A: 1 }), { ...purged, points: 11 }));
    const times = Array.from({ length: 301 }, (_, k) => seconds(k / 100));
    const run = simulate(plant, { until: seconds(3) });
    const lacking = run.series(plant.stream("R.out").flows.A, times).values.map(({ si }) => 1 - si);
    for (const [k, value] of lacking.slice(1).entries()) expect(value).toBeLessThan(lacking[k] + 1e-6);
    const mean = lacking.reduce((a, b) => a + b, -0.5) / 100;
    const variance = lacking.reduce((total, value, k) => total + (2 * k * value) / 1e4, 0) - mean ** 2;
    expectNear(mean, 1, 1e-5);
    expectNear(variance, 0.39 / 10, 0.05);
  });

  it("comes to rest with an error of order 5 in its mesh, which it estimates from above", () => {
    const errors = [6, 11].map((points) => {
      const rest = steadyState(inTime(fluid, feed, tube(law(2, { A: 1 }), { points })));
      const error = Math.abs(rest.stream("R.out").flows.A.si - Math.exp(-2));
      expect(rest.unit("R").error.si).toBeGreaterThan(error);
      return error;
    });
    // Radau IIA errs by z^6 / 7200 in a step of z, to first order. Nine intervals are whole, and the first is 3/4.
    expectNear(errors[1], ((9 + 0.75 ** 6) * Math.exp(-2) * 0.2 ** 6) / 7200, 0.05);
    expectNear(Math.log2(errors[0] / errors[1]), 5, 0.05);
  });

  it("has the steady tube's profile at rest, with a hot spot and a falling pressure", () => {
    const unit = new PFR(oxidation.fluid, { ...oxidation.options(505), pressureDrop: q(1, "bar") });
    const [got, wanted] = [
      steadyState(inTime(oxidation.fluid, oxidation.feed(505), unit)),
      solve(once(oxidation.fluid, oxidation.feed(505), unit)),
    ].map((state) => state.unit("R"));
    for (const [k, { volume, T, P, flows }] of wanted.profile.entries()) {
      for (const [name, value] of Object.entries({ volume, T, P })) expectNear(got.profile[k][name].si, value.si, 1e-6);
      expectNear(got.profile[k].flows.ethyleneOxide.si, flows.ethyleneOxide.si, 1e-4);
    }
    expectNear(got.duty.si, wanted.duty.si, 1e-6);
    expectNear(got.peakT.si, wanted.peakT.si, 0, 0.05);
    expectNear(got.holdups.nitrogen.si, wanted.holdups.nitrogen.si, 1e-3);
  });

  const warm = { ...hydrolysis.feed, T: 325 };
  const solvent = { T: q(330, "K"), composition: { water: 1 } };
  it.each([
    ["an adiabatic liquid", hydrolysis.fluid, warm, { ...hydrolysis.options, initial: solvent }, 6000],
    ["a held liquid", hydrolysis.fluid, warm, { ...hydrolysis.options, duty: undefined, T: q(350, "K") }, 6000],
    ["a cooled gas", oxidation.fluid, oxidation.feed(490), oxidation.options(490), 150],
  ])("conserves mass and energy on the way to its steady answer, for %s", (_, fluid, feed, options, end) => {
    const unit = new PFR(fluid, { ...options, points: 6 });
    const plant = inTime(fluid, feed, unit);
    const run = simulate(plant, { until: seconds(end) });
    expectConservation(fluid, plant, run, ["R.in"], ["R.out"], 1e-5);
    const [got, wanted] = [run.final, solve(once(fluid, feed, unit))].map((state) => state.stream("R.out"));
    for (const c of fluid.components) expectNear(got.flows[c].si, wanted.flows[c].si, 1e-4);
    expectNear(got.T.si, wanted.T.si, 0, 0.01);
  });

  it.each([
    ["instantaneous", law(1e8, { A: 1 }), 0],
    ["at equilibrium", { ...law(3e8, { A: 1 }), reverse: law(1e8, { B: 1 }) }, 0.25],
    ["of order 0", law(5 * c0, { A: 0 }), 0],
  ])("keeps its flows positive for a reaction that is %s, and warns of its mesh", (_, rate, left) => {
    const plant = inTime(fluid, feed, tube(rate, { ...purged, points: 3 }));
    const run = simulate(plant, { until: seconds(10), rtol: 1e-5 });
    expectNear(run.final.stream("R.out").flows.A.si, left, 1e-5, 1e-7);
    for (const { si } of run.series(plant.unit("R").profile[1].flows.A).values) expect(si).toBeGreaterThan(-1e-7);
    expect(run.warnings.map(({ message }) => message).join()).toMatch(/3 points are too few/);
  });

  it("settles in a recycle", () => {
    const plant = recycled(fluid, feed, tube(law(3, { A: 1 }), { points: 4 }), 0.9, Flowsheet.dynamic());
    const pass = Math.exp(-0.3);
    expectNear(
      simulate(plant, { until: seconds(20) }).final.stream("S.out0").flows.A.si,
      (0.1 * pass) / (1 - 0.9 * pass),
      1e-5,
    );
  });
});
