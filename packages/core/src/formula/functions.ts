/** The functions that a formula may call, in terms of the operations of expressions. Their names are mathjs's. */
import { SpecificationError } from "../errors.ts";
import { Expr, exprOf, type Operand } from "../expressions/expr.ts";
import { select } from "../expressions/select.ts";
import { sum } from "../expressions/sum.ts";
import { requireDimension, requireSame } from "../quantities/dimension-checks.ts";

type Definition = readonly [least: number, most: number, apply: (...args: Expr[]) => Expr];

const one: Expr = /* @__PURE__ */ Expr.of(1);
const unary = (apply: (x: Expr) => Expr): Definition => [1, 1, apply];
const alike = (apply: (terms: Expr[]) => Expr): Definition => [1, Infinity, (...args) => apply(alignZeros(args))];
const own = [
  ...(["abs", "sign", "sqrt", "exp", "sin", "cos", "tan"] as const),
  ...(["asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
];

/** Of a dimensionless argument. */
const derived: Record<string, (x: Expr) => Expr> = {
  ln: (x) => x.log(),
  log10: (x) => x.log().div(Math.LN10),
  log2: (x) => x.log().div(Math.LN2),
  log1p: (x) => x.add(1).log(),
  expm1: (x) => x.exp().sub(1),
  sec: (x) => one.div(x.cos()),
  csc: (x) => one.div(x.sin()),
  cot: (x) => x.cos().div(x.sin()),
  asinh: (x) => x.mul(side(x)).add(x.pow(2).add(1).sqrt()).log().mul(side(x)),
  acosh: (x) => x.add(x.pow(2).sub(1).sqrt()).log(),
  atanh: (x) => x.add(1).div(one.sub(x)).log().div(2),
};

const functions = new Map<string, Definition>([
  ...own.map((name) => [name, unary((x) => (x[name] as () => Expr)())] as const),
  ...Object.entries(derived).map(([name, apply]) => [name, unary((x) => apply(plain(name, x)))] as const),
  ["log", [1, 2, (x, base) => (base ? x.log().div(base.log()) : x.log())]],
  ["pow", [2, 2, (x, y) => x.pow(y)]],
  ["square", unary((x) => x.pow(2))],
  ["cube", unary((x) => x.pow(3))],
  ["signedSqrt", [2, 2, (x, within) => x.signedSqrt(within as Expr<string, false>)]],
  ["cbrt", unary((x) => root(x, Expr.of(3)))],
  ["nthRoot", [2, 2, root]],
  ["atan2", [2, 2, atan2]],
  ["min", alike((terms) => terms.reduce((a, b) => a.min(b)))],
  ["max", alike((terms) => terms.reduce((a, b) => a.max(b)))],
  ["select", [3, 3, (condition, ...branches) => select(condition, ...(alignZeros(branches) as [Expr, Expr]))]],
  ["sum", alike(sum)],
  ["mean", alike((terms) => sum(terms).div(terms.length))],
  ["hypot", alike((terms) => sum(terms.map((term) => term.pow(2))).sqrt())],
]);

function plain(name: string, x: Expr): Expr {
  requireDimension(`The argument of ${name}`, "dimensionless", x.dimension);
  return x;
}

/** An odd root of a negative number is negative. */
function root(x: Expr, degree: Expr): Expr {
  const isOdd = degree.node.kind === "constant" && Math.abs(degree.node.value % 2) === 1;
  return isOdd ? x.abs().pow(one.div(degree)).mul(x.sign()) : x.pow(one.div(degree));
}

/** 1 where x is not negative, and else -1. */
const side = (x: Expr): Expr => select(x.neg(), -1, 1);

/** By the half angle, mirrored into the right half plane, where nothing cancels. */
function atan2(...args: Expr[]): Expr {
  const [y, x] = alignZeros(args);
  requireSame("compare", y.dimension, x.dimension);
  const radius = x.pow(2).add(y.pow(2)).sqrt();
  const mirrored = y.div(radius.add(x.mul(side(x)))).atan();
  const halfTurn = one.sub(side(x)).mul(side(y));
  return mirrored.mul(side(x).mul(2)).add(halfTurn.mul(Math.PI / 2));
}

/** A bare 0 takes the dimension of the terms beside it, as in `inflow - outflow = 0`. */
export function alignZeros(operands: readonly Operand[]): Expr[] {
  const terms = operands.map(exprOf);
  const isZero = ({ node, dimension }: Expr): boolean =>
    node.kind === "constant" && node.value === 0 && dimension === "dimensionless";
  const { dimension } = terms.find((term) => !isZero(term)) ?? terms[0];
  return terms.map((term) => (isZero(term) ? new Expr(term.node, dimension) : term));
}

export function callFunction(name: string, args: readonly Operand[]): Expr {
  const definition = functions.get(name);
  if (!definition) {
    const known = ["der", ...functions.keys()].sort().join(", ");
    throw new SpecificationError(`There is no function named ${name}. The functions are ${known}.`);
  }
  const [least, most, apply] = definition;
  if (args.length < least || args.length > most) {
    const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
    throw new SpecificationError(`${name} takes ${count} argument${most === 1 ? "" : "s"}, not ${args.length}.`);
  }
  return apply(...args.map(exprOf));
}
