/** `@nomata/solvers` as a program imports it here: the same, but that it notes what was solved last. */
import * as solvers from "@nomata/solvers";
import { latest } from "./latest.ts";

function watched<Solver extends (...args: never[]) => unknown>(solver: Solver): Solver {
  return new Proxy(solver, {
    apply(target, self, args) {
      Object.assign(latest, { subject: args[0], outcome: undefined });
      return Object.assign(latest, { outcome: Reflect.apply(target, self, args), subject: args[0] }).outcome;
    },
  });
}

export * from "@nomata/solvers";
export const solve = watched(solvers.solve);
export const steadyState = watched(solvers.steadyState);
export const simulate = watched(solvers.simulate);
