/**
 * An orifice written as w² = k h, with w bounded at 0, has the second solution -w, which meets the first when the tank
 * is empty. The integrator would pass smoothly on to it. Written as w |w| = k h, the equation is the same wherever w
 * keeps its bound, and has one solution.
 */
import {
  constantNode,
  Equation,
  Expr,
  holding,
  type Node,
  type Operation,
  operationNode,
  topologicalOrder,
} from "@nomata/core/internal";

/** The equations, in the order given, with such squares given the signs of their variables; and those variables. */
export function withSignedSquares(
  given: readonly Equation[],
  isExact: (row: number) => boolean,
): { readonly equations: readonly Equation[]; readonly signed: ReadonlySet<Node> } {
  const squared = squaredVariables(given);
  const signed = new Set<Node>();
  if (squared.size === 0) return { equations: given, signed };
  const equations = given.map((equation, row) => {
    if (isExact(row)) return equation;
    const { name, kind, difference, unit } = equation;
    let { node } = difference;
    for (const variable of topologicalOrder([node]).filter((leaf) => squared.has(leaf))) {
      const rewritten = signSquares(node, variable);
      if (rewritten) signed.add(variable);
      node = rewritten ?? node;
    }
    if (node === difference.node) return equation;
    const [left, right] = [node, constantNode(0)].map((side) => new Expr(side, difference.dimension));
    return new Equation(name, kind, left, right, unit);
  });
  return { equations, signed };
}

const holdsNonNegative = ({ holds }: Node): boolean => (holds & holding.nonNegativeUnknown) !== 0;

const isSquare = ({ kind, b }: Node): boolean => kind === "pow" && b?.kind === "constant" && b.value === 2;

/** The algebraic variables that cannot be negative, and of which some equation squares a multiple. */
function squaredVariables(equations: readonly Equation[]): Set<Node> {
  const squared = new Set<Node>();
  const multiples = new Map<Node | undefined, Node>();
  const candidates = equations.filter(({ difference }) => holdsNonNegative(difference.node));
  for (const node of topologicalOrder(candidates.map(({ difference }) => difference.node))) {
    const { kind, a, b } = node;
    if (kind === "variable" && holdsNonNegative(node)) multiples.set(node, node);
    if (multiples.size === 0 || !(kind === "mul" || kind === "div" || kind === "neg" || isSquare(node))) continue;
    const [first, second] = [multiples.get(a), kind === "mul" ? multiples.get(b) : undefined];
    const variable = first ?? second;
    if (variable && (first === second || isSquare(node))) squared.add(variable);
    else if (variable) multiples.set(node, variable);
  }
  return squared;
}

/** Undefined if the variable enters the expression in any way but as the square of a multiple of it. */
function signSquares(root: Node, variable: Node): Node | undefined {
  const multiples = new Set<Node | undefined>([variable]);
  const rewritten = new Map<Node | undefined, Node>();
  for (const node of topologicalOrder([root])) {
    const { kind, a, b } = node;
    if (!a) continue;
    const [isFirst, isSecond] = [multiples.has(a), multiples.has(b)];
    const holdsSquare = rewritten.has(a) || rewritten.has(b);
    if (isFirst && (isSquare(node) || (kind === "mul" && isSecond))) {
      rewritten.set(node, operationNode("mul", node, operationNode("sign", variable)));
    } else if (isFirst || isSecond) {
      if (holdsSquare || !(kind === "mul" || kind === "neg" || (kind === "div" && !isSecond))) return undefined;
      multiples.add(node);
    } else if (holdsSquare) {
      // A function of the square, such as its root, may have no value below zero.
      if (!["add", "sub", "neg", "mul", "div"].includes(kind)) return undefined;
      rewritten.set(node, operationNode(kind as Operation, rewritten.get(a) ?? a, rewritten.get(b) ?? b));
    }
  }
  return rewritten.get(root);
}
