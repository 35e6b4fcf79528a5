/** How a ChemSep case takes its feeds. */
import { q } from "@nomata/core";
import type { ColumnFeed, ColumnPlan } from "../blocks/column-plan.ts";
import { flashed } from "../blocks/feeds.ts";
import type { Draft } from "../draft.ts";
import { measure } from "../file/measures.ts";
import { attached, type Block, type Stream } from "../file/simulation.ts";
import { refuse, unlessRefused } from "../notes.ts";
import type { Case } from "./case.ts";
import { matchStreams, mostStreams } from "./streams.ts";

/** ChemSep takes a feed as one phase if the other is less than this share of it. */
const leastPhase = 1e-10;
/** A phase that is less than this share of a feed is not worth parting from the other. */
const leastParted = 0.01;
/** A feed whose pressure is less than this multiple of its stage's is taken to have that. */
const letDownRatio = 1.01;

const hasTwoPhases = ({ stored: { vaporFraction } }: Stream): boolean =>
  Math.min(vaporFraction, 1 - vaporFraction) > leastPhase;

/** ChemSep flashes each feed again by its own method: one of two phases at its vapour fraction, and any other at its T. */
export function keepFeedStates(draft: Draft, block: Block): void {
  for (const inlet of attached(block.inlets)) draft.kept.set(inlet, hasTwoPhases(inlet) ? "vaporFraction" : "T");
}

/** A feed at its own stage. ChemSep may send its vapour to the stage above, or its liquid to the one below. */
interface CaseFeed extends ColumnFeed {
  readonly split?: "above" | "below";
}

export function feedsOf(block: Block, chemsep: Case, names: readonly string[]): CaseFeed[] {
  const section = chemsep.input("Feeds");
  const [stages, inlets] = [section.numbers(/^Stage/), attached(block.inlets)];
  if (stages.length !== inlets.length || inlets.length > mostStreams)
    refuse(`Its ChemSep case has ${stages.length} feeds, but ${inlets.length} streams enter it.`);
  const lines = section.lines.filter((line) => /^\S+ +Stage/.test(line));
  const flows = section.numbers(/^Component \d+ flow/).map((flow = 0) => 1000 * flow);
  const isListed = flows.length === stages.length * names.length;
  const wanted = stages.map((_, k) => (isListed ? flows.slice(k * names.length, (k + 1) * names.length) : undefined));
  return matchStreams(wanted, inlets, names).map((stream, k) => ({
    stream: stream as Stream,
    stage: (stages[k] ?? refuse("Its ChemSep case does not give a feed's stage.")) - 1,
    split: lines[k]?.endsWith("{split}") ? "above" : lines[k]?.endsWith("{split-below}") ? "below" : undefined,
  }));
}

/** Each feed at the stages that its phases enter. One that would leave an end of the column dry stays whole. */
export function partedFeeds(draft: Draft, plan: ColumnPlan, isNominal: boolean): ColumnFeed[] {
  const feeds: readonly CaseFeed[] = plan.feeds;
  const last = plan.pressures.length - 1;
  return feeds.map(({ stream, stage, split }) => {
    const vaporStage = split === "above" ? stage - 1 : stage;
    const isEnd = split === "above" ? plan.reboiler === "none" && stage === last : stage === 0;
    if (!split || isEnd || !(vaporStage >= 0 && vaporStage < last)) return { stream, stage };
    const vapor = vaporFractionAt(draft, stream, plan.fluid, plan.pressures[stage], isNominal);
    if (vapor === undefined) return { stream, stage };
    if (vapor > 1 - leastParted) return { stream, stage: vaporStage };
    return { stream, stage: vaporStage + 1, vaporStage: vapor < leastParted ? undefined : vaporStage };
  });
}

/** That of a stored feed, once it is at its stage's pressure. With no enthalpies it gets there at its own temperature. */
function vaporFractionAt(
  draft: Draft,
  stream: Stream,
  fluid: string,
  P: number,
  isNominal: boolean,
): number | undefined {
  const fed = flashed(draft, stream, fluid, hasTwoPhases(stream) ? stream.stored.vaporFraction : undefined);
  if (!fed) return undefined;
  const kept = isNominal ? { T: fed.T } : { enthalpy: fed.enthalpy };
  const state = { ...kept, P: q(P, "Pa"), composition: fed.composition };
  return unlessRefused(() => draft.fluids.valueOf(fluid).flash(state).vaporFraction);
}

/** With no enthalpies, ChemSep flashes a feed at its own temperature and its stage's pressure. */
export function letDownAtTheirT(draft: Draft, block: Block, { feeds, pressures, fluid }: ColumnPlan): void {
  for (const { stream, stage } of feeds) {
    const P = pressures[stage];
    if (!(stream.stored.P > letDownRatio * P)) continue;
    const name = draft.add(block, { kind: "Heater", fluid, temperatureRise: "0 K", P: measure(P, "Pa") }, "feed");
    draft.connections.push([`${name}.out`, draft.sinks.get(stream) as string]);
    draft.enters(stream, `${name}.in`);
  }
}
