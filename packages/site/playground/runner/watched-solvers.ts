/** `@nomata/solvers` as a program imports it here: the same, but that it notes what was solved last. */
import * as solvers from "@nomata/solvers";
import { latest } from "./latest.ts";

function watched<Solver extends (...args: never[]) => unknown>(solver: Solver): Solver {
  return new Proxy(solver, {
    apply(target, self, args) {
      Object.assign(latest, { subject: args[0], outcome: undefined });
      latest.outcome = Reflect.apply(target, self, args);
      return latest.outcome;
    },
  });
}

export * from "@nomata/solvers";
export const solve = watched(solvers.solve);
export const steadyState = watched(solvers.steadyState);
export const simulate = watched(solvers.simulate);
export const optimize = watched(solvers.optimize);
