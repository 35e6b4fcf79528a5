/** Writes the equations of a network's nodes and links, once they are units of a plant. */
import { SpecificationError, StructureError } from "../errors.ts";
import { holding } from "../expressions/contents.ts";
import { leavesOf } from "../expressions/node.ts";
import type { PlacedUnit } from "../flowsheets/assemble.ts";
import type { AnyUnit } from "../flowsheets/unit.ts";
import type { UnitModel } from "../flowsheets/unit-model.ts";
import type { Equation } from "../models/equation.ts";
import type { Mode } from "../models/mode.ts";
import { Quantity } from "../quantities/quantity.ts";
import { listNames } from "../structure/require-square.ts";
import { floatingParts, partsAmong } from "./connectivity.ts";
import { exchangesIn } from "./exchanges.ts";
import { propertyWarningsIn, warnOfNodes } from "./network-warnings.ts";
import type { NodeDefinition, NodeParts } from "./node.ts";
import { startModelOfNetwork } from "./offers.ts";
import type { Membership, NetworkGraph, PlacedNetwork, PlacedNozzle, Subsystem } from "./placed-network.ts";
import { declareStartParameters, type StartParameters, seepageUnder } from "./regularization.ts";
import { letJunctionsRunDry } from "./running-dry.ts";
import { severalStatesIn } from "./several-states.ts";
import { startNetwork } from "./start.ts";
import { writeLink } from "./write-link.ts";
import { balanceNozzle, declareNozzle, inflowTo } from "./write-nozzle.ts";

/** A node or a link, with the unit that the user gave. */
export interface Member extends Membership {
  readonly unit: AnyUnit;
  readonly node?: NodeDefinition;
}

/** The conductance of the vacuum relief into a part that is cut off, over that of the seepage through a shut link. */
const vacuumReliefRatio = 1000;

const memberOf = ({ unit }: PlacedUnit): Member => unit.membership as Member;

/** The modules that a unit is in, as "outer/inner/". */
const prefixOf = ({ name }: PlacedUnit): string => name.slice(0, name.lastIndexOf("/") + 1);

export function placeNetwork(
  first: PlacedUnit,
  units: readonly PlacedUnit[],
  portsOf: (member: PlacedUnit) => object,
  mode: Mode,
): void {
  const prefix = prefixOf(first);
  const members = units.filter((placed) => placed.unit.membership && prefixOf(placed) === prefix);
  const parameters = declareStartParameters(first.model.registry, prefix);
  const nodes = members.flatMap((unit) => {
    const { node } = memberOf(unit);
    return node ? declareNode(unit, node, portsOf(unit), parameters) : [];
  });
  const nozzles = nodes.flatMap((node) => node.nozzles);
  const byName = new Map(nozzles.map((nozzle) => [nozzle.name, nozzle]));
  if (mode === "dynamic") letJunctionsRunDry(nozzles);
  const mixing: Subsystem = { equations: [], unknowns: [] };
  const links = members.flatMap((unit) => {
    const [from, to] = memberOf(unit).ends?.map((end) => byName.get(prefix + end)) ?? [];
    return from && to ? writeLink(unit, memberOf(unit).unit, [from, to], parameters, mode === "dynamic", mixing) : [];
  });
  requireSources(nozzles);
  relieveVacuum(nozzles, parameters);

  const graph: NetworkGraph = {
    nozzles,
    links,
    parameters,
    hydraulics: withStatesHeld(links.map(({ unit }) => unit)),
    mixing,
  };
  for (const nozzle of nozzles) balanceNozzle(nozzle, graph);
  for (const node of nodes) node.complete();
  warnOfNodes(graph, mode === "steady");
  const written = new Set([graph.hydraulics, graph.mixing].flatMap((one) => [...one.equations, ...one.unknowns]));
  const { equations, unknowns } = withStatesHeld(members.filter((member) => memberOf(member).node));
  const network: PlacedNetwork = {
    ...graph,
    interiors: {
      equations: equations.filter((one) => !written.has(one)),
      unknowns: unknowns.filter((one) => !written.has(one)),
    },
    name: prefix ? prefix.slice(0, -1) : "The network",
    start: (tools) => startNetwork(graph, tools),
    exchanges: (value) => exchangesIn(graph, value),
    startModel: () => startModelOfNetwork(graph),
    steadyWarnings: (value) => [...propertyWarningsIn(graph, value), ...severalStatesIn(graph, value)],
  };
  for (const member of members) member.network = network;
}

