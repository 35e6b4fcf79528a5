/** What a solved network warns of: values that no flow determines, a second phase, and doubtful properties. */
import type { ValueReader } from "../flowsheets/unit-model.ts";
import { FlashProcedure } from "../fluids/flash-procedure.ts";
import type { Fluid } from "../fluids/fluid.ts";
import { flashOutput } from "../fluids/property-method.ts";
import type { Warning } from "../results/result.ts";
import { listNames } from "../structure/require-square.ts";
import { endsOutOf, floatingParts, partsAmong, reachedFrom } from "./connectivity.ts";
import type { LinkEnd, NetworkGraph, PlacedNozzle } from "./placed-network.ts";
import { idleFlow } from "./regularization.ts";
import { warnOfDryNozzle } from "./running-dry.ts";

/** A vapour fraction this near to 0 or 1 is a saturated phase, but for rounding. */
export const saturated = 1e-9;

/** Each part has one message, at its first node. */
type Messages = Map<PlacedNozzle, { readonly code: string; readonly message: string }>;

export function warnOfNodes(graph: NetworkGraph, isSteady: boolean): void {
  const found = new WeakMap<ValueReader, Messages>();
  const messagesAt = (value: ValueReader): Messages => {
    if (!found.has(value)) found.set(value, arbitraryValues(graph, value, isSteady));
    return found.get(value) as Messages;
  };
  for (const nozzle of graph.nozzles) {
    const { name, node, given, state } = nozzle;
    warnOfDryNozzle(nozzle);
    if (given.contents) continue;
    for (const code of ["cut-off", "stagnant"]) {
      node.model.warn(code, (value) => {
        const warning = messagesAt(value).get(nozzle);
        return warning?.code === code && warning.message;
      });
    }
    node.model.warn("two-phase-node", (value) => {
      const vaporFraction = value(state.vaporFraction).si;
      if (vaporFraction < saturated || vaporFraction > 1 - saturated) return undefined;
      return (
        `The fluid boils or condenses at ${name}: its vapor fraction is ${vaporFraction.toPrecision(2)}. Both phases ` +
        "are taken to move as one, but vapor may gather at a high point and break the flow."
      );
    });
  }
}

export const isOpenIn =
  (evaluate: (opening: NonNullable<LinkEnd["link"]["opening"]>) => number) =>
  ({ link }: LinkEnd): boolean =>
    !link.opening || evaluate(link.opening) > 0;

function arbitraryValues({ nozzles }: NetworkGraph, value: ValueReader, isSteady: boolean): Messages {
  const messages: Messages = new Map();
  const cutOff = floatingParts(
    nozzles,
    isOpenIn((opening) => value(opening).si),
  );
  for (const part of cutOff) {
    const shut = listNames([...new Set(endsOutOf(part).map(({ link }) => link.unit))]);
    const message =
      `No open link joins ${listNames(part)} to a pressure, with ${shut} shut. The pressure, temperature and ` +
      "composition there are arbitrary: they are taken from the nodes beyond.";
    messages.set(part[0], { code: "cut-off", message });
  }
  if (!isSteady) return messages;

  const isCutOff = new Set(cutOff.flat());
  const fed = fedNozzles(nozzles, (flow) => value(flow).si);
  // What a link holds at a temperature is determined even in a closed loop, so only nodes with no flow count.
  const isIdle = ({ ends }: PlacedNozzle): boolean => ends.every(({ leaving }) => value(leaving).si <= idleFlow);
  for (const part of partsAmong(nozzles.filter((one) => !fed.has(one) && !isCutOff.has(one) && isIdle(one)))) {
    const message =
      `Nothing flows through ${listNames(part)}, so the temperature and composition there are arbitrary: they are ` +
      "taken from the nodes beside.";
    messages.set(part[0], { code: "stagnant", message });
  }
  return messages;
}

/** The nozzles that fluid reaches from a source. */
export function fedNozzles(
  nozzles: readonly PlacedNozzle[],
  evaluate: (flow: LinkEnd["leaving"]) => number,
): ReadonlyMap<PlacedNozzle, unknown> {
  const sources = nozzles.filter(({ given, supply }) => given.contents || (supply && evaluate(supply.massFlow) > 0));
  return reachedFrom(sources, ({ link, sign }) => -sign * evaluate(link.passed) > idleFlow);
}

export function propertyWarningsIn({ nozzles }: NetworkGraph, value: ValueReader): Required<Warning>[] {
  // Nodes are much alike, so each flash starts from that of the one before.
  const flashes = new Map<Fluid, FlashProcedure>();
  return nozzles.flatMap(({ name, fluid, state }) => {
    const { components, propertyMethod } = fluid;
    const flash = flashes.get(fluid) ?? new FlashProcedure(propertyMethod, "PH");
    flashes.set(fluid, flash);
    const molesPerMass = components.map((c) => value(state.massFractions[c]).si / fluid.molarMass(c).si);
    const inputs = Float64Array.of(...molesPerMass, value(state.P).si, value(state.specificEnthalpy).si);
    flash.evaluate(inputs, new Float64Array(flashOutput.shares + 2 * components.length));
    return flash.report().warnings.map(({ code, message }) => ({ at: name, code, message }));
  });
}
