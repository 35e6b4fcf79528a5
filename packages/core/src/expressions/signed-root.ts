import { SpecificationError } from "../errors.ts";
import { requireSame } from "../quantities/dimension-checks.ts";
import type { Expr } from "./expr.ts";
import { requireLike } from "./sense.ts";

/** sign(x) sqrt(|x|), with a cubic in its place within `width` of zero. `given` is that width as the user gave it. */
export function signedRoot(x: Expr, width: Expr, given: unknown): Expr {
  requireSame("compare", x.dimension, width.dimension);
  requireLike("The argument of signedSqrt", { levels: 0 }, width);
  if (width.node.kind === "constant" && !(width.node.value > 0)) {
    throw new SpecificationError(`The argument of signedSqrt must be above 0, but is ${given}.`);
  }
  const size = x.abs().max(width);
  const share = x.div(size);
  return size.sqrt().mul(share.mul(share.pow(2).neg().add(5)).div(4));
}
