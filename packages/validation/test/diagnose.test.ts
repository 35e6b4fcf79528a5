import { Flowsheet, Model, port, q, StructureError, sum, Unit } from "@nomata/core";
import { equation } from "@nomata/core/formula";
import { Feed, Heater } from "@nomata/models";
import { diagnose, solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

function modelOf(starts, equations, model = Model.steady("m")) {
  for (const [name, value] of Object.entries(starts)) model.algebraic(name, value);
  for (const [name, text] of Object.entries(equations)) equation(model, name, text);
  return model;
}

describe("structure", () => {
  test("an over- and an under-specified part are both named, though the counts agree", () => {
    const model = Model.steady("m");
    model.parameter("k", 2);
    modelOf({ x: 1, y: 1, z: 1, w: 1 }, { a: "x = k", b: "x^2 = 3", c: "y + z = x", d: "w = 4" }, model);
    const diagnosis = diagnose(model);
    expect(diagnosis).toMatchObject({ isWellPosed: false, degreesOfFreedom: 0 });
    expect(diagnosis.message.split("\n")).toEqual([
      "m is not well specified: it has 4 equations for 4 unknowns.",
      "Over-specified: remove 1 of the equations a, b, or free the parameter k.",
      "Under-specified: fix 1 of the variables y, z, or add 1 equation.",
    ]);
    expect(diagnosis.faults).toMatchObject([
      { kind: "over-specified", count: 1, equations: ["a", "b"], variables: ["x"], parameters: ["k"] },
      { kind: "under-specified", count: 1, equations: ["c"], variables: ["y", "z"] },
    ]);
    expect(() => solve(model)).toThrow(diagnosis.message);
  });

  const gas = pengRobinson({ methane });
  const plantWith = (more, flow = 1) => {
    const pipe = new Unit({
      kind: "Pipe",
      inlets: [port("in", gas)],
      outlets: [port("out", gas)],
      equations(model, { in: inlet, out }) {
        model.equation("flow", out.flow, inlet.flow);
        model.equation("energy", out.H, inlet.H);
        more(model, inlet, out);
      },
    });
    return Flowsheet.steady()
      .add("feed", new Feed(gas, { flows: { methane: q(flow, "mol/s") }, T: q(300, "K"), P: q(2, "bar") }))
      .add("pipe", pipe)
      .add("H1", new Heater(gas, { T: q(400, "K") }))
      .connect("feed", "pipe")
      .connect("pipe", "H1")
      .product("H1")
      .build();
  };

  test("the unit that lacks an equation is named, and not those downstream", () => {
    const [fault] = diagnose(plantWith(() => {})).faults;
    expect(fault.message).toBe("Under-specified in pipe: fix the variable pipe.out.P, or add 1 equation.");
    expect(fault.variables).toContain("H1.out.P");
  });

  test("the unit with an extra equation is named, with what could be freed upstream", () => {
    const plant = plantWith((model, inlet, out) => {
      model.equation("no loss", out.P, inlet.P);
      model.equation("delivery", out.P, q(1, "bar"));
    });
    expect(diagnose(plant).faults[0].message).toBe(
      "Over-specified in pipe: remove 1 of the equations pipe.no loss, pipe.delivery, or free the parameter feed.P.",
    );
  });

  test("a unit's dependent equations are named, unless an empty inlet is the only reason", () => {
    const shares = (repeat) => (model, inlet, out) => {
      const [a, b] = [model.algebraic("a", 0.2), model.algebraic("b", 0.2)];
      model.equation("pressure", out.P, inlet.P);
      model.equation("whole", a.add(b), 1);
      model.equation("parts", inlet.flow.mul(a.add(b.mul(repeat ? 1 : 1.5))), inlet.flow);
    };
    expect(diagnose(plantWith(shares(true))).faults).toMatchObject([
      { kind: "dependent", units: ["pipe"], equations: ["pipe.whole", "pipe.parts"] },
    ]);
    expect(solve(plantWith(shares(false), 0)).stream("H1").isEmpty).toBe(true);
  });

  test("a sound plant has no fault, and is left as it was", () => {
    const plant = plantWith((model, inlet, out) => model.equation("pressure", out.P, inlet.P));
    const before = plant.registry.getAllValues();
    expect(diagnose(plant)).toMatchObject({ isWellPosed: true, faults: [] });
    expect(plant.registry.getAllValues()).toEqual(before);
  });
});

describe("dependent equations", () => {
  test.each([
    ["repeated", { a: "x + y = 1", b: "2 x + 2 y = 2" }],
    ["contradictory", { a: "x + y = 1", b: "2 x + 2 y = 3" }],
    ["hidden by rounding", { a: "x / 3 + y / 7 = 1", b: "0.3333333333333 x + 0.1428571428571 y = 0.9999999999998" }],
    ["nonlinear", { a: "x * y = 2", b: "log(x) + log(y) = log(2)" }],
    ["only where they hold", { a: "x^2 + y^2 = 4", b: "(x^2 + y^2 - 4) * (x + 5) = 0" }],
    ["only where they hold, reached in one step", { a: "x + y = 3", b: "(x + y - 3) * exp(x) = 0" }],
    ["holding at the start", { a: "x = 2 y", b: "x^2 = 4 y^2" }],
  ])("%s", (_, equations) => {
    const model = modelOf({ x: 1, y: 0.5, z: 1 }, { ...equations, c: "z^3 = x + 9" });
    expect(diagnose(model).faults).toMatchObject([
      { kind: "dependent", count: 1, equations: ["a", "b"], variables: ["x", "y"] },
    ]);
    expect(() => solve(model)).toThrow(StructureError);
    expect(() => solve(model)).toThrow("The equations a, b depend on each other, so they do not determine x, y");
  });

  test("an identity determines nothing", () => {
    const model = modelOf({ x: 0.7 }, { a: "sin(x)^2 + cos(x)^2 = 1" });
    expect(() => solve(model)).toThrow("The equation a does not determine x");
  });

  test("of many coupled equations in any scales, just those that are dependent are named", () => {
    fc.assert(
      fc.property(fc.integer({ min: 4, max: 30 }), fc.nat(1e6), (n, seed) => {
        const random = (i) => Math.sin(seed + 1.7 * i * i);
        const model = Model.steady("m");
        const sizes = Array.from({ length: n }, (_, j) => 10 ** Math.round(5 * random(j)));
        const x = sizes.map((size, j) => model.algebraic(`x${j}`, size).div(size));
        const rows = x
          .slice(1)
          .map((_, i) => sum(x.map((term, j) => term.mul(random(i * n + j + 40) + (i === j ? n : 0)))).sub(i));
        rows.push(rows[0].mul(0.3).sub(rows[2].mul(1.7)));
        for (const [i, row] of rows.entries()) model.equation(`e${i}`, row.mul(10 ** Math.round(6 * random(i + 9))), 0);
        expect(diagnose(model).faults).toMatchObject([{ count: 1, equations: ["e0", "e2", `e${n - 1}`] }]);
      }),
      { numRuns: 25 },
    );
  });

  test("an ill-conditioned system is solved, not refused", () => {
    const model = Model.steady("Hilbert");
    const x = Array.from({ length: 8 }, (_, j) => model.algebraic(`x${j}`, 2));
    for (const i of x.keys()) model.equation(`e${i}`, sum(x.map((term, j) => term.sub(1).div(i + j + 1))), 0);
    expect(solve(model).value(x[5]).si).toBeCloseTo(1, 4);
  });

  test("in time, dependence is a fault and a high index is not", () => {
    const tanks = (constraint) => {
      const model = Model.dynamic("tanks");
      for (const name of ["u", "v"]) model.differential(name, 1);
      return diagnose(modelOf({ f: 0 }, { a: "der(u) = 1 - f", b: "der(v) = f", c: constraint }, model));
    };
    expect(tanks("u = v").isWellPosed).toBe(true);
    expect(tanks("der(u) + der(v) = 1").faults).toMatchObject([{ kind: "dependent", equations: ["a", "b", "c"] }]);
  });
});
