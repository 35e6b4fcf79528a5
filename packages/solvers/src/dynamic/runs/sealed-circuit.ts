import type { PlacedStream, PlacedUnit } from "@nomata/core/internal";

/** Ports named as an exchanger's are, "hotIn" and "hotOut", are one side of their unit, and share no material. */
const sideOf = (port: string): string => /^(.+)(?:In|Out)$/.exec(port)?.[1] ?? "";

/** Whether no feed, product or reaction can change the material that goes round through a unit. */
export function isInSealedCircuit({ outlets }: PlacedUnit): boolean {
  const circuit = new Set<PlacedStream>(outlets);
  for (const { source, port, target } of circuit) {
    if (!target) return false;
    for (const end of [{ unit: source, port }, target]) {
      const { unit, inlets, outlets, model } = end.unit;
      const side = sideOf(end.port.name);
      const entering = inlets.filter((_, i) => sideOf(unit.inlets[i].name) === side);
      const leaving = outlets.filter((_, i) => sideOf(unit.outlets[i].name) === side);
      if (entering.length === 0 || leaving.length === 0 || model.ledger.generation.length > 0) return false;
      for (const stream of [...entering, ...leaving]) circuit.add(stream);
    }
  }
  return true;
}
