import { refuseExtra } from "../arguments.ts";
import type { Checked } from "../checked.ts";
import { SpecificationError } from "../errors.ts";
import { holding, withHolds } from "../expressions/contents.ts";
import { computed, Expr } from "../expressions/expr.ts";
import { LeafNode, type Node } from "../expressions/node.ts";
import { levelsIn, type Origin, requireLike, senseOf } from "../expressions/sense.ts";
import { type Dimension, type Quotient, quotient } from "../quantities/dimension.ts";
import { type ExpectedProblem, requireDimension } from "../quantities/dimension-checks.ts";
import { type Quantity, quantityOf, type Sense, type Value } from "../quantities/quantity.ts";
import { showValue } from "../quantities/show-value.ts";
import { parseUnit } from "../quantities/unit-text.ts";
import type { VariableRegistry } from "./registry.ts";

/** A value that the user gives. Changing it never recompiles anything. */
export type Parameter = "parameter";
/** An unknown that equations determine. Its value before a solve is only a guess. */
export type Algebraic = "algebraic";
/** An unknown with a time derivative. Its value before a simulation is the initial condition. */
export type Differential = "differential";
export type Role = Parameter | Algebraic | Differential;

/** Limits in SI. `above` excludes its own value. */
export interface Limits {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
}

/** Refuses a value that is not finite or is outside its limits. */
export function requireWithin(what: string, value: Quantity, { min, above, max }: Limits): void {
  if (!Number.isFinite(value.si)) refuse(what, value, "a finite number");
  if (min !== undefined && value.si < min) refuse(what, value, "at least", min);
  if (above !== undefined && value.si <= above) refuse(what, value, "above", above);
  if (max !== undefined && value.si > max) refuse(what, value, "at most", max);
}

/** Enough to tell a value from a limit that it barely misses, without the rounding error of a conversion. */
const refusalDigits = 13;

function refuse(what: string, value: Quantity, demand: string, limit?: number): never {
  // Zero is plainest in SI: "above 0 K".
  const like = limit === 0 ? value.dimension : value;
  const bound = limit === undefined ? "" : ` ${showValue(limit, like, refusalDigits)}`;
  throw new SpecificationError(
    `${what} must be ${demand}${bound}, but is ${showValue(value.si, value, refusalDigits)}.`,
  );
}

/** A named slot of a registry, and an expression. Models and registries make them. */
export class Var<R extends Role = Role, out D extends Dimension = Dimension> extends Expr<D, false> {
  declare readonly name: string;
  declare readonly role: Role;
  /** For the compiler only. A method's parameter is bivariant, so one of unknown role is left to the run time. */
  declare readonly "~role"?: { track(role: R): void };
  /** The place of its value in `registry.getAllValues()`. */
  declare readonly index: number;
  /** Its bounds in SI; infinite where it has none. */
  readonly lower: number;
  readonly upper: number;
  /** @internal */
  declare readonly registry: VariableRegistry;
  /** @internal A typical magnitude in SI, below which solvers judge its errors absolutely. */
  readonly nominal: number;
  /** @internal The SI value that it was declared with. */
  readonly declared: number;
  /** @internal */
  declare readonly traits: VariableTraits;
  /** @internal How often `set` has given it a value. A hint gives way to one, and a stepper takes up each. */
  timesSet = 0;
  /** @internal A unit starts its unknowns from its own hints, so a value that was set would be lost without a word. */
  isComputed = false;
  /** @internal A parameter that only a solver moves from zero. Tables leave it out, and files hold it only if it has moved. */
  isSolverOwned = false;
  /** @internal The name of the unit that declared it, or that its stream leaves. */
  unit: string | undefined;
  /** @internal If it is the flow of a component in a stream, that stream's name. */
  flowOf?: string;
  #derivative: Node | undefined;
  /** The variables that are levels if this one is, and differences if this one is. */
  #alike: readonly Var[] | undefined;
  /** The count of levels in what has been wired to it; NaN if the wires of two plants disagree. */
  #wiredLevels: number | undefined;

