import { type Operation, operations } from "@nomata/core/internal";
import { type Arithmetic, rules } from "../rules.ts";

/** One step of a kernel. `a` and `b` are earlier steps; for "load" `a` is a leaf's number, for "literal" its value. */
export interface Instruction {
  readonly kind: Operation | "gate" | "load" | "literal";
  readonly a: number;
  readonly b: number;
}

/** Straight-line arithmetic in which literals are folded and no step is written twice. */
export class Tape implements Arithmetic<number> {
  readonly steps: Instruction[] = [];
  /** The steps of literals by their values, and those of loads by their leaves. */
  readonly #literals = new Map<number, number>();
  readonly #loads: number[] = [];
  /** For each step, the last of the operations whose later operand it is; and for each of those, the one before. */
  readonly #lastReader: number[] = [];
  readonly #earlierReader: number[] = [];

  load(leaf: number): number {
    this.#loads[leaf] ??= this.#add("load", leaf, -1, -1);
    return this.#loads[leaf];
  }

  constant(value: number): number {
    const step = this.#literals.get(value) ?? this.#add("literal", value, -1, -1);
    this.#literals.set(value, step);
    return step;
  }

  literalAt(step: number): number | undefined {
    return step >= 0 && this.steps[step].kind === "literal" ? this.steps[step].a : undefined;
  }

  apply(operation: Operation, a: number, b = -1): number {
    const x = this.literalAt(a);
    const y = this.literalAt(b);
    if (x !== undefined && (b < 0 || y !== undefined)) return this.constant(operations[operation](x, y as number));
    if (operation === "mul" && x !== undefined) return this.apply("mul", b, a);
    if (operation === "mul" && (y === 1 || y === -1)) return y === 1 ? a : this.apply("neg", a);
    if (operation === "neg" && this.steps[a].kind === "neg") return this.steps[a].a;
    if (operation === "pow" && y !== undefined) return this.#power(a, y) ?? this.#record("pow", a, b);
    return this.#record(operation, a, b);
  }

  gate(weight: number, value: number): number {
    const literal = this.literalAt(weight);
    if (literal === undefined) return this.#record("gate", weight, value);
    return literal === 0 ? weight : this.apply("mul", value, weight);
  }

  /** Reverse differentiation: for each of `leaves`, the step that holds the derivative of `result` by it. */
  differentiate(result: number, leaves: readonly number[]): number[] {
    const { steps } = this;
    const varies = new Uint8Array(steps.length);
    for (const leaf of leaves) varies[leaf] = 1;
    for (let i = 0; i < varies.length; i++) {
      const { kind, a, b } = steps[i];
      if (kind !== "load" && kind !== "literal") varies[i] = varies[a] | (b >= 0 ? varies[b] : 0);
    }
    const adjoints = new Int32Array(varies.length).fill(-1);
    /** The steps within a branch of `select`. Where it is not taken, their seeds are zero and their slopes may be NaN. */
    const inBranch = new Uint8Array(varies.length);
    adjoints[result] = this.constant(1);
    for (let step = result; step >= 0; step--) {
      const { kind, a, b } = steps[step];
      const seed = adjoints[step];
      if (seed < 0 || kind === "load" || kind === "literal") continue;
      const sides = rules[kind as Operation];
      for (let side = 0; side < sides.length; side++) {
        const operand = side === 0 ? a : b;
        if (!varies[operand]) continue;
        let term: number = sides[side](this, seed, a, b, step);
        if (inBranch[step] && term !== seed) term = this.apply("when", this.apply("abs", seed), term);
        if (inBranch[step] || kind === "when" || kind === "unless") inBranch[operand] = 1;
        adjoints[operand] = adjoints[operand] < 0 ? term : this.apply("add", adjoints[operand], term);
      }
    }
    return leaves.map((leaf) => (adjoints[leaf] < 0 ? this.constant(0) : adjoints[leaf]));
  }

  /** The powers that are cheaper without `Math.pow`. */
  #power(base: number, exponent: number): number | undefined {
    if (exponent === 0) return this.constant(1);
    if (exponent === 1) return base;
    if (exponent === 0.5) return this.apply("sqrt", base);
    if (exponent === -1) return this.apply("div", this.constant(1), base);
    if (exponent === 2 || exponent === 3 || exponent === 4) {
      return this.apply("mul", this.#power(base, exponent - 1) as number, base);
    }
    return undefined;
  }

  #record(kind: Instruction["kind"], a: number, b: number): number {
    const later = Math.max(a, b);
    const last = this.#lastReader[later];
    for (let step = last; step >= 0; step = this.#earlierReader[step]) {
      const known = this.steps[step];
      if (known.kind === kind && known.a === a && known.b === b) return step;
    }
    this.#lastReader[later] = this.#add(kind, a, b, last);
    return this.#lastReader[later];
  }

  #add(kind: Instruction["kind"], a: number, b: number, earlierReader: number): number {
    this.#lastReader.push(-1);
    this.#earlierReader.push(earlierReader);
    return this.steps.push({ kind, a, b }) - 1;
  }
}
