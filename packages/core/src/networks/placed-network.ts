/** A network within a built plant, as solvers, tables and diagrams see it. */
import type { Expr } from "../expressions/expr.ts";
import type { PlacedUnit } from "../flowsheets/assemble.ts";
import type { StartModel } from "../flowsheets/start-model.ts";
import type { ValueReader } from "../flowsheets/unit-model.ts";
import type { Fluid } from "../fluids/fluid.ts";
import type { PerComponent } from "../fluids/fluid-state.ts";
import type { Equation } from "../models/equation.ts";
import type { Mode } from "../models/mode.ts";
import type { Guess } from "../models/model.ts";
import type { Algebraic, Var } from "../models/variable.ts";
import type { Quantity } from "../quantities/quantity.ts";
import type { Warning } from "../results/result.ts";
import type { LocalState } from "./link.ts";
import type { Contents, Nozzle } from "./node.ts";
import type { StartParameters } from "./regularization.ts";

/** Some equations, and as many unknowns. A node's equation is at the same place as the unknown that it determines. */
export interface Subsystem {
  readonly equations: Equation[];
  readonly unknowns: Var[];
}

/** A flow and what it carries. */
export interface Transfer extends Contents {
  readonly massFlow: Expr<"mass flow">;
}

export interface PlacedNozzle {
  /** The node's name, or "node.nozzle" if it has several. */
  readonly name: string;
  readonly node: PlacedUnit;
  readonly fluid: Fluid;
  readonly isBoundary: boolean;
  /** What its node gave. */
  readonly given: Nozzle;
  readonly state: LocalState;
  /** The fraction of a link's flow that it can give, if it can run dry. */
  covered: Expr<"dimensionless"> | undefined;
  /** What is drawn off, which is less than was asked if it runs dry. */
  demand: Expr<"mass flow"> | undefined;
  readonly supply: Transfer | undefined;
  readonly ends: LinkEnd[];
  /** Where shut links cut a part off, the trace that seeps in so that its highest point does not fall to a vacuum. */
  vacuumRelief?: Expr<"mass flow">;
}

/** A link as one of its nozzles sees it. */
export interface LinkEnd {
  readonly link: PlacedLink;
  readonly other: PlacedNozzle;
  /** 1 if the link's positive flow enters the nozzle, and -1 if it leaves. */
  readonly sign: 1 | -1;
  /** What comes in, with its enthalpy at this nozzle's elevation, and the flow that goes out. Neither is negative. */
  readonly arriving: Transfer;
  readonly leaving: Expr<"mass flow">;
}

export interface PlacedLink {
  readonly unit: PlacedUnit;
  readonly from: PlacedNozzle;
  readonly to: PlacedNozzle;
  /** What its law passes. */
  readonly massFlow: Var<Algebraic, "mass flow">;
  /** The same, less what a nozzle that is running dry cannot give. This is the link's handle `massFlow`. */
  readonly passed: Expr<"mass flow">;
  /** With the seepage. */
  readonly totalFlow: Expr<"mass flow">;
  /** It is shut where this is zero or less. Undefined if it cannot shut. */
  readonly opening: Expr | undefined;
}

/** The graph of a network, with its equations written. */
export interface NetworkGraph {
  readonly nozzles: readonly PlacedNozzle[];
  readonly links: readonly PlacedLink[];
  readonly parameters: StartParameters;
  /** The links' laws and the mass balances, in flows and pressures. */
  readonly hydraulics: Subsystem;
  /** The mixing of enthalpy and composition, and the links' heat transfer, which is in both. */
  readonly mixing: Subsystem;
}

/** What a solver lends to a network's start. All of it works on the solver's own values. */
export interface StartTools {
  readonly values: Float64Array;
  evaluate(expression: Expr): number;
  applyGuesses(guesses: readonly Guess[]): void;
  /** Newton's method on some subsystems together. If it fails, the values are those at which it stopped. */
  solve(...subsystems: Subsystem[]): boolean;
  /** Throws the solver's error: with this explanation, or else with the equations that the last `solve` left unmet. */
  fail(failure: NetworkFailure | undefined): never;
}

/** Why a network has no solution, and the units at fault. */
export interface NetworkFailure {
  readonly message: string;
  readonly units: readonly string[];
}

/** A term of a unit's balances, positive inwards. */
export interface Exchange {
  readonly fluid: Fluid;
  readonly molarFlows: PerComponent<string, Quantity>;
  readonly H: Quantity;
  /** Whether it comes from outside the plant, or goes there. */
  readonly isExternal: boolean;
}

/** The methods are members, and not imports of the solvers, so that a program with no network holds none of their code. */
export interface PlacedNetwork extends NetworkGraph {
  readonly name: string;
  /** The nodes' own equations and unknowns, with their states held. There may be more of either. */
  readonly interiors: Subsystem;
  /** Brings the flows, pressures and contents from nothing to a solution, with the nodes' own unknowns as they stand. */
  start(tools: StartTools): void;
  /** The terms of the balances of each node and link, other than a boundary. */
  exchanges(value: ValueReader): Map<PlacedUnit, Exchange[]>;
  /** What it offers to the start of a plant with free values. */
  startModel(): StartModel;
  /** For a steady result: what the flashes of its nodes warn of, and where it may have other steady states. */
  steadyWarnings(value: ValueReader): Required<Warning>[];
}

/** What makes a unit of a flowsheet a node or a link. */
export interface Membership {
  /** The node or the link, as it was given. */
  readonly unit: PlacedUnit["unit"];
  /** For a link, the names of the nozzles that it joins. */
  readonly ends?: readonly [from: string, to: string];
  /** Writes the equations of all of a plant's `units` that are in the network of `first`, and sets their handles. */
  place(first: PlacedUnit, units: readonly PlacedUnit[], portsOf: (member: PlacedUnit) => object, mode: Mode): void;
}
