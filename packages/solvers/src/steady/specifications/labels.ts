/** A part's specifications and free values for a message, in the names and the units that the user wrote. */
import type { Expr } from "@nomata/core";
import { listNames, type Specification } from "@nomata/core/internal";
import { show } from "../../show.ts";
import type { Part } from "./partition.ts";

/** "H1.T = 600 degC, K1.P = 36 bar". */
export function showFreeValues(part: Part, values: Float64Array): string {
  return part.freed
    .map(({ variable }) => `${variable.name} = ${show(values[variable.index], writtenLike(part, variable))}`)
    .join(", ");
}

/** For a property of a stream, by the name that the stream was given: "Purge.molarFlow". */
export function labelOf({ name, kind, subject }: Specification): string {
  if (!subject || !("stream" in subject)) return name;
  const { stream, property, component = [] } = subject;
  return stream.label === stream.name && kind !== "adjust"
    ? name
    : [stream.label, property, component].flat().join(".");
}

export const listLabels = (specifications: readonly Specification[]): string =>
  listNames(specifications.map((each) => ({ name: each.vary ? each.name : labelOf(each) })));

/** What has the unit in which to show a specification's value and its target. */
export const shownLike = (part: Part, { parameter, target }: Specification): Expr =>
  writtenLike(part, parameter?.node === target.node ? parameter : target);

/** A value that was written in no unit, as a free one is, takes that of a like option of its unit, a target, or another option. */
function writtenLike({ solvers, specifications }: Part, value: Expr & { readonly unit?: string | undefined }): Expr {
  if (value.writtenUnit !== undefined || value.dimension === "dimensionless") return value;
  const options = solvers
    .flatMap(({ units }) => units.flatMap((unit) => [unit, ...unit.inlets.map(({ source }) => source)]))
    .flatMap(({ model }) =>
      model.variables.filter(({ role, isSolverOwned }) => role === "parameter" && !isSolverOwned),
    );
  const candidates = [
    ...options.filter(({ unit }) => unit === value.unit),
    ...specifications.map(({ parameter, target }) => parameter ?? target),
    ...options,
  ];
  const isAlike = ({ dimension, levels, writtenUnit }: Expr): boolean =>
    dimension === value.dimension && Object.is(levels, value.levels) && writtenUnit !== undefined;
  return candidates.find(isAlike) ?? value;
}
