import { expect, it } from "vitest";
import { surveyPlants } from "../src/plant-survey.ts";

it.each(["variations", "layouts"])("a slice of the %s converges from cold, with its balances closed", (family) => {
  const { converged, infeasible, failures, worstClosure } = surveyPlants(family, 48);
  expect(failures).toEqual([]);
  expect(converged + infeasible).toBe(48);
  expect(worstClosure).toBeLessThan(1e-8);
});
