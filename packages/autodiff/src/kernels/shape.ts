import type { Node, Operation } from "@nomata/core/internal";
import { type Kernel, kernelFor, type Program } from "./kernel.ts";
import { type Instruction, Tape } from "./tape.ts";

/** What a system knows of the nodes of an equation. */
export interface Roles {
  /** Whether derivatives by this leaf are wanted. */
  varies(leaf: Node): boolean;
  /** Whether this operation's value is found once for all equations, and read like a leaf. */
  isShared(node: Node): boolean;
}

/** An expression in postfix order, less what may differ between equations of one shape. */
export type Code = (string | number | boolean)[];

/** What equations have in common when they differ only in their variables and constants. */
export class Shape {
  readonly code: Code;
  readonly withDerivatives: Program;
  /** The numbers of the leaves that vary. */
  readonly varying: number[] = [];
  readonly readsShared: boolean;
  /** For each leaf that varies, its partial derivative if that is always the same number. */
  readonly coefficients: readonly (number | undefined)[];
  readonly #valueOnly: Program;
  #valueKernel: Kernel | undefined;
  #derivativeKernel: Kernel | undefined;

  /** `order` is a fresh topological order of one equation of this shape. */
  constructor(code: Code, order: readonly Node[], roles: Roles) {
    const tape = new Tape();
    const steps: number[] = [];
    const reads = new Map<number, Instruction>();
    let leafCount = 0;
    for (const node of order) {
      const b = hasFixedExponent(node) ? tape.constant(node.b.value) : node.b && steps[node.b.position];
      const step = node.a ? tape.apply(node.kind as Operation, steps[node.a.position], b) : tape.load(leafCount++);
      steps.push(step);
      if (!node.a && roles.varies(node)) this.varying.push(leafCount - 1);
      if (node.a && roles.isShared(node)) reads.set(step, { kind: "load", a: leafCount++, b: -1 });
    }
    const result = steps[steps.length - 1];
    const varying = this.varying.map((leaf) => tape.load(leaf));
    const partials = tape.differentiate(result, varying);
    // A shared operation is differentiated like any other. Only its value is read in place of being computed.
    const instructions = tape.steps.map((instruction, step) => reads.get(step) ?? instruction);
    const common = { leafCount, stride: 1 + leafCount + varying.length, steps: instructions, result };
    this.code = code;
    this.readsShared = reads.size > 0;
    this.#valueOnly = { ...common, partials: [] };
    this.withDerivatives = { ...common, partials };
    this.coefficients = partials.map((step) => tape.literalAt(step));
  }

  get valueKernel(): Kernel {
    this.#valueKernel ??= kernelFor(this.#valueOnly);
    return this.#valueKernel;
  }

  get derivativeKernel(): Kernel {
    this.#derivativeKernel ??= kernelFor(this.withDerivatives);
    return this.#derivativeKernel;
  }
}

/** A constant exponent is part of the shape, so that a square is a product. */
export function hasFixedExponent(node: Node): node is Node & { readonly b: Node } {
  return node.kind === "pow" && node.b?.kind === "constant";
}
