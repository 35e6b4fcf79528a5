import { type Operation, operations } from "@nomata/core/internal";
import { numbers } from "../rules.ts";
import type { Program } from "./kernel.ts";

/** The opcode of a step is its place here. `run` writes the first six out, and calls the routines of the others. */
const kinds = [...new Set(["mul", "add", "sub", "div", "neg", "exp", "gate", ...Object.keys(operations)])];
const opcodes = new Map(kinds.map((kind, opcode) => [kind, opcode]));
const routines = kinds.map((kind) => (kind === "gate" ? numbers.gate : operations[kind as Operation]));

/**
 * Runs a program with no generated code, to the same results. It takes almost nothing to prepare, and V8 has only its
 * one loop to optimize, so it is the faster way until a program has run many times.
 */
export class Interpreter {
  /** The leaves, and then one number for each step. Literals are written once. */
  readonly registers: Float64Array;
  /** Four numbers for each operation: its opcode, the registers of its operands, and its own. */
  readonly code: Int32Array;
  /** How much of the code the result alone needs. */
  readonly valueLength: number;
  readonly leafCount: number;
  /** The registers of the result and of its partial derivatives. */
  readonly result: number;
  readonly partials: Int32Array;

  constructor({ steps, leafCount, result, partials }: Program) {
    const registers = new Float64Array(leafCount + steps.length);
    const registerOf: number[] = [];
    const code: number[] = [];
    let valueLength = 0;
    for (let i = 0; i < steps.length; i++) {
      const { kind, a, b } = steps[i];
      registerOf.push(kind === "load" ? a : leafCount + i);
      // Generated code has no literal -0.
      if (kind === "literal") registers[leafCount + i] = a + 0;
      else if (kind !== "load")
        code.push(opcodes.get(kind) as number, registerOf[a], registerOf[b < 0 ? a : b], leafCount + i);
      if (i === result) valueLength = code.length;
    }
    this.registers = registers;
    this.code = new Int32Array(code);
    this.valueLength = valueLength;
    this.leafCount = leafCount;
    this.result = registerOf[result];
    this.partials = new Int32Array(partials.map((step) => registerOf[step]));
  }

  /**
   * Evaluates the equations whose indices start at `offsets` in `pool`. Each has the place of its result in `results`,
   * those of its leaves in `values`, and those of its partial derivatives in `entries`.
   */
  run(
    pool: Int32Array,
    offsets: readonly number[],
    values: Float64Array,
    results: Float64Array,
    entries: Float64Array,
    withPartials: boolean,
  ): void {
    const { registers, code, valueLength, leafCount, result, partials } = this;
    const length = withPartials ? code.length : valueLength;
    const partialCount = withPartials ? partials.length : 0;
    for (let row = 0; row < offsets.length; row++) {
      const offset = offsets[row];
      for (let i = 0; i < leafCount; i++) registers[i] = values[pool[offset + 1 + i]];
      for (let k = 0; k < length; k += 4) {
        const opcode = code[k];
        const a = registers[code[k + 1]];
        const b = registers[code[k + 2]];
        let value: number;
        if (opcode === 0) value = a * b;
        else if (opcode === 1) value = a + b;
        else if (opcode === 2) value = a - b;
        else if (opcode === 3) value = a / b;
        else if (opcode === 4) value = -a;
        else if (opcode === 5) value = Math.exp(a);
        else value = routines[opcode](a, b);
        registers[code[k + 3]] = value;
      }
      results[pool[offset]] = registers[result];
      for (let i = 0; i < partialCount; i++) entries[pool[offset + 1 + leafCount + i]] = registers[partials[i]];
    }
  }
}
