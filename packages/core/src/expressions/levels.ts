/** How many levels the result of an operation on two expressions holds. `sense.ts` says what a level is. */
import type { Dimension } from "../quantities/dimension.ts";
import { requireDifference } from "../quantities/dimension-checks.ts";
import type { Node } from "./node.ts";
import { levelsOfDifference, levelsOfEither, levelsOfMultiple, levelsOfSum, requireLike } from "./sense.ts";

/** The operations whose operands have one dimension. */
export type AlikeOperation = "add" | "sub" | "min" | "max";

interface Term {
  readonly node: Node;
  readonly dimension: Dimension;
  readonly levels: number;
}

/**
 * The levels in a sum, a difference or a comparison. It refuses a value on a scale with an offset where a difference is
 * meant. `given` is the second operand as the user gave it.
 */
export function combinedLevels(a: Term, operation: AlikeOperation, b: Term, given: unknown): number {
  if (operation === "add") {
    requireDifference("What is added", given);
    return levelsOfSum(a, b, b.node.kind === "constant");
  }
  if (operation === "sub") {
    requireLike("What is subtracted", a, b);
    return levelsOfDifference(a, b);
  }
  requireLike(`The argument of ${operation}`, a, b);
  requireLike(`The argument of ${operation}`, b, a);
  return levelsOfEither(a, b);
}

/** The levels in a product or a quotient. */
export function scaledLevels(a: Term, operation: "mul" | "div", { node, dimension }: Term): number {
  if (Number.isNaN(a.levels) || dimension !== "dimensionless") return Number.NaN;
  const factor = node.kind === "constant" ? node.value : Number.NaN;
  return levelsOfMultiple(a, operation === "mul" ? factor : 1 / factor);
}
