import type {
  Assembly,
  Balances,
  Closure,
  PlacedNetwork,
  PlacedStream,
  PlacedUnit,
  Problem,
  Snapshot,
} from "@nomata/core/internal";
import { sumOf } from "@nomata/core/internal";
import { Envelope } from "./envelope.ts";

/** A vessel is idle if each of its streams carries less than this share of its holdup in a second. */
const idleTurnover = 1e-13;

const envelopes = new WeakMap<PlacedUnit | Problem, Envelope>();

/** An idle vessel's shut outlets leak a trace, so that their streams keep a state. It is therefore taken as a source. */
function isIdle({ model, inlets, outlets }: PlacedUnit, state: Snapshot<unknown>): boolean {
  if (state.problem.mode === "steady") return false;
  const held = sumOf(model.ledger.heldAmounts.map(([, amount]) => state.value(amount).si));
  return (
    held > 0 && [...inlets, ...outlets].every((stream) => state.stateOf(stream).molarFlow.si < idleTurnover * held)
  );
}

export const networksOf = (assembly: Assembly | undefined): PlacedNetwork[] => [
  ...new Set(assembly?.units.flatMap(({ network }) => network ?? [])),
];

/** Checks every unit's balances and the plant's, whatever their equations say. Sources and sinks have none. */
export function closeBalances(assembly: Assembly | undefined, state: Snapshot<unknown>): Balances {
  const value = state.reader();
  const exchanges = new Map(networksOf(assembly).flatMap((network) => [...network.exchanges(value)]));
  const isInside = (unit?: PlacedUnit): boolean =>
    !!unit && (exchanges.has(unit) || (unit.inlets.length > 0 && unit.outlets.length > 0 && !isIdle(unit, state)));
  const overall = emptyEnvelope(state.problem);
  const units: [string, Closure][] = [];
  for (const unit of assembly?.units ?? []) {
    if (!isInside(unit)) continue;
    const envelope = emptyEnvelope(unit, unit);
    const add = (stream: PlacedStream, sign: number, otherEnd: PlacedUnit | undefined): void => {
      const { inputs, H } = state.flashOf(stream);
      envelope.addStream(stream.live.fluid, inputs, H, sign);
      if (!isInside(otherEnd)) overall.addStream(stream.live.fluid, inputs, H, sign);
    };
    for (const inlet of unit.inlets) add(inlet, 1, inlet.source);
    for (const outlet of unit.outlets) add(outlet, -1, outlet.target?.unit);
    for (const { fluid, molarFlows, H, isExternal } of exchanges.get(unit) ?? []) {
      const flows = fluid.components.map((name) => molarFlows[name].si);
      envelope.addStream(fluid, flows, H.si, 1);
      if (isExternal) overall.addStream(fluid, flows, H.si, 1);
    }
    envelope.addUnit(unit, value);
    overall.addUnit(unit, value);
    units.push([unit.name, envelope.close()]);
  }
  return { overall: overall.close(), units: Object.fromEntries(units) };
}

function emptyEnvelope(owner: PlacedUnit | Problem, unit?: PlacedUnit): Envelope {
  const envelope = envelopes.get(owner) ?? new Envelope(unit);
  envelopes.set(owner, envelope);
  return envelope.clear();
}
