import { expect, it } from "vitest";
import { firstOfChosenMethods, firstOfRealLiquids, firstOfRefinery } from "../src/flash-survey/cases.ts";
import { checks, runSurvey } from "../src/flash-survey/survey.ts";

it("finds no fault in the first cases of the flash survey", () => {
  const { faults, tried, kinds } = runSurvey(Array(400).keys());
  expect(faults).toEqual([]);
  for (const check of checks) expect(tried[check], check).toBeGreaterThan(check.endsWith("two liquids") ? 5 : 100);
  expect(kinds.liquids).toBeGreaterThan(10);
});

it.each([
  ["a trace whose substitution overshoots", [33673, 61430]],
  ["a vapor fraction that turns back", [57, 4205, 5084, 5688, 8675]],
  ["a vapor fraction far from its estimate", [6042, 6980, 27166]],
  ["an enthalpy where a component's attraction vanishes", [22021]],
  ["an entropy that a colder liquid has too", [58004, 84362]],
  ["an entropy close to its least value", [2_000_915, 2_001_759]],
  ["a predicted pair above the temperatures of its fit", [3_000_296]],
  ["a dissolved gas that is no more soluble in the cold", [3_100_034, 3_100_222, 3_100_942, 3_101_356, 3_102_318]],
  ["a second liquid beside a false bubble point where all is frozen", [3_777_994]],
  ["a false split on the spinodal", [62816, 80918, 85074, 91302]],
])("finds no fault with %s", (_, indices) => expect(runSurvey(indices).faults).toEqual([]));

it.each([
  ["real liquids", firstOfRealLiquids],
  ["chosen methods", firstOfChosenMethods],
])("finds no fault in the first cases of %s", (_, first) => {
  const { faults, tried } = runSurvey(Array.from({ length: 150 }, (_, k) => first + k));
  expect(faults).toEqual([]);
  expect(tried["bubble point of two liquids"]).toBeGreaterThan(10);
});

it("finds no fault in the first cases of the refinery methods", () => {
  const { faults, kinds } = runSurvey(Array.from({ length: 180 }, (_, k) => firstOfRefinery + k));
  expect(faults).toEqual([]);
  expect(kinds.split).toBeGreaterThan(60);
});
