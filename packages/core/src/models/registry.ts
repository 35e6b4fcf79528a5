import { SpecificationError } from "../errors.ts";
import { type Contents, newContents } from "../expressions/contents.ts";
import type { Expr } from "../expressions/expr.ts";
import type { Origin } from "../expressions/sense.ts";
import { requireKeys } from "../options/require-keys.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { requireDifference, requireDimension } from "../quantities/dimension-checks.ts";
import { describe, type Quantity, quantityOf, type Value } from "../quantities/quantity.ts";
import { type Algebraic, type Differential, type Parameter, type Role, Var, type VariableTraits } from "./variable.ts";

/** A value of dimension `D`; where that is dimensionless, a plain number will do. */
export type ValueOf<D extends Dimension> = Quantity<D> | ("dimensionless" extends D ? number : never);

export interface VariableOptions<D extends Dimension = Dimension> {
  /** Bounds, which solvers keep and `set` enforces. `above` is a lower bound that `set` refuses as a value. */
  readonly min?: ValueOf<D>;
  readonly above?: ValueOf<D>;
  readonly max?: ValueOf<D>;
  /** A typical magnitude, for scaling. The default is the magnitude of the first value, or else 1 in SI. */
  readonly nominal?: ValueOf<D>;
  /**
   * True for a difference, such as a pressure drop, which refuses values in barg or degC. False for a level, which
   * reports may show in those units. Unless given, it follows the first value: one in barg or degC is a level.
   */
  readonly difference?: boolean;
}

const optionNames = ["min", "above", "max", "nominal", "difference"];
const noOptions: VariableOptions = {};
/** Shared by the variables that are declared with nothing but a value. */
const noTraits: VariableTraits = {
  min: undefined,
  above: undefined,
  max: undefined,
  nominal: undefined,
  sense: undefined,
  origin: undefined,
};

/** The signature shared by everything that declares a variable. */
export type Declare<R extends Role> = <D extends Dimension = "dimensionless">(
  name: string,
  value: Value<D>,
  options?: VariableOptions<NoInfer<D>>,
) => Var<R, NoInfer<D>>;

/**
 * The variables of a model, with their values in one shared array.
 *
 * ```ts
 * const registry = new VariableRegistry();
 * const T = registry.createAlgebraic("T", q(25, "degC"));
 * registry.getAllValues()[T.index]; // 298.15
 * ```
 */
export class VariableRegistry {
  /** @internal SI values, by index. */
  readonly values: number[] = [];
  /** @internal The values of the last solution, with those of the parameters that were free in it. */
  lastSolution: ArrayLike<number> | undefined;
  /** @internal For unknowns that the files of an earlier release lack: their values, in order, from what those files have. */
  readonly whenNotSaved = new Map<Var, Expr>();
  readonly #contents = newContents(this, new Map());
  readonly #variables: Var[] = [];
  readonly #byName = new Map<string, Var>();

  /** @internal The contents of a node that holds its variables, with no bit of `holding` set. */
  get contents(): Contents {
    return this.#contents;
  }

  get size(): number {
    return this.values.length;
  }

  get variables(): readonly Var[] {
    return this.#variables;
  }

  readonly createParameter = this.declarer("parameter") as Declare<Parameter>;
  readonly createAlgebraic = this.declarer("algebraic") as Declare<Algebraic>;
  readonly createDifferential = this.declarer("differential") as Declare<Differential>;

  find(name: string): Var | undefined {
    return this.#byName.get(name);
  }

  /** A copy of every value, in SI, by index. */
  getAllValues(): Float64Array {
    return new Float64Array(this.values);
  }

  /** Replaces every value. If one is not finite, none is changed. */
  setAllValues(values: ArrayLike<number>): void {
    const { size } = this;
    if (typeof values?.length !== "number") {
      throw new SpecificationError(`setAllValues needs a list of numbers, not ${describe(values)}.`);
    }
    if (values.length !== size) {
      throw new SpecificationError(`The registry has ${size} variables, but ${values.length} values were given.`);
    }
    for (let i = 0; i < size; i++) {
      if (!Number.isFinite(values[i])) {
        throw new SpecificationError(`${this.#variables[i].name} must be a finite number, but is ${values[i]}.`);
      }
    }
    for (let i = 0; i < size; i++) this.values[i] = values[i];
  }

  private declarer(role: Role): Declare<Role> {
    return ((name: string, value: Value, options?: VariableOptions) =>
      this.create(role, name, value, options)) as Declare<Role>;
  }

  /** @internal */
  create(role: Role, name: string, value: Value, options?: VariableOptions): Var {
    if (typeof name !== "string" || name === "") {
      throw new SpecificationError(`A variable needs a name, not ${describe(name)}.`);
    }
    if (this.#byName.has(name)) throw new SpecificationError(`There is already a variable named ${name}.`);
    const variable =
      options === undefined && Number.isFinite(value)
        ? new Var(this, name, role, "dimensionless", value as number, noTraits)
        : checkedVariable(this, name, role, quantityOf(value), options);
    this.values.push(variable.declared);
    this.#variables.push(variable);
    this.#byName.set(name, variable);
    return variable;
  }
}

function checkedVariable(
  registry: VariableRegistry,
  name: string,
  role: Role,
  first: Quantity,
  options: VariableOptions | undefined,
): Var {
  const variable = new Var(registry, name, role, first.dimension, first.si, traitsOf(name, role, first, options));
  variable.writtenUnit = first.writtenUnit;
  variable.accept(first);
  return variable;
}

function traitsOf(name: string, role: Role, first: Quantity, options: VariableOptions = noOptions): VariableTraits {
  if (options !== noOptions) requireKeys(`The variable ${name}`, options, optionNames);
  if (options.difference !== undefined && typeof options.difference !== "boolean") {
    throw new SpecificationError(`The option difference of ${name} must be true or false.`);
  }
  const { dimension } = first;
  const { offsetUnit } = first as Origin;
  const sense = options.difference === undefined ? first.sense : options.difference ? "difference" : "level";
  if (options === noOptions && !sense && !offsetUnit) return noTraits;
  if (sense === "difference") {
    for (const key of ["min", "above", "max", "nominal"] as const)
      requireDifference(`The ${key} of ${name}`, options[key]);
  }
  const isGuessed = role === "algebraic" && options.difference === undefined && sense !== undefined;
  return {
    min: readLimit(name, dimension, "min", options.min),
    above: readLimit(name, dimension, "above", options.above),
    max: readLimit(name, dimension, "max", options.max),
    nominal: readLimit(name, dimension, "nominal", options.nominal),
    sense,
    origin: isGuessed ? { isGuessed } : offsetUnit && role === "parameter" ? { offsetUnit } : undefined,
  };
}

function readLimit(name: string, dimension: Dimension, key: string, given: Value | undefined): number | undefined {
  if (given === undefined) return undefined;
  const limit = quantityOf(given);
  requireDimension(`The ${key} of ${name}`, dimension, limit.dimension);
  if (Number.isNaN(limit.si)) throw new SpecificationError(`The ${key} of ${name} is NaN.`);
  return limit.si;
}
