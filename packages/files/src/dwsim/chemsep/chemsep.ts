/** A CAPE-OPEN block that wraps a ChemSep column or flash. */
import type { JsonObject } from "../../format/format.ts";
import {
  addColumn,
  addExtractor,
  type ColumnPlan,
  type End,
  extractFirst,
  mostStages,
  reachable,
  type SideDraw,
  specification,
} from "../blocks/column-plan.ts";
import { byDensity, flashed } from "../blocks/feeds.ts";
import type { Draft } from "../draft.ts";
import { measure } from "../file/measures.ts";
import { attached, type Block, type Stream } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import { type Case, caseIn } from "./case.ts";
import { compoundsOf, hasConstantOverflow } from "./compounds.ts";
import { feedsOf, keepFeedStates, letDownAtTheirT, partedFeeds } from "./feeds.ts";
import { fluidOf } from "./method.ts";
import { flowsIn, keptBy, matchStreams, mostStreams } from "./streams.ts";

export function capeOpenUnit(draft: Draft, block: Block): void {
  const wrapped = block.data.text("CAPEOPEN_Object_Info/Name") || "another program";
  const chemsep = caseIn(block.data) ?? refuse(`It is a CAPE-OPEN unit of ${wrapped}. Only ChemSep's are read.`);
  const [inlets, outlets] = [attached(block.inlets), attached(block.outlets)];
  const fluid = fluidOf(draft, block, chemsep, inlets[0]);
  const names = compoundsOf(draft, chemsep);
  const isNominal = hasConstantOverflow(chemsep);
  keepFeedStates(draft, block);

  /** `k` is the product's place among the case's results. */
  function leaves(stream: Stream | undefined, port: string, k: number, isSaturated = true): void {
    const toFluid = stream ? draft.fluids.of(stream, stream) : fluid;
    const keep =
      stream &&
      toFluid !== fluid &&
      keptBy(stream, products[k], isSaturated, (vaporFraction) =>
        stream.stored.P > 0 ? flashed(draft, stream, toFluid, vaporFraction)?.T.si : Number.NaN,
      );
    const mapper = { kind: "ComponentMapper", fromFluid: fluid, toFluid, mapping: {}, keep: keep || "vaporFraction" };
    draft.leaves(stream, stream && (keep || isNominal) ? draft.after(port, stream, mapper, "method") : port);
  }

  const products = [
    ...chemsep.results("Top product"),
    ...chemsep.results("Bottom product"),
    ...chemsep.results("Side stream"),
  ];
  const productStreams = (count: number): (Stream | undefined)[] =>
    matchStreams(
      Array.from({ length: count }, (_, k) => flowsIn(products[k], names.length)),
      outlets,
      names,
    );
  if (chemsep.input("Operation").chosen("Operation") === "Flash") {
    const [name, ports] = addFlash(draft, block, chemsep, fluid);
    const streams = productStreams(2);
    const sorted = ports[0] === "light" ? byDensity(draft, fluid, streams) : streams;
    for (const [k, stream] of sorted.entries()) leaves(stream, `${name}.${ports[k]}`, streams.indexOf(stream), false);
    return;
  }
  const [plan, sidePorts] = planOf(draft, block, chemsep, fluid, names);
  const [top, bottom, ...sides] = productStreams(2 + sidePorts.length);
  if (
    chemsep.input("Thermodynamics").chosen("K model").startsWith("Liquid-Liquid") ||
    /Extractor/.test(chemsep.input("Operation").chosen("Operation kind"))
  ) {
    const name = addExtractor(draft, block, plan);
    const [extract, raffinate] = extractFirst(plan, top, bottom);
    leaves(extract, `${name}.extract`, 0, false);
    leaves(raffinate, `${name}.raffinate`, 1, false);
    return;
  }
  const feeds = partedFeeds(draft, plan, isNominal);
  const { name, distillate } = addColumn(draft, block, { ...plan, feeds }, top);
  if (isNominal) letDownAtTheirT(draft, block, plan);
  if (!isNominal) reportDuties(draft, block, plan, name);
  const reboiler = chemsep.input("Operation").chosen("Reboiler");
  const superheat = /superheat/i.test(reboiler) ? chemsep.input("Reboiler").number(/^Superheating/) : undefined;
  let bottoms = `${name}.bottoms`;
  if (superheat || reboiler.includes("Vapour product"))
    bottoms = draft.after(bottoms, block, { kind: "Heater", fluid, vaporFraction: 1 }, "vaporizer");
  if (superheat)
    bottoms = draft.after(
      bottoms,
      block,
      { kind: "Heater", fluid, temperatureRise: measure(superheat, "K") },
      "superheater",
    );
  leaves(top, distillate, 0, !plan.specifications.subcooling);
  leaves(bottom, bottoms, 1, !superheat);
  for (const [k, stream] of sides.entries()) leaves(stream, `${name}.${sidePorts[k]}`, 2 + k);
}

