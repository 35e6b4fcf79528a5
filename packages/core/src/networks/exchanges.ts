/** The flows in and out of each node and link, against which a result is verified. */
import type { PlacedUnit } from "../flowsheets/assemble.ts";
import type { ValueReader } from "../flowsheets/unit-model.ts";
import { Quantity } from "../quantities/quantity.ts";
import type { Contents } from "./node.ts";
import type { Exchange, NetworkGraph } from "./placed-network.ts";

/** A stagnant node's balances are judged against this share of the largest flow, and at least this flow in kg/s. */
const leastThroughput = { share: 1e-4, massFlow: 1e-4 };

export function exchangesIn({ nozzles, links }: NetworkGraph, value: ValueReader): Map<PlacedUnit, Exchange[]> {
  const exchanges = new Map<PlacedUnit, Exchange[]>();
  const largest = links.reduce((most, { massFlow }) => Math.max(most, Math.abs(value(massFlow).si)), 0);
  const throughput = Math.max(leastThroughput.share * largest, leastThroughput.massFlow);
  for (const { node, fluid, isBoundary, demand, state, supply, vacuumRelief, ends } of nozzles) {
    const read = ({ specificEnthalpy, massFractions }: Contents) => ({
      h: value(specificEnthalpy).si,
      moles: fluid.map((c) => value(massFractions[c]).si / fluid.molarMass(c).si),
    });
    const own = read(state);
    const add = (unit: PlacedUnit, massFlow: number, { h, moles }: typeof own, isExternal: boolean): void => {
      if (massFlow === 0 || (unit === node && isBoundary)) return;
      if (!exchanges.has(unit)) exchanges.set(unit, []);
      const molarFlows = fluid.map((c) => new Quantity(moles[c] * massFlow, "molar flow"));
      exchanges.get(unit)?.push({ fluid, molarFlows, H: new Quantity(h * massFlow, "power"), isExternal });
    };
    for (const unit of [node, ...ends.map(({ link }) => link.unit)])
      for (const sign of [1, -1]) add(unit, sign * throughput, own, unit === node);
    for (const { link, arriving, leaving } of ends) {
      const [inflow, outflow] = [value(arriving.massFlow).si, value(leaving).si];
      const brought = inflow === 0 ? own : read(arriving);
      add(node, inflow, brought, false);
      add(node, -outflow, own, false);
      add(link.unit, -inflow, brought, isBoundary);
      add(link.unit, outflow, own, isBoundary);
    }
    if (vacuumRelief) add(node, value(vacuumRelief).si, own, true);
    // The streams at a node's ports stand for its supply and its demand.
    if (supply && node.inlets.length === 0) add(node, value(supply.massFlow).si, read(supply), true);
    if (demand && node.outlets.length === 0) add(node, -value(demand).si, own, true);
  }
  return exchanges;
}
