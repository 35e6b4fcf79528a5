/**
 * Recycle blocks. Each is only a tear, so its two streams are one. But DWSIM keeps whatever a loop held at the start,
 * where the plant's equations say little or nothing of how much goes round: that is then stated from the stored stream.
 */
import type { UnitJson } from "../format/format.ts";
import { fractionsOf } from "./blocks/feeds.ts";
import type { Draft } from "./draft.ts";
import { measure } from "./file/measures.ts";
import { type Block, flowOf, type Stream } from "./file/simulation.ts";
import { across, type Region } from "./fluids/regions.ts";
import { reactingIn, reactionsOf } from "./reactors/reactions.ts";

/** A compound that goes round this many times for each that it is fed or lost is a solvent: its make-up barely fixes its flow. */
const leastPasses = 20;
/** In Pa: DWSIM's own tolerance on a Recycle. */
const pressureTolerance = 0.1;

/** Gives the recycles that are left as plain connections. */
export function stateInventories(draft: Draft, recycles: readonly Block[]): Block[] {
  /** The compounds whose flow is stated at each Recycle's outlet. */
  const stated = new Map<Stream, Set<string>>();
  const charged = new Set<Region>();
  const byFlow = [...recycles].sort((a, b) => draft.inlet(b).stored.flow - draft.inlet(a).stored.flow);
  return byFlow.filter((block) => {
    const [inlet, outlet] = [draft.inlet(block), block.outlets[0] as Stream];
    const region = draft.fluids.regions.get(outlet) as Region;
    const isOnLoop = reaches(outlet, inlet, () => true);
    if (!isOnLoop || charged.has(region)) return true;
    if (region.streams.every(({ source }) => source)) {
      charged.add(region);
      addCirculation(draft, block, outlet, region);
      return false;
    }
    const solvents = [...draft.fluids.mixtureOf(outlet).components.keys()].filter((name) => {
      const flow = flowOf(outlet, name);
      const crossing = (end: "source" | "sink"): number =>
        region.streams.reduce((sum, stream) => sum + (stream[end] ? 0 : flowOf(stream, name)), 0);
      const fed = isInExcess(draft, region, name) ? 0 : crossing("source");
      const carries = (stream: Stream): boolean => flowOf(stream, name) > flow / 4 && !stated.get(stream)?.has(name);
      const isMajor = flow > 0.01 * outlet.stored.flow;
      return isMajor && flow > leastPasses * Math.max(fed, crossing("sink")) && reaches(outlet, inlet, carries);
    });
    stated.set(outlet, new Set(solvents));
    const units = [...makeUps(draft, block, outlet, solvents), ...restoredPressure(draft, block, inlet, outlet)];
    if (units.length === 0) return true;
    const [first, ...others] = units;
    const name = draft.add(block, first);
    draft.enters(inlet, `${name}.in`);
    draft.leaves(
      outlet,
      others.reduce((port, json) => draft.after(port, block, json, `${json.component ?? "pressure"}`), `${name}.out`),
    );
    return false;
  });
}

/** Whether a compound reacts only by conversions of others. What those use does not depend on how much goes round. */
function isInExcess({ simulation }: Draft, { blocks }: Region, name: string): boolean {
  const reactors = [...blocks].filter((block) => reactingIn(block, simulation.root).includes(name));
  const isFollower = (block: Block): boolean =>
    block.type === "Reactor_Conversion" && reactionsOf(block, simulation.root).every(({ base }) => base !== name);
  return reactors.length > 0 && reactors.every(isFollower);
}

/** Whether material passes from one stream to another, by streams that pass a test. */
function reaches(from: Stream, to: Stream, passes: (stream: Stream) => boolean): boolean {
  const found = new Set([from]);
  for (const stream of found) for (const next of across(stream.sink, stream, "outlets").filter(passes)) found.add(next);
  return found.has(to);
}

function addCirculation(draft: Draft, block: Block, outlet: Stream, { streams }: Region): void {
  const { flow, P } = outlet.stored;
  const flows = Object.entries(fractionsOf(draft, outlet)).map(([key, x]) => [key, measure(x * flow, "mol/s")]);
  const statesP = streams.some((stream) => statesPressure(draft, stream));
  draft.note(
    "left-open",
    block,
    `Nothing feeds its loop, so the stored flows${statesP ? "" : " and pressure"} of ${outlet.tag} are stated.`,
  );
  draft.inLine(block, {
    kind: "Circulation",
    fluid: draft.fluids.of(outlet, outlet),
    flows: Object.fromEntries(flows),
    P: statesP ? undefined : measure(P, "Pa"),
  });
}

function makeUps(draft: Draft, block: Block, outlet: Stream, solvents: readonly string[]): UnitJson[] {
  return solvents.map((name) => {
    const why = `Its loop barely loses ${name}, so DWSIM keeps the flow that it started with.`;
    draft.note("left-open", block, `${why} A MakeUp states the stored flow, and reports what that takes.`);
    return {
      kind: "MakeUp",
      fluid: draft.fluids.of(outlet, outlet),
      component: draft.fluids.compounds.get(name).key,
      flow: measure(flowOf(outlet, name), "mol/s"),
      T: measure(outlet.stored.T, "K"),
    };
  });
}

/** A loop with no pump loses pressure on every pass, so no equation fixes it, and DWSIM stops wherever it has got to. */
function restoredPressure(draft: Draft, block: Block, inlet: Stream, outlet: Stream): UnitJson[] {
  const isUnraised = (stream: Stream): boolean =>
    !statesPressure(draft, stream) && !/Pump|Compressor/.test(stream.source?.type ?? "");
  const falls = inlet.stored.P > 0 && inlet.stored.P < outlet.stored.P - pressureTolerance;
  if (!falls || !reaches(outlet, inlet, isUnraised)) return [];
  draft.note(
    "left-open",
    block,
    `Nothing restores the pressure that its loop loses, so a Valve states that of ${outlet.tag}.`,
  );
  return [{ kind: "Valve", fluid: draft.fluids.of(outlet, outlet), P: measure(outlet.stored.P, "Pa") }];
}

function statesPressure(draft: Draft, { source }: Stream): boolean {
  const units = ((source && draft.unitsOf.get(source)) ?? []).map((name) => draft.units.get(name));
  return units.some((unit) => unit?.P ?? unit?.pressures);
}
