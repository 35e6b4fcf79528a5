/** A simulation's state is one array: the values of the variables, then their time derivatives, then the time. */
import { evaluate, type Node, type Var } from "@nomata/core/internal";
import { clamp } from "../../dense/vectors.ts";

export function evaluateAt(nodes: readonly Node[], state: Float64Array): number[] {
  const count = (state.length - 1) / 2;
  return evaluate(
    nodes,
    ({ kind, value }) => state[kind === "variable" ? value : kind === "derivative" ? count + value : 2 * count],
  );
}

export function clampToBounds(unknowns: readonly Var[], state: Float64Array): void {
  for (let j = 0; j < unknowns.length; j++) {
    const { index, lower, upper } = unknowns[j];
    state[index] = clamp(state[index], lower, upper);
  }
}
