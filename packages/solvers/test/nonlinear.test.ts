import { readdirSync } from "node:fs";
import { Model } from "@nomata/core";
import { equation } from "@nomata/core/formula";
import { describe, expect, test } from "vitest";
import { ConvergenceError, solve } from "../src/index.ts";
import { readReference } from "./read-reference.ts";

function modelOf({ parameters = {}, algebraic, bounds = {}, equations }) {
  const model = Model.steady("problem");
  for (const [name, value] of Object.entries(parameters)) model.parameter(name, value);
  for (const [name, value] of Object.entries(algebraic)) {
    model.algebraic(name, value, { min: bounds[name]?.[0] ?? undefined, max: bounds[name]?.[1] ?? undefined });
  }
  for (const [i, text] of equations.entries()) equation(model, `e${i + 1}`, text.includes("=") ? text : `${text} = 0`);
  return model;
}

const named = (values) => Object.fromEntries(values.map((value, i) => [`x${i + 1}`, value]));
const list = (n, item) => Array.from({ length: n }, (_, i) => item(i + 1));
const total = (n, term) => `(${list(n, term).join(" + ")})`;

const references = readdirSync(new URL("reference/numerics", import.meta.url))
  .map((file) => readReference(`numerics/${file.replace(".json", "")}`))
  .filter(({ kind }) => kind === "nonlinear");

test.each(references)("$name reaches its root from each stated start", (problem) => {
  const { algebraic, starts = [], expected, rtol, atol = 0 } = problem;
  const runs = [[algebraic, expected.values], ...starts.map((start, i) => [start, expected.roots[i]])];
  for (const [start, root] of runs) {
    const model = modelOf({ ...problem, algebraic: start });
    const result = solve(model);
    for (const [name, value] of Object.entries(root)) {
      expect(Math.abs(result.value(model.variable(name)).si - value)).toBeLessThanOrEqual(
        rtol * Math.abs(value) + atol,
      );
    }
    expect(result.statistics.iterations).toBeLessThanOrEqual(40);
  }
});

// Moré, Garbow and Hillstrom (1981), ACM TOMS 7, 17-41: the square systems, each from 1, 10 and 100 times its start.
describe("Moré, Garbow and Hillstrom", () => {
  const n = 10;
  const x = (i) => (i < 1 || i > n ? "0" : `x${i}`);
  const h = 1 / (n + 1);
  const cube = (j) => `(x${j} + ${j * h} + 1)^3`;
  const weighted = total(n, (j) => `${j} * (x${j} - 1)`);
  const chebyshev = (i, y) =>
    i === 0 ? "1" : i === 1 ? y : `(2 * ${y} * ${chebyshev(i - 1, y)} - ${chebyshev(i - 2, y)})`;
  const band = (i) => total(n, (j) => (j !== i && j >= i - 5 && j <= i + 1 ? `x${j} * (1 + x${j})` : "0"));
  const problems = {
    Rosenbrock: [
      [-1.2, 1],
      ["10 * (x2 - x1^2)", "1 - x1"],
    ],
    "Freudenstein and Roth": [
      [0.5, -2],
      ["x1 - 13 + ((5 - x2) * x2 - 2) * x2", "x1 - 29 + ((x2 + 1) * x2 - 14) * x2"],
    ],
    "Powell badly scaled": [
      [0, 1],
      ["1e4 * x1 * x2 - 1", "exp(-x1) + exp(-x2) - 1.0001"],
    ],
    "Powell singular": [
      [3, -1, 0, 1],
      ["x1 + 10 * x2", "sqrt(5) * (x3 - x4)", "(x2 - 2 * x3)^2", "sqrt(10) * (x1 - x4)^2"],
    ],
    Wood: [
      [-3, -1, -3, -1],
      [
        "-200 * x1 * (x2 - x1^2) - (1 - x1)",
        "200 * (x2 - x1^2) + 20.2 * (x2 - 1) + 19.8 * (x4 - 1)",
        "-180 * x3 * (x4 - x3^2) - (1 - x3)",
        "180 * (x4 - x3^2) + 20.2 * (x4 - 1) + 19.8 * (x2 - 1)",
      ],
    ],
    Chebyquad: [
      list(5, (j) => j / 6),
      list(5, (i) => `${total(5, (j) => chebyshev(i, `(2 * x${j} - 1)`))} / 5 + ${i % 2 ? 0 : 1 / (i * i - 1)}`),
    ],
    "Brown almost linear": [
      list(n, () => 0.5),
      list(n, (i) => (i < n ? `x${i} + ${total(n, x)} - ${n + 1}` : `${list(n, x).join(" * ")} - 1`)),
    ],
    "discrete boundary value": [
      list(n, (j) => j * h * (j * h - 1)),
      list(n, (i) => `2 * x${i} - ${x(i - 1)} - ${x(i + 1)} + ${(h * h) / 2} * ${cube(i)}`),
    ],
    "discrete integral equation": [
      list(n, (j) => j * h * (j * h - 1)),
      list(
        n,
        (i) => `x${i} + ${h / 2} * ${total(n, (j) => `${Math.min(i, j) * h * (1 - Math.max(i, j) * h)} * ${cube(j)}`)}`,
      ),
    ],
    trigonometric: [
      list(n, () => 1 / n),
      list(n, (i) => `${n} - ${total(n, (j) => `cos(x${j})`)} + ${i} * (1 - cos(x${i})) - sin(x${i})`),
    ],
    "variably dimensioned": [
      list(n, (j) => 1 - j / n),
      list(n, (i) => `x${i} - 1 + ${i} * ${weighted} * (1 + 2 * ${weighted}^2)`),
    ],
    "Broyden tridiagonal": [
      list(n, () => -1),
      list(n, (i) => `(3 - 2 * x${i}) * x${i} - ${x(i - 1)} - 2 * ${x(i + 1)} + 1`),
    ],
    "Broyden banded": [list(n, () => -1), list(n, (i) => `x${i} * (2 + 5 * x${i}^2) + 1 - ${band(i)}`)],
  };
  const runs = Object.keys(problems).flatMap((name) => [1, 10, 100].map((factor) => [name, factor]));

  test.each(runs)("%s from %d times its start", (name, factor) => {
    const [start, equations] = problems[name];
    const model = modelOf({ algebraic: named(start.map((value) => value * factor)), equations });
    solve(model);
    for (const each of model.equations) expect(Math.abs(each.residual().si), each.name).toBeLessThan(1e-8);
  });
});

