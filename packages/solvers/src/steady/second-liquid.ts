/** Whether a plant allows for the two liquids in one of its streams, so that they need no warning. */
import { type PlacedStream, pathsOf, type Snapshot } from "@nomata/core/internal";

/**
 * True if the stream is at a port that expects two liquids, or if they go on to such ports, and nowhere else, through
 * units in which nothing reacts.
 */
export function expectsTwoLiquids(first: PlacedStream, state: Snapshot<unknown>): boolean {
  const hasTwo = (stream: PlacedStream): boolean =>
    state.flashOf(stream).report.warnings.some(({ code }) => code === "second-liquid");
  const reached = new Set([first]);
  let isExpected = false;
  for (const stream of reached) {
    const { port, target } = stream;
    if (port.twoLiquids || target?.port.twoLiquids) {
      isExpected = true;
      continue;
    }
    if (!target || target.unit.model.ledger.generation.length > 0) return false;
    const outlets = pathsOf(target.unit).find(({ inlets }) => inlets.includes(stream))?.outlets ?? [];
    const onward = outlets.length === 1 ? outlets : outlets.filter(hasTwo);
    if (onward.length === 0) return false;
    for (const outlet of onward) reached.add(outlet);
  }
  return isExpected;
}
