import { refuseExtraButIndex } from "../arguments.ts";
import type { Checked, Either } from "../checked.ts";
import { SpecificationError } from "../errors.ts";
import type { Dimension } from "../quantities/dimension.ts";
import type { SameProblem } from "../quantities/dimension-checks.ts";
import { describe } from "../quantities/quantity.ts";
import { type Expr, exprOf, type Or } from "./expr.ts";

/** Of a list that is written out, each term is checked against the first. */
type SumProblem<Terms> = Terms extends readonly [Expr<infer A>, Expr<infer B>, ...infer Rest]
  ? Either<SameProblem<"add", A, B>, SumProblem<[Expr<A>, ...Rest]>>
  : never;

/** Whether any term of a list that is written out holds time. */
type AnyInTime<Terms, Else extends boolean> = Terms extends readonly [Expr<Dimension, infer First>, ...infer Rest]
  ? Or<First, AnyInTime<Rest, Else>>
  : Else;

/** The sum of one or more terms of one dimension. */
export function sum<D extends Dimension, InTime extends boolean, Terms extends readonly unknown[] | []>(
  terms: Checked<Terms & readonly Expr<D, InTime>[], SumProblem<Terms>>,
): Expr<D, AnyInTime<Terms, InTime>>;
export function sum(terms: readonly Expr[]): Expr {
  if (!Array.isArray(terms)) throw new SpecificationError(`sum takes a list of terms, not ${describe(terms)}.`);
  refuseExtraButIndex("sum", arguments);
  if (terms.length === 0) throw new SpecificationError("A sum needs at least one term, to know its dimension.");
  return terms.reduce((total, term, i) => (i === 0 ? total : total.add(term)), exprOf(terms[0]));
}
