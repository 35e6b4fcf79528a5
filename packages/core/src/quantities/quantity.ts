import { refuseExtra } from "../arguments.ts";
import type { Checked, Either } from "../checked.ts";
import { DimensionError, SpecificationError } from "../errors.ts";
import type { Expr } from "../expressions/expr.ts";
import {
  levelsIn,
  levelsOfDifference,
  levelsOfMultiple,
  levelsOfSum,
  requireLike,
  senseOf,
  zeroFor,
} from "../expressions/sense.ts";
import { Annotations, type Sense } from "./annotations.ts";
import {
  baseUnitsOf,
  type Dimension,
  type Known,
  type Product,
  product,
  type Quotient,
  quotient,
  type Raised,
  raised,
} from "./dimension.ts";
import {
  type ExpectedProblem,
  type OffsetProblem,
  requireDifference,
  requireDimension,
  requireSame,
  type SameProblem,
  type UnitFor,
  type UnitText,
  unitFor,
} from "./dimension-checks.ts";
import { type DimensionOf, type OffsetUnit, parseUnit, type UnitProblem } from "./unit-text.ts";

/** A quantity, or a plain number, which is dimensionless. */
export type Value<D extends Dimension = Dimension> = Quantity<D> | number;

export type { Sense };

const notConstant =
  "A quantity cannot take an expression: start from Expr.of(quantity), or read the expression with get().";

/** An expression is let in, so that it gets our sentence. `InTime` is inferred only from one. */
type Constant<Given, B extends Dimension, InTime extends boolean, Problem = never> = Checked<
  Given | Expr<B, InTime>,
  [InTime] extends [never] ? Problem : typeof notConstant
>;

/** Apart from the constructor, which is then short enough to be inlined wherever a result is made. */
function annotate(quantity: Quantity, sense: Sense | number | undefined, writtenUnit: string | undefined): void {
  const levels = typeof sense === "number" ? sense : levelsIn(sense);
  if (writtenUnit || !Number.isNaN(levels)) new Annotations(quantity, levels, writtenUnit);
}

/**
 * A number with a dimension. Make one with `q`.
 *
 * ```ts
 * q(36, "bar").in("psi"); // 522.1...
 * q(2, "kg/s").mul(q(1, "h")); // Quantity<"mass">
 * ```
 */
export class Quantity<out D extends Dimension = Dimension> {
  /** The value in SI base units. */
  declare readonly si: number;
  declare readonly dimension: D;

  /** @internal `sense` may also be a count of levels: see `sense.ts`. */
  constructor(si: number, dimension: D, sense?: Sense | number, writtenUnit?: string) {
    this.si = si;
    this.dimension = dimension;
    if (sense !== undefined || writtenUnit) annotate(this, sense, writtenUnit);
  }

  /** @internal Undefined if it might be either. */
  get sense(): Sense | undefined {
    return senseOf(this);
  }

  /** @internal How many levels it holds: see `sense.ts`. */
  get levels(): number {
    return Annotations.levelsOf(this);
  }

  /** @internal The unit that the user wrote it in, for messages. */
  get writtenUnit(): string | undefined {
    return Annotations.unitOf(this);
  }

  /** The value in a unit of measure. A known difference is read with no offset: a rise of 10 K is 10 degC. */
  in<A extends Dimension, Text extends UnitText>(this: Quantity<A>, unit: UnitFor<A, Text>): number;
  in(unit: string): number {
    refuseExtra("in", 1, arguments);
    const { factor, zero } = unitFor(this.dimension, unit);
    return (this.si - zeroFor(this, zero)) / factor;
  }

  /** Checks the dimension now, for a quantity whose dimension the compiler does not know. */
  as<A extends Dimension, B extends Dimension>(
    this: Quantity<A>,
    dimension: Checked<B, ExpectedProblem<"The value", B, A>>,
  ): Quantity<B> {
    refuseExtra("as", 1, arguments);
    requireDimension("The value", dimension, this.dimension);
    return this as Quantity as Quantity<B>;
  }

  add<
    A extends Dimension,
    B extends Dimension = "dimensionless",
    Unit extends string = never,
    T extends boolean = never,
  >(
    this: Quantity<A>,
    other: Constant<
      Value<B> | Reading<B, Unit>,
      B,
      T,
      Either<SameProblem<"add", A, B>, OffsetProblem<"What is added", Unit>>
    >,
  ): Quantity<Known<A, B>> {
    refuseExtra("add", 1, arguments);
    const { si, dimension, levels } = quantityOf(other as Value);
    requireSame("add", this.dimension, dimension);
    requireDifference("What is added", other);
    return new Quantity(this.si + si, dimension as Known<A, B>, levelsOfSum(this, { levels }, true));
  }

