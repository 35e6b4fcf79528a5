import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FlashProcedure } from "../../core/src/fluids/flash-procedure.ts";
import { nrtl, pengRobinson, srk, uniquac, wilson } from "../src/index.ts";
import { compoundsOf } from "./fixtures.ts";
import { expectClose, expectDerivatives, flasherOf } from "./flash-checks.ts";

const gases = "nitrogen methane carbonDioxide ethane propane nButane nHexane toluene nDecane".split(" ");
const solvents = "water methanol ethanol acetone chloroform benzene ethylAcetate".split(" ");
const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low * (high / low) ** (n / 1e6));

describe.each([
  ["pengRobinson", pengRobinson, gases, between(200, 550), between(1e4, 2e7)],
  ["srk", srk, gases, between(200, 550), between(1e4, 2e7)],
  ["nrtl", nrtl, solvents, between(325, 365), between(7e4, 1.3e5)],
  ["wilson", wilson, solvents, between(325, 365), between(7e4, 1.3e5)],
  ["uniquac", uniquac, solvents, between(325, 365), between(7e4, 1.3e5)],
])("%s", (_, method, pool, temperatures, pressures) => {
  const fluidOf = (ids) => method(compoundsOf(Object.fromEntries(ids.map((id) => [id, 0]))));
  const forAll = (check, numRuns = 60) => {
    const ids = fc.shuffledSubarray(pool, { minLength: 2, maxLength: 5 });
    const amounts = fc.array(between(0.01, 1), { minLength: 5, maxLength: 5 });
    const property = fc.property(ids, amounts, pressures, temperatures, (ids, amounts, P, T) => {
      const total = amounts.slice(0, ids.length).reduce((a, b) => a + b);
      const z = ids.map((_, i) => amounts[i] / total);
      const fluid = fluidOf(ids);
      check({ ids, z, fluid, state: flasherOf(fluid, z)("PT", P, T) });
    });
    fc.assert(property, { numRuns });
  };
  const expectSame = (state, wanted) => {
    for (const key of ["T", "P", "h", "s", "v"]) expectClose(state[key], wanted[key], 1e-8, key === "v" ? 0 : 1);
    expect(state.beta).toBeCloseTo(wanted.beta, 8);
  };

  it("ignores the order of components, and one that is absent", () =>
    forAll(({ ids, z, state }) => {
      const other = fluidOf([pool.find((id) => !ids.includes(id)), ...ids.toReversed()]);
      expectSame(flasherOf(other, [0, ...z.toReversed()])("PT", state.P, state.T), state);
    }));

  it("ignores the scale of the flows", () =>
    forAll(({ z, fluid, state }) => {
      for (const scale of [1e-12, 1e9]) {
        const outputs = new Float64Array(state.outputs.length);
        const inputs = Float64Array.of(...z.map((fraction) => scale * fraction), state.P, scale * state.h);
        new FlashProcedure(fluid.propertyMethod, "PH").evaluate(inputs, outputs);
        const [T, P, h, s, v, beta] = outputs;
        expectSame({ T, P, h, s, v, beta }, state);
      }
    }));

  it("returns to a state from its enthalpy, entropy or vapor fraction", () =>
    forAll(({ z, fluid, state }) => {
      const { T, P, h, s, beta } = state;
      expectSame(flasherOf(fluid, z)("PH", P, h), state);
      expectSame(flasherOf(fluid, z)("PS", P, s), state);
      if (beta === 0 || beta === 1) return;
      expectSame(flasherOf(fluid, z)("PV", P, beta, z, { T }), state);
      expectSame(flasherOf(fluid, z)("TV", T, beta, z, { P }), state);
    }));

  it("has the derivatives that differences give", () =>
    forAll(({ z, fluid, state }) => expectDerivatives(fluid, "PH", state.P, state.h, { z, step: 1e-6 }), 20));

  it("gives the same answer after any other flash, and after one that failed", () =>
    forAll(({ z, fluid, state }) => {
      const flash = flasherOf(fluid, z);
      flash("PT", 0.5 * state.P, 1.05 * state.T, z.toReversed());
      expectSame(flash("PT", state.P, state.T), state);
      expect(() => flash("PT", state.P, -1)).toThrow("has no properties");
      expectSame(flash("PH", state.P, state.h), state);
    }));
});
