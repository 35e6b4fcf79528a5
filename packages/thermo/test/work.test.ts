/** Pins how often flashes evaluate a phase, which is what they spend their time on. */
import { flashOutput } from "@nomata/core/internal";
import { expect, it, vi } from "vitest";
import { pengRobinson } from "../src/index.ts";
import { unifac } from "../src/unifac.ts";
import { compoundsOf } from "./fixtures.ts";
import { flasherOf } from "./flash-checks.ts";

const composition = {
  nitrogen: 0.02,
  methane: 0.4,
  ethane: 0.1,
  propane: 0.1,
  nButane: 0.1,
  nHexane: 0.18,
  nDecane: 0.1,
};
const z = Object.values(composition);
const richer = z.with(1, 0.404);
const fluid = pengRobinson(compoundsOf(composition));
const evaluate = vi.spyOn(fluid.propertyMethod.model, "evaluate");

function workOf(run) {
  evaluate.mockClear();
  run();
  return evaluate.mock.calls.length;
}

it("flashes from cold in tens of evaluations, and from nearby in a few", () => {
  const flash = flasherOf(fluid, z);
  expect(workOf(() => flash("PT", 2e6, 320))).toBeLessThanOrEqual(70);
  expect(workOf(() => flash("PT", 2e6, 320, richer))).toBeLessThanOrEqual(10);
  expect(workOf(() => flash.flasher.differentiate(new Float64Array(24 * 9)))).toBe(0);
});

it("does not test a drum's outlet again, but tests one that has cooled", () => {
  const [drum, outlet] = [flasherOf(fluid, z), flasherOf(fluid, z)];
  const vaporOf = (feed) => {
    const { outputs } = drum("PT", 2e6, 320, feed);
    return [outputs[6], feed.map((amount, i) => amount * outputs[flashOutput.shares + i])];
  };
  outlet("PH", 2e6, ...vaporOf(z));
  const [h, vapor] = vaporOf(richer);
  expect(workOf(() => outlet("PH", 2e6, h, vapor))).toBeLessThanOrEqual(4);
  expect(outlet("PH", 2e6, h - 1e-4, vapor).beta).toBeLessThan(1);
});

it("refuses an enthalpy below that of any state without flashing all the way down", () => {
  const flash = flasherOf(fluid, z);
  expect(workOf(() => expect(() => flash("PH", 2e6, -3e5)).toThrow(/found no state/))).toBeLessThanOrEqual(400);
});

it("splits a boiling liquid in two with no search, in under four times the work of one that stays whole", () => {
  const wet = unifac(compoundsOf({ water: 0, ethanol: 0, cyclohexane: 0 }));
  const evaluations = vi.spyOn(wet.propertyMethod.model, "evaluate");
  const flashOf = (feed, pair, second) => {
    evaluations.mockClear();
    const flash = flasherOf(wet, feed);
    const state = flash(pair, 1e5, second);
    return { ...state, work: evaluations.mock.calls.length, liquids: flash.flasher.report().liquids?.length ?? 1 };
  };
  const [whole, split] = [
    [0.1, 0.85, 0.05],
    [0.4, 0.2, 0.4],
  ];
  for (const beta of [0, 0.2]) {
    const [one, two] = [whole, split].map((feed) => flashOf(feed, "PV", beta));
    expect([one.liquids, two.liquids]).toEqual([1, 2]);
    expect(two.work).toBeLessThan(4 * one.work);
  }
  const [one, two] = [whole, split].map((feed) => flashOf(feed, "PV", 0.2));
  expect(flashOf(split, "PT", two.T).beta).toBeCloseTo(0.2, 7);
  const back = flashOf(split, "PH", two.h);
  expect(back.T).toBeCloseTo(two.T, 8);
  expect(back.work).toBeLessThan(4 * flashOf(whole, "PH", one.h).work);
});
