/** A column as either program describes it, and the units that it becomes. Stages count from 0, with both ends. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block, Stream } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import { flashed } from "./feeds.ts";
import { solveAlone } from "./solve-alone.ts";

export interface SideDraw {
  readonly stage: number;
  readonly phase: "liquid" | "vapor";
  /** In mol/s. With a `ratio` to the flow that goes on from the stage, it is only where the search starts. */
  readonly flow: number;
  readonly ratio?: number;
}

export interface ColumnFeed {
  readonly stream: Stream;
  readonly stage: number;
  /** Where its vapour enters, if that is flashed off first. */
  readonly vaporStage?: number;
}

export interface ColumnPlan {
  readonly fluid: string;
  readonly condenser: "total" | "partial" | "mixed" | "none";
  readonly reboiler: "partial" | "total" | "none";
  /** In Pa, and as fractions, for every stage. */
  readonly pressures: readonly number[];
  readonly efficiencies: readonly number[];
  readonly feeds: readonly ColumnFeed[];
  readonly draws: readonly SideDraw[];
  /** In W, for trays. */
  readonly duties: readonly { readonly stage: number; readonly duty: number }[];
  readonly specifications: JsonObject;
}

/** The Column's own limit. */
export const mostStages = 1002;
/** A reflux ratio that wets the trays, and changes the products by about a thousandth. */
const leastReflux = 1e-3;

/** Gives the Column's name, and the outlet of its top product. The products are left to the caller. */
export function addColumn(
  draft: Draft,
  block: Block,
  plan: ColumnPlan,
  overhead: Stream | undefined,
): { name: string; distillate: string } {
  const { fluid, reboiler, feeds, draws, duties } = plan;
  const venting = plan.condenser === "total" && overhead ? ventFor(draft, overhead, fluid) : undefined;
  const condenser = venting?.condenser ?? plan.condenser;
  if (venting)
    draft.note(
      "repaired",
      block,
      "Its distillate holds a gas that does not condense, so that leaves with it as vapour.",
    );
  const first = condenser === "none" ? 0 : 1;
  const trays = plan.pressures.length - first - (reboiler === "none" ? 0 : 1);
  function trayOf(stage: number, what: string, highest = 1): number {
    const tray = stage - first + 1;
    const nearest = Math.min(Math.max(tray, highest), trays);
    if (nearest !== tray)
      draft.note("approximated", block, `${what} is moved from stage ${stage + 1} to the nearest tray.`);
    return nearest;
  }
  const feedTrays = feeds.map(({ stream, stage }) => trayOf(stage, `The feed ${stream.tag}`, 1 - first));
  // Liquid must come down from the top tray, and vapour up from the bottom one.
  for (const [end, tray, nearest] of [
    [condenser, 1, Math.min(...feedTrays)],
    [reboiler, trays, Math.max(...feedTrays)],
  ] as const) {
    if (end !== "none" || nearest === tray || feeds.length === 0) continue;
    draft.note("repaired", block, `No feed enters its end tray ${tray}, so the one at tray ${nearest} is moved there.`);
    feedTrays[feedTrays.indexOf(nearest)] = tray;
  }
  const sideDraws = draws.map(({ stage, phase, flow }) => ({
    tray: trayOf(stage, "A side draw", condenser === "partial" && phase === "liquid" ? 0 : 1),
    phase,
    flow: measure(flow, "mol/s"),
  }));
  const trayDuties = duties.map(({ stage, duty }) => ({ tray: trayOf(stage, "A duty"), duty: measure(duty, "W") }));
  const efficiencies = plan.efficiencies.slice(first, first + trays).map((value) => Math.min(value, 1));
  const pressures = plan.pressures.map((_, j) => Math.min(...plan.pressures.slice(j)));
  if (pressures.some((P, j) => P < plan.pressures[j] - pressureRounding))
    draft.note(
      "repaired",
      block,
      "Its pressures fall on the way down, so each stage has the lowest of those from it down.",
    );
  const isUniform = efficiencies.every((value) => value === efficiencies[0]);
  const { reboilerT, refluxRatio } = plan.specifications;
  if (refluxRatio === 0)
    draft.note("repaired", block, `With no reflux its upper trays would be dry, so its ratio is ${leastReflux}.`);
  const json = {
    kind: "Column",
    fluid,
    trays,
    ...(feeds.length === 1 ? { feedTray: feedTrays[0] } : { feedTrays }),
    condenser: condenser === "total" ? undefined : condenser,
    reboiler: reboiler === "partial" ? undefined : reboiler,
    ...pressuresJson(pressures),
    ...(isUniform ? { efficiency: efficiencies[0] === 1 ? undefined : efficiencies[0] } : { efficiencies }),
    sideDraws: sideDraws.length > 0 ? sideDraws : undefined,
    trayDuties: trayDuties.length > 0 ? trayDuties : undefined,
    ...plan.specifications,
    ...(refluxRatio === 0 && { refluxRatio: leastReflux }),
    // A total reboiler is specified by the temperature of the liquid that enters it, which is the bottoms.
    ...(reboiler === "total" && reboilerT && { reboilerT: undefined, trayT: { tray: trays, T: reboilerT } }),
  };
  const inlets = Object.fromEntries(feeds.map(({ stream }, k) => [feeds.length > 1 ? `in${k}` : "in", stream]));
  const splits =
    condenser === "total" && draws.length === 0 && overhead && flashed(draft, overhead, fluid, 0)?.liquids.length === 2;
  const needsTwo = splits && solveAlone(draft, json, inlets, ["distillate", "bottoms"], "refluxRatio") === undefined;
  if (needsTwo) draft.note("repaired", block, "Its distillate is two liquids here, so its stages may hold two.");
  const vaporTrays = feeds.flatMap(({ vaporStage }) =>
    vaporStage === undefined ? [] : [trayOf(vaporStage, "A feed's vapour", 1 - first)],
  );
  const count = feeds.length + vaporTrays.length;
  const ports = Array.from({ length: count }, (_, k) => (count > 1 ? `in${k}` : "in"));
  const name = draft.add(block, {
    ...json,
    ...(vaporTrays.length > 0 && { feedTray: undefined, feedTrays: [...feedTrays, ...vaporTrays] }),
    ...(venting?.condenser === "mixed" && ventJson(venting.gases, ports)),
    liquids: needsTwo ? "two" : undefined,
  });
  connectFeeds(
    draft,
    block,
    plan,
    ports.map((port) => `${name}.${port}`),
  );
  for (const [k, { stage, phase, ratio }] of draws.entries())
    if (ratio)
      draft.wires.push([
        `${rounded(ratio)} * ${quoted(name)}.profile.${phase}Flow[${stage}]`,
        `${name}.sideDraws[${k}].flow`,
      ]);
  let distillate = `${name}.distillate`;
  if (venting?.condenser === "mixed") {
    const mixer = draft.add(block, { kind: "Mixer", fluid, inlets: 2 }, "overhead");
    draft.connections.push([distillate, `${mixer}.in0`], [`${name}.vent`, `${mixer}.in1`]);
    distillate = `${mixer}.out`;
  }
  if (pressures[0] >= plan.pressures[0] - pressureRounding) return { name, distillate };
  const vaporFraction = condenser === "partial" || condenser === "none" ? 1 : 0;
  const state = venting?.condenser === "mixed" ? { duty: "0 W" } : { vaporFraction };
  const raised = { kind: "Heater", fluid, P: measure(plan.pressures[0], "Pa"), ...state };
  return { name, distillate: draft.after(distillate, block, raised, "top pressure") };
}

