/** The stored form of a result. What one release writes, every later one must read. */
import { SpecificationError } from "../errors.ts";
import type { Problem } from "../models/problem.ts";
import { describe, siUnitOf } from "../quantities/quantity.ts";

const format = "nomata-result";
const version = 1;

/** A result as plain data, for `JSON.stringify`. Give it to `solve` as `start`. */
export interface SavedResult {
  readonly format: typeof format;
  readonly version: number;
  /** Each unit's kind, and the inlet that each stream enters; null for a product. */
  readonly units: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, string | null>>;
  /** Values with their SI units. The parameters are a record of what was solved: restoring does not set them. */
  readonly parameters: Readonly<Record<string, readonly [value: number, unit: string]>>;
  readonly variables: Readonly<Record<string, readonly [value: number, unit: string]>>;
}

export function saveResult({ registry, assembly }: Problem, values: ArrayLike<number>): SavedResult {
  const valuesOf = (isParameter: boolean): SavedResult["variables"] =>
    Object.fromEntries(
      registry.variables
        .filter(({ role, index }) => (role === "parameter") === isParameter && index < values.length)
        .map(({ name, index, dimension }) => [name, [values[index] + 0, siUnitOf(dimension)]]),
    );
  return {
    format,
    version,
    units: Object.fromEntries(assembly?.units.map(({ name, unit }) => [name, unit.kind]) ?? []),
    connections: Object.fromEntries(
      assembly?.streams.map(({ name, target }) => [name, target ? `${target.unit.name}.${target.port.name}` : null]) ??
        [],
    ),
    parameters: valuesOf(true),
    variables: valuesOf(false),
  };
}

function refuse(reason: string): never {
  throw new SpecificationError(`The saved result ${reason}`);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parse(source: unknown): SavedResult {
  let data = source;
  if (typeof source === "string") {
    try {
      data = JSON.parse(source.replace(/^\uFEFF/, ""));
    } catch (error) {
      refuse(`is not JSON in UTF-8: ${(error as Error).message}`);
    }
  }
  if (!isRecord(data) || data.format !== format) refuse(`must be a result or its JSON, whose "format" is "${format}".`);
  if (typeof data.version === "number" && data.version > version) {
    refuse(`has format version ${data.version}, and this release reads up to ${version}: upgrade Nomata.`);
  }
  if (data.version !== version) refuse(`has no valid "version": it is ${describe(data.version)}.`);
  for (const key of ["units", "connections", "parameters", "variables"])
    if (!isRecord(data[key])) refuse(`has no "${key}".`);
  for (const [name, entry] of [data.parameters, data.variables].flatMap((values) => Object.entries(values as object))) {
    if (!Array.isArray(entry) || !Number.isFinite(entry[0]) || typeof entry[1] !== "string") {
      refuse(`has no number and unit for ${name}.`);
    }
  }
  return data as unknown as SavedResult;
}

function differences<Value>(
  noun: string,
  saved: Readonly<Record<string, Value>>,
  own: Readonly<Record<string, Value>>,
  show: (value: Value) => string,
): string[] {
  return [...new Set([...Object.keys(saved), ...Object.keys(own)])].flatMap((name) => {
    if (!Object.hasOwn(own, name)) return `only the saved result has the ${noun} ${name}`;
    if (!Object.hasOwn(saved, name)) return `the saved result lacks the ${noun} ${name}`;
    const [there, here] = [show(saved[name]), show(own[name])];
    return there === here ? [] : `${name} ${here}, but in the saved result it ${there}`;
  });
}

/**
 * The registry's values with the unknowns of a saved result in their places. Units, connections and unknowns must be
 * the same; parameters may differ. What a design specification varied is a guess like any other.
 */
export function restoreResult(problem: Problem, source: unknown): Float64Array {
  const values = problem.registry.getAllValues();
  const saved = parse(source);
  const own = saveResult(problem, values);
  const found = [
    differences("unit", saved.units, own.units, (kind) => `is a ${kind}`),
    differences("stream", saved.connections, own.connections, (inlet) => (inlet ? `enters ${inlet}` : "is a product")),
    differences("variable", saved.variables, own.variables, ([, unit]) =>
      unit ? `is in ${unit}` : "is dimensionless",
    ),
  ].find((list) => list.length > 0);
  if (found) {
    const more = found.length > 4 ? `; and ${found.length - 4} more differences` : "";
    refuse(`does not fit: ${found.slice(0, 4).join("; ")}${more}.`);
  }
  for (const { name, role, index, lower, upper } of problem.unknowns) {
    const section = role === "parameter" ? saved.parameters : saved.variables;
    if (Object.hasOwn(section, name)) values[index] = Math.min(Math.max(section[name][0], lower), upper);
  }
  return values;
}