/** DWSIM has the heat that leaves, so a condenser's energy stream is positive and a reboiler's negative. */
function reportDuties(draft: Draft, block: Block, { condenser, reboiler }: ColumnPlan, name: string): void {
  for (const stream of block.energyOut) {
    const isTop = reboiler === "none" || (condenser !== "none" && (stream.data.number("EnergyFlow") ?? 0) > 0);
    if ((isTop ? condenser : reboiler) !== "none")
      draft.energies.set(stream, `-${quoted(name)}.${isTop ? "condenserDuty" : "reboilerDuty"}`);
  }
}

/** Gives the unit's name and its two outlets. */
function addFlash(draft: Draft, block: Block, chemsep: Case, fluid: string): [string, string[]] {
  const [flash, inlets] = [chemsep.input("Flash"), attached(block.inlets)];
  const type = flash.chosen("Flash type");
  const [T, P, duty] = [/^Temperature/, /^Pressure/, /^Heat duty/].map((label) => flash.number(label));
  if (/flow/i.test(type) || (T ?? duty) === undefined) refuse(`ChemSep's flash of the type "${type}" is not read.`);
  const isDecanter = type.startsWith("LL");
  const name = draft.add(block, {
    kind: isDecanter ? "Decanter" : "Flash",
    fluid,
    inlets: inlets.length > 1 ? inlets.length : undefined,
    ...(T === undefined || /duty|\bQ\b/i.test(type) ? { duty: measure(duty ?? 0, "W") } : { T: measure(T, "K") }),
    ...(P ? { P: measure(P, "Pa") } : { pressureDrop: "0 Pa" }),
  });
  for (const [k, stream] of inlets.entries()) draft.enters(stream, `${name}.in${inlets.length > 1 ? k : ""}`);
  return [name, isDecanter ? ["light", "heavy"] : ["vapor", "liquid"]];
}

/** The column, and the port of each of the case's side streams. */
function planOf(
  draft: Draft,
  block: Block,
  chemsep: Case,
  fluid: string,
  names: readonly string[],
): [ColumnPlan, string[]] {
  const operation = chemsep.input("Operation");
  const count = operation.needed(/^Stages/, "its stages");
  if (!Number.isInteger(count) || count < 1 || count > mostStages)
    refuse(`It must have from 1 to ${mostStages} stages.`);
  if (chemsep.input("Reaction data").number(/^Number of reactions/))
    refuse("Its ChemSep case has reactions, which are not read.");
  for (const [label, what] of [
    [/^Pumparound/, "pumparounds"],
    [/^Interconnections/, "interconnections"],
    [/^Extra (cond|reb)/, "extra condensers or reboilers"],
  ] as const)
    if (operation.numbers(label).some(Boolean)) refuse(`Its ChemSep case has ${what}, which are not read.`);
  const [top, bottom] = [operation.chosen("Condenser"), operation.chosen("Reboiler")];
  const sides = sideDrawsOf(chemsep);
  const vent = top.includes("L & V") ? sides.find(({ stage, phase }) => stage === 0 && phase === "vapor") : undefined;
  const draws = sides.filter((side) => side !== vent);
  const condenser = /^(None|$)/.test(top)
    ? "none"
    : vent
      ? "mixed"
      : top.includes("Vapour product")
        ? "partial"
        : "total";
  const reboiler = /^(None|$)/.test(bottom) ? "none" : bottom.startsWith("Total") ? "total" : "partial";
  const subcooling = /subcool/i.test(top) ? chemsep.input("Condenser").number(/^Subcooling/) : undefined;
  const keyOf = (k: number | undefined): string | undefined =>
    draft.fluids.mixtureOf(attached(block.inlets)[0]).components.get(names[(k ?? 0) - 1])?.key;
  const plan: ColumnPlan = {
    fluid,
    condenser,
    reboiler,
    pressures: pressuresOf(chemsep, count, condenser !== "none"),
    efficiencies: efficienciesOf(chemsep, count),
    feeds: feedsOf(block, chemsep, names),
    draws,
    duties: dutiesOf(chemsep, count),
    specifications: {
      subcooling: subcooling ? measure(subcooling, "K") : undefined,
      ventFlow: vent && measure(vent.flow, "mol/s"),
      ...(condenser !== "none" && specificationOf(draft, block, chemsep, "distillate", keyOf)),
      ...(reboiler !== "none" && specificationOf(draft, block, chemsep, "bottoms", keyOf)),
    },
  };
  if (vent?.ratio) refuse("Its condenser's vapour is specified by a ratio, which is not read.");
  return [plan, sides.map((side) => (side === vent ? "vent" : `side${draws.indexOf(side)}`))];
}

