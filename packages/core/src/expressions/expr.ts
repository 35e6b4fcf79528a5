import { refuseExtra, refuseExtraButIndex } from "../arguments.ts";
import type { Checked, Either } from "../checked.ts";
import { DimensionError, SpecificationError } from "../errors.ts";
import { latex } from "../printing/latex.ts";
import { print } from "../printing/print.ts";
import { text } from "../printing/text.ts";
import {
  type Dimension,
  type Known,
  type Product,
  product,
  type Quotient,
  quotient,
  type Raised,
  raised,
} from "../quantities/dimension.ts";
import {
  type ExpectedProblem,
  type OffsetProblem,
  requireDimension,
  requireSame,
  type SameProblem,
  type UnitFor,
  type UnitText,
  unitFor,
} from "../quantities/dimension-checks.ts";
import { describe, Quantity, type Reading } from "../quantities/quantity.ts";
import { type DimensionOf, parseUnit, type UnitProblem } from "../quantities/unit-text.ts";
import { type Constraint, constraint } from "./constraint.ts";
import { currentValues, evaluate } from "./evaluate.ts";
import { type AlikeOperation, combinedLevels, scaledLevels } from "./levels.ts";
import { constantNode, type Node, operationNode, operationWithNumber } from "./node.ts";
import type { Operation } from "./operations.ts";
import { type Origin, originOf, senseOf, zeroFor } from "./sense.ts";
import { signedRoot } from "./signed-root.ts";

/** What an expression combines with. A plain number is dimensionless. */
export type Operand<D extends Dimension = Dimension, InTime extends boolean = boolean> =
  Expr<D, InTime> | Quantity<D> | number;

type AnyOf<A extends boolean, B extends boolean> = [A] extends [true] ? true : [B] extends [true] ? true : A | B;
export type Or<A extends boolean, B extends boolean> = NoInfer<AnyOf<A, B>>;

type Alike<Verb extends string, A extends Dimension, B extends Dimension, InTime extends boolean> = Checked<
  Operand<B, InTime>,
  SameProblem<Verb, A, B>
>;
type PlainProblem<Name extends string, D extends Dimension> = ExpectedProblem<
  `The argument of ${Name}`,
  "dimensionless",
  D
>;
type Plain<Name extends string, D extends Dimension, T extends boolean> = Checked<Expr<D, T>, PlainProblem<Name, D>>;

/** `InTime` is inferred only from an exponent that is an expression. */
type ExponentProblem<Base extends Dimension, D extends Dimension, InTime> = Either<
  ExpectedProblem<"An exponent", "dimensionless", D>,
  [InTime] extends [never] ? never : ExpectedProblem<"The base of a variable exponent", "dimensionless", Base>
>;

export const computed = "This value is computed, not specified, so it cannot be set.";

/**
 * An expression with a dimension. Every variable is one, and methods build larger ones.
 *
 * ```ts
 * const outflow = density.mul(hole).mul(level.mul(q(19.62, "m/s^2")).sqrt()); // Expr<"mass flow">
 * ```
 *
 * `InTime` tells whether it holds time or a derivative, which a steady model refuses.
 */
// The methods take their types from `this`, not from the class, which keeps `Expr<"mass">` assignable to `Expr`.
export class Expr<out D extends Dimension = Dimension, out InTime extends boolean = boolean> {
  // Every operation makes one, so a field that the constructor sets is marked `declare`, and is not first written as
  // undefined. For `levels` that write pays: V8 would give each value of a field that has held only numbers its own box.
  /** @internal */
  declare readonly node: Node;
  declare readonly dimension: D;
  /** @internal How many levels it holds: see `sense.ts`. A wire may settle it for a parameter. */
  levels: number;
  /** @internal */
  declare readonly origin: Origin | undefined;
  /** @internal For messages: the unit in which a constant was written, or a variable was last given a value. */
  declare writtenUnit: string | undefined;
  /** For the compiler only. */
  declare readonly "~inTime"?: { readonly is: InTime };

  /** @internal */
  constructor(node: Node, dimension: D, levels = Number.NaN, origin?: Origin) {
    this.node = node;
    this.dimension = dimension;
    this.levels = levels;
    this.origin = origin;
    this.writtenUnit = undefined;
  }

  /** A quantity or a number as an expression, to start a chain: `Expr.of(1).sub(x)`. */
  static of<B extends Dimension = "dimensionless", U extends boolean = false>(
    value: Operand<B, U>,
  ): Expr<NoInfer<B>, NoInfer<U>>;
  static of(value: Operand): Expr {
    refuseExtraButIndex("of", arguments);
    return exprOf(value);
  }

