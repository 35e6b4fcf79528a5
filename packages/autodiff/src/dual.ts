import { type Scalar, SpecificationError } from "@nomata/core";
import { describe, type Operation, operations } from "@nomata/core/internal";
import { numbers, rules } from "./rules.ts";

/**
 * A number with its derivative by one variable, carried exactly through arithmetic.
 *
 * ```ts
 * const y = Dual.variable(2).pow(3);
 * y.value; // 8
 * y.derivative; // 12
 * ```
 */
export class Dual implements Scalar<Dual> {
  readonly value: number;
  readonly derivative: number;

  constructor(value: number, derivative: number) {
    if (typeof value !== "number" || typeof derivative !== "number") {
      throw new SpecificationError(`A Dual is two numbers, not ${describe(value)} and ${describe(derivative)}.`);
    }
    this.value = value;
    this.derivative = derivative;
  }

  /** The variable by which to differentiate. */
  static variable(value: number): Dual {
    return new Dual(value, 1);
  }

  static constant(value: number): Dual {
    return new Dual(value, 0);
  }

  add(other: Dual | number): Dual {
    return this.#apply("add", other);
  }

  sub(other: Dual | number): Dual {
    return this.#apply("sub", other);
  }

  mul(other: Dual | number): Dual {
    return this.#apply("mul", other);
  }

  div(other: Dual | number): Dual {
    return this.#apply("div", other);
  }

  pow(other: Dual | number): Dual {
    return this.#apply("pow", other);
  }

  min(other: Dual | number): Dual {
    return this.#apply("min", other);
  }

  max(other: Dual | number): Dual {
    return this.#apply("max", other);
  }

  neg(): Dual {
    return this.#apply("neg", 0);
  }

  abs(): Dual {
    return this.#apply("abs", 0);
  }

  sign(): Dual {
    return this.#apply("sign", 0);
  }

  sqrt(): Dual {
    return this.#apply("sqrt", 0);
  }

  exp(): Dual {
    return this.#apply("exp", 0);
  }

  log(): Dual {
    return this.#apply("log", 0);
  }

  sin(): Dual {
    return this.#apply("sin", 0);
  }

  cos(): Dual {
    return this.#apply("cos", 0);
  }

  tan(): Dual {
    return this.#apply("tan", 0);
  }

  asin(): Dual {
    return this.#apply("asin", 0);
  }

  acos(): Dual {
    return this.#apply("acos", 0);
  }

  atan(): Dual {
    return this.#apply("atan", 0);
  }

  sinh(): Dual {
    return this.#apply("sinh", 0);
  }

  cosh(): Dual {
    return this.#apply("cosh", 0);
  }

  tanh(): Dual {
    return this.#apply("tanh", 0);
  }

  #apply(operation: Operation, other: Dual | number): Dual {
    if (typeof other !== "number" && !(other instanceof Dual)) {
      throw new SpecificationError(`${operation} takes a Dual or a number, not ${describe(other)}.`);
    }
    const a = this.value;
    const b = typeof other === "number" ? other : other.value;
    const y = operations[operation](a, b);
    const [byFirst, bySecond] = rules[operation];
    let derivative = this.derivative === 0 ? 0 : byFirst(numbers, this.derivative, a, b, y);
    if (typeof other !== "number" && other.derivative !== 0) derivative += bySecond(numbers, other.derivative, a, b, y);
    return new Dual(y, derivative);
  }
}
