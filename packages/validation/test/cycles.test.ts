import { solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { circuitOf, settingsOf, withCloserIn } from "../src/cycles/cycle-case.ts";
import { cycleNames, readCycle } from "../src/cycles/cycle-files.ts";
import { CyclePlant } from "../src/cycles/cycle-plant.ts";
import { styles } from "../src/cycles/cycle-units.ts";

// Each cycle is written in one of the ways, in turn. src/cycles/survey.ts tries every way and every position.
const ways = Object.values(styles);

function expectAnswer(cycle, expected) {
  const result = solve(cycle.plant);
  expect(cycle.mismatches(result, expected)).toEqual([]);
  return result;
}

describe.each(cycleNames.map((name, k) => [name, ways[k % ways.length]]))("%s", (name, style) => {
  const given = readCycle(name);

  it("has TESPy's answers with no guess, at design and off it", () => {
    const cycle = new CyclePlant(given, style);
    const design = expectAnswer(cycle, given.expected);
    if (given.offDesign) cycle.rate(design);
    for (const { set, expected } of given.offDesign?.points ?? []) {
      cycle.set(set);
      expectAnswer(cycle, expected);
    }
    for (const [k, { expected }] of (given.variants ?? []).entries())
      expectAnswer(new CyclePlant(given, style, ...given.variants.slice(0, k + 1).map(({ set }) => set)), expected);
  });

  it("takes a few Newton steps and no pass to solve again", () => {
    const cycle = new CyclePlant(given, styles.options);
    solve(cycle.plant);
    cycle.set({ [given.nudge]: settingsOf(given).get(given.nudge) * 1.005 });
    const { iterations, passes } = solve(cycle.plant).statistics;
    expect(iterations).toBeLessThanOrEqual(5);
    expect(passes).toBe(0);
  });
});

it.each(["heat-pump-r290", "rankine-part-load", "recompression-sco2"])(
  "%s solves wherever its Circulation stands",
  (name) => {
    const given = readCycle(name);
    for (const stream of circuitOf(given, "s1")) {
      const moved = withCloserIn(given, "cc", stream);
      expectAnswer(new CyclePlant(moved, styles.options), moved.expected);
    }
  },
);