  /** @internal */
  constructor(
    registry: VariableRegistry,
    name: string,
    role: R,
    dimension: D,
    declared: number,
    traits: VariableTraits,
  ) {
    const node = new LeafNode("variable", registry.size, undefined, registry.contents);
    super(node, dimension, levelsIn(traits.sense), traits.origin);
    node.source = this;
    this.registry = registry;
    this.index = node.value;
    this.name = name;
    this.role = role;
    this.lower = traits.min ?? traits.above ?? -Infinity;
    this.upper = traits.max ?? Infinity;
    this.nominal = Math.abs(traits.nominal ?? declared) || 1;
    this.declared = declared;
    this.traits = traits;
    if (role === "algebraic" && this.lower === 0) node.contents = withHolds(node.contents, holding.nonNegativeUnknown);
  }

  override set<A extends Dimension, B extends Dimension = "dimensionless">(
    this: Var<Role, A>,
    value: Checked<Value<B>, ExpectedProblem<"The value", A, B>>,
  ): void {
    refuseExtra("set", 1, arguments);
    if (this.isComputed) throw new SpecificationError(`${this.name}: ${computed}`);
    this.registry.values[this.index] = this.accept(value as Value);
    this.writtenUnit = (value as Quantity).writtenUnit ?? this.writtenUnit;
    this.timesSet++;
  }

  /** @internal The SI value of `value`, if this variable may take it. */
  accept(value: Value): number {
    const quantity = quantityOf(value);
    if (quantity.dimension !== this.dimension) {
      requireDimension(`${this.name}: The value`, this.dimension, quantity.dimension);
    }
    requireLike(this.name, this, quantity);
    requireWithin(this.name, quantity, this.traits);
    return quantity.si;
  }

  /** @internal Declares that `others` are read on its scale, as a controller's setpoint is on its measurement's. */
  sharesSenseWith(others: readonly Var[]): void {
    this.#alike = others;
  }

  /** @internal A variable that might be either becomes a level or a difference, as what is wired to it is. */
  takeSenseFrom(source: Expr): void {
    const sense = senseOf(source);
    if (!sense) return;
    const all = [this, ...(this.#alike ?? [])];
    // A value that was set before the wire was made is held to the same rule as one that is set after.
    for (const { name, writtenUnit } of all)
      if (writtenUnit && parseUnit(writtenUnit).zero !== 0) requireLike(name, source, { offsetUnit: writtenUnit });
    const levels = levelsIn(sense);
    for (const variable of all.filter(({ traits }) => !traits.sense)) {
      variable.#wiredLevels = (variable.#wiredLevels ?? levels) === levels ? levels : Number.NaN;
      variable.levels = variable.#wiredLevels;
    }
  }

  /** The derivative by time, which only a differential variable has. */
  derivative<Is extends Role, A extends Dimension>(
    this: Checked<Var<Is, A>, Differential extends Is ? never : NoDerivative<Is>>,
  ): Expr<Quotient<A, "time">, true>;
  derivative(this: Var): Expr {
    refuseExtra("derivative", 0, arguments);
    if (this.role !== "differential") {
      const sentence: NoDerivative<Role> = `Only a differential variable has a derivative; this one's role is ${this.role}.`;
      throw new SpecificationError(`${this.name}: ${sentence}`);
    }
    return new Expr(this.derivativeNode, quotient(this.dimension, "time"));
  }

  /** @internal Index reduction differentiates algebraic variables too. */
  get derivativeNode(): Node {
    this.#derivative ??= new LeafNode("derivative", this.index, this, withHolds(this.node.contents, holding.time));
    return this.#derivative;
  }
}

type NoDerivative<Is extends Role> = `Only a differential variable has a derivative; this one's role is ${Is}.`;

/** What the declaration of a variable says, besides its value. */
export interface VariableTraits extends Limits {
  readonly nominal: number | undefined;
  readonly sense: Sense | undefined;
  readonly origin?: Origin | undefined;
}
