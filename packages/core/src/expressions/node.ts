import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { type Operation, operations } from "./operations.ts";

export type NodeKind = Operation | "constant" | "variable" | "derivative" | "time" | "output";

/** What a node may hold, in itself or below it, as bits. They let a search pass over most of a graph. */
export const holding = { time: 1, call: 2, costlyOperation: 4 } as const;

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

const several = {};
const both = (a: object | undefined, b: object | undefined): object | undefined =>
  a === undefined ? b : b === undefined || a === b ? a : several;

/** A node of the expression graph, in SI and with no dimension. One class for every kind keeps traversal fast. */
export class Node {
  readonly kind: NodeKind;
  /** The operands of an operation. */
  readonly a: Node | undefined;
  readonly b: Node | undefined;
  /** A constant's value, or the index of a variable in its registry or of an output in its call. */
  readonly value: number;
  /** The variable of a "variable" or "derivative" node, or the call of an "output". */
  readonly source: Var | Call | undefined;
  /** Bits of `holding`. The inputs of a call count only towards time. */
  holds = 0;
  /** The registry of the variables below it: none if there is no variable, and no real one if there are several. */
  registry: object | undefined;
  /** The last traversal that reached this node, and the node's place in the order that it gave. */
  visit = 0;
  position = 0;

  constructor(kind: NodeKind, a: Node | undefined, b: Node | undefined, value: number, source?: Var | Call) {
    this.kind = kind;
    this.a = a;
    this.b = b;
    this.value = value;
    this.source = source;
    if (a) {
      this.holds = a.holds | (b ? b.holds : 0) | (isCostly(this) ? holding.costlyOperation : 0);
      this.registry = both(a.registry, b?.registry);
    } else if (kind === "output") {
      const { isInTime, registry } = source as Call;
      this.holds = holding.call | (isInTime ? holding.time : 0);
      this.registry = registry;
    } else if (kind === "derivative" || kind === "time") {
      this.holds = holding.time;
      this.registry = source?.registry;
    }
  }
}

export const timeNode: Node = new Node("time", undefined, undefined, 0);

/** As `Node.registry`, for several nodes together. */
export function registryOf(nodes: readonly Node[]): object | undefined {
  return nodes.reduce<object | undefined>((found, node) => both(found, node.registry), undefined);
}

export function constantNode(value: number): Node {
  return new Node("constant", undefined, undefined, value);
}

/** An operation on nodes. Constants are folded, and a term that adds zero or a factor of one is dropped. */
export function operationNode(kind: Operation, a: Node, b?: Node): Node {
  if (a.kind === "constant" && (b === undefined || b.kind === "constant")) {
    return constantNode(operations[kind](a.value, b?.value ?? 0));
  }
  if (b?.kind === "constant") {
    if (b.value === 0 && (kind === "add" || kind === "sub")) return a;
    if (b.value === 1 && (kind === "mul" || kind === "div" || kind === "pow")) return a;
  } else if (a.kind === "constant" && ((kind === "add" && a.value === 0) || (kind === "mul" && a.value === 1))) {
    return b as Node;
  }
  return new Node(kind, a, b, 0);
}

let visits = 0;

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
