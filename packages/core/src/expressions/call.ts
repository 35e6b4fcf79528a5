import { PropertyError, SpecificationError } from "../errors.ts";
import type { FluidDefinition } from "../fluids/fluid-definition.ts";
import { activeLimiter, evaluateWithinLimits } from "../limits.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { type Contents, holding, noContents, together, withHolds } from "./contents.ts";
import type { Node } from "./node.ts";

/** One use of an external function. It may keep state between evaluations, such as a warm start. */
export interface Procedure {
  /** Writes the outputs, in SI. Outside its domain it throws a `PropertyError`, or writes NaN. */
  evaluate(inputs: Float64Array, outputs: Float64Array): void;
  /** Writes the derivative of output i by input j, at the inputs last evaluated, to `jacobian[i * inputs + j]`. */
  differentiate(jacobian: Float64Array): void;
  /** @internal What a user should know about its outputs at these inputs. */
  warnings?(
    inputs: ArrayLike<number>,
  ): { readonly code: string; readonly subject?: string; readonly message: string }[];
}

/** A procedure that enters equations with its own derivatives. */
export interface ExternalFunction<Outputs extends readonly Dimension[] = readonly Dimension[]> {
  readonly name: string;
  /** The dimension of each output. */
  readonly outputs: Outputs;
  /** What to call each output where an equation is printed. */
  readonly outputNames?: readonly string[];
  /** @internal The fluid whose properties it gives, and the expressions that it evaluates inside. They tell models apart. */
  readonly fluid?: FluidDefinition;
  /** @internal */
  readonly contents?: readonly Node[];
  create(): Procedure;
}

/** An external function applied to inputs. It remembers its last point, so every reader shares one evaluation. */
export class Call {
  readonly definition: ExternalFunction;
  readonly inputs: readonly Node[];
  /** The contents of the node of each of its outputs. */
  readonly contents: Contents;
  readonly #point: Float64Array;
  readonly #outputs: Float64Array;
  #jacobian: Float64Array | undefined;
  #procedure: Procedure | undefined;
  #known: "nothing" | "values" | "derivatives" = "nothing";
  /** Why the last point has no outputs. Finding that out is slow, and a search for another unknown asks again. */
  #refusal: PropertyError | undefined;

  constructor(definition: ExternalFunction, inputs: readonly Node[]) {
    this.definition = definition;
    this.inputs = inputs;
    const below = inputs.reduce((found, { contents }) => together(found, contents, 0), noContents);
    this.contents = withHolds(below, holding.call | (below.holds & holding.time));
    this.#point = new Float64Array(inputs.length);
    this.#outputs = new Float64Array(definition.outputs.length);
  }

  get procedure(): Procedure {
    if (this.#procedure) return this.#procedure;
    const made = this.definition.create();
    if (typeof made?.evaluate !== "function" || typeof made.differentiate !== "function") {
      throw new SpecificationError(
        `${this.definition.name}: create must return an object with evaluate and differentiate.`,
      );
    }
    this.#procedure = made;
    return made;
  }

  /** The outputs for the inputs that start at `values[offset]`. The array is reused. */
  evaluate(values: ArrayLike<number>, offset = 0): Float64Array {
    const point = this.#point;
    for (let i = 0; i < point.length; i++) {
      if (point[i] === values[offset + i]) continue;
      point[i] = values[offset + i];
      this.#known = "nothing";
      this.#refusal = undefined;
    }
    if (this.#known !== "nothing") return this.#outputs;
    if (this.#refusal) throw this.#refusal;
    try {
      if (activeLimiter()) this.#evaluateWithinLimits();
      else this.procedure.evaluate(point, this.#outputs);
    } catch (error) {
      // A call that was stopped, for whatever reason, has learned nothing about this point.
      activeLimiter()?.throwIfStopped();
      if (error instanceof PropertyError) this.#refusal = error;
      throw error;
    }
    this.#known = "values";
    return this.#outputs;
  }

  #evaluateWithinLimits(): void {
    evaluateWithinLimits(this.definition.name, () => this.procedure.evaluate(this.#point, this.#outputs));
  }

  /** The derivatives at the point last evaluated, one row for each output. The array is reused. */
  differentiate(): Float64Array {
    this.#jacobian ??= new Float64Array(this.#outputs.length * this.#point.length);
    if (this.#known !== "derivatives") {
      this.procedure.differentiate(this.#jacobian.fill(0));
      activeLimiter()?.throwIfStopped();
      this.#known = "derivatives";
    }
    return this.#jacobian;
  }
}