/** By ChemSep's codes, from 1. Flows are in kmol/s. */
const specificationKinds = [
  "ratio",
  "duty",
  "T",
  "flow",
  "internalFlow",
  "componentFlow",
  "purity",
  "recovery",
  "shareOfFeed",
] as const;

function specificationOf(
  draft: Draft,
  block: Block,
  chemsep: Case,
  end: End,
  keyOf: (k: number | undefined) => string | undefined,
): JsonObject {
  const section = chemsep.input(end === "distillate" ? "Condenser" : "Reboiler");
  const [line = ""] = section.lines;
  const kind = specificationKinds[Number.parseInt(line, 10) - 1] ?? refuse(`Its specification "${line}" is not read.`);
  const given = section.needed(/^Value/, `a specification for its ${end}`);
  const value = kind === "purity" || kind === "recovery" ? reachable(draft, block, given) : given;
  const byMass = /mass/i.test(line);
  return specification(end, kind, /flow$/i.test(kind) && !byMass ? 1000 * value : value, {
    component: keyOf(section.number(/^1st comp/)),
    byMass,
  });
}

function sideDrawsOf(chemsep: Case): SideDraw[] {
  const section = chemsep.input("SideStreams");
  const [stages, phases, kinds, values] = [/^Stage/, /^Phase/, /^Specification/, /^Value/].map((label) =>
    section.numbers(label),
  );
  const drawn = chemsep.results("Side stream");
  return stages.slice(0, mostStreams).map((stage = 0, k) => {
    const value = values[k] ?? refuse("Its ChemSep case does not give a side stream's flow.");
    const at = { stage: stage - 1, phase: phases[k] === 1 ? "vapor" : "liquid" } as const;
    return kinds[k] === 1
      ? { ...at, ratio: value, flow: 1000 * (drawn[k]?.number(/^Flow rate/) ?? 0) }
      : { ...at, flow: 1000 * value };
  });
}

/** The top pressure is that of the stage below any condenser. */
function pressuresOf(chemsep: Case, count: number, hasCondenser: boolean): number[] {
  const section = chemsep.input("Pressures");
  const [kind, top] = [section.number(/^Column pressure/), section.needed(/^Top pressure/, "its pressure")];
  if (kind !== 1 && kind !== 2 && kind !== 3) refuse("ChemSep estimates its pressure drop. State the drop instead.");
  const below = count - (hasCondenser ? 1 : 0);
  const step =
    kind === 2
      ? (section.needed(/^Bottom pressure/, "its bottom pressure") - top) / Math.max(below - 1, 1)
      : kind === 3
        ? section.needed(/^Pressure Drop/, "its pressure drop")
        : 0;
  const stages = Array.from({ length: below }, (_, j) => top + j * step);
  return hasCondenser ? [section.number(/^Condenser pressure/) ?? top, ...stages] : stages;
}

/** The stages and values that a section lists after their number, whether on one line each or on two. */
function exceptionsIn(chemsep: Case, title: string): [stage: number, value: number][] {
  const { lines, rows } = chemsep.input(title);
  const at = lines.findIndex((line) => / Number$/.test(line));
  const numbers = rows.slice(at + 1).flatMap(([first, second]) => [first ?? [], second ?? []].flat());
  const count = Math.min(rows[at]?.[0] ?? 0, Math.floor(numbers.length / 2));
  return Array.from({ length: Math.max(count, 0) }, (_, k) => [numbers[2 * k] - 1, numbers[2 * k + 1]]);
}

function efficienciesOf(chemsep: Case, count: number): number[] {
  const usual = chemsep.input("Efficiencies").number(/^Default efficiency/) ?? 1;
  const exceptions = new Map(exceptionsIn(chemsep, "Efficiencies"));
  return Array.from({ length: count }, (_, stage) => exceptions.get(stage) ?? usual);
}

/** The duties of single stages, and then the column's own, which its stages share evenly. */
function dutiesOf(chemsep: Case, count: number): ColumnPlan["duties"] {
  const section = chemsep.input("Heaters/Coolers");
  const [whole, first = 1, last = count] = [/^Column duty/, /^First stage/, /^Last stage/].map((label) =>
    section.number(label),
  );
  const length = whole ? Math.min(Math.max(last - first + 1, 0), count) : 0;
  return [
    ...exceptionsIn(chemsep, "Heaters/Coolers").map(([stage, duty]) => ({ stage, duty })),
    ...Array.from({ length }, (_, k) => ({ stage: first - 1 + k, duty: (whole ?? 0) / length })),
  ];
}
