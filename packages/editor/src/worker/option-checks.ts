/** A unit's options against its schema. The library stops at the first mistake, and names options as code does. */
import { NomataError } from "@nomata/core";
import { type Field, quantityOf, requireDifference, requireWithin } from "@nomata/core/internal";
import type { GroupField, Rule } from "@nomata/core/options";
import {
  entriesOf,
  entryOf,
  type Json,
  type JsonObject,
  type Path,
  readQuantity,
  splitQuantity,
} from "@nomata/files/internal";
import { inWords, isGiven, type Labelled, rulesFor, shortfall } from "../catalog.ts";
import { isList, membersOf } from "../document/json.ts";

export interface Fault {
  /** Within the unit. */
  readonly keys: Path;
  readonly message: string;
}

type QuantityField = Extract<Field, { type: "quantity" }>;
type NumberField = Extract<Field, { type: "number" }>;

function numberIn(value: Json): Json {
  const [number, unit] = (typeof value === "string" && splitQuantity(value)) || [0];
  return unit === "" ? number : unit === "%" ? number / 100 : value;
}

/** A sentence about one number or quantity, which begins with its label. It shows the value as it was typed. */
function faultOf(label: string, field: QuantityField | NumberField, value: Json): string | undefined {
  try {
    if (field.type === "number") {
      const number = numberIn(value);
      if (typeof number !== "number") return `${label} must be a plain number.`;
      if (field.whole && !Number.isInteger(number)) return `${label} must be a whole number.`;
      requireWithin(label, quantityOf(number), field.limits);
      return undefined;
    }
    const given = quantityOf(readQuantity(String(value)));
    if (!field.dimensions.includes(given.dimension)) {
      const has = given.dimension === "dimensionless" ? "has none" : `has one of ${given.dimension}`;
      return `${label} needs a unit of ${listed(field.dimensions, "disjunction")}, but ${value} ${has}.`;
    }
    if (field.difference) requireDifference(label, given);
    requireWithin(label, given, field.limits);
    return undefined;
  } catch (error) {
    if (!(error instanceof NomataError)) throw error;
    return error.message;
  }
}

/** The mistake of each number and quantity within a value, taken alone. `labels` lead to it in the form. */
export function faultsIn(
  field: Field | undefined,
  value: Json,
  keys: Path = [],
  labels: readonly string[] = [],
): Fault[] {
  if (!field || value === "free") return [];
  if (field.type === "group" || "of" in field) {
    const members: [string | number, Json][] = isList(value) ? [...value.entries()] : entriesOf(membersOf(value));
    return members.flatMap(([key, member]) => {
      if (field.type !== "group")
        return faultsIn(field.of, member, [...keys, key], [...labels, typeof key === "number" ? `${key + 1}` : key]);
      const inner: (Field & Labelled) | undefined = entryOf(field.fields, String(key));
      return faultsIn(inner, member, [...keys, key], [...labels, inner?.label ?? inWords(String(key))]);
    });
  }
  if (field.type !== "quantity" && field.type !== "number") return [];
  const [first, ...inner] = labels;
  const message = faultOf(inner.length > 0 ? `${first} (${inner.join(", ")})` : first, field, value);
  return message === undefined ? [] : [{ keys, message }];
}

const listed = (items: readonly string[], type: "conjunction" | "disjunction"): string =>
  new Intl.ListFormat("en-GB", { type }).format(items);
const inLetters = (count: number): string => ["none", "one", "two"][count] ?? String(count);

const labelIn = ({ fields }: GroupField, key: string): string =>
  ((fields[key] as Labelled).label ?? inWords(key)).replace(/^[A-Z](?=[a-z]{2})/, (capital) => capital.toLowerCase());

/** A sentence of the library's about an option of a `kind`, with the option's label in place of its name in code. */
export function withLabel(message: string, kind: string, { fields }: GroupField): string {
  const [start] = message.split(/[ :]/, 1);
  const [key, field] = entriesOf<Field & Labelled>(fields).find(([name]) => start === `${kind}.${name}`) ?? [];
  return key === undefined ? message : (field?.label ?? inWords(key)) + message.slice(start.length);
}

/** What a unit lacks, in the words of its form's labels. */
export function requestFor(schema: GroupField, json: JsonObject): string {
  const [needed, choices]: string[][] = [[], []];
  for (const rule of rulesFor(schema.rules, json)) {
    const count = shortfall(rule, json);
    const open = rule.keys.filter((key) => !isGiven(json, key)).map((key) => labelIn(schema, key));
    const more = open.length < rule.keys.length ? " more" : "";
    if (count === open.length) needed.push(...open);
    else if (count > 0) choices.push(`Give ${inLetters(count)}${more} of ${listed(open, "disjunction")}.`);
  }
  return [...(needed.length > 0 ? [`Give the ${listed(needed, "conjunction")}.`] : []), ...choices].join(" ");
}

export const brokenRule = ({ rules }: GroupField, json: JsonObject): Rule | undefined =>
  rulesFor(rules, json).find(({ keys, counts }) => !counts.includes(keys.filter((key) => isGiven(json, key)).length));

/** For a rule of which too many options are given, in the words of the form's labels. */
export function surplusOf(schema: GroupField, json: JsonObject, { when, keys, counts }: Rule): string {
  const given = listed(
    keys.filter((key) => isGiven(json, key)).map((key) => labelIn(schema, key)),
    "conjunction",
  );
  const most = Math.max(...counts);
  const request = most === 0 ? `leave out the ${given}.` : `give only ${inLetters(most)} of ${given}.`;
  return when === undefined
    ? request[0].toUpperCase() + request.slice(1)
    : `With the ${labelIn(schema, when)} given, ${request}`;
}
