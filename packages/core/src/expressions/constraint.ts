import { requireSame } from "../quantities/dimension-checks.ts";
import type { Expr } from "./expr.ts";
import { requireLikeSides } from "./sense.ts";

/** An inequality between two expressions, for `optimize`. */
export interface Constraint {
  /** @internal It holds where this is not negative. */
  readonly margin: Expr;
  readonly of: Expr;
  readonly relation: "at least" | "at most";
  readonly limit: Expr;
}

export function constraint(of: Expr, relation: Constraint["relation"], limit: Expr): Constraint {
  requireSame("compare", of.dimension, limit.dimension);
  requireLikeSides("The limit", of, limit);
  const excess = of.sub(limit);
  return { margin: relation === "at least" ? excess : excess.neg(), of, relation, limit };
}
