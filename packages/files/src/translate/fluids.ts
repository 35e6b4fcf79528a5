/** A document's compounds and fluids. */
import { NomataError, SpecificationError } from "@nomata/core";
import { pseudoComponent } from "@nomata/thermo/petroleum";
import { entriesOf, entryOf, isObject, type Json, type JsonObject, type Path } from "../format/format.ts";
import { defineCompound, methods, methodWords, modifyCompound } from "../library/methods.ts";
import { type TableName, tables } from "../library/substances.ts";
import { call, constant, importsFrom, literal, record, type Term } from "../program/term.ts";
import type { Context } from "./context.ts";
import { keeping, optionsTerm, type Words } from "./options.ts";

const petroleum = importsFrom("thermo/petroleum", { pseudoComponent });

export function fluidTerm(context: Context, name: unknown): Term {
  return context.entry("fluids", name, (json, path) => {
    const method = entryOf(methods, json.method);
    if (!method) {
      const known = Object.keys(methods).join(", ");
      context.refuse([...path, "method"], `There is no method named ${json.method}. The methods are ${known}.`);
    }
    const components = entriesOf(json.components).map(([component, given]): [string, Term] => [
      component,
      context.attempt([...path, "components", component], () => substanceTerm(context, given, method.tables)),
    ]);
    if (method.tables.length > 0 && components.length === 0)
      throw new SpecificationError('A fluid needs its "components", as in { "C3": "propane" }.');
    const names = [...components.map(([component]) => component), json.component as string];
    const own = method.tables.length > 0 ? ["method", "components"] : ["method"];
    const options = optionsTerm(context, json, { path, owner: json.method, own, words: keeping(names, methodWords) });
    const args = [...(method.tables.length > 0 ? [record(components)] : []), ...(isEmpty(options) ? [] : [options])];
    return constant(name as string, call(method.maker, args, isEmpty(options) ? [...path, "components"] : path));
  });
}

const isEmpty = (term: Term): boolean => term.type === "record" && term.entries.length === 0;

/** One of the document's own compounds, or a member of the first table that has the name. */
function substanceTerm(context: Context, given: Json, among: readonly TableName[]): Term {
  if (isObject(given) && typeof given.referenceFluid === "string" && Object.keys(given).length === 1)
    return tables.referenceFluid.termFor(given.referenceFluid);
  if (typeof given !== "string")
    throw new SpecificationError("A component is a name, a formula or a CAS number, as text.");
  if (entryOf(context.json.compounds, given)) return compoundTerm(context, given);
  let firstError: unknown;
  for (const table of among) {
    try {
      return tables[table].termFor(given);
    } catch (error) {
      if (!(error instanceof NomataError)) throw error;
      firstError ??= error;
    }
  }
  throw firstError ?? new SpecificationError("This method takes no components.");
}

const asText: Words = (text, key) => (["name", "formula", "cas"].includes(key as string) ? literal(text) : undefined);

export function compoundTerm(context: Context, name: string): Term {
  return context.entry("compounds", name, (json, path) => constant(name, definitionTerm(context, name, json, path)));
}

function definitionTerm(context: Context, name: string, json: JsonObject, path: Path): Term {
  const { like, kind } = json;
  const options = (given: JsonObject, owner: string, own: string): Term =>
    optionsTerm(context, given, { path, owner, own: [own], words: asText });
  if (like !== undefined) {
    // A compound may take the name of the one that it changes.
    const base = context.attempt([...path, "like"], () =>
      like === name ? tables.compound.termFor(name) : substanceTerm(context, like, ["compound"]),
    );
    return call(modifyCompound, [base, options(json, "modifyCompound", "like")], path);
  }
  if (kind !== undefined && kind !== "pseudoComponent")
    context.refuse([...path, "kind"], 'The only "kind" of compound is "pseudoComponent". Others have none.');
  const maker = kind ? petroleum.pseudoComponent : defineCompound;
  return call(maker, [options({ name, ...json }, maker.name, "kind")], path);
}