  /** The value at the variables' current values. */
  get(): Quantity<D> {
    refuseExtra("get", 0, arguments);
    return new Quantity(evaluate([this.node], currentValues)[0], this.dimension, senseOf(this));
  }

  /** The value in SI, as a dimensionless expression. With `in` and `withUnit`, the escape for empirical formulas. */
  get si(): Expr<"dimensionless", InTime> {
    return new Expr(this.node, "dimensionless");
  }

  /** The value in a unit of measure, as a dimensionless expression. A known difference is read with no offset. */
  in<A extends Dimension, T extends boolean, Text extends UnitText>(
    this: Expr<A, T>,
    unit: UnitFor<A, Text>,
  ): Expr<"dimensionless", T>;
  in(unit: string): Expr {
    refuseExtra("in", 1, arguments);
    const { factor, zero } = unitFor(this.dimension, unit);
    return this.si.sub(zeroFor(this, zero)).div(factor);
  }

  /** Reads a dimensionless expression as a number of some unit: the reverse of `in`. */
  withUnit<A extends Dimension, T extends boolean, Text extends UnitText>(
    this: Plain<"withUnit", A, T>,
    unit: Checked<Text, UnitProblem<Text>>,
  ): Expr<DimensionOf<Text>, T>;
  withUnit(this: Expr, unit: string): Expr {
    refuseExtra("withUnit", 1, arguments);
    requireDimension("The argument of withUnit", "dimensionless", this.dimension);
    const { dimension, factor, zero } = parseUnit(unit);
    return new Expr(
      this.mul(factor).add(zero).node,
      dimension,
      zero === 0 ? Number.NaN : 1,
      zero === 0 ? undefined : { offsetUnit: unit },
    );
  }

  /** Checks the dimension now, for an expression whose dimension the compiler does not know. */
  as<A extends Dimension, T extends boolean, B extends Dimension>(
    this: Expr<A, T>,
    dimension: Checked<B, ExpectedProblem<"The value", B, A>>,
  ): Expr<B, T>;
  as(dimension: Dimension): Expr {
    refuseExtra("as", 1, arguments);
    requireDimension("The value", dimension, this.dimension);
    return this;
  }

  /** The same value, declared to be a level, which reports may show in °C or a gauge unit. */
  asLevel(): Expr<D, InTime> {
    refuseExtra("asLevel", 0, arguments);
    return new Expr(this.node, this.dimension, 1);
  }

  /** The same value, declared to be a difference, such as a temperature rise. A level less a level already is one. */
  asDifference(): Expr<D, InTime> {
    refuseExtra("asDifference", 0, arguments);
    return new Expr(this.node, this.dimension, 0);
  }

  add<
    A extends Dimension,
    T extends boolean,
    B extends Dimension = "dimensionless",
    U extends boolean = false,
    Unit extends string = never,
  >(
    this: Expr<A, T>,
    other: Checked<
      Operand<B, U> | Reading<B, Unit>,
      Either<SameProblem<"add", A, B>, OffsetProblem<"What is added", Unit>>
    >,
  ): Expr<Known<A, B>, Or<T, U>> {
    refuseExtra("add", 1, arguments);
    return alike("add", "add", this, other);
  }

