import { SpecificationError } from "../errors.ts";
import type { Expr } from "../expressions/expr.ts";
import type { Dynamic, Steady } from "../models/mode.ts";
import type { Parameter, Var } from "../models/variable.ts";
import type { LiveStream } from "./live-stream.ts";
import type { Port } from "./port.ts";
import type { UnitModel } from "./unit-model.ts";

/** The stream at each port, by the port's name. */
export type Streams<Ports extends readonly Port[]> = {
  readonly [P in Ports[number] as P["name"]]: LiveStream<P["fluid"]["components"][number], P["basis"]>;
};

interface Description<Inlets, Outlets> {
  /** What kind of unit it is, such as "Heater", for messages and diagrams. */
  readonly kind: string;
  readonly inlets: Inlets;
  readonly outlets: Outlets;
}

/**
 * Writes a unit's variables and equations. They must determine its own unknowns and, for each outlet, every
 * component flow, P and H. What it returns are its handles: expressions, alone or in records and lists.
 */
type Equations<M extends Steady | Dynamic, Inlets extends readonly Port[], Outlets extends readonly Port[], Handles> = (
  model: UnitModel<M>,
  ports: Streams<Inlets> & Streams<Outlets>,
) => Handles;

export interface UnitDefinition<Inlets extends readonly Port[], Outlets extends readonly Port[], Handles>
  extends Description<Inlets, Outlets> {
  /** The unit at steady state. If it has no `dynamics`, these serve in time too. */
  readonly equations?: Equations<Steady, Inlets, Outlets, Handles>;
  /** The unit in time. If it has no `equations`, a steady flowsheet refuses it. */
  readonly dynamics?: Equations<Dynamic, Inlets, Outlets, Handles>;
}

export type AnyHandles = { readonly [name: string]: Var };

/**
 * A unit operation: ports, and the equations between them. It is only a description, so one may be added to any
 * number of flowsheets.
 *
 * ```ts
 * const pipe = new Unit({
 *   kind: "Pipe",
 *   inlets: [port("in", fluid)],
 *   outlets: [port("out", fluid)],
 *   equations(model, { in: inlet, out }) {
 *     for (const c of fluid.components) model.equation(`${c} balance`, out.flows[c], inlet.flows[c]);
 *     model.equation("pressure", out.P, inlet.P.mul(0.98));
 *     model.equation("energy", out.H, inlet.H);
 *   },
 * });
 * ```
 *
 * `Specified` names the handles that are parameters although `Handles` calls them plain expressions.
 */
export class Unit<
  const out Inlets extends readonly Port[] = readonly Port[],
  const out Outlets extends readonly Port[] = readonly Port[],
  out Handles = unknown,
  out Specified extends string = never,
> {
  readonly kind: string;
  readonly inlets: Inlets;
  readonly outlets: Outlets;
  /** @internal */
  readonly definition: UnitDefinition<readonly Port[], readonly Port[], unknown>;
  /** For the compiler only. */
  declare readonly "~types"?: { readonly handles: Handles; readonly specified: Specified };

  constructor(definition: UnitDefinition<Inlets, Outlets, Handles>) {
    const { kind, inlets, outlets, equations, dynamics } = definition;
    if (typeof kind !== "string" || !Array.isArray(inlets) || !Array.isArray(outlets) || !(equations ?? dynamics)) {
      throw new SpecificationError("A unit needs its kind, a list of inlets, a list of outlets and its equations.");
    }
    const names = [...inlets, ...outlets].map((port: Port) => port.name);
    const repeated = names.find((name, i) => names.indexOf(name) !== i);
    if (repeated !== undefined) throw new SpecificationError(`${kind} has two ports named ${repeated}.`);
    this.kind = kind;
    this.inlets = Object.freeze([...inlets]) as readonly Port[] as Inlets;
    this.outlets = Object.freeze([...outlets]) as readonly Port[] as Outlets;
    this.definition = { ...definition } as unknown as Unit["definition"];
  }
}

/** Any unit at all. */
export type AnyUnit = Unit<readonly Port[], readonly Port[], unknown, string>;

type AsParameters<Handle> =
  Handle extends Expr<infer D> ? Var<Parameter, D> : { readonly [Key in keyof Handle]: AsParameters<Handle[Key]> };

/** What `plant.unit(name)` gives for a unit. */
export type HandlesOf<U> =
  U extends Unit<readonly Port[], readonly Port[], infer Handles, infer Specified>
    ? unknown extends Handles
      ? AnyHandles
      : { readonly [Key in keyof Handles]: Key extends Specified ? AsParameters<Handles[Key]> : Handles[Key] }
    : never;
