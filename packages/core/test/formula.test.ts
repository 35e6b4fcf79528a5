import { DimensionError, gasConstant, Model, q } from "@nomata/core";
import { equation, formula, fromMathjs, toMathjs } from "@nomata/core/formula";
import fc from "fast-check";
import { evaluate, unit } from "mathjs";
import { describe, expect, test } from "vitest";

describe("formula", () => {
  const unary = `abs sign sqrt exp log log10 log2 log1p expm1 sin cos tan sec csc cot asin acos atan sinh cosh tanh
    asinh acosh atanh square cube cbrt`.split(/\s+/);
  const binary = "pow log atan2 min max sum mean hypot".split(" ");
  const texts = [...unary.map((f) => `${f}(x)`), ...binary.map((f) => `${f}(x, y)`)];

  test.each([...texts, "nthRoot(x, 5)", "-x^2 + 2x y - 1/2 x", "2^-x^2 / y / 3 - pi * e"])(
    "%s agrees with mathjs",
    (text) => {
      const model = Model.steady("m");
      const [x, y] = [model.parameter("x", 1), model.parameter("y", 1)];
      const expression = formula(model, text);
      const value = fc.integer({ min: -40, max: 40 }).map((i) => i / 16);
      fc.assert(
        fc.property(value, value, (a, b) => {
          const expected = evaluate(text, { x: a, y: b });
          fc.pre(Number.isFinite(expected) && (a !== 0 || b !== 0));
          x.set(a);
          y.set(b);
          expect(expression.get().si).toBeCloseTo(expected, 7);
        }),
      );
    },
  );

  test.each([
    ["9.81 m/s^2", q(9.81, "m/s^2")],
    ["mass * 9.81 m/s^2", q(19.62, "N")],
    ["4.18 kJ/(kg K)", q(4180, "J/(kg*K)")],
    ["2 kg m^-3", q(2, "kg/m^3")],
    ["-5 degC", q(268.15, "K")],
    ["0.5 / h", q(0.5, "1/h")],
    ["mass in g", q(2000, "1")],
    ["max(mass, 0)", q(2, "kg")],
    ["R * inlet.T", gasConstant.mul(q(300, "K"))],
  ])("reads %s", (text, expected) => {
    const model = Model.steady("m");
    model.parameter("mass", q(2, "kg"));
    const got = formula(model, text, { R: gasConstant, inlet: { T: q(300, "K") } }).get();
    expect(got.dimension).toBe(expected.dimension);
    expect(got.si / expected.si).toBeCloseTo(1, 12);
  });

  test("time is plain only among plain numbers", () => {
    const model = Model.dynamic("m");
    model.differential("x", 1);
    model.differential("level", q(1, "m"));
    expect(equation(model, "a", "der(x) = sin(t) - x").left.dimension).toBe("dimensionless");
    expect(equation(model, "b", "der(x) = -x / (5 s)").left.dimension).toBe("frequency");
    expect(equation(model, "c", "der(level) - level / t = 0").right.dimension).toBe("velocity");
  });

  test.each([
    ["x = mass", "The two sides of the equation differ in dimension: dimensionless and mass."],
    ["x + mass = 1", "e: Cannot add dimensionless and mass"],
    ["x = log10(mass)", "The argument of log10 must be dimensionless, but is mass."],
    ["x = 2 * m", "There is no variable named m. The names are x, mass."],
    ["x = constructor", "There is no variable named constructor."],
    ["x = evaluate(1)", "There is no function named evaluate."],
    ["x = sin(1, 2)", "sin takes 1 argument, not 2."],
    ["x = t", "A steady model cannot hold time"],
    ["der(x) = 1", "Only a differential variable has a derivative"],
    ["x = 2 degC/min", "degC has an offset"],
    ["x = [1, 2]", "A formula cannot hold [1, 2]"],
    ['x = "1"', "A formula cannot hold"],
    ["x = 1; 2", "A formula cannot hold"],
    ["x <= 1", "An equation has one ="],
    ["x = ", "An expression is missing."],
    ["x = (1", "Parenthesis ) expected"],
  ])("refuses %s", (text, sentence) => {
    const model = Model.steady("m");
    model.algebraic("x", 1);
    model.parameter("mass", q(2, "kg"));
    expect(() => equation(model, "e", text)).toThrow(sentence);
    expect(model.equations).toEqual([]);
  });
});

describe("mathjs units", () => {
  test.each([
    ["77 degF", q(298.15, "K")],
    ["2 atm", q(202650, "Pa")],
    ["3 kJ/(mol degC)", q(3000, "J/(mol*K)")],
    ["5 mol/(L minute)", q(5, "mol/(L*min)")],
    ["180 deg", q(Math.PI, "1")],
  ])("%s goes there and back", (text, expected) => {
    for (const got of [fromMathjs(text), fromMathjs(unit(text)), fromMathjs(toMathjs(expected))]) {
      expect(got.dimension).toBe(expected.dimension);
      expect(got.si / expected.si).toBeCloseTo(1, 12);
    }
  });

  test("refuses what has no dimension here, and keeps an offset", () => {
    expect(() => fromMathjs("1 A")).toThrow(DimensionError);
    expect(() => q(300, "K").add(fromMathjs("5 degC"))).toThrow("a scale with an offset");
  });
});
