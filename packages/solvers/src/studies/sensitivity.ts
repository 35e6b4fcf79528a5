import { Expr, type Model, type Parameter, type Plant, SpecificationError, type Steady } from "@nomata/core";
import {
  type Dimension,
  type Mode,
  problemOf,
  Quantity,
  type Quotient,
  quotient,
  type Var,
} from "@nomata/core/internal";
import { group, readOptions, required } from "@nomata/core/options";
import { ConvergenceError } from "../errors.ts";
import { Budget } from "../nonlinear/budget.ts";
import { anything, readExpression, readParameter } from "./arguments.ts";
import type { Matrix } from "./dense/vectors.ts";
import { nameOf } from "./labels.ts";
import { SteadyDerivatives } from "./steady-derivatives.ts";
import { solveTrial } from "./trial.ts";

/** One item, a list of them, or an object with one under each name. */
type Several<Item> = Item | readonly Item[] | { readonly [name: string]: Item };

type By<Of extends Dimension, To> =
  To extends Expr<infer D> ? Quantity<Quotient<Of, D>> : { readonly [Key in keyof To]: By<Of, To[Key]> };

/** Derivatives in the shape of what was asked: first that of `of`, and within it that of `to`. */
export type Sensitivities<Of, To> =
  Of extends Expr<infer D> ? By<D, To> : { readonly [Key in keyof Of]: Sensitivities<Of[Key], To> };

/**
 * The exact derivatives of expressions by parameters, with the rest of the model following. It changes nothing.
 *
 * ```ts
 * sensitivity(plant, { of: plant.unit("H1").duty, to: plant.unit("H1").T }).in("kW/K");
 * sensitivity(plant, { of: { duty, purity }, to: { T, P } }).purity.P.in("1/bar");
 * ```
 */
export function sensitivity<const Of extends Several<Expr>, const To extends Several<Var<Parameter>>>(
  subject: Model<Steady> | Plant<Steady, unknown>,
  options: { readonly of: Of; readonly to: To },
): Sensitivities<Of, To>;
export function sensitivity(subject: Model | Plant<Mode, unknown>, options: unknown): unknown {
  const problem = problemOf(subject);
  const schema = group({ of: anything, to: anything }, required("of", "to"));
  const { of, to } = readOptions("sensitivity", schema, options);
  const outputs = itemsOf("sensitivity.of", of).map(([path, item]) => readExpression(path, item, problem));
  const asked = itemsOf("sensitivity.to", to).map(([path, item]) => readParameter(path, item, problem));
  const parameters = [...new Set(asked)];

  const shaped = (gradients: Matrix): unknown =>
    reshape(of, (i) =>
      reshape(to, (k) => {
        const value = gradients[i][parameters.indexOf(asked[k])];
        if (Number.isFinite(value)) return new Quantity(value, quotient(outputs[i].dimension, asked[k].dimension));
        const name = nameOf(outputs[i], problem) ?? itemsOf("sensitivity.of", of)[i][0];
        throw new ConvergenceError(`${name} has no finite derivative by ${asked[k].name} at this state.`);
      }),
    );

  const state = solveTrial(problem, new Budget(), [], []);
  return shaped(new SteadyDerivatives(problem, outputs, parameters).at(state).gradients);
}

const isSingle = (given: unknown): boolean =>
  given instanceof Expr || given instanceof Quantity || typeof given !== "object" || given === null;

function itemsOf(path: string, given: unknown): [path: string, item: unknown][] {
  if (isSingle(given)) return [[path, given]];
  const entries = Object.entries(Array.isArray(given) ? [...given] : (given as object));
  if (entries.length === 0) throw new SpecificationError(`${path} must not be empty.`);
  return entries.map(([key, item]) => [Array.isArray(given) ? `${path}[${key}]` : `${path}.${key}`, item]);
}

function reshape(given: unknown, itemAt: (place: number) => unknown): unknown {
  if (isSingle(given)) return itemAt(0);
  if (Array.isArray(given)) return given.map((_, i) => itemAt(i));
  return Object.fromEntries(Object.keys(given as object).map((key, i) => [key, itemAt(i)]));
}
