import type { Dimension } from "../quantities/dimension.ts";
import { Call, type ExternalFunction } from "./call.ts";
import { Expr, exprOf, type Operand } from "./expr.ts";
import { Node } from "./node.ts";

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
  const call = new Call(
    definition,
    inputs.map((input) => exprOf(input).node),
  );
  return definition.outputs.map(
    (dimension, i) => new Expr(new Node("output", undefined, undefined, i, call), dimension),
  );
}
