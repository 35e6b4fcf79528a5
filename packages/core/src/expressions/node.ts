import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { type Operation, operations } from "./operations.ts";

export type NodeKind = Operation | "constant" | "variable" | "derivative" | "time" | "output";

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
  /** The last traversal that reached this node, and the node's place in the order that it gave. */
  visit = 0;
  position = 0;

  constructor(kind: NodeKind, a: Node | undefined, b: Node | undefined, value: number, source?: Var | Call) {
    this.kind = kind;
    this.a = a;
    this.b = b;
    this.value = value;
    this.source = source;
  }
}

export const timeNode: Node = new Node("time", undefined, undefined, 0);

export function constantNode(value: number): Node {
  return new Node("constant", undefined, undefined, value);
}

const isConstant = (node: Node | undefined, value: number): boolean =>
  node?.kind === "constant" && node.value === value;

/** An operation on nodes. Constants are folded, and a term that adds zero or a factor of one is dropped. */
export function operationNode(kind: Operation, a: Node, b?: Node): Node {
  if (a.kind === "constant" && (b === undefined || b.kind === "constant")) {
    return constantNode(operations[kind](a.value, b?.value ?? 0));
  }
  if ((kind === "add" || kind === "sub") && isConstant(b, 0)) return a;
  if ((kind === "mul" || kind === "div" || kind === "pow") && isConstant(b, 1)) return a;
  if ((kind === "add" && isConstant(a, 0)) || (kind === "mul" && isConstant(a, 1))) return b as Node;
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
  const stack = roots.toReversed();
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

/** The variables, derivatives and time on which `roots` depend, directly or through calls. */
export function leavesOf(roots: readonly Node[]): Node[] {
  return topologicalOrder(roots, true).filter(({ a, kind }) => !a && kind !== "constant" && kind !== "output");
}
