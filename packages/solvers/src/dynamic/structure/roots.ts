import {
  constantNode,
  Equation,
  Expr,
  holding,
  LeafNode,
  type Node,
  type Operation,
  operationNode,
  topologicalOrder,
} from "@nomata/core/internal";
import { type Estimate, errorOf, perturbed, propagate, type Uncertain } from "./propagated-error.ts";
import { withSignedSquares } from "./signed-squares.ts";

/** The half-width of a root's band, as a fraction of the error that the tolerances allow in its argument. */
const bandShare = 1e-3;
/** An argument has left its root's domain when it is this many bands below zero, which is 100 tolerances. */
const domainSlack = 1e5;
/** Keeps a division by the width of a closed band finite. */
const leastWidth = 1e-300;

/** An exponent p is a whole number if sin(π p) is below this. */
const wholeExponent = 1e-12;
/** A root is sought this deep in a divisor, which reaches that of a root's derivative, 2 (sqrt(x) + tiny). */
const divisorDepth = 2;

/**
 * The square roots and other fractional powers of a model's equations, regularised for integration.
 *
 * A tank that drains through an orifice reaches zero in a finite time, where the root's slope is infinite and the least
 * integration error makes it undefined. So within a narrow band above zero each root follows a parabola of finite
 * slope, and within the integration error below zero it is zero. Elsewhere it is exact. The width of each band is a
 * number in the state; while that is zero, as it is until a run needs otherwise, the root is exact everywhere.
 */
export class Roots {
  /** The equations, in the order given, with their roots regularised. */
  readonly equations: readonly Equation[];
  /** The variables that are square roots by an equation for their squares. */
  readonly implicit: ReadonlySet<Node>;
  readonly #arguments: Node[] = [];
  /** The place in the state of the first band's width. */
  readonly #first: number;
  #order: readonly Node[] | undefined;

  constructor(given: readonly Equation[], first: number, isExact: (row: number) => boolean) {
    const { equations, signed } = withSignedSquares(given, isExact);
    this.implicit = signed;
    this.#first = first;
    const rewritten = new Map<Node, Node>();
    const free = equations
      .filter(({ difference }, row) => difference.node.holds & holding.root && !isExact(row))
      .map(({ difference }) => difference.node);
    for (const node of topologicalOrder(free)) {
      const replacement = node.a && this.#rewrite(node, (operand) => rewritten.get(operand) ?? operand);
      if (replacement) rewritten.set(node, replacement);
    }
    const regularised = (equation: Equation, row: number): Equation => {
      const { name, kind, difference, unit } = equation;
      const node = isExact(row) ? undefined : rewritten.get(difference.node);
      if (!node) return equation;
      const [left, right] = [node, constantNode(0)].map((side) => new Expr(side, difference.dimension));
      return new Equation(name, kind, left, right, unit);
    };
    this.equations = rewritten.size > 0 ? equations.map(regularised) : equations;
  }

  get count(): number {
    return this.#arguments.length;
  }

  areOpen(state: Float64Array): boolean {
    for (let k = 0; k < this.count; k++) if (state[this.#first + k] > 0) return true;
    return false;
  }

  /** Sets the bands in `state` from the errors of the leaves. Returns the least argument, in multiples of its error. */
  resize(state: Float64Array, ofLeaf: (leaf: Node) => Uncertain): number {
    this.#order ??= topologicalOrder(this.#arguments);
    const known = new Map<Node | undefined, Estimate>([[undefined, [0, 0, 0, 0]]]);
    for (const node of this.#order) {
      const [a, b] = [known.get(node.a), known.get(node.b)] as Estimate[];
      known.set(node, node.a ? propagate(node.kind as Operation, a, b) : perturbed(ofLeaf(node), known.size));
    }
    let least = Infinity;
    for (const [k, argument] of this.#arguments.entries()) {
      const [value, error] = errorOf(known.get(argument) as Estimate);
      const [width, before] = [bandShare * error, state[this.#first + k]];
      // A band that changed at every step would itself be a source of error.
      if (width < Infinity && !(width < 2 * before && before < 2 * width)) state[this.#first + k] = width;
      if (Math.abs(value) < least * error) least = Math.abs(value) / error;
    }
    return least;
  }

  copyBands(from: Float64Array, to: Float64Array): void {
    to.set(from.subarray(this.#first, this.#first + this.count), this.#first);
  }

  /** Undefined for a node that stays as it is. */
  #rewrite(node: Node, now: (operand: Node) => Node): Node | undefined {
    const [a, b] = [now(node.a as Node), node.b && now(node.b)];
    if (mayBeRoot(node)) return this.#regularised(node, now, false);
    if (a === node.a && b === node.b) return undefined;
    return operationNode(node.kind as Operation, a, node.kind === "div" ? this.#divisor(node.b as Node, now) : b);
  }

  /** In x / sqrt(|x|), and in the derivative of a root, the quotient must stay finite, so the root must not vanish. */
  #divisor(node: Node, now: (operand: Node) => Node, depth = 0): Node {
    const { kind, a, b } = node;
    if (mayBeRoot(node)) return this.#regularised(node, now, true);
    if (now(node) === node || depth === divisorDepth || (kind !== "add" && kind !== "mul")) return now(node);
    return apply(kind, ...[a, b].map((operand) => this.#divisor(operand as Node, now, depth + 1)));
  }

  #regularised(root: Node, now: (operand: Node) => Node, isDivisor: boolean): Node {
    const [x, p] = [now(root.a as Node), root.b ? now(root.b) : constantNode(0.5)];
    const width = new LeafNode("variable", this.#first + this.#arguments.push(root.a as Node) - 1);
    const isFractional = apply("sub", apply("abs", apply("sin", apply("mul", p, Math.PI))), wholeExponent);
    const applies = when(isFractional, when(width, apply("add", x, apply("mul", width, domainSlack))));
    // A power above 1 has a finite slope at zero, and needs no band.
    const level = isDivisor ? width : when(apply("sub", 1, p), width);
    const gap = when(applies, apply("max", apply("sub", level, x), 0));
    const power = operationNode(root.kind as Operation, apply("add", x, gap), root.b && p);
    if (isDivisor) return power;
    // With d the gap as a fraction of the band, (1 - d) (1 + (1 - p) d) meets the power p in value and slope at d = 0.
    const d = when(p, apply("min", apply("div", gap, apply("add", width, leastWidth)), 1));
    return apply("mul", power, apply("mul", apply("sub", 1, d), apply("add", apply("mul", d, apply("sub", 1, p)), 1)));
  }
}

/** `value` where `condition` is positive, and else zero. */
function when(condition: Node, value: Node): Node {
  if (condition.kind !== "constant") return apply("when", condition, value);
  return condition.value > 0 ? value : constantNode(0);
}

function apply(operation: Operation, ...operands: (Node | number)[]): Node {
  const [a, b] = operands.map((operand) => (typeof operand === "number" ? constantNode(operand) : operand));
  return operationNode(operation, a, b);
}

/** Whether a node is a power that is not defined below zero. */
export const isRoot = ({ kind, b }: Node): boolean =>
  kind === "sqrt" || (kind === "pow" && b?.kind === "constant" && !Number.isInteger(b.value));

/** An exponent may be a parameter, whose value decides. */
const mayBeRoot = (node: Node): boolean =>
  isRoot(node) || (node.kind === "pow" && node.a?.kind !== "constant" && node.b?.kind !== "constant");
