/** What a unit tells the solver, beside its equations, so that a plant with free values can make its own start. */
import type { Expr } from "../expressions/expr.ts";
import type { Phase } from "../fluids/property-method.ts";
import type { Equation } from "../models/equation.ts";
import type { Var } from "../models/variable.ts";
import type { LiveStream } from "./live-stream.ts";
import type { UnitModel } from "./unit-model.ts";

/** The value that a handle is known to have: itself if it is a given option, or else the target of its specification. */
export type KnownValue = (handle: Expr | undefined) => Expr | undefined;

/** What is known of the state in which a stream leaves. */
export interface OutletCondition {
  readonly stream: LiveStream;
  readonly T?: Expr | undefined;
  readonly vaporFraction?: Expr | undefined;
  /** Its temperature as it follows from that of another stream at the unit. */
  readonly followingT?: Expr | undefined;
}

/** Two streams that exchange heat, each as its inlet and its outlet, and what is known of how much. */
export interface HeatExchange {
  readonly hot: readonly [LiveStream, LiveStream];
  readonly cold: readonly [LiveStream, LiveStream];
  readonly isCocurrent: boolean;
  /** The unit's own expression for the heat, whether or not it is known. */
  readonly heat: Expr;
  readonly duty: Expr | undefined;
  readonly UA: Expr | undefined;
  readonly effectiveness: Expr | undefined;
  /** The minimum approach, or the temperature difference at one end. */
  readonly difference: Expr | undefined;
}

/** For a unit that may have several steady states, of which it gives one: the means to reach the others. */
export interface Branches {
  /** A parameter that is 0, or else a temperature at which the unit is held whatever its energy balance says. */
  readonly heldT: Var;
  /** The heat that holding it there takes. Where this is zero, the held state is a steady one. */
  readonly imbalance: Expr<"power">;
  /** A parameter that is 0, or else the temperature of the steady state that the unit is to give. */
  readonly chosenT: Var;
}

/** For a unit that starts itself by a search of its own, which one of its equations says has succeeded. */
export interface OwnSearch {
  /** The unknown of that equation. Newton's method on a whole plant leaves both out, or each trial would cost a search. */
  readonly success: Var;
  /** Makes the next search begin at the state that the unit has among a plant's values. */
  startFrom(values: Float64Array): void;
  /** While there is a `listener`, it is told of each search whose first attempt fails, and may throw to end the search. */
  onSetback(listener: (() => void) | undefined): void;
  relaxation(): Relaxation | undefined;
}

/** Values for a relaxed unit's `ratios`, and for its `misses` if it is to come as near as it can to both. */
export interface RelaxedAims {
  readonly ratios: ArrayLike<number>;
  readonly misses?: ArrayLike<number>;
}

/**
 * For a unit that can meet its specifications only with some feeds, but runs with any feed at given ratios of its own
 * flows, as a column does. A recycle can be converged at those ratios first, and then moved to the specifications.
 */
export interface Relaxation {
  /** The equations that do not hold while it is relaxed: its specifications, and that of its search's success. */
  readonly equations: readonly Equation[];
  /** The logarithms of the ratios. There is one for each specification. */
  readonly ratios: readonly Expr[];
  /** How far it is above each specification, on a scale on which 1 is about as hard to move as 1 in a ratio's logarithm. */
  readonly misses: readonly Expr[];
  /** How much each of those counts in a fit by least squares. */
  readonly weights: readonly number[];
  /** Solves it among a plant's values, or throws a PropertyError. With no aims it keeps the ratios that it last had. */
  solve(values: Float64Array, aims?: RelaxedAims): void;
}

export interface StartModel {
  readonly search?: OwnSearch;
  readonly branches?: Branches;
  readonly conditions?: readonly OutletCondition[];
  /** A typical ratio of its outlet's pressure to its inlet's, for a unit whose purpose is to change the pressure. */
  readonly pressureRatio?: number;
  /** The phase in which its inlet should arrive. */
  readonly inletPhase?: Phase;
  /** The molar flow that its size suits, for a unit with one inlet. It counts only where nothing else sets the flow. */
  readonly typicalFlow?: Expr;
  /** Values for its free options and its unknowns, in order, from the estimates of the streams at all of its ports. */
  readonly offers?: readonly (readonly [handle: Expr | undefined, value: () => Expr])[];
  /** True if every outlet has the state of its one inlet, so that what is specified of one holds for all. */
  readonly keepsState?: boolean;
  /** True if its options only share out the flow, so that they must follow each new estimate of the flows. */
  readonly dividesFlow?: boolean;
  readonly exchange?: HeatExchange;
  /** The mass flow that its inlets must bring for it to have any solution. */
  readonly leastInflow?: Expr | undefined;
  /** For a machine that is given its power and not its pressure: that power, and the work per mole to its outlet's pressure. */
  readonly shaft?: { readonly power: Expr; readonly work: Expr };
  /** For a unit whose outlets' states do not depend on their flows, as a pure fluid's drum: the heat that it receives. */
  readonly heat?: Expr | undefined;
  /**
   * How far it is from being able to work, so that a search can find its way back. Each is a plain number that is
   * positive only where the unit refuses a solution, and about 1 where it is far from one.
   */
  readonly violations?: () => readonly Expr[];
}

const descriptions = new WeakMap<UnitModel, (known: KnownValue) => StartModel>();

/** `describe` is called only if the unit lies between a free value and a specification. */
export function describeStart(model: UnitModel, describe: (known: KnownValue) => StartModel): void {
  descriptions.set(model, describe);
}

export const startModelOf = (model: UnitModel, known: KnownValue): StartModel => descriptions.get(model)?.(known) ?? {};