  sub<A extends Dimension, B extends Dimension = "dimensionless", T extends boolean = never>(
    this: Quantity<A>,
    other: Constant<Value<B>, B, T, SameProblem<"subtract", A, B>>,
  ): Quantity<Known<A, B>> {
    refuseExtra("sub", 1, arguments);
    const { si, dimension, levels } = quantityOf(other as Value);
    requireSame("subtract", this.dimension, dimension);
    requireLike("What is subtracted", this, other);
    return new Quantity(this.si - si, dimension as Known<A, B>, levelsOfDifference(this, { levels }));
  }

  mul<A extends Dimension, B extends Dimension = "dimensionless", T extends boolean = never>(
    this: Quantity<A>,
    other: Constant<Value<B>, B, T>,
  ): Quantity<Product<A, B>> {
    refuseExtra("mul", 1, arguments);
    const factor = quantityOf(other as Value);
    const levels =
      this.dimension === "dimensionless"
        ? levelsOfMultiple(factor, this.si)
        : factor.dimension === "dimensionless"
          ? levelsOfMultiple(this, factor.si)
          : undefined;
    return new Quantity(this.si * factor.si, product(this.dimension, factor.dimension) as Product<A, B>, levels);
  }

  div<A extends Dimension, B extends Dimension = "dimensionless", T extends boolean = never>(
    this: Quantity<A>,
    other: Constant<Value<B>, B, T>,
  ): Quantity<Quotient<A, B>> {
    refuseExtra("div", 1, arguments);
    const divisor = quantityOf(other as Value);
    const levels = divisor.dimension === "dimensionless" ? levelsOfMultiple(this, 1 / divisor.si) : undefined;
    return new Quantity(this.si / divisor.si, quotient(this.dimension, divisor.dimension) as Quotient<A, B>, levels);
  }

  pow<A extends Dimension, N extends number>(this: Quantity<A>, exponent: N): Quantity<Raised<A, N>>;
  pow(exponent: number): Quantity {
    refuseExtra("pow", 1, arguments);
    if (!Number.isFinite(exponent)) {
      throw new SpecificationError(`A quantity's exponent must be a finite number, not ${describe(exponent)}.`);
    }
    return new Quantity(this.si ** exponent, raised(this.dimension, exponent));
  }

  toString(): string {
    return `${this.si} ${siUnitOf(this.dimension)}`.trimEnd();
  }

  /** @internal The compiler allows `a > b`, which would otherwise compare their texts. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "number") return this.toString();
    throw new DimensionError("A quantity is not a number: use its methods (add, mul, ...), or read it with in(unit).");
  }
}

/** A quantity that was given on a scale with an offset. It is a level, and is refused where a difference is meant. */
export interface Reading<D extends Dimension, Unit extends string> extends Quantity<D> {
  /** For the compiler only. All is optional, so that a variable that starts in degC can be given K or degF. */
  readonly "~scale"?: { readonly [Name in Unit | "offset"]?: true };
}

/**
 * A quantity, from a number and a unit of measure that the compiler reads.
 *
 * ```ts
 * q(25, "degC");
 * q(850, "W/(m^2*K)");
 * ```
 */
export function q<Text extends UnitText>(
  value: number,
  unit: Checked<Text, UnitProblem<Text>>,
): [Text] extends [OffsetUnit] ? Reading<DimensionOf<Text>, Text> : Quantity<DimensionOf<Text>>;
export function q(value: number, unit: string): Quantity {
  refuseExtra("q", 2, arguments);
  const { dimension, factor, zero } = parseUnit(unit);
  if (typeof value !== "number") throw new SpecificationError(`A quantity needs a number, not ${describe(value)}.`);
  const quantity = new Quantity(value * factor + zero, dimension, zero === 0 ? undefined : "level", unit);
  return zero === 0 ? quantity : Object.assign(quantity, { offsetUnit: unit });
}

export function quantityOf(value: Value): Quantity {
  if (value instanceof Quantity) return value;
  if (typeof value === "number") return new Quantity(value, "dimensionless");
  if ("node" in Object(value)) throw new SpecificationError(notConstant);
  throw new SpecificationError(`Expected a number or a quantity, not ${describe(value)}.`);
}

/** A value of the wrong type, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return `the text "${value}"`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null && !(value instanceof Quantity) ? "an object" : String(value);
}

const derivedUnits: Readonly<Record<Dimension, string>> = {
  force: "N",
  "surface tension": "N/m",
  pressure: "Pa",
  energy: "J",
  power: "W",
  density: "kg/m^3",
  "mass flow": "kg/s",
  "molar flow": "mol/s",
  "molar energy": "J/mol",
  "molar entropy": "J/(mol*K)",
  "thermal conductance": "W/K",
};

/** The SI unit of a dimension, as text that `q` reads. */
export function siUnitOf(dimension: Dimension): string {
  return derivedUnits[dimension] ?? baseUnitsOf(dimension);
}

/** The molar gas constant, exact in the SI since 2019. */
export const gasConstant: Quantity<"molar entropy"> = new Quantity(8.31446261815324, "molar entropy");
