/** The JSON Schema of a document, made from the units' own schemas. */
import { type Field, type OptionHelp, siUnitOf } from "@nomata/core/internal";
import { methods } from "../library/methods.ts";
import { unitKinds } from "../library/units.ts";
import { entriesOf, mapEntries } from "./format.ts";
import { methodSchemas } from "./method-schemas.ts";
import { documentShape, entryShapes } from "./sections.ts";
import type { Shape } from "./shape.ts";

type Schema = Record<string, unknown>;

function schemaOf(field: Field & OptionHelp): Schema {
  return { title: field.label, description: field.help, ...valuesOf(field) };
}

const orFree = (schema: Schema): Schema => ({ anyOf: [schema, { const: "free" }] });

function valuesOf(field: Field): Schema {
  switch (field.type) {
    case "quantity": {
      const examples = field.dimensions.map((dimension) => `1 ${siUnitOf(dimension)}`);
      return orFree({ type: "string", pattern: "^\\s*[-+\u2212]?\\.?\\d.*[^\\d\\s.]", examples });
    }
    case "number": {
      const { min, above, max } = field.limits;
      const number = { type: field.whole ? "integer" : "number", minimum: min, exclusiveMinimum: above, maximum: max };
      return field.whole
        ? number
        : { anyOf: [number, { const: "free" }, { type: "string", pattern: "^[-+]?\\.?\\d" }] };
    }
    case "choice":
      return { enum: field.values };
    case "component":
      return { type: "string" };
    case "list":
      return { type: "array", items: schemaOf(field.of), minItems: 1 };
    case "named":
    case "perComponent":
      return { type: "object", additionalProperties: schemaOf(field.of) };
    case "group":
      return {
        type: "object",
        properties: mapEntries(field.fields, schemaOf),
        required: field.rules.flatMap(({ phrase, keys }) => (phrase === "needs" ? keys : [])),
        additionalProperties: false,
      };
    case "custom":
      return field.accepts(true) && !field.accepts(1) ? { type: "boolean" } : {};
  }
}

/**
 * The JSON Schema (draft 7) of a flowsheet document, with which text editors complete and check one. The rules between
 * options, dimensions and connections are beyond it: `build` checks those.
 */
export function flowsheetSchema(): object {
  const name = { type: "string", description: "The name of one of the document's fluids." };
  const kinds = mapEntries(unitKinds, ({ schema, fluids }) => {
    const options = valuesOf(schema);
    const named = Object.fromEntries((fluids.length > 0 ? [...fluids, "fluid"] : []).map((key) => [key, name]));
    return { ...options, properties: { kind: {}, from: {}, to: {}, ...named, ...(options.properties as Schema) } };
  });
  const byKind = {
    properties: { kind: { enum: Object.keys(kinds) } },
    allOf: Object.keys(kinds).map((kind) => ({
      if: { properties: { kind: { const: kind } }, required: ["kind"] },
      // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
      then: { $ref: `#/definitions/${kind}` },
    })),
  };
  const { unit, link, fluid } = entryShapes;
  const withOptions = (shape: Shape): Shape => ({ ...shape, allOf: [{ $ref: "#/definitions/byKind" }] }) as Shape;
  const method = { anyOf: entriesOf(methods).map(([key, { help }]) => ({ const: key, description: help })) } as Shape;
  const byMethod = entriesOf(methodSchemas).map(([key, options]) => ({
    if: { properties: { method: { const: key } }, required: ["method"] },
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    then: { properties: { method: {}, components: {}, ...options }, additionalProperties: false },
  }));
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A Nomata flowsheet",
    ...documentShape({
      unit: withOptions(unit),
      link: withOptions(link),
      fluid: { ...fluid, properties: { ...fluid.properties, method }, allOf: byMethod } as Shape,
    }),
    definitions: { byKind, ...kinds },
  };
  return JSON.parse(JSON.stringify(schema));
}
