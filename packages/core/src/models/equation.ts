import { DimensionError, SpecificationError } from "../errors.ts";
import { type Expr, exprOf, type Operand } from "../expressions/expr.ts";
import { requireLikeSides } from "../expressions/sense.ts";
import type { Dimension, Mismatch } from "../quantities/dimension.ts";
import { describe, type Quantity } from "../quantities/quantity.ts";

export type MassBalance = "mass balance";
export type ComponentBalance = "component balance";
export type EnergyBalance = "energy balance";
export type MomentumBalance = "momentum balance";
export type BalanceKind = MassBalance | ComponentBalance | EnergyBalance | MomentumBalance;
/** A balance, or any other relation. */
export type EquationKind = BalanceKind | "relation";

export type SidesProblem<A extends Dimension, B extends Dimension> = Mismatch<
  A,
  B,
  `The two sides of the equation differ in dimension: ${A} and ${B}.`
>;

/** The right side of many equations, which share it. */
const zero = exprOf(0);

function requireAlike(name: string, left: Expr, right: Expr): void {
  const [a, b] = [left.dimension, right.dimension];
  if (a !== b) throw new DimensionError(`${name}: The two sides of the equation differ in dimension: ${a} and ${b}.`);
  requireLikeSides(`${name}: The value`, left, right);
}

/** A named equation, `left = right`. Models make them. */
export class Equation<out Kind extends EquationKind = EquationKind> {
  declare readonly name: string;
  declare readonly kind: Kind;
  declare readonly left: Expr;
  declare readonly right: Expr;
  /** `left - right`, as an expression. */
  declare readonly difference: Expr;
  /** The unit of a flowsheet that it belongs to. */
  declare readonly unit: string | undefined;

  /** @internal */
  constructor(name: string, kind: Kind, left: Operand, right: Operand, unit?: string) {
    const a = exprOf(left);
    const b = Object.is(right, 0) ? zero : exprOf(right);
    if (a.dimension !== b.dimension || a.origin || b.origin) requireAlike(name, a, b);
    this.name = name;
    this.kind = kind;
    this.left = a;
    this.right = b;
    this.difference = a.sub(b);
    this.unit = unit;
  }

  /** `left - right` at the variables' current values. */
  residual(): Quantity {
    return this.difference.get();
  }

  /** Whether the residual is within `tolerance` of the larger side, or of 1 in SI if both sides are smaller. */
  isSatisfied(tolerance = 1e-8): boolean {
    if (typeof tolerance !== "number" || !(tolerance >= 0)) {
      throw new SpecificationError(`A tolerance is a plain number of 0 or more, not ${describe(tolerance)}.`);
    }
    const [left, right] = [this.left.get().si, this.right.get().si];
    return Math.abs(left - right) <= tolerance * Math.max(Math.abs(left), Math.abs(right), 1);
  }

  /** As infix text, with constants in SI. */
  toString(): string {
    return `${this.left} = ${this.right}`;
  }

  toLatex(): string {
    return `${this.left.toLatex()} = ${this.right.toLatex()}`;
  }
}
