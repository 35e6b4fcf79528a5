/** From a DWSIM file to a document. */
import { NomataError } from "@nomata/core";
import { refuseExtra } from "@nomata/core/internal";
import { type FlowsheetDocument, readFlowsheet } from "../document.ts";
import { DocumentError } from "../format/document-error.ts";
import { entryOf, unlessEmpty } from "../format/format.ts";
import { addFeed, hasState } from "./blocks/feeds.ts";
import { reasons, translators } from "./blocks/index.ts";
import { compare, type DwsimComparison, type SolvedPlant } from "./compare.ts";
import { type Connected, connectStreams } from "./connections.ts";
import { Draft } from "./draft.ts";
import { attached, type Block, isActive, readSimulation, type Stream } from "./file/simulation.ts";
import { xmlOf } from "./file/unpack.ts";
import { parseXml } from "./file/xml.ts";
import { addLinks } from "./links.ts";
import { DwsimError, type DwsimNote, refuse, unlessRefused } from "./notes.ts";
import { stateInventories } from "./recycles.ts";

export interface DwsimImport {
  readonly document: FlowsheetDocument;
  /** What was read differently, repaired or left out. */
  readonly notes: readonly DwsimNote[];
  /** The plant's name for each material stream, by its tag. Where a tag repeats, it is the first stream's. */
  readonly streams: Readonly<Record<string, string>>;
  /** Sets the streams of the solved plant beside those that the file stores. */
  compare(result: SolvedPlant): DwsimComparison;
}

/**
 * Reads a .dwxmz or a .dwxml from its bytes, or a .dwxml from its text. No script in it is run.
 *
 * ```ts
 * const imported = importDwsim(readFileSync("plant.dwxmz"));
 * console.log(imported.compare(solve(imported.document.build())).toText());
 * ```
 */
export function importDwsim(file: string | Uint8Array | ArrayBuffer): DwsimImport {
  refuseExtra("importDwsim", 1, arguments);
  const draft = new Draft(readSimulation(parseXml(xmlOf(file))));
  const tears = addUnits(draft);
  const connected = connectStreams(draft, tears);
  addLinks(draft, connected.ports);
  const streams = draft.simulation.streams.filter((stream) => connected.streamNames.has(stream));
  const names = new Map(streams.map((stream) => [stream, connected.streamNames.get(stream) as string]));
  const byTag = new Map<string, string>();
  for (const [{ tag }, name] of [...names].sort(([a], [b]) => Number(isLoose(a)) - Number(isLoose(b))))
    if (!byTag.has(tag)) byTag.set(tag, name);
  return {
    document: documentOf(draft, connected),
    notes: draft.notes.all,
    streams: Object.fromEntries(byTag),
    compare: (result) => compare(names, result),
  };
}

const isLoose = ({ source, sink }: Stream): boolean => !source && !sink;

/** The blocks that addLinks reads. */
const links = ["Spec", "Adjust", "EnergyRecycle", "EnergyMixer"];

/** Adds every block's units and every feed, and gives the Recycle blocks that are only tears. */
function addUnits(draft: Draft): Set<Block> {
  const { blocks, streams } = draft.simulation;
  const refusals: { at: string; reason: string }[] = [];
  function attempt(at: string, add: () => void): void {
    try {
      add();
    } catch (error) {
      if (!(error instanceof NomataError)) throw error;
      refusals.push({ at, reason: error instanceof DocumentError ? error.reason : error.message });
    }
  }
  const working = blocks.filter((block) => takesPart(draft, block));
  for (const block of working.filter(({ type }) => type !== "Recycle")) {
    const translate = entryOf(translators, block.type);
    attempt(block.tag, () => {
      if (!translate) refuse(entryOf(reasons, block.type) ?? `There is no unit for DWSIM's ${block.type}.`);
      if (block.data.flag("OverrideCalculationRoutine"))
        draft.note("left-out", block, "The script that overrides it is not run.");
      if (block.data.flag("Calculated") === false)
        draft.note("not-calculated", block, "DWSIM had not solved it when the file was saved.");
      translate(draft, block);
      const stray =
        attached(block.inlets).find((stream) => !draft.sinks.has(stream)) ??
        attached(block.outlets).find((stream) => !draft.sources.has(stream));
      if (stray) refuse(`It has no port for ${stray.tag}.`);
    });
  }
  for (const stream of streams) {
    if (stream.stored.solidFraction > 1e-6)
      draft.note("approximated", stream, "It holds solids in DWSIM, and no method has a solid phase.");
    if (!stream.source && stream.sink) attempt(stream.tag, () => addFeed(draft, stream));
    else if (isLoose(stream) && !unlessRefused(() => hasState(draft, stream) && addFeed(draft, stream)))
      draft.note("left-out", stream, "It is connected to nothing, and has no state that can be calculated.");
  }
  if (refusals.length > 0) throw new DwsimError("The flowsheet has blocks that cannot be modelled.", refusals);
  if (draft.units.size === 0) refuse("The flowsheet has no material streams.");
  return new Set(
    stateInventories(
      draft,
      working.filter(({ type }) => type === "Recycle"),
    ),
  );
}

/** A block that DWSIM cannot calculate is left out. Its outlets then keep their stored values, as they do there. */
function takesPart(draft: Draft, block: Block): boolean {
  const [inlets, outlets] = [attached(block.inlets), attached(block.outlets)];
  const isKnown = block.type === "Recycle" || entryOf(translators, block.type) !== undefined;
  const lacksEnd = inlets.length < (block.type === "HeatExchanger" ? 2 : 1) || outlets.length === 0;
  if (!isKnown && inlets.length + outlets.length + block.energyIn.length + block.energyOut.length > 0)
    return !links.includes(block.type);
  if (isKnown && !lacksEnd) return true;
  for (const stream of inlets) stream.sink = undefined;
  for (const stream of outlets) stream.source = undefined;
  const why = !isActive(block)
    ? "It is not active"
    : isKnown
      ? "It lacks an inlet or an outlet"
      : "It takes no part in the steady state";
  const isRead = isActive(block) && links.includes(block.type);
  if (!isRead)
    draft.note(
      "left-out",
      block,
      `${why}${outlets.length > 0 || !isActive(block) ? ", so any outlet is a feed" : ""}.`,
    );
  return false;
}

function documentOf(draft: Draft, { names, productPlaces }: Connected): FlowsheetDocument {
  const { format, version, compounds, fluids } = draft.fluids.definitions.json;
  const json = {
    format,
    version,
    compounds: unlessEmpty(compounds),
    fluids,
    units: Object.fromEntries(draft.units),
    connections: unlessEmpty(draft.connections),
    products: unlessEmpty(draft.products),
    names: unlessEmpty(Object.fromEntries(names)),
    wires: unlessEmpty(draft.wires),
    adjustments: unlessEmpty(draft.adjustments),
    layout: { units: Object.fromEntries(draft.places), products: Object.fromEntries(productPlaces) },
  };
  return readFlowsheet(json);
}
