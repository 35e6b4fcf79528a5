import { type Node, type Operation, operations, topologicalOrder } from "@nomata/core/internal";
import { type Kernel, kernelFor, type Program } from "./kernel.ts";
import { Tape } from "./tape.ts";

/** What equations have in common when they differ only in their variables and constants. */
export class Shape {
  readonly withDerivatives: Program;
  /** For each leaf that varies, its partial derivative if that is always the same number. */
  readonly coefficients: readonly (number | undefined)[];
  readonly #valueOnly: Program;
  #valueKernel: Kernel | undefined;
  #derivativeKernel: Kernel | undefined;

  /** `order` is a fresh topological order of one equation of this shape. */
  constructor(order: readonly Node[], varies: (leaf: Node) => boolean) {
    const tape = new Tape();
    const steps: number[] = [];
    const varying: number[] = [];
    let leafCount = 0;
    for (const node of order) {
      if (node.a) {
        const b = hasFixedExponent(node) ? tape.constant(node.b.value) : node.b && steps[node.b.position];
        steps.push(tape.apply(node.kind as Operation, steps[node.a.position], b));
      } else {
        steps.push(tape.load(leafCount++));
        if (varies(node)) varying.push(steps[steps.length - 1]);
      }
    }
    const common = { leafCount, stride: 1 + leafCount + varying.length, result: steps[steps.length - 1] };
    this.#valueOnly = { ...common, steps: [...tape.steps], partials: [] };
    const partials = tape.differentiate(common.result, varying);
    this.withDerivatives = { ...common, steps: tape.steps, partials };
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
function hasFixedExponent(node: Node): node is Node & { readonly b: Node } {
  return node.kind === "pow" && node.b?.kind === "constant";
}

const codes = new Map(Object.keys(operations).map((name, i) => [name, String.fromCharCode(65 + i)]));

/** Shapes outlive models, so that a plant which is built again finds its kernels already optimised. */
const shapes = new Map<string, Shape>();
const mostShapes = 4096;

/** The shape of an expression, and its leaves in the order in which the shape's kernels read them. */
export function shapeOf(
  root: Node,
  varies: (leaf: Node) => boolean,
): { readonly shape: Shape; readonly leaves: Node[] } {
  const order = topologicalOrder([root]);
  const leaves: Node[] = [];
  let key = "";
  for (const node of order) {
    if (node.a) {
      key += `${codes.get(node.kind)}${node.a.position}`;
      if (node.b) key += hasFixedExponent(node) ? `^${node.b.value}` : `,${node.b.position}`;
    } else {
      key += varies(node) ? "x" : "p";
      leaves.push(node);
    }
  }
  let shape = shapes.get(key);
  if (!shape) {
    if (shapes.size >= mostShapes) shapes.clear();
    shape = new Shape(order, varies);
    shapes.set(key, shape);
  }
  return { shape, leaves };
}
