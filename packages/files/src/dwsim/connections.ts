/** Joins the ports at which streams begin and end, and names the streams. */
import type { PlaceJson } from "../format/format.ts";
import { type Draft, placeOf } from "./draft.ts";
import type { Block, Stream } from "./file/simulation.ts";
import { refuse, unlessRefused } from "./notes.ts";

export interface Connected {
  /** The outlet that carries each stream, and the name by which a result gives it. */
  readonly ports: Map<Stream, string>;
  readonly streamNames: Map<Stream, string>;
  /** The document's `names`, and the places of its products. */
  readonly names: Map<string, string>;
  readonly productPlaces: Map<string, PlaceJson>;
}

/** `tears` are the Recycle blocks whose two streams are one. */
export function connectStreams(draft: Draft, tears: ReadonlySet<Block>): Connected {
  const connected: Connected = { ports: new Map(), streamNames: new Map(), names: new Map(), productPlaces: new Map() };
  for (const [first, outlet] of draft.sources) {
    const port = byOwnPackage(draft, first, outlet);
    const chain = [first];
    for (let { sink } = first; sink && tears.has(sink); { sink } = chain[chain.length - 1])
      chain.push(sink.outlets[0] as Stream);
    const last = chain[chain.length - 1];
    const inlet = draft.sinks.get(last);
    if (inlet) draft.connections.push([adapted(draft, last, port, inlet), inlet]);
    else {
      draft.products.push(port);
      const isFeed = draft.unitsOf.get(first)?.[0] === port.split(".")[0] && !first.source;
      connected.productPlaces.set(port, placeOf(last, isFeed ? 1 : 0));
    }
    // A Feed has its stream's name already.
    const [unit] = port.split(".");
    const isFeed = draft.units.get(unit)?.kind === "Feed";
    const name = isFeed ? unit : draft.names.take(first.tag);
    if (!isFeed) connected.names.set(name, port);
    if (!isFeed && name !== first.tag) draft.note("renamed", first, `Its name is ${name}.`);
    for (const stream of chain) {
      connected.ports.set(stream, port);
      connected.streamNames.set(stream, name);
    }
  }
  for (const stream of draft.sinks.keys()) if (!connected.ports.has(stream)) refuse(`Nothing supplies ${stream.tag}.`);
  return connected;
}

/**
 * DWSIM flashes each stream again, by the stream's own package and at the two values that its block wrote. Gives the
 * outlet after any unit that this takes. A ChemSep block's products have theirs already.
 */
function byOwnPackage(draft: Draft, stream: Stream, outlet: string): string {
  if (!stream.source || /^(CapeOpenUO|Recycle)$/.test(stream.source.type)) return outlet;
  const [fromFluid, toFluid] = [draft.fluidAt(outlet), unlessRefused(() => draft.fluids.of(stream, stream))];
  if (toFluid === undefined || toFluid === fromFluid || !draft.fluids.areCompatible(fromFluid, toFluid)) return outlet;
  const specified = stream.data.text("SpecType");
  if (specified === "Pressure_and_Enthalpy") return throughMixer(draft, stream, outlet, toFluid, "method");
  const keep = specified.endsWith("VaporFraction") ? "vaporFraction" : "T";
  return draft.after(outlet, stream, { kind: "ComponentMapper", fromFluid, toFluid, mapping: {}, keep }, "method");
}

/** A Mixer with one inlet changes nothing but the fluid, and the phase that the port declares. */
function throughMixer(draft: Draft, stream: Stream, outlet: string, fluid: string, role: string): string {
  const name = draft.add(stream, { kind: "Mixer", fluid, inlets: 1 }, role);
  draft.connections.push([outlet, `${name}.in0`]);
  return `${name}.out`;
}

/** The phase that each kind of unit takes or gives at a port, where that is fixed. */
function phaseAt(draft: Draft, port: string): string | undefined {
  const [unit, name] = port.split(".");
  const { kind, condenser } = draft.units.get(unit) ?? {};
  if (kind === "Pump" || /^(liquid|light|heavy|bottoms|extract|raffinate)$/.test(name)) return "liquid";
  if (name === "distillate") return condenser === "partial" || condenser === "none" ? "vapor" : "liquid";
  return kind === "Compressor" || name === "vapor" || name === "vent" ? "vapor" : undefined;
}

/** The outlet to connect to an inlet: the stream's own, or that of a unit that makes it fit. */
function adapted(draft: Draft, stream: Stream, outlet: string, inlet: string): string {
  const [fromFluid, toFluid] = [draft.fluidAt(outlet), draft.fluidAt(inlet)];
  const kept = fromFluid === toFluid ? undefined : draft.kept.get(stream);
  if (kept || !draft.fluids.areCompatible(fromFluid, toFluid)) {
    const isSaturated = stream.stored.vaporFraction % 1 !== 0 || stream.data.text("SpecType").endsWith("VaporFraction");
    if (!kept)
      draft.note(
        "method",
        stream,
        "It keeps its state as it changes package. DWSIM keeps its enthalpy, although the two have different zeros.",
      );
    const mapper = {
      kind: "ComponentMapper",
      fromFluid,
      toFluid,
      mapping: {},
      keep: kept ?? (isSaturated ? "vaporFraction" : "T"),
    };
    return draft.after(outlet, stream, mapper, "method");
  }
  const [gives, takes] = [phaseAt(draft, outlet), phaseAt(draft, inlet)];
  if (!gives || !takes || gives === takes) return outlet;
  draft.note(
    "repaired",
    stream,
    `It is ${gives}, but enters a machine for ${takes}. A Mixer between them lets them connect.`,
  );
  return throughMixer(draft, stream, outlet, fromFluid, "link");
}
