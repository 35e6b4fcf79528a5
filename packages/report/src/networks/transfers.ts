/** The material that passes between the nodes and links of a network, for the tables of balances. */
import { type Contents, type Expr, type Fluid, select, sum } from "@nomata/core";
import type { Intake, PlacedNozzle, PlacedUnit } from "@nomata/core/internal";
import { networksOf } from "./members.ts";

/** An end that is undefined is outside the plant. */
export interface Transfer {
  readonly from: PlacedUnit | undefined;
  readonly to: PlacedUnit | undefined;
  readonly material: Intake;
}

function materialOf(fluid: Fluid, massFlow: Expr, { specificEnthalpy, massFractions }: Contents): Intake {
  const molarFlows = fluid.map((c): Expr => massFlow.mul(massFractions[c]).div(fluid.molarMass(c)));
  return { fluid, molarFlows, H: massFlow.mul(specificEnthalpy) };
}

function transfersAt({ node, fluid, state, ends, supply, demand, vacuumRelief }: PlacedNozzle): Transfer[] {
  const transfers = ends.flatMap(({ link, arriving, leaving }): Transfer[] => [
    { from: link.unit, to: node, material: materialOf(fluid, arriving.massFlow, arriving) },
    { from: node, to: link.unit, material: materialOf(fluid, leaving, state) },
  ]);
  if (vacuumRelief) transfers.push({ from: undefined, to: node, material: materialOf(fluid, vacuumRelief, state) });
  // The streams at a node's ports stand for its supply and its demand.
  if (supply && node.inlets.length === 0)
    transfers.push({ from: undefined, to: node, material: materialOf(fluid, supply.massFlow, supply) });
  if (demand && node.outlets.length === 0)
    transfers.push({ from: node, to: undefined, material: materialOf(fluid, demand, state) });
  return transfers;
}

/** What a member declares that it receives may be negative, as a tank's overflow is. It then counts as leaving. */
function declaredBy(unit: PlacedUnit): Transfer[] {
  return unit.model.ledger.intakes.flatMap(({ fluid, molarFlows, H }) => {
    const total = sum(fluid.components.map((c) => molarFlows[c]));
    const part = (entering: number, leaving: number): Intake => {
      const factor = select(total, entering, leaving);
      return { fluid, molarFlows: fluid.map((c) => molarFlows[c].mul(factor)), H: H.mul(factor) };
    };
    return [
      { from: undefined, to: unit, material: part(1, 0) },
      { from: unit, to: undefined, material: part(0, -1) },
    ];
  });
}

/** Of the networks that some units are in. */
export const transfersAmong = (units: readonly PlacedUnit[]): Transfer[] => [
  ...networksOf(units).flatMap(({ nozzles }) => nozzles.flatMap(transfersAt)),
  ...units.filter(({ network }) => network).flatMap(declaredBy),
];

/** The nodes and links among some units that have balances. A reservoir stands for the surroundings, and has none. */
export function balancedMembers(units: readonly PlacedUnit[]): Set<PlacedUnit> {
  const members = networksOf(units).flatMap(({ nozzles, links }) => [
    ...nozzles.flatMap(({ node, isBoundary }) => (isBoundary ? [] : node)),
    ...links.map(({ unit }) => unit),
  ]);
  return new Set(members);
}
