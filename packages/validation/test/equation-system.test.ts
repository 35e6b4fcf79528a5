import { Dual } from "@nomata/autodiff";
import { EquationSystem, Expr, Flowsheet, Model, q, ResidualFunction, VariableRegistry } from "@nomata/core";
import { equation, formula } from "@nomata/core/formula";
import { Feed, Heater } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

describe("residual functions", () => {
  test("over a record and over a list, they are solved and differentiated", () => {
    const system = EquationSystem.steady("series");
    const x = [0, 1, 2].map((i) => system.algebraic(`x${i}`, q(1, "kg")));
    const total = ResidualFunction.fromList("total", x, (parts) => parts.reduce((a, b) => a.add(b)).sub(14));
    const doubling = (i: number) =>
      ResidualFunction.fromRecord(`step ${i}`, { from: x[i], to: x[i + 1] }, ({ from, to }) => to.div(from).sub(2));
    for (const residual of [total, doubling(0), doubling(1)]) system.addAlgebraic(residual);
    expect(solve(system).value(x[2]).in("kg")).toBeCloseTo(8, 10);
    expect(system.equations.every((each) => each.isSatisfied())).toBe(true);
    expect(doubling(0).evaluate({ from: Dual.variable(2), to: Dual.constant(6) })).toEqual(new Dual(1, -1.5));
  });

  test("a system counts its equations by kind, and refuses one of the wrong kind", () => {
    const registry = new VariableRegistry();
    const [N, r] = [registry.createDifferential("N", 1), registry.createAlgebraic("r", 1)];
    const decay = ResidualFunction.fromRecord("decay", { rate: N.derivative(), r }, (v) => v.rate.add(v.r));
    const law = ResidualFunction.fromRecord("law", { N, r }, (v) => v.r.sub(v.N.pow(2)));
    const system = EquationSystem.dynamic("batch", registry);
    expect(() => system.addAlgebraic(decay)).toThrow("decay holds a derivative: use addDifferential.");
    expect(() => system.addDifferential(law)).toThrow("law holds no derivative: use addAlgebraic.");
    system.addDifferential(decay);
    system.addAlgebraic(law);
    expect(system).toMatchObject({ differentialCount: 1, algebraicCount: 1, equationCount: 2, unknownCount: 2 });
    expect(String(system)).toBe("decay: der(N) + r = 0\nlaw: r - N^2 = 0");
  });
});

describe("harvestEquations", () => {
  const gas = pengRobinson({ methane });
  const sheet = Flowsheet.steady()
    .add("feed", new Feed(gas, { flows: { methane: q(1, "mol/s") }, T: q(300, "K"), P: q(1, "bar") }))
    .add("H1", new Heater(gas, { T: q(400, "K") }))
    .connect("feed", "H1")
    .product("H1");

  test("lists, prints and solves a flowsheet's equations", () => {
    const system = sheet.harvestEquations();
    expect(system.equationCount).toBe(system.unknownCount);
    expect(String(system)).toContain("H1.energy balance: H1.out.H = feed.out.H + H1.duty");
    expect(String(system)).toContain("flashPT(H1.out.flows.methane, H1.out.P, H1.T).h");
    expect(solve(system).value(system.variable("H1.duty"))).toEqual(solve(sheet.build()).unit("H1").duty);
  });

  test("more equations may be added, beside a design specification", () => {
    const plant = sheet.build();
    const { T, duty } = plant.unit("H1");
    const system = EquationSystem.of(plant.adjust({ vary: T, until: duty, equals: q(2, "kW") }));
    const daily = system.algebraic("daily", q(0, "J"));
    system.equation("daily", daily, duty.mul(q(1, "d")));
    expect(solve(system).value(daily).in("kWh")).toBeCloseTo(48, 8);
    expect(solve(plant).stream("H1").T.si).toBeCloseTo(400, 7);
  });
});

describe("printing", () => {
  test("text reads back as the same function", () => {
    const model = Model.steady("m");
    const leaves = [model.parameter("x", 0.7), model.parameter("y", 1.9), Expr.of(-2), Expr.of(3)];
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(...leaves),
        fc.tuple(fc.constantFrom("neg", "abs", "tanh"), tie("tree")).map(([f, a]) => a[f]()),
        fc
          .tuple(fc.constantFrom("add", "sub", "mul", "div", "pow", "max"), tie("tree"), tie("tree"))
          .map(([f, a, b]) => a[f](b)),
      ),
    }));
    fc.assert(
      fc.property(tree, (expression) => {
        const value = expression.get().si;
        fc.pre(Math.abs(value) < 1e3 && !/NaN|Infinity/.test(String(expression)));
        expect(formula(model, String(expression)).get().si).toBeCloseTo(value, 9);
      }),
      { numRuns: 300 },
    );
  });

  test("LaTeX has fractions and symbols, and a user's words stay words", () => {
    const model = Model.dynamic("m");
    model.differential("h", 1);
    for (const name of ["rho", "k0", "a_b"]) model.parameter(name, 1);
    equation(model, "50% \\input{x}", "der(h) = -k0 * sqrt(h) / (rho + 1e-9) + (h - a_b)^2");
    expect(EquationSystem.of(model).toLatex().split("\n")[1]).toBe(
      String.raw`\frac{\mathrm{d}h}{\mathrm{d}t} &= \frac{-k_{0} \cdot \sqrt{h}}{\rho + 1 \times 10^{-9}} + {\left(h - \text{a\_b}\right)}^{2} && \text{50\% \textbackslash{}input\{x\}}`,
    );
  });
});
