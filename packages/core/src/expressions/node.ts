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
export function isCostly({ kind, b }: Node): boolean {
  if (!b) return costlyOperations.has(kind);
  return kind === "pow" && !(b.kind === "constant" && [-1, 0.5, 2, 3, 4].includes(b.value));
}

/** The bits of `holding` that a node's own operation sets. */
function heldBy(node: Node): number {
  const { kind, b } = node;
  const isRoot = kind === "sqrt" || (kind === "pow" && !(b?.kind === "constant" && Number.isInteger(b.value)));
  return (isCostly(node) ? holding.costlyOperation : 0) | (isRoot ? holding.root : 0);
}

/** What a node needs of the registry of its variables. */
export interface Owner {
  /** The constants that operations on its variables share, by value. */
  readonly constants: Map<number, Node> | undefined;
}

const several: Owner = { constants: undefined };
const both = (a: Owner | undefined, b: Owner | undefined): Owner | undefined =>
  a === undefined ? b : b === undefined || a === b ? a : several;

/** A node of the expression graph, in SI and with no dimension. One class for every kind keeps traversal fast. */
export class Node {
  // A field without `declare` is written twice, first as undefined. For `value` that pays: V8 then stores an index in
  // the node itself, where a field that has held only numbers would give each its own box.
  /** A constant's value, or the index of a variable in its registry or of an output in its call. */
  readonly value: number;
  declare readonly kind: NodeKind;
  /** The operands of an operation. */
  declare readonly a: Node | undefined;
  declare readonly b: Node | undefined;
  /** The variable of a "variable" or "derivative" node, or the call of an "output". */
  declare readonly source: Var | Call | undefined;
  /** Bits of `holding`. The inputs of a call count only towards time. */
  declare holds: number;
  /** The registry of the variables below it: none if there is no variable, and no real one if there are several. */
  declare registry: Owner | undefined;
  /** The last traversal that reached this node, and the node's place in the order that it gave. */
  declare visit: number;
  declare position: number;

  constructor(kind: NodeKind, a: Node | undefined, b: Node | undefined, value: number, source?: Var | Call) {
    this.value = value;
    this.kind = kind;
    this.a = a;
    this.b = b;
    this.source = source;
    this.holds = 0;
    this.registry = undefined;
    this.visit = 0;
    this.position = 0;
    if (a !== undefined && b !== undefined) {
      this.holds = a.holds | b.holds | (kind === "pow" ? heldBy(this) : 0);
      this.registry = both(a.registry, b.registry);
    } else if (kind !== "constant" && kind !== "variable") inherit(this);
  }
}

/** Finds `holds` and `registry` for the less common nodes. */
function inherit(node: Node): void {
  const { kind, a, source } = node;
  node.registry = (a ?? source)?.registry;
  if (a) node.holds = a.holds | heldBy(node);
  else if (kind === "output") node.holds = holding.call | ((source as Call).isInTime ? holding.time : 0);
  else node.holds = holding.time;
}

export const timeNode: Node = new Node("time", undefined, undefined, 0);

/** As `Node.registry`, for several nodes together. */
export function registryOf(nodes: readonly Node[]): Owner | undefined {
  return nodes.reduce<Owner | undefined>((found, node) => both(found, node.registry), undefined);
}

export function constantNode(value: number): Node {
  return new Node("constant", undefined, undefined, value);
}

/** A program may go on making expressions over a model for ever, so a registry keeps no more constants than this. */
const mostSharedConstants = 16384;

/** A constant to stand beside `other` in an operation. A quarter of a model's nodes would otherwise be such copies. */
function sharedConstant(constant: Node, other: Node): Node {
  const { value } = constant;
  const constants = other.registry?.constants;
  // A Map takes -0 for 0.
  if (constants === undefined || (value === 0 && 1 / value < 0)) return constant;
  return constants.get(value) ?? addConstant(constants, value);
}

/** The node is never an expression's own, since those are told apart by their identities. */
function addConstant(constants: Map<number, Node>, value: number): Node {
  const node = constantNode(value);
  if (constants.size < mostSharedConstants) constants.set(value, node);
  return node;
}

/** An operation on nodes. Constants are folded, and a term that adds zero or a factor of one is dropped. */
export function operationNode(kind: Operation, first: Node, second?: Node): Node {
  let a = first;
  let b = second;
  if (a.kind === "constant") {
    if (b === undefined || b.kind === "constant") return constantNode(operations[kind](a.value, b?.value ?? 0));
    if ((kind === "add" && a.value === 0) || (kind === "mul" && a.value === 1)) return b;
    a = sharedConstant(a, b);
  } else if (b?.kind === "constant") {
    if (b.value === 0 && (kind === "add" || kind === "sub")) return a;
    if (b.value === 1 && (kind === "mul" || kind === "div" || kind === "pow")) return a;
    b = sharedConstant(b, a);
  }
  return new Node(kind, a, b, 0);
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
      if (!isCostly(node)) {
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
