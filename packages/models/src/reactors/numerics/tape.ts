import { Expr } from "@nomata/core";
import { type Call, type Node, type Operation, operations, topologicalOrder } from "@nomata/core/internal";
import { slopes } from "./slopes.ts";

/** A node that depends on the state: an operation, or an output of a call. Operands are places on the tape. */
interface Instruction {
  readonly place: number;
  readonly operands: readonly number[];
  readonly operation: (typeof operations)[Operation] | undefined;
  readonly slopes: (typeof slopes)[Operation] | undefined;
  readonly call: Call | undefined;
  readonly output: number;
}

const operandsOf = ({ kind, source, a, b }: Node): readonly Node[] =>
  kind === "output" ? (source as Call).inputs : [a, b].filter((operand) => operand !== undefined);

/**
 * Expressions as a function of a few state variables, with dense derivatives, for use inside a procedure. The largest
 * parts that do not depend on the state are cut off as `givens`, which the procedure takes as inputs.
 */
export class Tape {
  readonly givens: readonly Expr[];
  /** The number of state variables, and that with the givens. Derivatives are by the state, then by the givens. */
  readonly size: number;
  readonly width: number;
  readonly #values: Float64Array;
  readonly #gradients: Float64Array;
  readonly #roots: readonly number[];
  readonly #instructions: readonly Instruction[];
  readonly #firstConstant: number;
  readonly #arguments: Float64Array;

  constructor(state: readonly Expr[], expressions: readonly Expr[]) {
    const roots = expressions.map(({ node }) => node);
    const moving = new Set(state.map(({ node }) => node));
    for (const node of topologicalOrder(roots, true)) if (operandsOf(node).some((x) => moving.has(x))) moving.add(node);
    const computed = [...moving].slice(state.length);
    const fixed = [...new Set([...computed.flatMap(operandsOf), ...roots])].filter((node) => !moving.has(node));
    const givens = fixed.filter(({ kind }) => kind !== "constant");
    const constants = fixed.filter(({ kind }) => kind === "constant");
    const nodes = [...state.map(({ node }) => node), ...givens, ...computed, ...constants];
    const places = new Map(nodes.map((node, place) => [node, place]));
    const placeOf = (node: Node): number => places.get(node) as number;

    this.givens = givens.map((node) => new Expr(node, "dimensionless"));
    this.size = state.length;
    this.width = state.length + givens.length;
    this.#firstConstant = nodes.length - constants.length;
    this.#values = Float64Array.from(nodes, ({ value }) => value);
    this.#gradients = new Float64Array(nodes.length * this.width);
    for (let j = 0; j < this.width; j++) this.#gradients[j * this.width + j] = 1;
    this.#roots = roots.map(placeOf);
    this.#instructions = computed.map((node) => ({
      place: placeOf(node),
      operands: operandsOf(node).map(placeOf),
      operation: operations[node.kind as Operation],
      slopes: slopes[node.kind as Operation],
      call: node.source as Call | undefined,
      output: node.value,
    }));
    this.#arguments = new Float64Array(Math.max(0, ...this.#instructions.map(({ operands }) => operands.length)));
  }

  /** Takes the givens from a procedure's inputs, where they follow `size` others. */
  give(inputs: Float64Array): void {
    this.#values.set(inputs.subarray(this.size, this.width), this.size);
  }

  /** Writes each expression's value at the state that starts at `states[offset]`. A call may throw. */
  evaluate(states: Float64Array, offset: number, results: Float64Array): void {
    const values = this.#values;
    for (let i = 0; i < this.size; i++) values[i] = states[offset + i];
    for (const { place, operands, operation, call, output } of this.#instructions) {
      if (operation) values[place] = operation(values[operands[0]], values[operands[operands.length - 1]]);
      else {
        for (let k = 0; k < operands.length; k++) this.#arguments[k] = values[operands[k]];
        values[place] = (call as Call).evaluate(this.#arguments)[output];
      }
    }
    for (let i = 0; i < this.#roots.length; i++) results[i] = values[this.#roots[i]];
  }

  /** Writes the first `columns` derivatives at the state last evaluated, in rows that are `width` long. */
  differentiate(columns: number, jacobian: Float64Array): void {
    const { width } = this;
    const values = this.#values;
    const gradients = this.#gradients;
    for (const { place, operands, slopes, call, output } of this.#instructions) {
      const row = place * width;
      const partials = call?.differentiate();
      for (let j = 0; j < columns; j++) gradients[row + j] = 0;
      for (let k = 0; k < operands.length; k++) {
        const operand = operands[k];
        if (operand >= this.#firstConstant || (operand >= columns && operand < width)) continue;
        const slope = slopes
          ? slopes[k](values[operands[0]], values[operands[operands.length - 1]], values[place])
          : (partials as Float64Array)[output * operands.length + k];
        if (slope === 0) continue;
        for (let j = 0, from = operand * width; j < columns; j++, from++) {
          if (gradients[from] !== 0) gradients[row + j] += slope * gradients[from];
        }
      }
    }
    for (let i = 0; i < this.#roots.length; i++) {
      for (let j = 0, from = this.#roots[i] * width; j < columns; j++) jacobian[i * width + j] = gradients[from + j];
    }
  }
}
