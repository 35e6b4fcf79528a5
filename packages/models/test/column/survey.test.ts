import { solve } from "@nomata/solvers";
import { expect, test, vi } from "vitest";
import { Stepper } from "../../src/column/start/stepper.ts";
import { Draw, families, molar } from "./families.ts";
import { steadyFamilies } from "./steady-families.ts";
import { stepSurvey } from "./step-survey.ts";
import { choices, plantOf, specificationsMet, survey } from "./survey.ts";

test.each(Object.keys(families))("%s solves from cold", (family) => {
  expect(survey(family, 2, 2).failures).toEqual([]);
});

test.each(Object.keys(steadyFamilies))("%s solves from cold", (family) => {
  expect(survey(family, 3, 1).failures).toEqual([]);
});

// With dissolved gas, boiling off a surplus swells the liquid that is left.
test.each([
  ["with hydrogen", 4],
  ["reboiled stripper", 0],
  ["steam stripper", 0],
])("%s settles after a step", (family, seed) => {
  expect(stepSurvey(family, seed).failures).toEqual([]);
});

test("every pair of specifications leads to the same column", () => {
  const drawn = {
    ...families.aromatics(new Draw(0)),
    feeds: [{ flows: { benzene: 45, toluene: 55 }, P: 2e5, vaporFraction: 0.3 }],
    specifications: { refluxRatio: 2, boilupRatio: 1.2 },
  };
  drawn.options = { trays: 10, feedTray: 5, P: drawn.options.P };
  const first = solve(plantOf(drawn));
  const pairs = choices(specificationsMet(drawn, first), 2);
  expect(pairs).toHaveLength(62);
  for (const specifications of pairs) {
    const met = specificationsMet(drawn, solve(plantOf({ ...drawn, specifications })));
    for (const [name, value] of Object.entries(specifications)) {
      const [actual, wanted] = [met[name], value].map((each) => each.fraction ?? each.si ?? each);
      expect(actual / wanted, name).toBeCloseTo(1, 9);
    }
    expect(met.refluxRatio, `${Object.keys(specifications)}`).toBeCloseTo(2, 6);
  }
}, 30_000);

test("a search that failed is not repeated in full for nearly the same feed", () => {
  const drawn = families.aromatics(new Draw(0));
  const feeds = [{ flows: { benzene: 45, toluene: 55 }, P: 2e5, vaporFraction: 0 }];
  const specifications = {
    distillatePurity: { component: "benzene", fraction: 0.9999 },
    bottomsPurity: { component: "toluene", fraction: 0.9999 },
  };
  const plant = plantOf({ ...drawn, feeds, options: { trays: 5, feedTray: 3, P: drawn.options.P }, specifications });
  const steps = vi.spyOn(Stepper.prototype, "findStep");
  const [first, again] = [45, 45.1].map((flow) => {
    steps.mockClear();
    plant.unit("F0").flows.benzene.set(molar(flow));
    expect(() => solve(plant)).toThrow("No steady state was found");
    return steps.mock.calls.length;
  });
  steps.mockRestore();
  expect(again).toBeLessThan(first / 4);
});

test("the search takes tens of steps, and leaves little to the plant's solver", () => {
  const steps = vi.spyOn(Stepper.prototype, "findStep");
  const { statistics } = solve(plantOf(families.depropanizer(new Draw(1))));
  expect(steps.mock.calls.length).toBeLessThan(50);
  expect(statistics.iterations).toBeLessThanOrEqual(1);
  steps.mockRestore();
});
