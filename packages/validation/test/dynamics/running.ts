import { q } from "@nomata/core";
import { SimulationError } from "@nomata/solvers";

export const s = (seconds) => q(seconds, "s");

export function failureOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error instanceof SimulationError) return error;
    throw error;
  }
  throw new Error("The run did not fail.");
}

export const variablesOf = (model) => Object.fromEntries(model.registry.variables.map((each) => [each.name, each]));
