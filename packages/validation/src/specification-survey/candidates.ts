/** What may be freed and what may be specified in a plant, with the response of each to each at its known answer. */
import { Expr, type Parameter, type Plant, type Result, SpecificationError, type Steady } from "@nomata/core";
import { Quantity, Var } from "@nomata/core/internal";
import { documentOf, readFlowsheet } from "@nomata/files";
import { sensitivity, solve } from "@nomata/solvers";

export type Tree = { [key: string]: unknown };
export type Document = Tree & {
  format: string;
  version: number;
  units: Record<string, Tree>;
  specifications?: Record<string, Tree>;
};

export interface Option {
  readonly name: string;
  /** Where `free` is written in the document's units. Both fractions of a splitter go together. */
  readonly paths: readonly (readonly string[])[];
  readonly parameter: Var<Parameter>;
  readonly scale: number;
}

export interface Output {
  /** The name that `specify` takes, and the path to the value under it. */
  readonly path: readonly string[];
  readonly expression: Expr;
  readonly value: Quantity;
  readonly scale: number;
}

export interface Candidates {
  readonly document: Document;
  readonly answer: Result;
  readonly streams: readonly string[];
  readonly options: readonly Option[];
  readonly outputs: readonly Output[];
  /** By output and then by option, each in its own scale: at the answer, and just to each side of it. */
  readonly responses: readonly (readonly (readonly number[])[])[];
}

/** In K: the change in a temperature that counts as much as a doubled flow. */
const temperatureScale = 30;
/** Nobody specifies a trace below this mole fraction, or a stream or a duty below this share of the plant's largest. */
const leastShare = 1e-4;
/** How far to each side of the answer, in the options' scales, a kink is looked for. */
const sideStep = 1e-6;
/** In SI: a value below this is what rounding leaves of zero, as a saturated liquid's NPSH is, and responds to nothing. */
const rounding = 1e-11;

const isTree = (value: unknown): value is Tree => typeof value === "object" && value !== null;
const at = (root: unknown, path: readonly string[]): unknown =>
  path.reduce((value, key) => (isTree(value) ? value[key] : undefined), root);
const isParameter = (value: unknown): value is Var<Parameter> => value instanceof Var && value.role === "parameter";

function scaleOf({ dimension }: Expr, value: number): number {
  if (dimension === "temperature") return Math.min(temperatureScale, Math.abs(value));
  return dimension === "dimensionless" && value <= 1 ? Math.min(Math.abs(value), 1 - value) : Math.abs(value);
}

export function candidatesOf(example: Plant<Steady>): Candidates {
  const document = documentOf(example).toJSON() as unknown as Document;
  if (document.nodes) throw new SpecificationError("It is a network, which has a survey of its own.");
  const plant = readFlowsheet(document).build();
  const answer = solve(plant);
  const { connections, products } = document as unknown as { connections: string[][]; products?: string[] };
  const streams = [...connections.map(([outlet]) => outlet), ...(products ?? [])].map((name) =>
    name.includes(".") ? name : `${name}.out`,
  );
  const options = optionsOf(document, plant);
  const outputs = outputsOf(document, plant, streams, answer);
  const responsesAt = (side: number): number[][][] => {
    // The steps differ, so that options which are equal at the answer are not so beside it.
    const values = options.map(
      ({ parameter, scale }, j) => answer.value(parameter).si + side * scale * Math.sin(j + 1),
    );
    for (const [j, { parameter }] of options.entries()) parameter.set(new Quantity(values[j], parameter.dimension));
    const slopes = sensitivity(plant, {
      of: outputs.map(({ expression }) => expression),
      to: options.map(({ parameter }) => parameter),
    });
    return [
      slopes.map((row, i) =>
        row.map(({ si }, j) => (outputs[i].scale < rounding ? 0 : (si * options[j].scale) / outputs[i].scale)),
      ),
    ];
  };
  const responses = [0, sideStep, -sideStep].flatMap((side) => {
    try {
      return responsesAt(side);
    } catch (error) {
      // An answer may stand at a limit of the plant, as where a valve's outlet has its inlet's pressure.
      if (side === 0) throw error;
      return [];
    }
  });
  return { document, answer, streams, options, outputs, responses };
}

/** Every number among the units' options that is a parameter, and is neither zero nor a fraction of 1. */
function optionsOf(document: Document, plant: Plant<Steady>): Option[] {
  const leaves = (value: unknown, path: string[]): string[][] => {
    if (isTree(value)) return Object.entries(value).flatMap(([key, each]) => leaves(each, [...path, key]));
    return typeof value === "number" || /^-?\d/.test(String(value)) ? [path] : [];
  };
  return leaves(document.units, []).flatMap((path): Option | [] => {
    const [unit, ...keys] = path;
    const parameter = [keys, keys.slice(0, -1)].map((each) => at(plant.unit(unit), each)).find(isParameter);
    const scale = parameter ? scaleOf(parameter, parameter.get().si) : 0;
    if (!parameter || !(scale > 0)) return [];
    const option = { name: path.join("."), paths: [path], parameter, scale };
    if (keys[0] === "fractions") {
      const last = (document.units[unit].fractions as unknown[]).length - 1;
      return { ...option, paths: [path, [unit, "fractions", String(last)]] };
    }
    return ["composition", "moleFractions", "massFractions"].includes(keys[0]) ? [] : option;
  });
}

/** The state, flows and mole fractions of each stream, and each handle of a unit that is one computed value. */
function outputsOf(document: Document, plant: Plant<Steady>, streams: readonly string[], answer: Result): Output[] {
  const most = Math.max(...streams.map((name) => answer.stream(name).molarFlow.si));
  const ofStreams = streams.flatMap((name) => {
    const { molarFlow, moleFractions, vaporFraction } = answer.stream(name);
    if (molarFlow.si < leastShare * most) return [];
    const isMixed = (fraction: number): boolean => fraction > leastShare && fraction < 1 - leastShare;
    const components = Object.keys(moleFractions).filter((c) => isMixed(moleFractions[c]));
    const keys = [
      ...["T", "P", "molarFlow", "massFlow", ...(isMixed(vaporFraction) ? ["vaporFraction"] : [])].map((key) => [key]),
      ...components.flatMap((c) => [
        ["moleFractions", c],
        ["molarFlows", c],
      ]),
    ];
    return keys.map((path) => ({ path: [name, ...path], expression: at(plant.stream(name), path) as Expr }));
  });
  const ofUnits = Object.keys(document.units).flatMap((name) =>
    Object.entries(plant.unit(name) as Tree).flatMap(([key, handle]) =>
      handle instanceof Expr && !isParameter(handle) ? { path: [name, key], expression: handle } : [],
    ),
  );
  return [...ofStreams, ...ofUnits].flatMap(({ path, expression }) => {
    const value = answer.value(expression);
    const scale = scaleOf(expression, value.si);
    // A kilojoule for each mole is a small duty.
    const least =
      leastShare * (expression.dimension === "power" ? 1e3 * most : Number(expression.dimension === "dimensionless"));
    const isTaken = at(document.specifications, path) !== undefined;
    return scale > least && scale < Infinity && !isTaken ? { path, expression, value, scale } : [];
  });
}
