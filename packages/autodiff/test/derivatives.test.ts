import { external, Model, sum } from "@nomata/core";
import fc from "fast-check";
import { derivative } from "mathjs";
import { describe, expect, it, vi } from "vitest";
import { compile as compileModel, Dual } from "../src/index.ts";
import { CompiledSystem } from "../src/kernels/compiled-system.ts";
import { Interpreter } from "../src/kernels/interpreter.ts";
import { generate, Kernels } from "../src/kernels/kernel.ts";
import { ShapeFinder } from "../src/kernels/shape-finder.ts";

const count = 3;

/** Each operation, kept inside its domain and away from overflow whatever its operands. */
const positive = (a) => a.tanh().add(1.5);
const unary = [
  ...["neg", "abs", "sin", "cos", "atan", "tanh"].map((name) => (a) => a[name]()),
  ...["sqrt", "log", "exp", "sinh", "cosh"].map((name) => (a) => positive(a)[name]()),
  ...["asin", "acos", "tan"].map((name) => (a) => a.tanh().mul(0.9)[name]()),
  ...[2, 3, 4, -1, 0.5, 1.7, 0].map((exponent) => (a) => positive(a).pow(exponent)),
  (a) => a.mul(a),
  (a) => a.mul(-2.5).add(1),
];
const binary = [
  ...["add", "sub", "mul"].map((name) => (a, b) => a[name](b)),
  ...["min", "max"].map((name) => (a, b) => a[name](b.add(0.123))),
  (a, b) => a.div(positive(b)),
  (a, b) => positive(a).pow(b.tanh()),
];

/** A random function of a list of scalars. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.nat(count - 1).map((i) => (x) => x[i]),
    fc.tuple(fc.constantFrom(...unary), tie("formula")).map(
      ([f, a]) =>
        (x) =>
          f(a(x)),
    ),
    fc.tuple(fc.constantFrom(...binary), tie("formula"), tie("formula")).map(
      ([f, a, b]) =>
        (x) =>
          f(a(x), b(x)),
    ),
  ),
}));
const points = fc.array(
  fc.integer({ min: -200, max: 200 }).map((n) => n / 97 + 0.0017),
  { minLength: count, maxLength: count },
);

function compile(point, write) {
  const model = Model.steady("random");
  const x = point.map((value, i) => model.algebraic(`x${i}`, value));
  const roots = write(x).map(({ node }) => node);
  const system = new CompiledSystem(
    x.length,
    roots,
    x.map(({ node }) => node),
  );
  system.values.set(point);
  system.all.linearize();
  const { rowStarts, columns } = system.pattern;
  const dense = roots.map(() => point.map(() => 0));
  for (const [i, row] of dense.entries())
    for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) row[columns[p]] = system.jacobian[p];
  return { system, dense };
}

const roles = { varies: (leaf) => leaf.kind === "variable", isShared: () => false };
const duals = (point, j) => point.map((value, i) => (i === j ? Dual.variable(value) : Dual.constant(value)));
const expectNear = (got, wanted, tolerance) =>
  expect(Math.abs(got - wanted)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(wanted)));

/** Sum and product of two inputs, as a procedure. */
const sumAndProduct = {
  name: "sumAndProduct",
  outputs: ["dimensionless", "dimensionless"],
  create() {
    let point = [];
    return {
      evaluate(inputs, outputs) {
        point = [...inputs];
        outputs.set([point[0] + point[1], point[0] * point[1]]);
      },
      differentiate: (jacobian) => jacobian.set([1, 1, point[1], point[0]]),
    };
  },
};

