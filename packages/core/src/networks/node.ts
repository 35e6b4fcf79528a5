import { SpecificationError } from "../errors.ts";
import type { Expr } from "../expressions/expr.ts";
import { type Port, requireFluid } from "../flowsheets/port.ts";
import { type Streams, Unit } from "../flowsheets/unit.ts";
import type { UnitModel } from "../flowsheets/unit-model.ts";
import type { Fluid } from "../fluids/fluid.ts";
import type { PerComponent } from "../fluids/fluid-state.ts";
import type { Dynamic, Mode, Steady } from "../models/mode.ts";
import type { GroupField } from "../options/fields.ts";
import { requireKeys } from "../options/require-keys.ts";
import type { LocalState } from "./link.ts";

/** What a kilogram of fluid holds. */
export interface Contents<C extends string = string> {
  readonly specificEnthalpy: Expr<"specific energy">;
  readonly massFractions: PerComponent<C, Expr<"dimensionless">>;
}

/**
 * A place at which links join a node. The network finds what the node leaves out: the pressure at which the flows
 * balance, and the contents that mixing them gives.
 */
export interface Nozzle<C extends string = string> {
  readonly elevation: Expr<"length">;
  /** A node that gives it sets the pressure of its part of the network. */
  readonly P?: Expr<"pressure">;
  /** What leaves by this nozzle. A node that gives it must give `P` too. */
  readonly contents?: Contents<C>;
  /**
   * For a nozzle that can run dry, as an open tank's can: the fraction of it that the contents cover. A link draws only
   * this fraction of the flow that its law gives. What enters is not hindered.
   */
  readonly coveredFraction?: Expr<"dimensionless">;
  /** A flow that leaves the network here, with the mixed contents. It is never negative. */
  readonly demand?: (state: LocalState<C>) => Expr<"mass flow">;
  /** A flow that enters the network here, given the pressure that it meets. It is never negative. */
  readonly supply?: (P: Expr<"pressure">) => Contents<C> & { readonly massFlow: Expr<"mass flow"> };
}

/** What the links bring to a node, less what they take from it. */
export interface Inflow<C extends string = string> {
  readonly massFlow: Expr<"mass flow">;
  readonly molarFlows: PerComponent<C, Expr<"molar flow">>;
  /** The flow of enthalpy, each part as it is at the elevation of its nozzle. */
  readonly H: Expr<"power">;
  /** @internal The larger of all that the links bring and all that they take. */
  readonly throughput: Expr<"mass flow">;
}

/** A nozzle once its links are known. */
export interface JoinedNozzle<C extends string = string> {
  readonly state: LocalState<C>;
  readonly inflow: Inflow<C>;
}

/** A node is written in two steps, since its links need its state, and its balances need their flows. */
export interface NodeParts<C extends string, Names extends string, Handles> {
  readonly nozzles: { readonly [Name in Names]: Nozzle<C> };
  /** Writes the equations that need the links' flows, and returns the node's handles. */
  complete(nozzles: { readonly [Name in Names]: JoinedNozzle<C> }, total: Inflow<C>): Handles;
}

type NodeEquations<M extends Mode, C extends string, Names extends string, Handles, Ports extends readonly Port[]> = (
  model: UnitModel<M>,
  ports: Streams<Ports>,
) => NodeParts<C, Names, Handles>;

export interface NodeDefinition<
  C extends string = string,
  Names extends readonly string[] = readonly string[],
  Handles = unknown,
  Inlets extends readonly Port[] = readonly Port[],
  Outlets extends readonly Port[] = readonly Port[],
> {
  /** What kind of node it is, such as "Reservoir", for messages and diagrams. */
  readonly kind: string;
  readonly fluid: Fluid<C>;
  /** The names of its nozzles. A link joins "node.nozzle", or just "node" if there is only one. */
  readonly nozzles: Names;
  /** The node at steady state. If it has no `dynamics`, these serve in a dynamic run too. */
  readonly equations?: NodeEquations<Steady, NoInfer<C>, Names[number], Handles, [...Inlets, ...Outlets]>;
  /** The node in a dynamic run. If it has no `equations`, a steady network refuses it. */
  readonly dynamics?: NodeEquations<Dynamic, NoInfer<C>, Names[number], Handles, [...Inlets, ...Outlets]>;
  /** True if it stands for the surroundings, which give or take any flow, so that it has no balances to verify. */
  readonly isBoundary?: boolean;
  /** The ports by which streams of a flowsheet enter and leave the network here. */
  readonly inlets?: Inlets;
  readonly outlets?: Outlets;
  /** The description of its options, and those that it was given, as `readSettings` returns them. */
  readonly schema?: GroupField;
  readonly options?: object;
}

const definitionKeys = "kind fluid nozzles equations dynamics isBoundary inlets outlets schema options";

/**
 * A unit that can be a node of a network. `Specified` and `Defines` are as for `Unit`.
 *
 * ```ts
 * const hydrant = new NetworkNode({
 *   kind: "Hydrant",
 *   fluid,
 *   nozzles: ["base"],
 *   equations(model) {
 *     const demand = model.parameter("demand", q(15, "kg/s"), { min: q(0, "kg/s") });
 *     const nozzles = { base: { elevation: Expr.of(q(0, "m")), demand: () => demand } };
 *     return { nozzles, complete: ({ base }) => ({ demand, P: base.state.P }) };
 *   },
 * });
 * ```
 */
export class NetworkNode<
  C extends string = string,
  const Names extends readonly string[] = readonly string[],
  Handles = unknown,
  Specified extends string = never,
  Defines extends string = string,
  const Inlets extends readonly Port[] = readonly [],
  const Outlets extends readonly Port[] = readonly [],
> extends Unit<Inlets, Outlets, Handles, Specified, Defines> {
  readonly fluid: Fluid<C>;
  readonly nozzles: Names;
  /** @internal */
  readonly nodeDefinition: NodeDefinition;

  constructor(
    definition: NodeDefinition<C, Names, Handles, Inlets, Outlets> &
      (string extends Defines ? unknown : { readonly [Key in Defines]?: unknown }),
  ) {
    requireKeys("A node's definition", definition, definitionKeys.split(" "));
    const { kind, fluid, nozzles, equations, dynamics, inlets = [], outlets = [], schema, options } = definition;
    const isName = (name: unknown): boolean => typeof name === "string" && /^[^./]+$/.test(name);
    const areNames = Array.isArray(nozzles) && nozzles.length > 0 && nozzles.every(isName);
    const writers = [equations, dynamics].filter((write) => write !== undefined);
    if (typeof kind !== "string" || !areNames || !writers[0] || writers.some((write) => typeof write !== "function")) {
      throw new SpecificationError("A node needs its kind, its fluid, a list of its nozzles' names and its equations.");
    }
    const asUnit = { kind, inlets, outlets, schema, options, equations: () => undefined };
    super(asUnit as unknown as ConstructorParameters<typeof Unit<Inlets, Outlets, Handles, Specified, Defines>>[0]);
    // With neither equations nor dynamics of a flowsheet's kind, a flowsheet refuses it.
    Object.assign(this.definition, { equations: undefined });
    this.fluid = requireFluid(kind, fluid);
    this.nozzles = Object.freeze([...new Set(nozzles)]) as Names;
    this.nodeDefinition = { ...definition } as unknown as NodeDefinition;
  }
}
