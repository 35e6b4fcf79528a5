/** Streams that no block calculates. */
import { type Fluid, q } from "@nomata/core";
import type { JsonObject, UnitJson } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Stream } from "../file/simulation.ts";
import { refuse, unlessRefused } from "../notes.ts";

/** A stream that is purer than this boils over so few kelvins that T and P do not fix its state. */
const nearlyPure = 0.99;

/** By the fluid's names. A stream with no composition has an even one. */
export function fractionsOf(draft: Draft, stream: Stream): Record<string, number> {
  const components = [...draft.fluids.mixtureOf(stream).components];
  const given = components.map(([name, { key }]) => [key, stream.stored.moleFractions.get(name) ?? 0] as const);
  const present = given.filter(([, fraction]) => fraction > 0);
  const parts = present.length > 0 ? present : given.map(([key]) => [key, 1] as const);
  const total = parts.reduce((sum, [, part]) => sum + part, 0);
  return Object.fromEntries(parts.map(([key, part]) => [key, rounded(part / total)]));
}

/** A Feed of a stream's stored flows and state. */
export function feedJson(draft: Draft, stream: Stream, fluid: string): UnitJson {
  const { flow, massFlow } = stream.stored;
  const isByMass = massFlow > 0 && (stream.data.text("DefinedFlow") === "Mass" || !(flow > 0));
  const moleFractions = fractionsOf(draft, stream);
  const amount = isByMass ? measure(massFlow, "kg/s") : measure(Math.max(flow, 0), "mol/s");
  return { kind: "Feed", fluid, flow: amount, moleFractions, ...stateOf(draft, stream, fluid, moleFractions) };
}

/** A stored stream as one of the document's fluids has it: at its own P, and at its own T or a vapour fraction. */
export function flashed(
  draft: Draft,
  stream: Stream,
  fluid: string,
  vaporFraction?: number,
): ReturnType<Fluid["flash"]> | undefined {
  const { T, P } = stream.stored;
  const given = vaporFraction === undefined ? { T: q(T, "K") } : { vaporFraction };
  const moleFractions = fractionsOf(draft, stream);
  return unlessRefused(() => draft.fluids.valueOf(fluid).flash({ ...given, P: q(P, "Pa"), moleFractions }));
}

/** Two liquid streams, the lighter first. Two programs may disagree on which that is. */
export function byDensity<Liquid extends Stream | undefined>(
  draft: Draft,
  fluid: string,
  liquids: readonly Liquid[],
): Liquid[] {
  const densityOf = (stream: Liquid): number =>
    (stream && (flashed(draft, stream, fluid)?.liquid?.density.si ?? stream.stored.density)) ?? 0;
  return [...liquids].sort((a, b) => densityOf(a) - densityOf(b));
}

function stateOf(draft: Draft, stream: Stream, fluid: string, moleFractions: Record<string, number>): JsonObject {
  const { stored, data } = stream;
  if (!(stored.T > 0 && stored.P > 0)) refuse("It has no temperature, or no pressure.");
  const [T, P] = [measure(stored.T, "K"), measure(stored.P, "Pa")];
  const vaporFraction = rounded(Math.min(Math.max(stored.vaporFraction, 0), 1));
  const specified = stream.source ? "" : data.text("SpecType");
  if (specified === "Pressure_and_VaporFraction") return { P, vaporFraction };
  if (specified === "Temperature_and_VaporFraction") return { T, vaporFraction };
  if (Math.max(...Object.values(moleFractions)) < nearlyPure || !wasFlashed(stream)) return { T, P };

  const isSame = Math.abs((flashed(draft, stream, fluid)?.vaporFraction ?? vaporFraction) - vaporFraction) < 0.01;
  if (isSame || !(Math.abs((flashed(draft, stream, fluid, vaporFraction)?.T.si ?? 0) - stored.T) < boilingGap))
    return { T, P };
  if (!stream.source)
    draft.note(
      "repaired",
      stream,
      "It is at its boiling point, so its vapour fraction is given in place of its temperature.",
    );
  return { P, vaporFraction };
}

/** In K: how far two programs' boiling points of a pure compound may lie apart. */
const boilingGap = 3;

const wasFlashed = ({ stored }: Stream): boolean => stored.density > 0;

/** Whether a stream's method has the state that the file gives it. */
export function hasState(draft: Draft, stream: Stream): boolean {
  const fluid = draft.fluids.of(stream, stream);
  const moleFractions = fractionsOf(draft, stream);
  const { T, P, vaporFraction } = stateOf(draft, stream, fluid, moleFractions);
  const given = { T: T && q(stream.stored.T, "K"), P: P && q(stream.stored.P, "Pa"), vaporFraction };
  const state = { ...given, moleFractions } as Parameters<Fluid["flash"]>[0];
  return unlessRefused(() => draft.fluids.valueOf(fluid).flash(state)) !== undefined;
}

/** Gives its name. */
export function addFeed(draft: Draft, stream: Stream): string {
  const name = draft.add(stream, feedJson(draft, stream, draft.fluids.of(stream, stream)));
  draft.leaves(stream, `${name}.out`);
  return name;
}