function declareNode(
  unit: PlacedUnit,
  definition: NodeDefinition,
  ports: object,
  parameters: StartParameters,
): { readonly nozzles: PlacedNozzle[]; complete(): void } {
  const { model } = unit;
  const write = definition[model.mode === "dynamic" ? "dynamics" : "equations"];
  const parts = (write as (model: UnitModel, ports: object) => NodeParts<string, string, unknown>)(model, ports);
  const names = definition.nozzles;
  if (typeof parts?.complete !== "function" || !names.every((name) => parts.nozzles?.[name])) {
    throw new SpecificationError(`${unit.name} must return its nozzles (${names.join(", ")}), and complete.`);
  }
  const nozzles = names.map((name) =>
    declareNozzle(
      unit,
      definition,
      names.length > 1 ? `${unit.name}.${name}` : unit.name,
      parts.nozzles[name],
      parameters,
    ),
  );
  return {
    nozzles,
    complete() {
      const joined = nozzles.map((nozzle, k) => [names[k], { state: nozzle.state, inflow: inflowTo([nozzle]) }]);
      unit.handles = (parts.complete(Object.fromEntries(joined), inflowTo(nozzles)) ?? {}) as object;
    },
  };
}

/** Refuses a part of the network in which nothing sets the pressure, or nothing says what the fluid is. */
function requireSources(nozzles: readonly PlacedNozzle[]): void {
  const sentences = partsAmong(nozzles).flatMap((part) => {
    const names = listNames(part);
    if (part[0].ends.length === 0 && !part[0].given.contents) return `${names} has no link.`;
    if (!part.some(({ given }) => given.P))
      return `Nothing sets the pressure of ${names}: link that part of the network to a Reservoir.`;
    if (part.some(({ given }) => given.contents || given.supply)) return [];
    return `Nothing feeds ${names}: link that part of the network to a Reservoir, or give a Junction a supply.`;
  });
  if (sentences.length > 0) throw new StructureError(sentences.join("\n"));
}

/**
 * A part that is cut off takes the pressure beyond its shut links, which may be too low to hold up a column of liquid.
 * A trace therefore seeps in wherever such a part is below the atmosphere, and below every pressure that is set.
 */
function relieveVacuum(nozzles: readonly PlacedNozzle[], parameters: StartParameters): void {
  const set = nozzles.flatMap(({ given }) => (given.P?.node.kind === "variable" ? given.P.get().si : []));
  const floor = set.reduce((a, b) => Math.min(a, b), 101325);
  for (const nozzle of floatingParts(nozzles, ({ link }) => !link.opening).flat()) {
    const shortfall = nozzle.state.P.neg().add(new Quantity(floor, "pressure")).max(new Quantity(0, "pressure"));
    nozzle.vacuumRelief = seepageUnder(shortfall, parameters).mul(vacuumReliefRatio);
  }
}

/** The algebraic equations and unknowns of some units. */
function withStatesHeld(units: readonly PlacedUnit[]): Subsystem {
  const models = units.map(({ model }) => model);
  const hasNoRate = ({ difference: { node } }: Equation): boolean =>
    !(node.holds & holding.time && leavesOf([node]).some(({ kind }) => kind === "derivative"));
  return {
    equations: models.flatMap(({ equations }) => equations.filter(hasNoRate)),
    unknowns: models.flatMap(({ variables }) => variables.filter(({ role }) => role === "algebraic")),
  };
}