  sub<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless", U extends boolean = false>(
    this: Expr<A, T>,
    other: Alike<"subtract", A, B, U>,
  ): Expr<Known<A, B>, Or<T, U>> {
    refuseExtra("sub", 1, arguments);
    return alike("sub", "subtract", this, other);
  }

  /** The smaller of the two. Where they are equal, each has half of the derivative. */
  min<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless", U extends boolean = false>(
    this: Expr<A, T>,
    other: Alike<"compare", A, B, U>,
  ): Expr<Known<A, B>, Or<T, U>> {
    refuseExtra("min", 1, arguments);
    return alike("min", "compare", this, other);
  }

  max<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless", U extends boolean = false>(
    this: Expr<A, T>,
    other: Alike<"compare", A, B, U>,
  ): Expr<Known<A, B>, Or<T, U>> {
    refuseExtra("max", 1, arguments);
    return alike("max", "compare", this, other);
  }

  mul<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless", U extends boolean = false>(
    this: Expr<A, T>,
    other: Operand<B, U>,
  ): Expr<Product<A, B>, Or<T, U>> {
    refuseExtra("mul", 1, arguments);
    if (isPlainNumber(other, this)) return withNumber("mul", this, other);
    const factor = exprOf(other);
    const dimension = product(this.dimension, factor.dimension) as Product<A, B>;
    const levels =
      this.dimension === "dimensionless" ? scaledLevels(factor, "mul", this) : scaledLevels(this, "mul", factor);
    return new Expr(operationNode("mul", this.node, factor.node), dimension, levels);
  }

  div<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless", U extends boolean = false>(
    this: Expr<A, T>,
    other: Operand<B, U>,
  ): Expr<Quotient<A, B>, Or<T, U>> {
    refuseExtra("div", 1, arguments);
    if (isPlainNumber(other, this)) return withNumber("div", this, other);
    const divisor = exprOf(other);
    const dimension = quotient(this.dimension, divisor.dimension) as Quotient<A, B>;
    return new Expr(operationNode("div", this.node, divisor.node), dimension, scaledLevels(this, "div", divisor));
  }

  /** A power. The exponent may vary only if the base is dimensionless. */
  pow<
    A extends Dimension,
    T extends boolean,
    N extends number = number,
    B extends Dimension = "dimensionless",
    U extends boolean = never,
  >(
    this: Expr<A, T>,
    exponent: Checked<N | Expr<B, U> | Quantity<B>, ExponentProblem<A, B, U>>,
  ): Expr<Raised<A, N>, [U] extends [never] ? T : Or<T, U>>;
  pow(exponent: unknown): Expr {
    refuseExtra("pow", 1, arguments);
    const { node, dimension } = exprOf(exponent as Operand);
    requireDimension("An exponent", "dimensionless", dimension);
    if (node.kind !== "constant") requireDimension("The base of a variable exponent", "dimensionless", this.dimension);
    return new Expr(operationNode("pow", this.node, node), raised(this.dimension, node.value));
  }

  neg(): Expr<D, InTime> {
    refuseExtra("neg", 0, arguments);
    return new Expr(operationNode("neg", this.node), this.dimension, -this.levels);
  }

  abs(): Expr<D, InTime> {
    refuseExtra("abs", 0, arguments);
    return new Expr(operationNode("abs", this.node), this.dimension, Math.abs(this.levels), this.origin);
  }

  /** -1, 0 or 1. */
  sign(): Expr<"dimensionless", InTime> {
    refuseExtra("sign", 0, arguments);
    return new Expr(operationNode("sign", this.node), "dimensionless");
  }

  sqrt<A extends Dimension, T extends boolean>(this: Expr<A, T>): Expr<Raised<A, 0.5>, T>;
  sqrt(): Expr {
    refuseExtra("sqrt", 0, arguments);
    return new Expr(operationNode("sqrt", this.node), raised(this.dimension, 0.5));
  }

  /**
   * sign(x) sqrt(|x|), for a flow that may stop or reverse. It is exact where |x| is at least `within`. Nearer to zero
   * it is a cubic that joins with the same slope, so the slope is finite throughout.
   *
   * ```ts
   * const flow = conductance.mul(upstream.sub(downstream).signedSqrt(q(1, "Pa")));
   * ```
   */
  signedSqrt<A extends Dimension, T extends boolean, B extends Dimension = "dimensionless">(
    this: Expr<A, T>,
    within: Alike<"compare", A, B, false>,
  ): Expr<Raised<A, 0.5>, T>;
  signedSqrt(this: Expr, within: Operand): Expr {
    refuseExtra("signedSqrt", 1, arguments);
    if (within === undefined)
      throw new SpecificationError("signedSqrt needs the distance from zero within which to smooth.");
    return signedRoot(this, exprOf(within), within);
  }

  exp<A extends Dimension, T extends boolean>(this: Plain<"exp", A, T>): Expr<"dimensionless", T> {
    refuseExtra("exp", 0, arguments);
    return plain("exp", this as Expr);
  }

  /** The natural logarithm. */
  log<A extends Dimension, T extends boolean>(this: Plain<"log", A, T>): Expr<"dimensionless", T> {
    refuseExtra("log", 0, arguments);
    return plain("log", this as Expr);
  }

  sin<A extends Dimension, T extends boolean>(this: Plain<"sin", A, T>): Expr<"dimensionless", T> {
    refuseExtra("sin", 0, arguments);
    return plain("sin", this as Expr);
  }

  cos<A extends Dimension, T extends boolean>(this: Plain<"cos", A, T>): Expr<"dimensionless", T> {
    refuseExtra("cos", 0, arguments);
    return plain("cos", this as Expr);
  }

  tan<A extends Dimension, T extends boolean>(this: Plain<"tan", A, T>): Expr<"dimensionless", T> {
    refuseExtra("tan", 0, arguments);
    return plain("tan", this as Expr);
  }

  asin<A extends Dimension, T extends boolean>(this: Plain<"asin", A, T>): Expr<"dimensionless", T> {
    refuseExtra("asin", 0, arguments);
    return plain("asin", this as Expr);
  }

  acos<A extends Dimension, T extends boolean>(this: Plain<"acos", A, T>): Expr<"dimensionless", T> {
    refuseExtra("acos", 0, arguments);
    return plain("acos", this as Expr);
  }

  atan<A extends Dimension, T extends boolean>(this: Plain<"atan", A, T>): Expr<"dimensionless", T> {
    refuseExtra("atan", 0, arguments);
    return plain("atan", this as Expr);
  }

  sinh<A extends Dimension, T extends boolean>(this: Plain<"sinh", A, T>): Expr<"dimensionless", T> {
    refuseExtra("sinh", 0, arguments);
    return plain("sinh", this as Expr);
  }

  cosh<A extends Dimension, T extends boolean>(this: Plain<"cosh", A, T>): Expr<"dimensionless", T> {
    refuseExtra("cosh", 0, arguments);
    return plain("cosh", this as Expr);
  }

  tanh<A extends Dimension, T extends boolean>(this: Plain<"tanh", A, T>): Expr<"dimensionless", T> {
    refuseExtra("tanh", 0, arguments);
    return plain("tanh", this as Expr);
  }

  atLeast<A extends Dimension, B extends Dimension = "dimensionless">(
    this: Expr<A>,
    limit: Alike<"compare", A, B, boolean>,
  ): Constraint;
  atLeast(limit: Operand): Constraint {
    refuseExtra("atLeast", 1, arguments);
    return constraint(this, "at least", exprOf(limit));
  }

  atMost<A extends Dimension, B extends Dimension = "dimensionless">(
    this: Expr<A>,
    limit: Alike<"compare", A, B, boolean>,
  ): Constraint;
  atMost(limit: Operand): Constraint {
    refuseExtra("atMost", 1, arguments);
    return constraint(this, "at most", exprOf(limit));
  }

  /** As infix text, with constants in SI. */
  toString(): string {
    return print(this.node, text);
  }

  /** In JSON it is its text, and so a variable is its name. */
  toJSON(): string {
    return this.toString();
  }

  toLatex(): string {
    return print(this.node, latex);
  }

  /** Only a variable can be set. The type of the argument says so. */
  set(_value: typeof computed & Quantity<never>): void {
    throw new SpecificationError(computed);
  }

  /** `a + b` would otherwise give text or NaN in plain JavaScript. */
  valueOf(): never {
    throw new DimensionError("An expression is not a number: use its methods (add, mul, ...) in place of operators.");
  }
}

