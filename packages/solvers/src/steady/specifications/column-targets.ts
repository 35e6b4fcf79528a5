import type { Var } from "@nomata/core/internal";
import { hasProcedure, isFlow } from "../start/flows.ts";
import type { Part } from "./partition.ts";

/**
 * Whether each target is of a column or its products, and stands in for one of that column's own flows, ratios or duties. That
 * amounts to giving the column other options.
 */
export function restatesOptions({ solvers, specifications, freed }: Part): boolean {
  const targets = specifications.filter(({ kind }) => kind === "specify" || kind === "hold" || kind === "adjust");
  const isOperating = ({ dimension }: Var): boolean =>
    isFlow(dimension) || dimension === "power" || dimension === "dimensionless";
  const restated = solvers
    .filter((solver) => hasProcedure({ solver }))
    .flatMap(({ units }) => units)
    .flatMap(({ name, outlets }) => {
      const own = targets.filter(
        ({ subject }) => subject && ("stream" in subject ? outlets.includes(subject.stream) : subject.unit === name),
      );
      return own.slice(0, freed.filter(({ variable }) => variable.unit === name && isOperating(variable)).length);
    });
  return restated.length === targets.length;
}
