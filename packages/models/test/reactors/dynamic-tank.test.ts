import { Flowsheet, q } from "@nomata/core";
import { CSTR, Heater } from "@nomata/models";
import { ramp, simulate, solve, steadyState, step } from "@nomata/solvers";
import { ideal } from "@nomata/thermo";
import { describe, expect, it } from "vitest";
import {
  expectConservation,
  expectCourse,
  expectNear,
  feedOf,
  fluidOf,
  hydrolysis,
  inTime,
  isomers,
  law,
  once,
  oxidation,
  recycled,
  seconds,
} from "./rigs.ts";
import transients from "./transients.json";

const isomerizing = (rate, more) =>
  new CSTR(isomers.fluid, { ...isomers.options, reactions: [{ stoichiometry: isomers.stoichiometry, rate }], ...more });
const hydrolyzing = (more) => new CSTR(hydrolysis.fluid, { ...hydrolysis.options, ...more });

describe("a CSTR in time", () => {
  it("follows the closed form from a start full of inert", () => {
    const plant = inTime(
      isomers.fluid,
      isomers.feed,
      isomerizing(law(2, { A: 1 }), { initial: { composition: { N: 1 } } }),
    );
    const run = simulate(plant, { until: seconds(3), rtol: 1e-8 });
    for (const t of [0, 0.1, 1, 3]) {
      const { flows, flow } = run.at(seconds(t)).stream("R.out");
      expectNear(flows.A.si, (1 - Math.exp(-3 * t)) / 3, 1e-6);
      expectNear(flow.si, 2, 1e-6);
    }
  });

  it("matches Cantera through the ignition of a gas", () => {
    const fluid = fluidOf(ideal, oxidation.fluid.components);
    const initial = { T: q(450, "K"), composition: { nitrogen: 1 } };
    const unit = new CSTR(fluid, { ...oxidation.options(520), UA: q(100, "W/K"), initial });
    expectCourse(
      simulate(inTime(fluid, oxidation.feed(520), unit), { until: seconds(200), rtol: 1e-9 }),
      transients.tank,
      1e-5,
    );
  });

  const heats = {
    held: { T: q(1, "K") },
    adiabatic: { duty: q(0, "W") },
    cooled: { UA: q(3, "kW/K"), coolantT: q(1, "K") },
  };
  const cases = [
    ["liquid", hydrolysis.fluid, { ...hydrolysis.feed, T: 345 }, hydrolysis.options, 3e4],
    ["real gas", oxidation.fluid, oxidation.feed(490), { ...oxidation.options(490), pressureDrop: q(1, "bar") }, 1e3],
  ].flatMap((each) => Object.keys(heats).map((heat) => [heat, ...each]));

  it.each(cases)(
    "%s, full of %s, conserves mass and energy on the way to its steady answer",
    (heat, _, fluid, feed, options, end) => {
      const { duty, UA, coolantT, ...rest } = options;
      const given = Object.entries(heats[heat]).map(([name, value]) => [
        name,
        name.endsWith("T") ? q(feed.T, "K") : value,
      ]);
      const unit = new CSTR(fluid, { ...rest, ...Object.fromEntries(given) });
      const plant = inTime(fluid, feed, unit);
      const inputs = [
        ramp(plant.unit("feed").P, { start: seconds(end / 100), end: seconds(end / 20), to: q(1.1 * feed.P, "Pa") }),
        step(plant.unit("feed").P, { at: seconds(end / 10), to: q(feed.P, "Pa") }),
      ];
      const run = simulate(plant, { until: seconds(end), rtol: 1e-8, inputs });
      expectConservation(fluid, plant, run, ["R.in"], ["R.out"], 1e-6);

      const steady = solve(once(fluid, feed, unit));
      for (const state of [run.final, steadyState(plant, { from: run.final })]) {
        const [got, wanted] = [state.unit("R"), steady.unit("R")];
        for (const name of ["T", "P", "duty", "energy"]) expectNear(got[name].si, wanted[name].si, 1e-6);
        for (const c of fluid.components) {
          expectNear(got.holdups[c].si, wanted.holdups[c].si, 1e-5, 1e-7);
          expectNear(state.stream("R.out").flows[c].si, steady.stream("R.out").flows[c].si, 1e-5, 1e-7);
        }
      }
    },
  );

  it.each([0, 0.5])("runs out of a reactant of order %d, and takes it up again", (n) => {
    const plant = inTime(isomers.fluid, isomers.feed, isomerizing(law(5 * isomers.c0 ** (1 - n), { A: n })));
    const { A } = plant.unit("feed").flows;
    const inputs = [step(A, { at: seconds(1), to: q(0, "mol/s") }), step(A, { at: seconds(5), to: q(9, "mol/s") })];
    const run = simulate(plant, { until: seconds(15), inputs });
    expectNear(run.at(seconds(4)).unit("R").holdups.A.si, 0, 0, 1e-9);
    // 9 - out = 5 (out / 5)^n
    expectNear(run.final.stream("R.out").flows.A.si, n ? 11.5 - Math.sqrt(51.25) : 4, 1e-5);
  });

  it.each([0, 1, 2])("starts at the steady state that `near` chooses (%d)", (k) => {
    const T = hydrolysis.steadyStates[k];
    const plant = inTime(hydrolysis.fluid, hydrolysis.feed, hydrolyzing({ near: q(T + 5, "K") }));
    expectNear(steadyState(plant).unit("R").T.si, T, 0, 1e-4);
    expectNear(simulate(plant, { until: seconds(500) }).final.unit("R").T.si, T, 0, 1e-3);
  });

  it("takes the heat of a step in its held T", () => {
    const plant = inTime(hydrolysis.fluid, hydrolysis.feed, hydrolyzing({ duty: undefined, T: q(300, "K") }));
    const inputs = [step(plant.unit("R").T, { at: seconds(1), to: q(320, "K") })];
    const run = simulate(plant, { until: seconds(10), rtol: 1e-8, inputs });
    expectNear(run.final.stream("R.out").T.si, 320, 1e-6);
    expectConservation(hydrolysis.fluid, plant, run, ["R.in"], ["R.out"], 1e-6);
  });

  it("lets nothing flow back while it is cooled with no feed, and overflows once it is full again", () => {
    const { fluid } = hydrolysis;
    const initial = { T: q(400, "K"), composition: { water: 1 } };
    const plant = Flowsheet.dynamic()
      .add("feed", feedOf(fluid, { ...hydrolysis.feed, flows: { water: 0 } }))
      .add("R", hydrolyzing({ duty: undefined, UA: q(50, "kW/K"), coolantT: q(300, "K"), initial }))
      .add("H", new Heater(fluid, { T: q(310, "K") }))
      .connect("feed", "R")
      .connect("R", "H")
      .product("H")
      .build();
    const inputs = [step(plant.unit("feed").flows.water, { at: seconds(3000), to: q(90, "mol/s") })];
    const run = simulate(plant, { until: seconds(4000), inputs });
    for (const t of [100, 3010]) expectNear(run.at(seconds(t)).stream("R.out").flow.si, 0, 0, 1e-7);
    expectNear(run.final.stream("H.out").flow.si, 90, 1e-5);
    expect(run.warnings.map(({ message }) => message).join()).toMatch(/does not keep it full.*of their volume/);
  });

  it("settles in a recycle", () => {
    const plant = recycled(isomers.fluid, isomers.feed, isomerizing(law(3, { A: 1 })), 0.9, Flowsheet.dynamic());
    expectNear(simulate(plant, { until: seconds(20) }).final.stream("S.out0").flows.A.si, 0.25, 1e-5);
  });

  it("says so if it has nothing to start with", () => {
    const plant = inTime(hydrolysis.fluid, { ...hydrolysis.feed, flows: { water: 0 } }, hydrolyzing({}));
    expect(() => simulate(plant, { until: seconds(1) })).toThrow(/R.*inlet is empty.*initial/s);
  });
});