/** The column's `inlets` are one for each feed, and then one for each vapour that is flashed off. */
function connectFeeds(draft: Draft, block: Block, { feeds, fluid, pressures }: ColumnPlan, inlets: string[]): void {
  const vaporInlets = inlets.slice(feeds.length);
  for (const [k, { stream, stage, vaporStage }] of feeds.entries()) {
    if (vaporStage === undefined) {
      draft.enters(stream, inlets[k]);
      continue;
    }
    const json = { kind: "Flash", fluid, duty: "0 W", P: measure(pressures[stage], "Pa") };
    const drum = draft.add(block, json, "feed flash");
    draft.enters(stream, `${drum}.in`);
    draft.connections.push([`${drum}.liquid`, inlets[k]], [`${drum}.vapor`, vaporInlets.shift() as string]);
  }
}

/** A vent has this many moles for each of gas that is fed, and at least that share of the feed. */
const vent = { perGas: 5, least: 1e-3 };

function ventJson(gases: readonly string[], inlets: readonly string[]): JsonObject {
  const gas = inlets.flatMap((inlet) => gases.map((key) => `$.${inlet}.flows['${key}']`)).join(" + ");
  const feed = inlets.map((inlet) => `$.${inlet}.flow`).join(" + ");
  return { ventFlow: "1 mol/s", wires: { ventFlow: `max(${vent.perGas} * (${gas}), ${vent.least} * (${feed}))` } };
}

/** A distillate with more gas than this is all vapour. */
const mostGas = 0.1;
/** In K: a bubble point that is further than this from the stored one is another root, or that of a trace of gas. */
const bubbleGap = 30;

