import { SpecificationError } from "../errors.ts";
import { type Dimension, exponentsOf } from "../quantities/dimension.ts";
import { describe } from "../quantities/quantity.ts";
import { Call, type ExternalFunction } from "./call.ts";
import { Expr, exprOf, type Operand } from "./expr.ts";
import { LeafNode } from "./node.ts";

/**
 * Puts a procedure into equations. It gets its inputs in SI, and gives its outputs and their derivatives.
 *
 * ```ts
 * const [friction] = external(colebrook, [reynolds, roughness]);
 * ```
 */
export function external<const Outputs extends readonly Dimension[]>(
  definition: ExternalFunction<Outputs>,
  inputs: readonly Operand[],
): { readonly [Index in keyof Outputs]: Expr<Outputs[Index]> };
export function external(definition: ExternalFunction, inputs: readonly Operand[]): readonly Expr[] {
  const { name, outputs, create } = definition ?? {};
  if (typeof name !== "string" || !Array.isArray(outputs) || typeof create !== "function") {
    throw new SpecificationError("external takes a definition with a name, a list of outputs and a create function.");
  }
  if (!Array.isArray(inputs)) throw new SpecificationError(`${name} takes a list of inputs, not ${describe(inputs)}.`);
  for (const dimension of outputs) {
    if (typeof dimension === "string" && exponentsOf(dimension)) continue;
    throw new SpecificationError(`Each output of ${name} must be a dimension, and ${describe(dimension)} is not one.`);
  }
  const call = new Call(
    definition,
    inputs.map((input) => exprOf(input).node),
  );
  return definition.outputs.map((dimension, i) => new Expr(new LeafNode("output", i, call), dimension));
}
