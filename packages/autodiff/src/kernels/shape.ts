import type { Node, Operation } from "@nomata/core/internal";
import { Interpreter } from "./interpreter.ts";
import { Kernels, type Program } from "./kernel.ts";
import { type Instruction, Tape } from "./tape.ts";
import { nonlinearTerms, termsOf } from "./terms.ts";

/** What a system knows of the nodes of an equation. */
export interface Roles {
  /** Whether derivatives by this leaf are wanted. */
  varies(leaf: Node): boolean;
  /** Whether this operation's value is found once for all equations, and read like a leaf. */
  isShared(node: Node): boolean;
}

/** What equations have in common when they differ only in their variables and constants. */
export class Shape {
  readonly withDerivatives: Program;
  /** The numbers of the leaves that vary. */
  readonly varying: number[] = [];
  readonly readsShared: boolean;
  /** For each leaf that varies, its partial derivative if that is always the same number. */
  readonly coefficients: readonly (number | undefined)[];
  /** The places in `varying` of leaves in which the expression is surely of first degree. */
  readonly linear: readonly number[];
  /** How many equations of this shape have been interpreted, in any model, without and with their derivatives. */
  readonly interpreted = { values: 0, derivatives: 0 };
  readonly #kernels = new Map<string, Kernels>();
  #interpreter: Interpreter | undefined;

  /** `root` is one expression of this shape, and `leaves` are as `ShapeFinder` lists them. */
  constructor(root: Node, leaves: readonly Node[], roles: Roles) {
    const terms = termsOf(root);
    const tape = new Tape();
    const steps: number[] = [];
    const varies: boolean[] = [];
    const varyingTerms: number[] = [];
    const reads = new Map<number, Instruction>();
    for (let i = 0, leaf = 0; i < terms.length; i++) {
      const { node, a, b } = terms[i];
      if (a < 0) {
        varies.push(roles.varies(node));
        if (varies[i]) {
          this.varying.push(leaf);
          varyingTerms.push(i);
        }
        steps.push(tape.load(leaf++));
        continue;
      }
      const second = hasFixedExponent(node) ? tape.constant(node.b.value) : b < 0 ? -1 : steps[b];
      varies.push(varies[a] || (b >= 0 && varies[b]));
      steps.push(tape.apply(node.kind as Operation, steps[a], second));
      if (roles.isShared(node)) reads.set(steps[i], { kind: "load", a: leaves.lastIndexOf(node), b: -1 });
    }
    const result = steps[steps.length - 1];
    const partials = tape.differentiate(
      result,
      varyingTerms.map((term) => steps[term]),
    );
    // A shared operation is differentiated like any other. Only its value is read in place of being computed.
    const instructions = reads.size > 0 ? tape.steps.map((own, step) => reads.get(step) ?? own) : tape.steps;
    this.readsShared = reads.size > 0;
    this.withDerivatives = { leafCount: leaves.length, fixedCount: 0, steps: instructions, result, partials };
    this.coefficients = partials.map((step) => tape.literalAt(step));
    const isNonlinear = nonlinearTerms(terms, varies);
    this.linear = varyingTerms.map((_, k) => k).filter((k) => !isNonlinear[varyingTerms[k]]);
  }

  get interpreter(): Interpreter {
    this.#interpreter ??= new Interpreter(this.withDerivatives);
    return this.#interpreter;
  }

  /** The kernels that read the leaves in this order, of which the first `fixedCount` are the same for every equation. */
  kernels(leaves: readonly number[], fixedCount: number, withPartials: boolean): Kernels {
    const key = `${withPartials} ${leaves.slice(0, fixedCount)}`;
    if (!this.#kernels.has(key)) {
      const whole = this.withDerivatives;
      const places = new Int32Array(leaves.length);
      for (let place = 0; place < leaves.length; place++) places[leaves[place]] = place;
      const moved = (step: Instruction): Instruction =>
        step.kind === "load" ? { kind: "load", a: places[step.a], b: -1 } : step;
      const steps = fixedCount > 0 ? whole.steps.map(moved) : whole.steps;
      this.#kernels.set(
        key,
        new Kernels({ ...whole, steps, fixedCount, partials: withPartials ? whole.partials : [] }),
      );
    }
    return this.#kernels.get(key) as Kernels;
  }
}

/** A constant exponent is part of the shape, so that a square is a product. */
export function hasFixedExponent(node: Node): node is Node & { readonly b: Node } {
  return node.kind === "pow" && node.b?.kind === "constant";
}