describe("dual numbers", () => {
  it.each(["abs", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"])(
    "differentiate %s as mathjs does",
    (name) => {
      expect(Dual.variable(0.37)[name]().derivative).toBeCloseTo(
        derivative(`${name}(x)`, "x").evaluate({ x: 0.37 }),
        14,
      );
    },
  );
});

describe("compiled Jacobians", () => {
  it("match dual numbers and finite differences", () => {
    fc.assert(
      fc.property(fc.array(formula, { minLength: 1, maxLength: 4 }), points, (formulas, point) => {
        const { system, dense } = compile(point, (x) => formulas.map((f) => f(x)));
        for (const [i, f] of formulas.entries()) {
          for (let j = 0; j < count; j++) {
            const exact = f(duals(point, j));
            const at = (h) => f(duals(point.with(j, point[j] + h), -1)).value;
            expectNear(system.residuals[i], exact.value, 1e-13);
            expectNear(dense[i][j], exact.derivative, 1e-11);
            expectNear(dense[i][j], (at(1e-6) - at(-1e-6)) / 2e-6, 1e-6);
          }
        }
      }),
      { numRuns: 400 },
    );
  });

  it("chain through nested external calls", () => {
    const nested = (pair, [f, g, h], x) => {
      const [a, b] = pair(f(x), g(x));
      const [c, d] = pair(b.sin(), h(x).add(a));
      return [c.mul(d).add(a), d.sub(x[0]), h(x)];
    };
    fc.assert(
      fc.property(fc.tuple(formula, formula, formula), points, (formulas, point) => {
        const { dense } = compile(point, (x) => nested((a, b) => external(sumAndProduct, [a, b]), formulas, x));
        for (let j = 0; j < count; j++) {
          const exact = nested((a, b) => [a.add(b), a.mul(b)], formulas, duals(point, j));
          for (const [i, { derivative }] of exact.entries()) expectNear(dense[i][j], derivative, 1e-11);
        }
      }),
    );
  });

  it("are unchanged where equations share operations, which are then done once", () => {
    const sharing = ([f, g, h], x) => {
      const [a, b] = [f(x), g(x)];
      return [a.mul(b), a.add(h(x)).sin(), b.sub(a.cos()), a];
    };
    fc.assert(
      fc.property(fc.tuple(formula, formula, formula), points, (formulas, point) => {
        const { system, dense } = compile(point, (x) => sharing(formulas, x));
        for (let j = 0; j < count; j++) {
          for (const [i, { value, derivative }] of sharing(formulas, duals(point, j)).entries()) {
            expectNear(system.residuals[i], value, 1e-13);
            expectNear(dense[i][j], derivative, 1e-11);
          }
        }
      }),
      { numRuns: 300 },
    );
    const exp = vi.spyOn(Math, "exp");
    compile([1, 2, 3], ([x, y, z]) => {
      const rate = x.exp();
      return [rate.mul(y), rate.mul(z), rate.add(x)];
    });
    expect(exp).toHaveBeenCalledTimes(1);
    exp.mockRestore();
  });

  it("evaluate a call that reads only parameters", () => {
    const model = Model.steady("given");
    const [a, b, x] = [model.parameter("a", 2), model.parameter("b", 5), model.algebraic("x", 1)];
    model.equation("e", external(sumAndProduct, [a, b])[1].mul(x), 4);
    const compiled = compileModel(model);
    expect([...compiled.evaluate([3])]).toEqual([26]);
    b.set(6);
    const { residuals, jacobian } = compiled.linearize([3]);
    expect([...residuals, ...jacobian.values, ...jacobian.columns]).toEqual([32, 12, 0]);
    expect(() => compiled.evaluate([1, 2])).toThrow("Expected a value for each of the 1 unknowns, not 2.");
  });

  it("are the same to the last bit when interpreted", () => {
    fc.assert(
      fc.property(formula, points, fc.nat(), (f, point, some) => {
        const model = Model.steady("random");
        const root = f(point.map((value, i) => model.algebraic(`x${i}`, value))).node;
        const finder = new ShapeFinder();
        const whole = finder.shapeOf(root, roles).withDerivatives;
        const program = { ...whole, fixedCount: some % (whole.leafCount + 1) };
        const { leaves } = finder;
        const places = [...leaves.keys()].toSpliced(program.fixedCount, 0, 0);
        const values = Float64Array.from(leaves, (leaf) => (leaf.kind === "variable" ? point[leaf.value] : leaf.value));
        const entries = program.partials.map((_, k) => 1 + k);
        const [generated, interpreted] = [0, 1].map(() => new Float64Array(1 + entries.length));
        generate(program)(Int32Array.of(...places, ...entries), values, generated, generated);
        new Interpreter(whole).run(
          Int32Array.of(0, ...leaves.keys(), ...entries),
          [0],
          values,
          interpreted,
          interpreted,
          true,
        );
        expect(interpreted).toEqual(generated);
      }),
    );
  });

  it("give equations that differ only in variables and constants one shape", () => {
    const model = Model.steady("cells");
    const x = Array.from({ length: 50 }, (_, i) => model.algebraic(`x${i}`, 1));
    const finder = new ShapeFinder();
    const shapes = x.slice(1).map((u, i) => finder.shapeOf(u.mul(i + 2).sub(x[i].exp()).node, roles));
    expect(new Set(shapes).size).toBe(1);
  });

  it("read afresh a parameter that all equations of a shape share, and tell apart the one that differs", () => {
    const model = Model.steady("cells");
    const k = model.parameter("k", 2);
    const weights = Array.from({ length: 40 }, (_, i) => (i === 39 ? 7 : 3));
    for (const [i, weight] of weights.entries())
      model.equation(`e${i}`, model.algebraic(`x${i}`, 1).mul(k).mul(weight), 5);
    const compiled = compileModel(model);
    const x = weights.map((_, i) => i);
    for (const value of [2, 4]) {
      k.set(value);
      expect([...compiled.evaluate(x)]).toEqual(weights.map((weight, i) => i * value * weight - 5));
      expect([...compiled.linearize(x).jacobian.values]).toEqual(weights.map((weight) => value * weight));
    }
  });

  it("give the same bits before and after a shape has run often enough to be generated", () => {
    const model = Model.steady("cells");
    const k = model.parameter("k", 2);
    const x = Array.from({ length: 300 }, (_, i) => model.algebraic(`x${i}`, 1));
    const rates = x.map((u) => u.cosh().mul(k));
    for (const [i, u] of x.entries()) {
      const next = (i + 1) % x.length;
      model.equation(`e${i}`, rates[i].sub(rates[next].mul(i === 299 ? 7 : 3)), u.max(0.5).div(x[next].pow(1.5)));
    }
    const compiled = compileModel(model);
    const point = x.map((_, i) => 0.1 + i / 200);
    const outputsAt = (value) => {
      k.set(value);
      const alone = compiled.evaluate(point).slice();
      const { residuals, jacobian } = compiled.linearize(point);
      return [alone, residuals.slice(), jacobian.values.slice()];
    };
    const interpreted = vi.spyOn(Interpreter.prototype, "run");
    const first = [2, 5].map(outputsAt);
    expect(interpreted).toHaveBeenCalled();
    for (let repeat = 0; repeat < 30; repeat++) outputsAt(3);
    interpreted.mockClear();
    expect([2, 5].map(outputsAt)).toEqual(first);
    expect(interpreted).not.toHaveBeenCalled();
    interpreted.mockRestore();
  });

  it("of two models keep to their own values when they are bound to their arrays", () => {
    const bound = vi.spyOn(Kernels.prototype, "boundTo");
    const point = Float64Array.from({ length: 3000 }, (_, i) => i / 1000);
    const [first, second] = [2, 3].map((weight) => {
      const model = Model.steady("cells");
      for (const i of point.keys()) model.equation(`e${i}`, model.algebraic(`x${i}`, 1).atan().tanh().mul(weight), 1);
      const compiled = compileModel(model);
      const expected = point.map((x) => Math.tanh(Math.atan(x)) * weight - 1);
      return () => compiled.evaluate(point).every((residual, i) => residual === expected[i]);
    });
    for (let repeat = 0; repeat < 100; repeat++) {
      expect([first(), second()]).toEqual([true, true]);
      if (repeat === 10) expect(bound).toHaveBeenCalledTimes(1);
    }
    expect(bound).toHaveBeenCalledTimes(2);
    bound.mockRestore();
  });

  it("have one shape whether or not their constants are equal", () => {
    const model = Model.steady("pairs");
    const [x, y] = ["x", "y"].map((name) => model.algebraic(name, 1));
    const finder = new ShapeFinder();
    const [equal, unequal] = [2, 3].map((weight) => finder.shapeOf(x.mul(2).add(y.mul(weight)).node, roles));
    expect(equal).toBe(unequal);
  });

  it("keep the NaN of a branch that is not taken out of the derivative", () => {
    expect(compile([-1, 0, 0], ([x]) => [x.max(0).sqrt()]).dense[0][0]).toBe(0);
  });

  it("take a sum of 50,000 terms", () => {
    const point = Array.from({ length: 50_000 }, (_, i) => i % 7);
    const { dense } = compile(point, (x) => [sum(x.map((u) => u.pow(2)))]);
    expect(dense[0]).toEqual(point.map((value) => 2 * value));
  });
});
