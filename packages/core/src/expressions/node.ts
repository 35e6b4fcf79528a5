import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { type Contents, holding, noContents, together, withHolds } from "./contents.ts";
import { type Operation, operations } from "./operations.ts";

export type NodeKind = Operation | "constant" | "variable" | "derivative" | "time" | "output";

const costlyOperations = new Set<NodeKind>([
  "exp",
  "log",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
]);

/** Whether a node's own operation takes a library routine, not a few instructions. */
function isCostly(kind: NodeKind, b: Node | undefined): boolean {
  if (!b) return costlyOperations.has(kind);
  return kind === "pow" && !(b.kind === "constant" && [-1, 0.5, 2, 3, 4].includes(b.value));
}

/** The bits of `holding` that a node's own operation sets. */
function heldBy(kind: Operation, b: Node | undefined): number {
  const isRoot = kind === "sqrt" || (kind === "pow" && !(b?.kind === "constant" && Number.isInteger(b.value)));
  return (isCostly(kind, b) ? holding.costlyOperation : 0) | (isRoot ? holding.root : 0);
}

/** A node of the expression graph, in SI and with no dimension. */
export interface Node {
  readonly kind: NodeKind;
  /** The operands of an operation. */
  readonly a: Node | undefined;
  readonly b: Node | undefined;
  /** A constant's value, or the index of a variable in its registry or of an output in its call. */
  readonly value: number;
  /** The variable of a "variable" or "derivative" node, or the call of an "output". */
  readonly source: Var | Call | undefined;
  readonly contents: Contents;
  /** Short for `contents.holds` and `contents.registry`. */
  readonly holds: number;
  readonly registry: object | undefined;
  /** Its place in the list of the last traversal that reached it. A traversal knows it by finding it in that place. */
  position: number;
}

/** A node with no operands. */
export class LeafNode implements Node {
  readonly kind: Exclude<NodeKind, Operation>;
  readonly a = undefined;
  readonly b = undefined;
  readonly value: number;
  source: Var | Call | undefined;
  contents: Contents;
  position = 0;

  constructor(kind: LeafNode["kind"], value: number, source?: Var | Call, contents: Contents = noContents) {
    this.kind = kind;
    this.value = value;
    this.source = source;
    this.contents = kind === "output" ? (source as Call).contents : contents;
  }

  get holds(): number {
    return this.contents.holds;
  }

  get registry(): object | undefined {
    return this.contents.registry;
  }
}

/**
 * An operation just as it is given; `operationNode` simplifies. Most of a model's memory is these, so one stores only
 * what an operation needs. Its fields are marked `declare`, or each would first be written as undefined.
 */
export class OperationNode implements Node {
  declare readonly kind: Operation;
  declare readonly a: Node;
  declare readonly b: Node | undefined;
  declare readonly contents: Contents;
  declare position: number;

  constructor(kind: Operation, a: Node, b: Node | undefined) {
    this.kind = kind;
    this.a = a;
    this.b = b;
    const own = b && kind !== "pow" ? 0 : heldBy(kind, b);
    const other = b ? b.contents : noContents;
    const isSame = own === 0 && (other === a.contents || other === noContents);
    this.contents = isSame ? a.contents : together(a.contents, other, own);
    this.position = 0;
  }

  get holds(): number {
    return this.contents.holds;
  }

  get registry(): object | undefined {
    return this.contents.registry;
  }

  get value(): number {
    return 0;
  }

  get source(): undefined {
    return undefined;
  }
}

export const timeNode: Node = new LeafNode("time", 0, undefined, withHolds(noContents, holding.time));

export function constantNode(value: number): Node {
  return new LeafNode("constant", value);
}

/** A program may go on making expressions over a model for ever, so a registry keeps no more constants than this. */
const mostSharedConstants = 16384;

