import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { type Operation, operations } from "./operations.ts";

export type NodeKind = Operation | "constant" | "variable" | "derivative" | "time" | "output";

/** What a node may hold, in itself or below it, as bits. They let a search pass over most of a graph. */
export const holding = {
  time: 1,
  call: 2,
  costlyOperation: 4,
  /** A square root, or a power whose exponent may not be a whole number. */
  root: 8,
  /** An algebraic variable whose lower bound is zero. */
  nonNegativeUnknown: 16,
} as const;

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

/** What a node needs of the registry of its variables. */
export interface Owner {
  /** The constants that operations on its variables share, by value. */
  readonly constants: Map<number, Node> | undefined;
}

const several: Owner = { constants: undefined };
const both = (a: Owner | undefined, b: Owner | undefined): Owner | undefined =>
  a === undefined ? b : b === undefined || a === b ? a : several;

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
  /** Bits of `holding`. The inputs of a call count only towards time. */
  readonly holds: number;
  /** The registry of the variables below it: none if there is no variable, and no real one if there are several. */
  readonly registry: Owner | undefined;
  /** The last traversal that reached this node, and the node's place in the order that it gave. */
  visit: number;
  position: number;
}

/** A node with no operands. */
export class LeafNode implements Node {
  readonly kind: Exclude<NodeKind, Operation>;
  readonly a = undefined;
  readonly b = undefined;
  readonly value: number;
  source: Var | Call | undefined;
  holds = 0;
  registry: Owner | undefined;
  visit = 0;
  position = 0;

  constructor(kind: LeafNode["kind"], value: number, source?: Var | Call) {
    this.kind = kind;
    this.value = value;
    this.source = source;
    this.registry = source?.registry;
    if (kind === "output") this.holds = holding.call | ((source as Call).isInTime ? holding.time : 0);
    else if (kind === "derivative" || kind === "time") this.holds = holding.time;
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
  declare readonly holds: number;
  declare readonly registry: Owner | undefined;
  declare visit: number;
  declare position: number;

  constructor(kind: Operation, a: Node, b: Node | undefined) {
    this.kind = kind;
    this.a = a;
    this.b = b;
    this.holds = a.holds | (b ? b.holds : 0) | (b && kind !== "pow" ? 0 : heldBy(kind, b));
    this.registry = b ? both(a.registry, b.registry) : a.registry;
    this.visit = 0;
    this.position = 0;
  }

  get value(): number {
    return 0;
  }

  get source(): undefined {
    return undefined;
  }
}

export const timeNode: Node = new LeafNode("time", 0);

/** As `Node.registry`, for several nodes together. */
export function registryOf(nodes: readonly Node[]): Owner | undefined {
  return nodes.reduce<Owner | undefined>((found, node) => both(found, node.registry), undefined);
}

export function constantNode(value: number): Node {
  return new LeafNode("constant", value);
}

/** A program may go on making expressions over a model for ever, so a registry keeps no more constants than this. */
const mostSharedConstants = 16384;

/** A constant to stand beside `other` in an operation. A quarter of a model's nodes would otherwise be such copies. */
function sharedConstant(value: number, other: Node): Node {
  const constants = other.registry?.constants;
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

let visits = 0;

/** A number for `Node.visit` that no traversal has used. */
export const newVisit = (): number => ++visits;

/**
 * Each node under `roots` once, operands first; `node.position` is then its place in the list. With `throughCalls`,
 * the inputs of a call count as the operands of its outputs. It uses no recursion, so a sum may have any length.
 */
export function topologicalOrder(roots: readonly Node[], throughCalls = false): Node[] {
  const opened = ++visits;
  const closed = ++visits;
  const order: Node[] = [];
  const stack = roots.length === 1 ? [roots[0]] : roots.toReversed();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    if (node.visit < opened) {
      node.visit = opened;
      if (node.b && node.b.visit < opened) stack.push(node.b);
      if (node.a && node.a.visit < opened) stack.push(node.a);
      if (throughCalls && node.kind === "output") {
        for (const input of (node.source as Call).inputs) if (input.visit < opened) stack.push(input);
      }
      continue;
    }
    stack.pop();
    if (node.visit === closed) continue;
    node.visit = closed;
    node.position = order.push(node) - 1;
  }
  return order;
}

/** The costly operations that more than one of `roots` needs, but for those that only feed another. */
export function sharedCostlyNodes(roots: readonly Node[]): Set<Node> {
  const earlier = visits;
  const shared = new Set<Node>();
  const stack: Node[] = [];
  for (const root of roots) {
    if ((root.holds & holding.costlyOperation) === 0) continue;
    const visit = ++visits;
    for (let node: Node | undefined = root; node; node = stack.pop()) {
      if ((node.holds & holding.costlyOperation) === 0 || node.visit === visit) continue;
      if (!isCostly(node.kind, node.b)) {
        stack.push(node.a as Node);
        if (node.b) stack.push(node.b);
      } else if (node.visit > earlier) shared.add(node);
      node.visit = visit;
    }
  }
  return shared;
}

/** The variables, derivatives and time on which `roots` depend, directly or through calls. */
export function leavesOf(roots: readonly Node[]): Node[] {
  return topologicalOrder(roots, true).filter(({ a, kind }) => !a && kind !== "constant" && kind !== "output");
}