describe("awkward starts and roots", () => {
  const positive = { x1: [0], x2: [0] };
  test.each([
    ["a start with no slope", [0, 0], ["x1^2 + x2^2 = 2", "x1^3 = x2^2"], [1, 1], positive],
    [
      "a start on a bound, with an infinite slope",
      [0, 0],
      ["sqrt(x1) + x2 = 3", "x1 - sqrt(x2) = 3"],
      [4, 1],
      positive,
    ],
    ["a start with no value", [0, 0], ["log(x1) + log(x2) = log(6)", "x1 - x2 = 1"], [3, 2]],
    ["a start outside the domain", [-5], ["log(x1) = 1"], [Math.E]],
    ["a root on a bound", [3, 3], ["x1 + x2^2 = 4", "x1 * (1 + x2) + x2 = 2"], [0, 2], { x1: [0], x2: [1.9] }],
    ["a fifth-order root at zero", [1], ["x1^5"], [0]],
    [
      "Powell's double root, which must not be left positive",
      [3, 1],
      ["x1^2", "10 * x1 / (x1 + 0.1) + 2 * x2^2"],
      [0, 0],
    ],
    ["a start at an isolated singular root", [0, 0], ["x1^2 + x2^2", "x1 - x2"], [0, 0]],
    ["a start far up an exponential", [300, 1], ["exp(x1) + x2 = 2", "x2 - x1 = 1"], [0, 1]],
    ["a cycle of Newton's method", [0], ["x1^3 - 2 * x1 + 2"], [-1.7692923542386314]],
    ["a pole between start and root", [0.5], ["1 / (x1 - 1) = 0.5"], [3]],
    [
      "unknowns 24 orders apart",
      [1, 1],
      ["x1 * x2 = 6", "1e12 * x1 + 1e-12 * x2^1 = 5 + (1e12 * x1 - 2) * 2"],
      [2e-12, 3e12],
      positive,
    ],
    ["the ions of a strong base", [1, 1], ["x1 * x2 = 1e-14", "x2 - x1 = 0.1"], [1e-13, 0.1], positive],
  ])("%s", (_, start, equations, root, bounds) => {
    const model = modelOf({ algebraic: named(start), equations, bounds });
    solve(model);
    for (const [i, value] of model.registry.getAllValues().entries()) {
      expect(Math.abs(value - root[i])).toBeLessThanOrEqual(root[i] ? 1e-7 * Math.abs(root[i]) : 1e-10);
    }
  });

  test.each([
    [[2], ["x1^2 + 1"]],
    [[2], ["1 / (x1 - 1)"]],
    [[2], ["sign(x1 - 1.2345) = 0.5"]],
    [
      [1, 1],
      ["x1^2 + x2^2 = 1", "x1 + x2 = 3"],
    ],
    [
      [1, 3],
      ["1 / (x1 - x2)", "x1 + x2 = 3"],
    ],
  ])("no root is claimed from %j for %j", (start, equations) => {
    const model = modelOf({ algebraic: named(start), equations });
    expect(() => solve(model)).toThrow(ConvergenceError);
    expect([...model.registry.getAllValues()]).toEqual(start);
  });
});

test("a step to zero leaves no remainder of rounding", () => {
  for (const start of list(50, (i) => 0.37 * i)) {
    const model = Model.steady("line");
    const [x, y] = [model.algebraic("x", start), model.algebraic("y", start / 3)];
    model.equation("first", x.mul(49).add(y.mul(7)), 0);
    model.equation("second", x.mul(3).sub(y.mul(11)), 0);
    const result = solve(model);
    expect([result.value(x).si, result.value(y).si]).toEqual([0, 0]);
  }
});
