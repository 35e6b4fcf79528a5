/** An optimisation as its solver sees it: numbers in SI, to be minimised. */
import type { Expr } from "@nomata/core";
import type { Matrix, Vector } from "../../dense/vectors.ts";
import type { Range } from "../arguments.ts";

/** A constraint: its margin is at least zero or, for an equality, zero. */
export interface Row {
  readonly name: string;
  /** A wall is an inequality beyond which the program cannot be evaluated: a bound of one of the model's unknowns. */
  readonly kind: "inequality" | "equality" | "wall";
  readonly margin: Expr;
  /** The change of the margin as the limit rises by 1. */
  readonly sense: 1 | -1;
  /** The size of the limit, which tells how much of the margin is rounding. */
  readonly size: number;
  /** What the user wrote; undefined for the model's own equations and bounds. */
  readonly source?: object;
}

/** The objective f and the margins c at x, with their gradients g and A. */
export interface Sample {
  readonly x: Vector;
  readonly f: number;
  readonly g: Vector;
  readonly c: Vector;
  readonly A: Matrix;
  /** Every value of the model, by registry index. */
  readonly state: Float64Array;
}

export interface Program {
  readonly ranges: readonly Range[];
  readonly rows: readonly Row[];
  /** Throws where the model fails. `near` is a state to start from. */
  sample(x: Vector, near?: Float64Array): Sample;
  /** After a failure at `x`, adds the walls that lie between `from` and there. Tells whether it found any. */
  discoverWalls(from: Sample, x: Vector): boolean;
}