/** What takes the place of a total condenser whose product has no bubble point, and the gases that are the cause. */
function ventFor(
  draft: Draft,
  overhead: Stream,
  fluid: string,
): { condenser: "mixed" | "partial"; gases: string[] } | undefined {
  const { components, gases } = draft.fluids.mixtureOf(overhead);
  const { moleFractions, T } = overhead.stored;
  const gas = [...components].reduce(
    (sum, [name, each]) => sum + (gases.includes(each) ? (moleFractions.get(name) ?? 0) : 0),
    0,
  );
  if (gas === 0 || Math.abs((flashed(draft, overhead, fluid, 0)?.T.si ?? Infinity) - T) < bubbleGap) return undefined;
  return { condenser: gas > mostGas ? "partial" : "mixed", gases: gases.map(({ key }) => key) };
}

/** In Pa: DWSIM rounds the pressures that it shares out among the stages. */
const pressureRounding = 1;

function pressuresJson(pressures: readonly number[]): JsonObject {
  const [top, drop] = [pressures[0], pressures[pressures.length - 1] - pressures[0]];
  const isEven = pressures.every(
    (P, j) => Math.abs(P - top - (drop * j) / (pressures.length - 1 || 1)) <= pressureRounding,
  );
  if (!isEven) return { pressures: pressures.map((P) => measure(P, "Pa")) };
  return { P: measure(top, "Pa"), pressureDrop: drop > 0 ? measure(drop, "Pa") : undefined };
}

/** No number of stages makes a product pure. Both programs take it as pure within about this. */
const leastImpurity = 1e-6;

/** A purity or a recovery that stages can reach. */
export function reachable(draft: Draft, block: Block, fraction: number): number {
  const nearest = fraction === 1 ? 1 - leastImpurity : fraction >= 0 && fraction < 1e-20 ? leastImpurity : fraction;
  if (nearest !== fraction)
    draft.note("repaired", block, `No stages reach a fraction of ${fraction}, so it is ${nearest}.`);
  return nearest;
}

export type End = "distillate" | "bottoms";

/** The options that state each kind of specification, at the top and at the bottom. Values are in SI. */
export function specification(
  end: End,
  kind: "ratio" | "duty" | "T" | "flow" | "internalFlow" | "componentFlow" | "purity" | "recovery" | "shareOfFeed",
  value: number,
  { component, byMass }: { readonly component?: string; readonly byMass?: boolean } = {},
): JsonObject {
  const isTop = end === "distillate";
  const [flow, fraction] = [measure(value, byMass ? "kg/s" : "mol/s"), rounded(value)];
  const of = (): string => component ?? refuse(`Its ${end} is specified by a compound that nothing feeds to it.`);
  switch (kind) {
    case "ratio":
      return { [isTop ? "refluxRatio" : "boilupRatio"]: fraction };
    case "duty":
      return isTop
        ? { condenserDuty: measure(-Math.abs(value), "W") }
        : { reboilerDuty: measure(Math.abs(value), "W") };
    case "T":
      return { [isTop ? "condenserT" : "reboilerT"]: measure(value, "K") };
    case "flow":
      return { [`${end}Flow`]: flow };
    case "internalFlow":
      return { [isTop ? "refluxFlow" : "boilupFlow"]: flow };
    case "componentFlow":
      return { [`${end}ComponentFlow`]: { component: of(), flow } };
    case "purity":
      return { [`${end}Purity`]: { component: of(), fraction, basis: byMass ? "mass" : undefined } };
    case "recovery":
      return { [`${end}Recovery`]: { component: of(), fraction } };
    case "shareOfFeed":
      return { [`${end}ToFeed`]: fraction };
  }
}

/** Two liquids in countercurrent. The stream that enters the top leaves the bottom as the raffinate. */
export function addExtractor(draft: Draft, block: Block, { fluid, feeds, pressures, draws }: ColumnPlan): string {
  if (feeds.length !== 2 || draws.length > 0) refuse("An extractor takes two feeds, and has no side draws.");
  const [top, bottom] = [...feeds].sort((a, b) => a.stage - b.stage);
  const name = draft.add(block, { kind: "Extractor", fluid, stages: pressures.length, P: measure(pressures[0], "Pa") });
  draft.enters(top.stream, `${name}.feed`);
  draft.enters(bottom.stream, `${name}.solvent`);
  return name;
}

/** How alike two streams' compositions are, from 0 to 1. */
export const likeness = (a: Stream, b: Stream): number =>
  [...a.stored.moleFractions].reduce((sum, [name, x]) => sum + Math.min(x, b.stored.moleFractions.get(name) ?? 0), 0);

/** An extractor's products as its extract and its raffinate, which is the one more like the stream at the top. */
export function extractFirst(
  { feeds }: ColumnPlan,
  a: Stream | undefined,
  b: Stream | undefined,
): (Stream | undefined)[] {
  const [{ stream: top }, { stream: bottom }] = [...feeds].sort((x, y) => x.stage - y.stage);
  const isSwapped = a && b && likeness(a, top) + likeness(b, bottom) > likeness(b, top) + likeness(a, bottom);
  return isSwapped ? [b, a] : [a, b];
}
