import { Flowsheet, port, q, StructureError, Unit } from "@nomata/core";
import {
  Compressor,
  ConversionReactor,
  Feed,
  Flash,
  HeatExchanger,
  Heater,
  Mixer,
  Splitter,
  Valve,
} from "@nomata/models";
import { ConvergenceError, LimitError, solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { ammonia, argon, ethanol, hydrogen, methane, nitrogen, propane, water } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plantOf } from "../src/flowsheet-case.ts";
import { readReference } from "../src/reference.ts";

const ambient = { T: q(25, "degC"), P: q(1, "atm") };
const wine = pengRobinson({ water, ethanol });
const cavett = readReference("flowsheets/cavett");
const toluene = readReference("flowsheets/toluene-loop");

const heatedLoop = (returned, heater = {}) =>
  Flowsheet.steady()
    .add("feed", new Feed(wine, { flow: q(100, "kg/h"), composition: { water: 0.5, ethanol: 0.5 }, ...ambient }))
    .add("mix", new Mixer(wine, { inlets: 2 }))
    .add("heat", new Heater(wine, { T: q(60, "degC"), ...heater }))
    .add("split", new Splitter(wine, { fractions: [returned, 1 - returned] }))
    .connect("feed", "mix.in0")
    .connect("mix", "heat")
    .connect("heat", "split")
    .connect("split.out0", "mix.in1")
    .product("split.out1")
    .build();

describe.each(["newton", "wegstein", "broyden"])("by %s", (method) => {
  it.each([
    [0, 0],
    [0.5, 100],
    [0.999, 99_900],
  ])("a loop with no pressure rise that returns %f carries %f kg/h", (returned, flow) => {
    const recycle = solve(heatedLoop(returned), { method }).stream("split.out0");
    expect(Math.abs(recycle.massFlow.in("kg/h") - flow)).toBeLessThanOrEqual(1e-8 * flow);
    expect(recycle.P.si).toBe(101325);
  });

  it("that loop follows its feed's pressure up as well as down", () => {
    const plant = heatedLoop(0.5);
    for (const bar of [1, 3, 2]) {
      plant.unit("feed").P.set(q(bar, "bar"));
      expect(solve(plant, { method }).stream("split.out0").P.in("bar")).toBe(bar);
    }
  });

  it("chosen tears give the same answer", () => {
    const flow = (options) => solve(plantOf(cavett), options).stream("F1.vapor").flow.si;
    expect(flow({ method, tears: ["M1.out", "M2.out"] }) / flow()).toBeCloseTo(1, 9);
    expect(flow({ method, tears: ["F2.vapor", "F3.in"] }) / flow()).toBeCloseTo(1, 9);
  });
});

it.each([10, 40])("an absorber built of %i drums takes few passes, and meets Kremser's equation", (stages) => {
  const fluid = pengRobinson({ nitrogen, propane, water });
  const feed = (flows) => new Feed(fluid, { flows, ...ambient });
  const K = { nitrogen: 1e12, propane: 1.1, water: 1e-12 };
  let sheet = Flowsheet.steady()
    .add("solvent", feed({ water: q(1, "mol/s") }))
    .add("gas", feed({ nitrogen: q(1, "mol/s"), propane: q(1e-7, "mol/s") }));
  for (let i = 0; i < stages; i++) {
    sheet = sheet.add(`M${i}`, new Mixer(fluid, { inlets: 2 })).add(`F${i}`, new Flash(fluid, { K, ...ambient }));
  }
  for (let i = 0; i < stages; i++) {
    sheet = sheet
      .connect(i === 0 ? "solvent" : `F${i - 1}.liquid`, `M${i}.in0`)
      .connect(i === stages - 1 ? "gas" : `F${i + 1}.vapor`, `M${i}.in1`)
      .connect(`M${i}`, `F${i}`);
  }
  const result = solve(sheet.product("F0.vapor", `F${stages - 1}.liquid`).build());
  const A = 1 / K.propane;
  expect(result.stream("F0.vapor").flows.propane.si / 1e-7).toBeCloseTo((A - 1) / (A ** (stages + 1) - 1), 6);
  expect(result.statistics.passes).toBeLessThanOrEqual(10);
});

