import { CompiledSystem } from "@nomata/autodiff/internal";
import { Expr } from "@nomata/core";
import { Call, LeafNode, type Node, type Operation, OperationNode, topologicalOrder } from "@nomata/core/internal";

/** For an LU of its Jacobian: the diagonal stays the pivot down to this fraction of the best, so traces stay accurate. */
export const pivotThreshold = 0.01;

const operandsOf = ({ kind, source, a, b }: Node): readonly Node[] =>
  kind === "output" ? (source as Call).inputs : [a, b].filter((operand) => operand !== undefined);

/**
 * Expressions as a function of a few state variables, with dense derivatives, for use inside a procedure. The largest
 * parts that do not depend on the state are cut off as `givens`, which the procedure takes as inputs.
 */
export class LocalFunction {
  readonly givens: readonly Expr[];
  /** The number of state variables, and that with the givens. Derivatives are by the state, then by the givens. */
  readonly size: number;
  readonly width: number;
  /** The expressions, over the state and the givens. */
  readonly nodes: readonly Node[];
  /** The relative error of its values, where that is more than rounding. */
  readonly precision: number;
  readonly #system: CompiledSystem;

  constructor(state: readonly Expr[], expressions: readonly Expr[], precision = 0) {
    this.precision = precision;
    const roots = expressions.map(({ node }) => node);
    const moving = new Set(state.map(({ node }) => node));
    for (const node of topologicalOrder(roots, true)) if (operandsOf(node).some((x) => moving.has(x))) moving.add(node);
    const computed = [...moving].slice(state.length);
    const givens = [...new Set([...computed.flatMap(operandsOf), ...roots])].filter(
      (node) => !moving.has(node) && node.kind !== "constant",
    );
    const leaves = [...state.map(({ node }) => node), ...givens];
    const columns = leaves.map((_, j) => new LeafNode("variable", j));
    const copyOf = copier(new Map(leaves.map((leaf, j) => [leaf, columns[j]])), computed);

    this.givens = givens.map((node) => new Expr(node, "dimensionless"));
    this.size = state.length;
    this.width = leaves.length;
    this.nodes = roots.map(copyOf);
    this.#system = new CompiledSystem(this.width, this.nodes, columns);
  }

  /** Takes the givens from a procedure's inputs, where they follow `size` others. */
  give(inputs: Float64Array): void {
    this.#system.values.set(inputs.subarray(this.size, this.width), this.size);
  }

  /**
   * Writes each expression's value at the state that starts at `states[offset]` and, if asked, its derivatives in a
   * row that is `width` long. A call may throw.
   */
  evaluate(states: Float64Array, offset: number, results: Float64Array, jacobian?: Float64Array): void {
    const system = this.#system;
    for (let i = 0; i < this.size; i++) system.values[i] = states[offset + i];
    if (jacobian) system.all.linearize();
    else system.all.evaluate();
    results.set(system.residuals);
    const { rowStarts, columns } = system.pattern;
    for (let i = 0; jacobian && i < results.length; i++) {
      for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) jacobian[i * this.width + columns[p]] = system.jacobian[p];
    }
  }
}

/** Copies nodes, which come after their operands, onto the leaves in `copies`. */
function copier(copies: Map<Node, Node>, nodes: readonly Node[]): (node: Node) => Node {
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  const calls = new Map<Call, Call>();
  for (const node of nodes) {
    const { kind, a, b, value } = node;
    const call = node.source as Call | undefined;
    if (call && !calls.has(call)) calls.set(call, new Call(call.definition, call.inputs.map(copyOf)));
    const copy = a
      ? new OperationNode(kind as Operation, copyOf(a), b && copyOf(b))
      : new LeafNode("output", value, calls.get(call as Call));
    copies.set(node, copy);
  }
  return copyOf;
}
