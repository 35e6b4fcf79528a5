import { type MathNode, parse } from "mathjs";
import { NomataError, SpecificationError } from "../errors.ts";
import { type Expr, exprOf } from "../expressions/expr.ts";
import type { Plant } from "../flowsheets/plant.ts";
import type { Equation } from "../models/equation.ts";
import type { Mode } from "../models/mode.ts";
import { Model } from "../models/model.ts";
import { describe } from "../quantities/quantity.ts";
import { alignZeros } from "./functions.ts";
import { Names, type Scope } from "./names.ts";
import { translate } from "./translate.ts";

/**
 * Adds an equation that is written as text over the model's names, and over those of `scope`. The text is parsed and
 * checked for dimension, and never run as code.
 *
 * ```ts
 * equation(tank, "torricelli", "area * der(level) = -hole * sqrt(2 * 9.81 m/s^2 * level)");
 * ```
 */
export function equation(model: Model, name: string, text: string, scope: Scope = {}): Equation<"relation"> {
  if (!(model instanceof Model)) throw new SpecificationError(`equation needs a model, not ${describe(model)}.`);
  const [left, right] = reading(name, text, () => {
    const sides = text.split(/(?<![<>!=])==?/);
    if (sides.length !== 2) throw new SpecificationError("An equation has one = between its two sides.");
    return alignZeros(translate(sides.map(syntaxOf), new Names(model, scope)));
  });
  return model.equation(name, left, right);
}

/**
 * An expression from text. The compiler does not know its dimension: `as` checks it.
 *
 * ```ts
 * const rate = formula(model, "k0 * exp(-Ea / (R * T)) * c", { R: gasConstant }).as("reaction rate");
 * ```
 */
export function formula(subject: Model | Plant<Mode, unknown>, text: string, scope: Scope = {}): Expr {
  return reading("formula", text, () => exprOf(translate([syntaxOf(text)], new Names(subject, scope))[0]));
}

function syntaxOf(text: string): MathNode {
  if (text.trim() === "") throw new SpecificationError("An expression is missing.");
  try {
    return parse(text.replace(/\s/g, " "));
  } catch (cause) {
    throw new SpecificationError(`${(cause as Error).message} in "${text.trim()}".`, { cause });
  }
}

/** Says, in any error, which text was being read. */
function reading<Result>(name: string, text: string, read: () => Result): Result {
  if (typeof text !== "string") throw new SpecificationError(`${name}: Expected text, not ${describe(text)}.`);
  try {
    return read();
  } catch (error) {
    if (error instanceof NomataError) error.message = `${name}: ${error.message}\n  ${text}`;
    throw error;
  }
}