describe("a loop with no steady state", () => {
  it("names the inert that has no way out", () => {
    const gas = pengRobinson({ nitrogen, hydrogen, ammonia, argon });
    const stoichiometry = { nitrogen: -1, hydrogen: -3, ammonia: 2 };
    const flows = { nitrogen: q(1, "mol/s"), hydrogen: q(3, "mol/s"), argon: q(0.02, "mol/s") };
    const plant = Flowsheet.steady()
      .add("feed", new Feed(gas, { flows, T: q(300, "K"), P: q(100, "bar") }))
      .add("mix", new Mixer(gas, { inlets: 2 }))
      .add(
        "reactor",
        new ConversionReactor(gas, {
          reactions: [{ stoichiometry, key: "nitrogen", conversion: 0.3 }],
          T: q(700, "K"),
        }),
      )
      .add("cut", ammoniaTrap(gas))
      .connect("feed", "mix.in0")
      .connect("mix", "reactor")
      .connect("reactor", "cut")
      .connect("cut.rest", "mix.in1")
      .product("cut.ammonia")
      .build();
    expect(() => solve(plant)).toThrow(/loop through mix, reactor, cut.\nargon builds up/);
    plant.unit("feed").flows.argon.set(q(0, "mol/s"));
    expect(solve(plant).stream("cut.ammonia").flow.si).toBeCloseTo(2, 9);
  });

  it("names the pressure that nothing restores", () => {
    expect(() => solve(heatedLoop(0.5, { pressureDrop: q(0.1, "bar") }))).toThrow(
      /pressure of split.out0 falls on every pass/,
    );
  });

  it("names a unit, or one side of one, that leads only into itself", () => {
    const add = (unit) => Flowsheet.steady().add("U", unit);
    const feed = new Feed(wine, { flows: { water: q(1, "mol/s") }, ...ambient });
    const exchanger = add(new HeatExchanger(wine, wine, { UA: q(1, "W/K") })).add("feed", feed);
    for (const sheet of [
      add(new Heater(wine, { T: ambient.T })).connect("U", "U"),
      add(new Flash(wine, ambient)).connect("U.liquid", "U").product("U.vapor"),
      exchanger.connect("feed", "U.coldIn").connect("U.hotOut", "U.hotIn").product("U.coldOut"),
    ]) {
      expect(() => solve(sheet.build())).toThrow("The loop through U is closed");
    }
  });

  it("names a closed loop and its cure", () => {
    const fluid = pengRobinson({ propane });
    const plant = Flowsheet.steady()
      .add("K1", new Compressor(fluid, { P: q(14, "bar"), efficiency: 0.8 }))
      .add("V1", new Valve(fluid, { P: q(2, "bar") }))
      .connect("K1", "V1")
      .connect("V1", "K1")
      .build();
    expect(() => solve(plant)).toThrow(StructureError);
    expect(() => solve(plant)).toThrow(/loop through K1, V1 is closed.*Circulation/);
  });
});

function ammoniaTrap(fluid) {
  return new Unit({
    kind: "Trap",
    inlets: [port("in", fluid)],
    outlets: [port("ammonia", fluid), port("rest", fluid)],
    equations(model, { in: inlet, ammonia, rest }) {
      const duty = model.algebraic("duty", q(0, "W"));
      for (const [name, out] of Object.entries({ ammonia, rest })) {
        for (const c of fluid.components)
          model.equation(
            `${name} ${c}`,
            out.flows[c],
            inlet.flows[c].mul(Number((c === "ammonia") === (out === ammonia))),
          );
        model.equation(`${name} P`, out.P, inlet.P);
        model.equation(
          `${name} H`,
          out.H,
          out.flow.mul(fluid.equilibrium(out.flows, { P: out.P, T: q(300, "K") }).enthalpy),
        );
      }
      model.equation("energy", ammonia.H.add(rest.H), inlet.H.add(duty));
      model.receivesEnergy(duty);
    },
  });
}

