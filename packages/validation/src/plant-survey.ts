import { NomataError } from "@nomata/core";
import { solve } from "@nomata/solvers";
import fc from "fast-check";
import { type FlowsheetCase, plantOf } from "./flowsheet-case.ts";
import { type Draw, infeasibility, vary } from "./plant-variations.ts";
import { randomPlant } from "./random-plants.ts";
import { flowsheetNames, readReference } from "./reference.ts";

export type Family = "variations" | "layouts";

export interface PlantSurvey {
  converged: number;
  /** Cases that can have no solution, and were refused. */
  infeasible: number;
  readonly failures: string[];
  /** The widest relative gap in any balance of any result. */
  worstClosure: number;
  mostPasses: number;
}

export function caseOf(family: Family, seed: number): FlowsheetCase {
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 400 });
  const draw: Draw = (low, high) => low + ((high - low) * (numbers.pop() as number)) / 2 ** 30;
  if (family === "layouts") return randomPlant(draw);
  return vary(readReference(`flowsheets/${flowsheetNames[seed % flowsheetNames.length]}`), draw);
}

/** Solves seeded plants, each from a cold start. */
export function surveyPlants(family: Family, count: number, firstSeed = 0): PlantSurvey {
  const survey: PlantSurvey = { converged: 0, infeasible: 0, failures: [], worstClosure: 0, mostPasses: 0 };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const plant = caseOf(family, seed);
    const reason = infeasibility(plant);
    try {
      const { balances, statistics } = solve(plantOf(plant));
      const gaps = [balances.overall, ...Object.values(balances.units)].flatMap(Object.values);
      survey.worstClosure = Math.max(survey.worstClosure, ...gaps);
      survey.mostPasses = Math.max(survey.mostPasses, statistics.passes);
      if (reason) survey.failures.push(`seed ${seed}: solved, though ${reason}`);
      else survey.converged++;
    } catch (error) {
      if (!(error instanceof NomataError)) throw error;
      if (reason) survey.infeasible++;
      else survey.failures.push(`seed ${seed}: ${error.message}`);
    }
  }
  return survey;
}