export function exprOf(value: Operand): Expr {
  if (value instanceof Expr) return value;
  return Number.isFinite(value) ? new Expr(constantNode(value as number), "dimensionless") : quantityExpr(value);
}

function quantityExpr(value: Quantity | number): Expr {
  if (!(value instanceof Quantity && Number.isFinite(value.si))) {
    throw new SpecificationError(`Expected an expression, a quantity or a finite number, not ${describe(value)}.`);
  }
  const { si, offsetUnit } = value as Quantity & Origin;
  const constant = new Expr(constantNode(si), value.dimension, value.levels, offsetUnit ? { offsetUnit } : undefined);
  constant.writtenUnit = value.writtenUnit;
  return constant;
}

/** Whether an operand is a number that leaves nothing to check or to count, and so needs no expression of its own. */
function isPlainNumber(operand: unknown, beside: Expr): operand is number {
  return Number.isFinite(operand) && Number.isNaN(beside.levels);
}

function withNumber<D extends Dimension, T extends boolean>(operation: Operation, a: Expr, b: number): Expr<D, T> {
  return new Expr(operationWithNumber(operation, a.node, b), a.dimension as D);
}

function alike<D extends Dimension, T extends boolean>(
  operation: AlikeOperation,
  verb: string,
  a: Expr,
  other: unknown,
): Expr<D, T> {
  if (isPlainNumber(other, a) && a.dimension === "dimensionless" && !a.origin) return withNumber(operation, a, other);
  const b = exprOf(other as Operand);
  requireSame(verb, a.dimension, b.dimension);
  // Most expressions are known neither as levels nor as differences, and then there is nothing to count or to refuse.
  const isUnknown = Number.isNaN(a.levels) && Number.isNaN(b.levels) && !a.origin && !b.origin;
  const levels = isUnknown ? Number.NaN : combinedLevels(a, operation, b, other);
  const origin = isUnknown ? undefined : originOf(a, b, levels);
  return new Expr(operationNode(operation, a.node, b.node), a.dimension as D, levels, origin);
}

function plain<T extends boolean>(operation: Operation, a: Expr): Expr<"dimensionless", T> {
  requireDimension(`The argument of ${operation}`, "dimensionless", a.dimension);
  return new Expr(operationNode(operation, a.node), "dimensionless");
}