describe("solving again", () => {
  it("a mixer's inlet may be emptied and restored", () => {
    const gas = pengRobinson({ methane, propane });
    const plant = Flowsheet.steady()
      .add("a", new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: q(300, "K"), P: q(5, "bar") }))
      .add("b", new Feed(gas, { flows: { propane: q(2, "mol/s") }, T: q(250, "K"), P: q(5, "bar") }))
      .add("mix", new Mixer(gas, { inlets: 2 }))
      .add("drum", new Flash(gas, { duty: q(0, "W"), pressureDrop: q(0, "Pa") }))
      .connect("a", "mix.in0")
      .connect("b", "mix.in1")
      .connect("mix", "drum")
      .product("drum.vapor", "drum.liquid")
      .build();
    const first = solve(plant).stream("mix.out").T.si;
    plant.unit("b").flows.propane.set(q(0, "mol/s"));
    const alone = solve(plant);
    expect(alone.stream("mix.out").T.si).toBeCloseTo(300, 8);
    expect(alone.stream("drum.liquid")).toMatchObject({ isEmpty: true, flow: { si: 0 }, vaporFraction: 0 });
    expect(alone.stream("b.out").T.si).toBe(250);
    plant.unit("b").flows.propane.set(q(2, "mol/s"));
    expect(solve(plant).stream("mix.out").T.si).toBeCloseTo(first, 8);
  });

  it("reading properties first changes nothing, and a result never changes", () => {
    const plant = plantOf(toluene);
    plant.stream("R1.out").T.get();
    const first = solve(plant);
    expect(first.stream("R1.out").T.si).toBeCloseTo(solve(plantOf(toluene)).stream("R1.out").T.si, 8);
    plant.unit("H1").T.set(q(800, "K"));
    solve(plant);
    expect(first.value(plant.stream("H1.out").T).si).toBeCloseTo(870, 8);
    expect(first.unit("H1").T.si).toBe(870);
  });

  it("takes few passes from cold, and fewer after a small change", () => {
    const plant = plantOf(cavett);
    expect(solve(plant).statistics.passes).toBeLessThanOrEqual(7);
    plant.unit("feed").flows.methane.set(q(381, "mol/s"));
    expect(solve(plant).statistics.passes).toBeLessThanOrEqual(4);
  });

  it("a failed solve names the unit, and leaves the plant as it was", () => {
    const plant = plantOf(toluene);
    solve(plant);
    plant.unit("gas").flows.hydrogen.set(q(5, "mol/s"));
    const before = plant.registry.getAllValues();
    expect(() => solve(plant)).toThrow(ConvergenceError);
    expect(() => solve(plant)).toThrow(/R1.hydrogen balance needs R1.out.flows.hydrogen = -/);
    expect(plant.registry.getAllValues()).toEqual(before);
  });
});

it("reordering components, adding one at zero and scaling every flow change nothing", () => {
  const expected = solve(plantOf(toluene)).stream("F2.liquid");
  const components = fc.shuffledSubarray([...toluene.fluids.process.components, "nOctane"], { minLength: 5 });
  fc.assert(
    fc.property(components, fc.integer({ min: -9, max: 6 }), (order, exponent) => {
      const changed = structuredClone(toluene);
      changed.fluids.process.components = order;
      for (const { flows } of Object.values(changed.units)) for (const c in flows) flows[c] *= 10 ** exponent;
      const got = solve(plantOf(changed)).stream("F2.liquid");
      expect(got.T.si).toBeCloseTo(expected.T.si, 7);
      expect(got.flows.benzene.si / 10 ** exponent).toBeCloseTo(expected.flows.benzene.si, 7);
      expect(got.flows.nOctane.si).toBe(0);
    }),
    { numRuns: 25 },
  );
});

it("reports progress, and stops at its limits", () => {
  const reports = [];
  solve(plantOf(cavett), { onProgress: (progress) => reports.push(progress) });
  expect(reports.map(({ iteration }) => iteration)).toEqual(reports.map((_, i) => i + 1));
  expect(reports.at(-1).residual).toBeLessThan(1e-3 * reports[0].residual);
  expect(() => solve(plantOf(cavett), { maxIterations: 2 })).toThrow(/limit of 2 iterations.*loop through M1/);
  expect(() => solve(plantOf(cavett), { timeLimit: q(0, "s") })).toThrow(LimitError);
});
