/** A document's fluids and their compounds. */
import {
  entriesOf,
  entryOf,
  type FlowsheetJson,
  type FluidJson,
  isObject,
  type Json,
  type JsonObject,
  mapEntries,
  type SheetJson,
} from "@nomata/files/internal";
import type { FormField, Kind } from "../catalog.ts";
import { leavesOf } from "./design.ts";
import { isList, mapKeys, withSections, withValue } from "./json.ts";
import { membersIn, Refusal, sections, unusedName } from "./names.ts";

type Kinds = ReadonlyMap<string, Pick<Kind, "form" | "fluids">>;

export const firstFluidName = "fluid";
export const emptyFluid: FluidJson = { method: "fluidFor", components: {} };

export const withFirstFluid = (document: FlowsheetJson): FlowsheetJson =>
  entriesOf(document.fluids).length > 0 ? document : withValue(document, ["fluids", firstFluidName], emptyFluid);

export function addFluid(document: FlowsheetJson): FlowsheetJson {
  const taken = new Set([...Object.keys(document.fluids ?? {}), `${firstFluidName}1`]);
  return withValue(document, ["fluids", unusedName(firstFluidName, taken)], emptyFluid);
}

/** A dot in a component's name would split the names of its variables. */
export function addComponent(document: FlowsheetJson, fluid: string, name: string, substance: Json): FlowsheetJson {
  const key = name.replaceAll(".", "_");
  const json = entryOf(document.fluids, fluid) ?? emptyFluid;
  if (entryOf(json.components, key) !== undefined) throw new Refusal(`${fluid} already has ${name}.`);
  return withValue(document, ["fluids", fluid], withValue(json, ["components", key], substance));
}

/** The component also goes from each option that lists it, such as a feed's flows. */
export function removeComponent(
  document: FlowsheetJson,
  fluid: string,
  component: string,
  kinds: Kinds,
): FlowsheetJson {
  function without(field: FormField | undefined, value: Json): Json {
    if (field?.type === "perComponent" && isObject(value)) return withValue(value, [component], undefined);
    if (field?.type === "either") return field.shapes.reduce((left, shape) => without(shape, left), value);
    if (field?.type === "list" && isList(value))
      return value.filter((item) => item !== component).map((item) => without(field.of, item));
    if (field?.type !== "group" || !isObject(value)) return value;
    return mapEntries(value, (member, key) => without(entryOf(field.fields, key), member));
  }
  return membersIn(document).reduce(
    (changed, { name, section, json }) => {
      const kind = kinds.get(json.kind ?? "");
      const uses = kind && (json[kind.fluids[0]] ?? json.fluid) === fluid;
      return uses ? withValue(changed, [section, name], without(kind.form, json)) : changed;
    },
    withValue(document, ["fluids", fluid, "components", component], undefined),
  );
}

/** Whether a component is water, by its name, its formula or its CAS number, in whichever table it is looked up. */
const isWater = (substance: Json | undefined): boolean =>
  leavesOf(substance).every(({ value }) => /^(water|H2O|7732-18-5)$/i.test(String(value).trim()));

/** One method's options mean nothing to another, so they go. Steam has one component, under the option `component`. */
export function setMethod(
  document: FlowsheetJson,
  fluid: string,
  method: string,
  takesComponents: boolean,
): FlowsheetJson {
  const { components, component } = entryOf(document.fluids, fluid) ?? emptyFluid;
  const names = Object.keys(components ?? {});
  if (takesComponents)
    return withValue(document, ["fluids", fluid], {
      method,
      components: components ?? { [String(component ?? "water")]: "water" },
    });
  if (names.length > 1)
    throw new Refusal(`The method ${method} is for pure water, and ${fluid} has ${names.length} compounds.`);
  if (!isWater(entryOf(components, names[0])))
    throw new Refusal(`The method ${method} is for pure water, and ${fluid} is ${names[0]}.`);
  return withValue(document, ["fluids", fluid], { method, ...(names.length > 0 && { component: names[0] }) });
}

/** Gives each name of a fluid in a sheet's units to `convert`. Options such as `hotFluid` end in the same word. */
function mapFluids<Sheet extends SheetJson>(sheet: Sheet, convert: (fluid: string) => string): Sheet {
  const visit = (value: Json, key: string): Json =>
    isObject(value)
      ? mapEntries(value, visit)
      : typeof value === "string" && /^fluid$|Fluid$/.test(key)
        ? convert(value)
        : value;
  return sections.reduce(
    (changed, name) => (sheet[name] ? withValue(changed, [name], visit(sheet[name], name)) : changed),
    sheet,
  );
}

/** The fluids that a plant's units name, with those in its modules. */
export function fluidsInUse(document: FlowsheetJson): Set<string> {
  const used = new Set<string>();
  for (const sheet of [document, ...Object.values(document.modules ?? {})])
    mapFluids(sheet, (fluid) => {
      used.add(fluid);
      return fluid;
    });
  return used;
}

export function renameFluid(document: FlowsheetJson, from: string, to: string): FlowsheetJson {
  if (from === to) return document;
  if (to === "") throw new Refusal("A fluid needs a name.");
  if (entryOf(document.fluids, to)) throw new Refusal(`There is already a fluid named ${to}.`);
  const convert = (fluid: string): string => (fluid === from ? to : fluid);
  return withSections(mapFluids(document, convert), {
    fluids: mapKeys(document.fluids, convert),
    modules: mapEntries(document.modules, (module) => mapFluids(module, convert)),
  });
}

export function removeFluid(document: FlowsheetJson, name: string): FlowsheetJson {
  if (fluidsInUse(document).has(name)) throw new Refusal(`Units use the fluid ${name}: give them another one first.`);
  return withSections(document, { fluids: withValue(document.fluids, [name], undefined) });
}

/** The options of a fluid's method. */
export const methodOptionsOf = ({ method: _method, components: _components, ...options }: FluidJson): JsonObject =>
  options;
