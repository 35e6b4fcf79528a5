import {
  Call,
  constantNode,
  LeafNode,
  type Node,
  type Operation,
  operationNode,
  topologicalOrder,
} from "@nomata/core/internal";
import { directional } from "./directional.ts";
import { type Arithmetic, rules, tiny } from "./rules.ts";

const nodes: Arithmetic<Node> = {
  constant: constantNode,
  apply: operationNode,
  gate: (weight, value) => operationNode("mul", weight, value),
};

const zero = constantNode(0);
const isZero = (node: Node): boolean => node.kind === "constant" && node.value === 0;
/** Keeps the derivative of a root at zero, and not NaN, while its argument rests at zero. */
const offZero = (node: Node): Node => operationNode("add", node, constantNode(tiny));

/** Differentiates expressions along one direction, such as time, into new expressions. They share what they can. */
export class Differentiator {
  readonly #ofLeaf: (leaf: Node) => Node | undefined;
  readonly #known = new Map<Node, Node>();
  readonly #calls = new Map<Call, Call | undefined>();

  /** `ofLeaf` gives the derivative of a variable, a derivative or time; undefined stands for zero. */
  constructor(ofLeaf: (leaf: Node) => Node | undefined) {
    this.#ofLeaf = ofLeaf;
  }

  of(root: Node): Node {
    for (const node of topologicalOrder([root], true)) {
      if (!this.#known.has(node)) this.#known.set(node, this.#derive(node));
    }
    return this.#known.get(root) as Node;
  }

  #derive(node: Node): Node {
    const { kind, a, b } = node;
    if (kind === "constant") return zero;
    if (kind === "output") {
      const call = this.#deriveCall(node.source as Call);
      return call ? new LeafNode("output", node.value, call) : zero;
    }
    if (!a) return this.#ofLeaf(node) ?? zero;
    const first = kind === "pow" ? offZero(a) : a;
    const result = kind === "sqrt" ? offZero(node) : node;
    return rules[kind as Operation].reduce((total, rule, side) => {
      const seed = this.#known.get(side === 0 ? a : (b as Node)) as Node;
      return isZero(seed) ? total : operationNode("add", total, rule(nodes, seed, first, b as Node, result));
    }, zero);
  }

  #deriveCall(call: Call): Call | undefined {
    if (!this.#calls.has(call)) {
      const seeds = call.inputs.map((input) => this.#known.get(input) as Node);
      this.#calls.set(call, seeds.every(isZero) ? undefined : new Call(directional(call), [...call.inputs, ...seeds]));
    }
    return this.#calls.get(call);
  }
}
