import { expect, it } from "vitest";
import { checks, runSurvey } from "../src/flash-survey/survey.ts";

it("finds no fault in the first cases of the flash survey", () => {
  const { faults, tried, kinds } = runSurvey(Array(400).keys());
  expect(faults).toEqual([]);
  for (const check of checks) expect(tried[check], check).toBeGreaterThan(100);
  expect(kinds.liquids).toBeGreaterThan(10);
});
