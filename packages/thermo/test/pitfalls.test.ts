/** Inputs that have failed the users of other simulators. */
import { q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { carbonDioxide } from "../src/compounds.ts";
import { pengRobinson } from "../src/index.ts";
import { compoundsOf } from "./fixtures.ts";
import { expectClose, flasherOf } from "./flash-checks.ts";

const flash = (composition, specification) =>
  pengRobinson(compoundsOf(composition)).flash({ ...specification, composition });

it("does not split a dense natural gas", () => {
  const composition = {
    ...{ methane: 0.796, nitrogen: 0.1, ethane: 0.057, propane: 0.02, carbonDioxide: 0.01 },
    ...{ isobutane: 0.005, nButane: 0.005, isopentane: 0.002, nPentane: 0.002 },
    ...{ nHexane: 0.001, nHeptane: 0.001, nOctane: 0.001 },
  };
  const { liquid, molarVolume } = flash(composition, { T: q(250, "K"), P: q(200, "bar") });
  expect(liquid).toBeUndefined();
  expectClose(molarVolume.si, 6.75077e-5, 1e-6);
});

it("calls carbon dioxide with propane a vapor above its dew point", () => {
  const [composition, P] = [{ carbonDioxide: 0.9, propane: 0.1 }, q(30, "bar")];
  expect(flash(composition, { P, vaporFraction: 1 }).T.si).toBeCloseTo(272.243, 3);
  expect(flash(composition, { P, T: q(280, "K") })).toMatchObject({ vaporFraction: 1, liquid: undefined });
});

describe("the vapor of a flash", () => {
  const feed = { methane: 0.85, propane: 0.1, nHexane: 0.05 };

  it.each([10, 40, 70])("has its dew point at the flash's T, at %d bar", (bar) => {
    const { T, P, vapor } = flash(feed, { T: q(300, "K"), P: q(bar, "bar") });
    expectClose(flash(vapor.composition, { P, vaporFraction: 1 }).T.si, T.si, 1e-9);
  });

  it("has both of two dew points, each found from near it", () => {
    const { T, P, vapor } = flash(feed, { T: q(240, "K"), P: q(120, "bar") });
    const dew = (near) => flash(vapor.composition, { P, vaporFraction: 1, near: { T: near } }).T.si;
    expectClose(dew(T), T.si, 1e-9);
    expectClose(dew(q(245, "K")), T.si, 1e-9);
    expect(dew(q(330, "K"))).toBeGreaterThan(T.si + 10);
  });
});

it("warns that water forms a third phase", () => {
  const composition = { water: 0.2, methane: 0.2, propane: 0.1, isobutane: 0.1, nButane: 0.1, nDecane: 0.3 };
  const { vaporFraction, warnings } = flash(composition, { T: q(367.15, "K"), P: q(25, "bar") });
  expect(vaporFraction).toBeLessThan(0.5);
  expect(warnings).toEqual([expect.stringMatching(/second liquid forms.*water/)]);
});

it.each([-3000, -1000, 0, 1000, 3000])(
  "sweeps pure CO2 through its critical pressure, %d J/mol from its enthalpy",
  (offset) => {
    const fluid = pengRobinson({ carbonDioxide });
    const { Tc, Pc } = carbonDioxide;
    const h = flasherOf(fluid)("PT", Pc, Tc).h + offset;
    const closing = [1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-13].flatMap((gap) => [1 - gap, 1 + gap]);
    const ratios = [...Array.from({ length: 101 }, (_, k) => 0.8 + k / 250), ...closing].sort((a, b) => a - b);
    const steepest = 1.5e-5 * Pc; // more than its Joule-Thomson coefficient, in K/Pa
    const warm = flasherOf(fluid);
    const temperatures = ratios.map((ratio) => flasherOf(fluid)("PH", ratio * Pc, h).T);
    for (const [k, T] of temperatures.entries()) {
      expectClose(warm("PH", ratios[k] * Pc, h).T, T, 1e-9);
      if (k > 0) expect(Math.abs(T - temperatures[k - 1])).toBeLessThan(steepest * (ratios[k] - ratios[k - 1]) + 1e-7);
    }
  },
);

it("takes absent components as if they were not there", () => {
  const [composition, at] = [
    { methane: 1, ethane: 0, propane: 0 },
    { T: q(300, "K"), P: q(1, "atm") },
  ];
  const state = flash(composition, at);
  expectClose(state.molarVolume.si, 0.024563, 2e-6);
  expectClose(state.entropy.si, flash({ methane: 1 }, at).entropy.si, 1e-14);
  const raw = flasherOf(pengRobinson(compoundsOf(composition)), [1, 0, 0]);
  const jacobian = new Float64Array(raw("PT", 101325, 300).outputs.length * 5);
  raw.flasher.differentiate(jacobian);
  expect(jacobian.every(Number.isFinite)).toBe(true);
});