/** A constant to stand beside `other` in an operation. A quarter of a model's nodes would otherwise be such copies. */
function sharedConstant(value: number, other: Node): Node {
  const { constants } = other.contents;
  // A Map takes -0 for 0.
  if (constants === undefined || (value === 0 && 1 / value < 0)) return constantNode(value);
  return constants.get(value) ?? addConstant(constants, value);
}

/** The node is never an expression's own, since those are told apart by their identities. */
function addConstant(constants: Map<number, Node>, value: number): Node {
  const node = constantNode(value);
  if (constants.size < mostSharedConstants) constants.set(value, node);
  return node;
}

/** An operation on nodes. Constants are folded, and a term that adds zero or a factor of one is dropped. */
export function operationNode(kind: Operation, a: Node, b?: Node): Node {
  if (b?.kind === "constant") return operationWithNumber(kind, a, b.value);
  if (a.kind !== "constant") return new OperationNode(kind, a, b);
  if (b === undefined) return constantNode(operations[kind](a.value, 0));
  if ((kind === "add" && a.value === 0) || (kind === "mul" && a.value === 1)) return b;
  return new OperationNode(kind, sharedConstant(a.value, b), b);
}

/** The same, where the second operand is a number. */
export function operationWithNumber(kind: Operation, a: Node, b: number): Node {
  if (a.kind === "constant") return constantNode(operations[kind](a.value, b));
  if (b === 0 && (kind === "add" || kind === "sub")) return a;
  if (b === 1 && (kind === "mul" || kind === "div" || kind === "pow")) return a;
  return new OperationNode(kind, a, sharedConstant(b, a));
}

/** Whether a node is among the first `count` of a list whose nodes have been given their positions in it. */
export const isListed = (node: Node, list: readonly Node[], count: number): boolean =>
  node.position < count && list[node.position] === node;

/**
 * Each node under `roots` once, operands first; `node.position` is then its place in the list. With `throughCalls`,
 * the inputs of a call count as the operands of its outputs. It uses no recursion, so a sum may have any length.
 */
export function topologicalOrder(roots: readonly Node[], throughCalls = false): Node[] {
  const order: Node[] = [];
  // A gap follows a node whose operands are on their way into the list.
  const stack: (Node | undefined)[] = roots.toReversed();
  while (stack.length > 0) {
    let node = stack.pop();
    if (node === undefined) node = stack.pop() as Node;
    else if (isListed(node, order, order.length)) continue;
    else if (node.a) {
      stack.push(node, undefined);
      if (node.b) stack.push(node.b);
      stack.push(node.a);
      continue;
    } else if (throughCalls && node.kind === "output") {
      stack.push(node, undefined);
      for (const input of (node.source as Call).inputs) if (!isListed(input, order, order.length)) stack.push(input);
      continue;
    }
    node.position = order.push(node) - 1;
  }
  return order;
}

/** The costly operations that more than one of `roots` needs, but for those that only feed another. */
export function sharedCostlyNodes(roots: readonly Node[]): Set<Node> {
  const shared = new Set<Node>();
  const reached: Node[] = [];
  const stack: Node[] = [];
  for (let i = 0; i < roots.length; i++) {
    const first = reached.length;
    for (let node: Node | undefined = roots[i]; node; node = stack.pop()) {
      if ((node.contents.holds & holding.costlyOperation) === 0) continue;
      const isKnown = isListed(node, reached, reached.length);
      if (isKnown && node.position >= first) continue;
      if (!isCostly(node.kind, node.b)) {
        stack.push(node.a as Node);
        if (node.b) stack.push(node.b);
      } else if (isKnown) shared.add(node);
      node.position = reached.push(node) - 1;
    }
  }
  return shared;
}

/** The variables, derivatives and time on which `roots` depend, directly or through calls. */
export function leavesOf(roots: readonly Node[]): Node[] {
  return topologicalOrder(roots, true).filter(({ a, kind }) => !a && kind !== "constant" && kind !== "output");
}
