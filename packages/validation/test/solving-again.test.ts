import { external, Flowsheet, free, NomataError, port, q, Unit } from "@nomata/core";
import { Compressor, Feed, Flash, HeatExchanger, Heater, Mixer, Splitter, Valve } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane, nHexane, propane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

const fluid = pengRobinson({ methane, propane, nHexane });

/** Passes its stream on, with a pressure drop that a procedure gives. It counts that procedure's evaluations. */
function counter(counts, name, inspect = () => false) {
  const drop = {
    name: "drop",
    outputs: ["pressure"],
    create: () => ({
      evaluate([flow, scale], outputs) {
        counts[name] = (counts[name] ?? 0) + 1;
        outputs[0] = 10 * flow * scale;
      },
      differentiate(jacobian) {
        jacobian[0] = 10;
      },
    }),
  };
  return new Unit({
    kind: "Counter",
    inlets: [port("in", fluid)],
    outlets: [port("out", fluid)],
    equations(model, { in: inlet, out }) {
      const scale = model.parameter("scale", 1);
      for (const c of fluid.components) model.equation(c, out.flows[c], inlet.flows[c]);
      model.equation("pressure", out.P, inlet.P.sub(external(drop, [inlet.flow, scale])[0]));
      model.equation("enthalpy", out.H, inlet.H);
      model.warn((value) => inspect(value(inlet.T)));
      return { scale };
    },
  });
}

/** A heater, a recycle, a part with a specification, and an exchanger that is rated, one after another. */
function build(counts = {}, inspect = (T) => T.si > 335 && "It is hot.") {
  const flows = { methane: q(3, "mol/s"), propane: q(4, "mol/s"), nHexane: q(3, "mol/s") };
  return Flowsheet.steady()
    .add("feed", new Feed(fluid, { flows, T: q(320, "K"), P: q(20, "bar") }))
    .add("warm", new Heater(fluid, { T: q(330, "K") }))
    .add("before", counter(counts, "before", inspect))
    .add("mix", new Mixer(fluid, { inlets: 2 }))
    .add("inside", counter(counts, "inside"))
    .add("valve", new Valve(fluid, { P: q(5, "bar") }))
    .add("drum", new Flash(fluid, { duty: q(0, "W"), pressureDrop: q(0, "bar") }))
    .add("split", new Splitter(fluid, { fractions: [0.5, 0.5] }))
    .add("K1", new Compressor(fluid, { P: q(25, "bar"), efficiency: 0.8 }))
    .add("cool", new Heater(fluid, { T: q(320, "K") }))
    .add("after", counter(counts, "after"))
    .add("K2", new Compressor(fluid, { P: free, efficiency: 0.75 }))
    .add("X1", new HeatExchanger(fluid, fluid, { UA: q(100, "W/K") }))
    .connect("feed", "warm")
    .connect("warm", "before")
    .connect("before", "mix.in0")
    .connect("mix", "inside")
    .connect("inside", "valve")
    .connect("valve", "drum")
    .connect("drum.vapor", "split")
    .connect("split.out0", "K1")
    .connect("K1", "cool")
    .connect("cool", "mix.in1")
    .connect("split.out1", "after")
    .connect("after", "K2")
    .connect("K2", "X1.hotIn")
    .connect("drum.liquid", "X1.coldIn")
    .product("X1.hotOut", "X1.coldOut")
    .specify("K2.out", { T: q(390, "K") })
    .build();
}

const adjusted = (plant, T = 335) =>
  plant.adjust({ vary: plant.unit("X1").UA, until: plant.stream("X1.hotOut").T, equals: q(T, "K") });

/** The places at which a solve reports an iteration, and the passes that it makes. */
function workOf(plant, options = {}) {
  const places = new Set();
  const { passes } = solve(plant, { ...options, onProgress: ({ at }) => places.add(at) }).statistics;
  return { places: [...places], passes };
}

describe("what lies upstream of a change", () => {
  function solved() {
    const counts = {};
    const plant = build(counts);
    solve(plant);
    for (const name in counts) delete counts[name];
    return { plant, counts };
  }

  it("is not evaluated, and its recycle is not passed round", () => {
    const { plant, counts } = solved();
    plant.unit("X1").UA.set(q(150, "W/K"));
    expect(workOf(plant)).toEqual({ places: ["X1"], passes: 0 });
    plant.specification("K2.out").T.set(q(400, "K"));
    expect(workOf(plant).passes).toBe(0);
    expect(counts).toEqual({});

    plant.unit("cool").T.set(q(325, "K"));
    expect(workOf(plant).passes).toBeGreaterThan(0);
    expect(Object.keys(counts)).toEqual(["inside", "after"]);
  });

  it("is not solved again when the change cannot be met, nor afterwards", () => {
    const { plant, counts } = solved();
    plant.specification("K2.out").T.set(q(200, "K"));
    expect(() => solve(plant)).toThrow(NomataError);
    plant.specification("K2.out").T.set(q(395, "K"));
    expect(workOf(plant).passes).toBe(0);
    expect(counts).toEqual({});
  });

  it("is passed round no more for a specification downstream than without it", () => {
    expect(workOf(adjusted(build())).passes).toBe(workOf(build()).passes);
  });

  it("is kept by a plant that adds a specification downstream, and again by the first", () => {
    const { plant, counts } = solved();
    for (const each of [adjusted(plant), adjusted(plant, 340), plant]) expect(workOf(each).passes).toBe(0);
    expect(counts).toEqual({});
    expect(solve(adjusted(plant, 345)).stream("X1.hotOut").T.si).toBeCloseTo(345, 6);
  });

  it("is solved again by another method", () => {
    expect(workOf(solved().plant, { method: "wegstein" }).passes).toBeGreaterThan(3);
  });

  it("is inspected again, since an inspection may look at more than the solution", () => {
    let isWatching = false;
    const plant = build({}, () => isWatching && "It is watched.");
    const messages = () => solve(plant).warnings.map(({ message }) => message);
    expect(messages()).not.toContain("It is watched.");
    isWatching = true;
    expect(messages()).toContain("It is watched.");
  });
});

