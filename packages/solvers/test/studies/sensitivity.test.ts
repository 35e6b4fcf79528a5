import { Model, type Quantity, q } from "@nomata/core";
import { expectTypeOf } from "expect-type";
import { describe, expect, it } from "vitest";
import { sensitivity } from "../../src/index.ts";

function orifice() {
  const model = Model.steady("orifice");
  const drop = model.parameter("drop", q(0.5, "bar"));
  const density = model.parameter("density", q(1000, "kg/m^3"));
  const speed = model.algebraic("speed", q(1, "m/s"), { min: q(0, "m/s") });
  model.equation("bernoulli", speed.pow(2).mul(density).div(2), drop);
  return { model, drop, density, speed };
}

describe("sensitivity", () => {
  it("is exact, has the quotient's dimension, and changes nothing", () => {
    const { model, drop, speed } = orifice();
    const before = model.registry.getAllValues();
    expect(sensitivity(model, { of: speed, to: drop }).in("m/(s*bar)") / 10).toBeCloseTo(1, 12);
    expectTypeOf(sensitivity(model, { of: drop.mul(q(1, "m^2")), to: drop })).toEqualTypeOf<Quantity<"area">>();
    expect(model.registry.getAllValues()).toEqual(before);
  });

  it("answers in the shape of the question, forwards and by adjoints alike", () => {
    const { model, drop, density, speed } = orifice();
    const flux = speed.mul(density);
    const table = sensitivity(model, { of: { speed, flux }, to: [drop, density] });
    expect(table.speed[1].si).toBeCloseTo(-10 / 2000, 14);
    expect(table.flux[1].si).toBeCloseTo(5, 12);
    const row = sensitivity(model, { of: flux, to: { drop, density, again: drop } });
    expect([row.drop.si, row.density.si, row.again.si]).toEqual([0.1, 5, 0.1].map((x) => expect.closeTo(x, 12)));
  });

  it("is not stopped by an infinite slope that it does not need", () => {
    const { model, drop, speed } = orifice();
    const leak = model.parameter("leak", 0);
    const root = model.algebraic("root", 0);
    model.equation("root", root, leak.sqrt());
    expect(sensitivity(model, { of: speed, to: [drop, leak] }).map(({ si }) => si)).toEqual([
      expect.closeTo(1e-4, 14),
      0,
    ]);
    expect(() => sensitivity(model, { of: root, to: leak })).toThrow("root has no finite derivative by leak");
  });

  it("names what is wrong with a question", () => {
    const { model, drop, speed } = orifice();
    expect(() => sensitivity(model, { of: drop, to: speed })).toThrow(/to must be a parameter.*speed is computed/);
    expect(() => sensitivity(model, { of: [speed, 3], to: drop })).toThrow("sensitivity.of[1] must be a variable");
    expect(() => sensitivity(model, { of: orifice().speed, to: drop })).toThrow("speed belongs to another model");
    expect(() => sensitivity(model, { of: speed, by: drop })).toThrow("sensitivity has no option by");
  });
});
