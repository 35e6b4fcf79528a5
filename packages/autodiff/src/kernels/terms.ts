import type { Node } from "@nomata/core/internal";

/** A node in a list of an expression's nodes. `a` and `b` are the places of its operands there, or -1. */
export interface Term {
  readonly node: Node;
  readonly a: number;
  readonly b: number;
}

/** The nodes of an expression in postfix order. A constant is listed for each use, and any other node once. */
export function termsOf(root: Node): Term[] {
  const terms: Term[] = [];
  const placeOf = new Map<Node, number>();
  const opened = new Set<Node>();
  const operands: number[] = [];
  for (const stack = [root]; stack.length > 0; ) {
    const node = stack[stack.length - 1];
    if (node.a && !opened.has(node)) {
      opened.add(node);
      if (node.b) stack.push(node.b);
      stack.push(node.a);
      continue;
    }
    stack.pop();
    let place = placeOf.get(node);
    if (place === undefined) {
      const b = node.b ? (operands.pop() as number) : -1;
      const a = node.a ? (operands.pop() as number) : -1;
      place = terms.push({ node, a, b }) - 1;
      if (node.kind !== "constant") placeOf.set(node, place);
    }
    operands.push(place);
  }
  return terms;
}

/**
 * For each term, whether the expression may depend on it other than linearly. Of two factors that vary, one may.
 * `varies` tells of each term whether it holds a leaf that varies.
 */
export function nonlinearTerms(terms: readonly Term[], varies: readonly boolean[]): Uint8Array {
  const found = new Uint8Array(terms.length);
  for (let i = terms.length - 1; i >= 0; i--) {
    const { node, a, b } = terms[i];
    if (a < 0) continue;
    const kind = found[i] ? undefined : node.kind;
    if (kind === "add" || kind === "sub" || kind === "neg") continue;
    if (kind === "mul") {
      if (varies[a] && varies[b]) found[terms[b].a >= 0 ? b : a] = 1;
      continue;
    }
    if (kind !== "div") found[a] = 1;
    if (b >= 0 && kind !== "when" && kind !== "unless") found[b] = 1;
  }
  return found;
}