const inputs = {
  "feed.flows.propane": [2, 6, "mol/s"],
  "feed.P": [15, 22, "bar"],
  "warm.T": [315, 345, "K"],
  "valve.P": [4, 7, "bar"],
  "K1.efficiency": [0.6, 0.9, "1"],
  "cool.T": [305, 335, "K"],
  "K2.efficiency": [0.6, 0.9, "1"],
  "K2.out.T.target": [380, 410, "K"],
  "X1.UA": [50, 300, "W/K"],
};

const numbersOf = ({ streams }) =>
  streams.flatMap(({ T, P, flow, vaporFraction, density, liquid, vapor }) => [
    ...[T.si, P.si, flow.si, 1 + vaporFraction, density.si],
    ...[liquid, vapor].flatMap((phase) =>
      phase?.share > 1e-6 ? [phase.composition.methane, phase.fugacities.propane.si] : [],
    ),
  ]);

function expectSame(result, fresh) {
  const [numbers, expected] = [result, fresh].map(numbersOf);
  expect(numbers).toHaveLength(expected.length);
  expect(Math.max(...numbers.map((value, k) => Math.abs(value / expected[k] - 1)))).toBeLessThan(1e-7);
  expect(result.warnings).toEqual(fresh.warnings);
  expect(Object.keys(result.balances.units)).toEqual(Object.keys(fresh.balances.units));
  for (const closure of [result.balances.overall, ...Object.values(result.balances.units)])
    expect(Math.max(...Object.values(closure))).toBeLessThan(1e-8);
}

const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
const step = fc.record({
  input: fc.constantFrom(...Object.keys(inputs)),
  share,
  before: fc.constantFrom("nothing", "refusal", "abort", "unknown", "sibling", "undone"),
  how: fc.constantFrom("plainly", "plainly", "adjusted", "broyden", "torn", "from the first"),
});

it("any sequence of changes gives the results of fresh plants, and leaves earlier results as they were", () => {
  fc.assert(
    fc.property(fc.array(step, { minLength: 5, maxLength: 5 }), (steps) => {
      const plant = build();
      const sibling = adjusted(plant);
      const given = new Map();
      const set = (on, name, value) =>
        on.registry.find(name).set(inputs[name][2] === "1" ? value : q(value, inputs[name][2]));
      const first = solve(plant);
      const pairs = [[first, solve(build())]];
      const failing = (work) => {
        try {
          work();
        } catch (error) {
          if (!(error instanceof NomataError)) throw error;
        }
      };
      for (const { input, share, before, how } of steps) {
        const [low, high] = inputs[input];
        given.set(input, low + share * (high - low));
        set(plant, input, before === "undone" ? high : given.get(input));
        if (before === "undone") solve(plant);
        if (before === "sibling") solve(sibling);
        if (before === "abort") failing(() => solve(plant, { maxIterations: 1 }));
        if (before === "unknown") {
          const values = plant.registry.getAllValues();
          for (const name of ["warm.out.P", "cool.out.flows.methane"]) values[plant.registry.find(name).index] *= 1.1;
          plant.registry.setAllValues(values);
        }
        if (before === "refusal") {
          plant.unit("after").scale.set(1e6);
          expect(() => solve(plant)).toThrow(NomataError);
          plant.unit("after").scale.set(1);
        }
        set(plant, input, given.get(input));

        const fresh = build();
        for (const [name, value] of given) set(fresh, name, value);
        const options = {
          broyden: { method: "broyden" },
          torn: { tears: ["mix"] },
          "from the first": { start: first },
        };
        pairs.push(
          how === "adjusted" ? [solve(sibling), solve(adjusted(fresh))] : [solve(plant, options[how]), solve(fresh)],
        );
      }
      // No result is read until all have been made, so one that is made on demand must not see a later solve.
      for (const [result, fresh] of pairs) expectSame(result, fresh);
    }),
    { numRuns: 12 },
  );
});
