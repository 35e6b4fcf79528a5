import { SpecificationError } from "../errors.ts";
import type { Var } from "../models/variable.ts";
import type { Call } from "./call.ts";
import { type Node, topologicalOrder } from "./node.ts";
import { type Operation, operations } from "./operations.ts";

/** Gives the value of a variable, a derivative or time. */
export type Leaves = (leaf: Node) => number;

/** Reads each variable from its registry. */
export const currentValues: Leaves = (leaf) => {
  if (leaf.kind === "variable") return (leaf.source as Var).registry.values[leaf.value];
  throw new SpecificationError("Time and derivatives have values only in the result of a simulation.");
};

/** Evaluates nodes directly, with no compilation. Calls that are found in `calls` are not evaluated again. */
export function evaluate(roots: readonly Node[], leaves: Leaves, calls = new Map<Call, Float64Array>()): number[] {
  const order = topologicalOrder(roots);
  // A call evaluates its own inputs, and that traversal renumbers the nodes: read the positions first.
  const first = order.map((node) => node.a?.position ?? 0);
  const second = order.map((node) => node.b?.position ?? 0);
  const results = roots.map((root) => root.position);
  const values = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const node = order[i];
    if (node.a) values[i] = operations[node.kind as Operation](values[first[i]], values[second[i]]);
    else if (node.kind === "constant") values[i] = node.value;
    else if (node.kind === "output") values[i] = outputsOf(node.source as Call, leaves, calls)[node.value];
    else values[i] = leaves(node);
  }
  return results.map((position) => values[position]);
}

function outputsOf(call: Call, leaves: Leaves, calls: Map<Call, Float64Array>): Float64Array {
  let outputs = calls.get(call);
  if (!outputs) {
    outputs = call.evaluate(evaluate(call.inputs, leaves, calls)).slice();
    calls.set(call, outputs);
  }
  return outputs;
}
