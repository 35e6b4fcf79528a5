import { SpecificationError } from "../errors.ts";
import { Expr, exprOf } from "../expressions/expr.ts";
import { select } from "../expressions/select.ts";
import { sum } from "../expressions/sum.ts";
import type { PlacedUnit } from "../flowsheets/assemble.ts";
import type { Var } from "../models/variable.ts";
import { requireKeys } from "../options/require-keys.ts";
import { requireDimension } from "../quantities/dimension-checks.ts";
import { Quantity } from "../quantities/quantity.ts";
import { FlashedState } from "./local-state.ts";
import type { Inflow, NodeDefinition, Nozzle } from "./node.ts";
import type { NetworkGraph, PlacedNozzle } from "./placed-network.ts";
import type { StartParameters } from "./regularization.ts";

const noFlow: Quantity<"mass flow"> = new Quantity(0, "mass flow");
/** A change of about 25 K in water. */
const nominalEnthalpy: Quantity<"specific energy"> = new Quantity(1e5, "specific energy");

/** The names that the network declares in a node's model begin with the nozzle's, if the node has several. */
const prefixOf = ({ name, node }: Pick<PlacedNozzle, "name" | "node">): string =>
  name === node.name ? "" : `${name.slice(node.name.length + 1)}.`;

/** Declares, as unknowns, what a node leaves out of a nozzle's state. */
export function declareNozzle(
  node: PlacedUnit,
  { fluid, isBoundary = false }: NodeDefinition,
  name: string,
  given: Nozzle,
  { frozenPressure }: StartParameters,
): PlacedNozzle {
  requireNozzle(name, given);
  const { model } = node;
  const prefix = prefixOf({ name, node });
  const aboveVacuum = { above: new Quantity(0, "pressure"), difference: false };
  const P = given.P ?? model.algebraic(`${prefix}P`, new Quantity(101325, "pressure"), aboveVacuum);
  const count = fluid.components.length;
  const contents = given.contents ?? {
    specificEnthalpy: model.algebraic(`${prefix}specificEnthalpy`, nominalEnthalpy),
    massFractions: fluid.map((c) =>
      count === 1 ? Expr.of(1) : model.algebraic(`${prefix}massFractions.${c}`, 1 / count, { min: 0, nominal: 1 }),
    ),
  };
  const state = new FlashedState(fluid, frozenPressure, { ...contents, P, elevation: Expr.of(given.elevation) });
  return {
    name,
    node,
    fluid,
    isBoundary,
    given,
    state,
    covered: given.coveredFraction,
    demand: given.demand?.(state),
    supply: given.supply?.(P),
    ends: [],
  };
}

function requireNozzle(name: string, given: Nozzle): void {
  requireKeys(`The nozzle of ${name}`, given, ["elevation", "P", "contents", "coveredFraction", "demand", "supply"]);
  if (!given.elevation) throw new SpecificationError(`The nozzle of ${name} needs an elevation.`);
  const dimensions = { elevation: "length", P: "pressure", coveredFraction: "dimensionless" } as const;
  for (const key of ["elevation", "P", "coveredFraction"] as const)
    if (given[key]) requireDimension(`${name}: The ${key}`, dimensions[key], exprOf(given[key]).dimension);
  if ([given.demand, given.supply].some((flow) => flow !== undefined && typeof flow !== "function"))
    throw new SpecificationError(`The demand and the supply of ${name} are functions that return them.`);
  if (given.contents && !given.P) throw new SpecificationError(`${name} gives its contents, so it must give P too.`);
  if (given.P && (given.demand || given.supply))
    throw new SpecificationError(`${name} gives P, so its flow follows: it cannot have a demand or a supply too.`);
}

const netFlow = ({ ends }: PlacedNozzle): Expr<"mass flow"> =>
  sum([Expr.of(noFlow), ...ends.map(({ link, sign }) => (sign > 0 ? link.totalFlow : link.totalFlow.neg()))]);

/** Writes the equations for what `declareNozzle` declared. */
export function balanceNozzle(nozzle: PlacedNozzle, { hydraulics, mixing }: NetworkGraph): void {
  const { node, fluid, given, state, supply, vacuumRelief, ends } = nozzle;
  const prefix = prefixOf(nozzle);
  if (!given.P) {
    const inflow = sum([
      netFlow(nozzle),
      ...(supply ? [supply.massFlow] : []),
      ...(vacuumRelief ? [vacuumRelief] : []),
    ]);
    hydraulics.equations.push(node.model.equation(`${prefix}mass balance`, inflow, nozzle.demand ?? noFlow));
    hydraulics.unknowns.push(state.P as Var);
  }
  if (given.contents) return;

  // With the mass balance, a mean weighted by what arrives is the balance of energy or of a component.
  const arrivals = [...ends.map(({ arriving }) => arriving), ...(supply ? [supply] : [])];
  // Only an iterate that breaks the mass balance has nothing arriving. It gets equal weights.
  const spare = select(sum(arrivals.map(({ massFlow }) => massFlow)), noFlow, new Quantity(1, "mass flow"));
  const weights = arrivals.map(({ massFlow }) => massFlow.add(spare));
  const total = sum(weights);
  const mix = (name: string, mixed: Expr, parts: readonly Expr[]): void => {
    // Differences from the mixed value keep the rounding error of a large enthalpy of formation out of the slopes.
    const excess = sum(parts.map((part, k) => weights[k].mul(part.sub(mixed)))).div(total);
    mixing.equations.push(node.model.equation(prefix + name, mixed, mixed.add(excess)));
    mixing.unknowns.push(mixed as Var);
  };
  mix(
    "energy balance",
    state.specificEnthalpy,
    arrivals.map(({ specificEnthalpy }) => specificEnthalpy),
  );
  for (const c of fluid.components.length > 1 ? fluid.components : []) {
    mix(
      `${c} balance`,
      state.massFractions[c],
      arrivals.map(({ massFractions }) => massFractions[c]),
    );
  }
}

/** What the links bring to some nozzles of one node. Each member is written when it is read. */
export function inflowTo(nozzles: readonly PlacedNozzle[]): Inflow {
  const { fluid } = nozzles[0];
  const carried = (none: Quantity, per: (contents: NonNullable<Nozzle["contents"]>) => Expr): Expr =>
    sum([
      Expr.of(none),
      ...nozzles.flatMap(({ ends, state }) =>
        ends.map(({ arriving, leaving }) => arriving.massFlow.mul(per(arriving)).sub(leaving.mul(per(state)))),
      ),
    ]);
  return {
    get massFlow() {
      return sum(nozzles.map(netFlow));
    },
    get throughput() {
      const ends = nozzles.flatMap((nozzle) => nozzle.ends);
      const total = (flows: readonly Expr<"mass flow">[]): Expr<"mass flow"> => sum([Expr.of(noFlow), ...flows]);
      return total(ends.map(({ arriving }) => arriving.massFlow)).max(total(ends.map(({ leaving }) => leaving)));
    },
    get molarFlows() {
      const massFlowOf = (c: string): Expr => carried(noFlow, ({ massFractions }) => massFractions[c]);
      return fluid.map((c) => massFlowOf(c).div(fluid.molarMass(c)) as Expr<"molar flow">);
    },
    get H() {
      return carried(new Quantity(0, "power"), ({ specificEnthalpy }) => specificEnthalpy) as Expr<"power">;
    },
  };
}
