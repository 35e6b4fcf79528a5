import { SpecificationError } from "../errors.ts";
import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { isListed, type Node, topologicalOrder } from "./node.ts";
import { type Operation, operations } from "./operations.ts";

/** Gives the value of a variable, a derivative or time. */
export type Leaves = (leaf: Node) => number;

/** Reads each variable from its registry. */
export const currentValues: Leaves = (leaf) => {
  if (leaf.kind === "variable") return (leaf.source as Var).registry.values[leaf.value];
  throw new SpecificationError("Time and derivatives have values only in the result of a simulation.");
};

/** The outputs of the calls that have been evaluated at one state. */
export type KnownCalls = Map<Call, ArrayLike<number>>;

/** Below this many operations from the root, the rest is evaluated operands first, so that a sum may have any length. */
const deepestRecursion = 200;

/** Evaluates nodes directly, with no compilation. Calls that are found in `calls` are not evaluated again. */
export function evaluate(roots: readonly Node[], leaves: Leaves, calls: KnownCalls = new Map()): number[] {
  return new Evaluation(leaves, calls).valuesOf(roots);
}

/** The same for one node after another at one state. An operation that they share is done only once. */
export function evaluatorAt(leaves: Leaves, calls: KnownCalls): (node: Node) => number {
  const evaluation = new Evaluation(leaves, calls);
  return (node) => evaluation.valueAt(node, 0);
}

/** A plain list is several times quicker to make than a typed array. */
export function copyOf(values: ArrayLike<number>): number[] {
  const copy: number[] = [];
  for (let i = 0; i < values.length; i++) copy.push(values[i]);
  return copy;
}

/** It marks each operation with the place of its value. One whose mark another traversal overwrites is done again. */
class Evaluation {
  readonly #leaves: Leaves;
  readonly #calls: KnownCalls;
  readonly #done: Node[] = [];
  readonly #values: number[] = [];

  constructor(leaves: Leaves, calls: KnownCalls) {
    this.#leaves = leaves;
    this.#calls = calls;
  }

  valuesOf(nodes: readonly Node[], depth = 0): number[] {
    const values: number[] = [];
    for (let i = 0; i < nodes.length; i++) values.push(this.valueAt(nodes[i], depth));
    return values;
  }

  valueAt(node: Node, depth: number): number {
    const { kind, a, b } = node;
    if (a === undefined) {
      if (kind === "constant") return node.value;
      return kind === "output" ? this.#outputsOf(node.source as Call, depth)[node.value] : this.#leaves(node);
    }
    if (isListed(node, this.#done, this.#done.length)) return this.#values[node.position];
    if (depth >= deepestRecursion) return this.valuesOf(topologicalOrder([node], true)).at(-1) as number;
    const first = this.valueAt(a, depth + 1);
    const value = operations[kind as Operation](first, b === undefined ? 0 : this.valueAt(b, depth + 1));
    this.#done.push(node);
    node.position = this.#values.push(value) - 1;
    return value;
  }

  #outputsOf(call: Call, depth: number): ArrayLike<number> {
    let outputs = this.#calls.get(call);
    if (outputs === undefined) {
      outputs = copyOf(call.evaluate(this.valuesOf(call.inputs, depth + 1)));
      this.#calls.set(call, outputs);
    }
    return outputs;
  }
}
