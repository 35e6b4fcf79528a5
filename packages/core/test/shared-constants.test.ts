import { expect, it } from "vitest";
import { Expr, Model, q } from "../src/index.ts";
import { holding, topologicalOrder } from "../src/internal.ts";

const variables = (count) => {
  const model = Model.steady("cells");
  return Array.from({ length: count }, (_, i) => model.algebraic(`x${i}`, i + 1));
};

it("stores a constant once for all of a model's operations", () => {
  const roots = variables(100).map((x) => Expr.of(3).sub(x.mul(2.5)).mul(q(2.5, "m")).node);
  expect(topologicalOrder(roots).filter(({ kind }) => kind === "constant")).toHaveLength(2);
});

it("keeps the two zeros apart", () => {
  const [x] = variables(1);
  expect([0, -0, 0].map((zero) => x.div(zero).get().si)).toEqual([Infinity, -Infinity, Infinity]);
});

it("stays right, and stops growing, when a program makes ever more constants", () => {
  const [x] = variables(1);
  const factors = Array.from({ length: 20_000 }, (_, i) => i + 2);
  expect(factors.map((factor) => x.mul(factor).get().si)).toEqual(factors);
  expect(x.node.contents.constants.size).toBeLessThan(factors.length);
});

it("gives a plain number the result that it has as an expression", () => {
  const model = Model.steady("senses");
  const rise = model.parameter("rise", q(5, "K"), { difference: true });
  const share = model.parameter("share", 0.5, { difference: false });
  const subjects = [...variables(1), model.parameter("T", q(25, "degC")), rise, share, Expr.of(2), rise.mul(rise)];
  const outcome = (make) => {
    try {
      const made = make();
      return [String(made), made.dimension, made.levels, made.origin];
    } catch (error) {
      return error.message;
    }
  };
  for (const subject of subjects)
    for (const operation of ["add", "sub", "mul", "div", "min", "max"])
      for (const number of [0, 1, -2.5, Number.NaN, Infinity])
        expect(outcome(() => subject[operation](number))).toEqual(outcome(() => subject[operation](Expr.of(number))));
});

it("records which expressions hold a root", () => {
  const [x, p] = variables(2);
  const holdsRoot = (expression) => (expression.add(x).node.holds & holding.root) !== 0;
  expect([x.sqrt(), x.pow(1.5), x.pow(p), x.pow(2), x.pow(-1), x.exp()].map(holdsRoot)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
