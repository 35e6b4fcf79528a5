/** Errors and warnings, each with the units that it marks. */
import { type Plant, StructureError } from "@nomata/core";
import { DocumentError } from "@nomata/files";
import { entryOf, type FlowsheetJson, type Path, unitKinds } from "@nomata/files/internal";
import { ConvergenceError } from "@nomata/solvers";
import { shortfall } from "../catalog.ts";
import { isSame, valueAt } from "../document/json.ts";
import { memberNamed, sections, unitOf } from "../document/names.ts";
import type { Problem } from "../views.ts";
import { brokenRule, faultsIn, requestFor, surplusOf, withLabel } from "./option-checks.ts";
import type { Outline, Part } from "./outline.ts";

/** The unit that a name leads to: its own, that of a port or a variable, or that of a stream which leaves it. */
export const unitMeant = (document: FlowsheetJson, name: string): string =>
  unitOf(entryOf(document.names, name) ?? name);

function unitsAt(document: FlowsheetJson, [section, key]: Path): string[] {
  if (key === undefined || ["fluids", "compounds", "modules"].includes(section as string)) return [];
  if (typeof key === "string") return [unitMeant(document, key)];
  const entry = valueAt(document, [section, key]);
  return [typeof entry === "object" ? Object.values(entry ?? {}) : entry].flat(2).map((each) => unitOf(String(each)));
}

export function problemOf(document: FlowsheetJson, error: unknown): Problem {
  const [path, cause] = error instanceof DocumentError ? [error.path, error.cause] : [[], error];
  const blamed =
    cause instanceof ConvergenceError
      ? cause.units
      : cause instanceof StructureError
        ? cause.faults.flatMap(({ units }) => units)
        : [];
  const units = new Set([...unitsAt(document, path), ...blamed.map(unitOf)]);
  const message =
    error instanceof DocumentError ? error.reason : error instanceof Error ? error.message : String(error);
  return { severity: "error", message, path, units: [...units].filter((name) => memberNamed(document, name)) };
}

/** For a failed solve. If specifications are unmet, it marks what they specify and each unit that has a free option. */
export function failureOf(document: FlowsheetJson, { design }: Plant, error: unknown): Problem {
  const problem = problemOf(document, error);
  const unsatisfied = error instanceof ConvergenceError ? error.equations.map(({ equation }) => equation) : [];
  const unmet = design.specifications.filter(({ equation }) => unsatisfied.includes(equation.name));
  if (unmet.length === 0) return problem;
  const units = [
    ...problem.units,
    ...unmet.flatMap(({ subject }) => (subject && "unit" in subject ? subject.unit : [])),
    ...design.freed.map(({ variable }) => variable.name),
  ];
  return {
    ...problem,
    units: [...new Set(units.map(unitOf))].filter((name) => memberNamed(document, name)),
    streams: unmet.flatMap(({ subject }) => (subject && "stream" in subject ? subject.stream.name : [])),
  };
}

/** The library's error in a unit's options, with the mistakes of its other fields. A rule is put in the form's words. */
function problemsOfOptions({ name, section, json, missing }: Part, first: Problem): Problem[] {
  const schema = entryOf(unitKinds, json.kind ?? "")?.schema;
  if (!schema) return [first];
  const faults = faultsIn(schema, json).map(
    ({ keys, message }): Problem => ({ severity: "error", message, units: [name], path: [section, name, ...keys] }),
  );
  // Where the library's error is about one of these fields, the sentence with the field's label takes its place.
  const isRestated = faults.some(({ path }) => isSame(path, first.path));
  const [rule, key] = [brokenRule(schema, json), first.path[2]];
  const isOfRule =
    rule && faults.length === 0 && (key === undefined || [rule.when, ...rule.keys].includes(String(key)));
  if (isOfRule && shortfall(rule, json) === 0) return [{ ...first, message: surplusOf(schema, json, rule) }];
  if (!isOfRule && !(key === undefined && missing > 0)) {
    const message = withLabel(first.message, json.kind ?? "", schema);
    return isRestated ? faults : [{ ...first, message }, ...faults];
  }
  const message = requestFor(schema, json) || first.message;
  return [{ ...first, severity: "missing", message, path: [section, name] }, ...faults];
}

/** The mistakes of an outline. What has only not been given yet is asked for in the form's words. */
export function problemsIn({ document, inspection, parts }: Outline): Problem[] {
  return inspection.errors.flatMap((error): Problem | Problem[] => {
    const problem = problemOf(document, error);
    const [section, name] = error.path;
    const part = sections.some((each) => each === section) ? parts.get(name as string) : undefined;
    if (part && !inspection.members.has(part.name)) return problemsOfOptions(part, problem);
    if (error.path.length !== 2) return problem;
    if (section === "fluids" && Object.keys(valueAt(document, [section, name, "components"]) ?? {}).length === 0)
      return { ...problem, severity: "missing", message: `Add the compounds of the fluid "${name}".` };
    // An end that is not joined shows as an open port.
    return part?.section === "links" && !(part.json.from && part.json.to) ? [] : problem;
  });
}
