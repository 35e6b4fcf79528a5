import { generateFunction } from "./generate-function.ts";
import type { Instruction } from "./tape.ts";

/**
 * Evaluates every equation of one shape. `indices` first holds where each fixed leaf is in `values`. Then, for each
 * equation: where its result goes in `results`, where each other leaf is, and where each partial goes in `entries`.
 */
export type Kernel = (indices: Int32Array, values: Float64Array, results: Float64Array, entries: Float64Array) => void;

export interface Program {
  readonly steps: readonly Instruction[];
  readonly leafCount: number;
  /** The first so many leaves are the same for every equation, as constants and parameters often are. */
  readonly fixedCount: number;
  readonly result: number;
  readonly partials: readonly number[];
}

/** How many indices each equation has. */
const strideOf = ({ leafCount, fixedCount, partials }: Program): number => 1 + leafCount - fixedCount + partials.length;

/** V8 does not optimise a function much longer than this, and then interpreting is no slower. */
const mostGeneratedSteps = 3000;

const parameters = "indices, values, results, entries";
let boundCount = 0;

/** The kernels of a program. They are undefined if it is too long, or the page's policy forbids generated code. */
export class Kernels {
  /** Whether any has been generated. */
  isUsed = false;
  readonly #program: Program | undefined;
  #shared: Kernel | undefined;

  constructor(whole: Program) {
    const program = withoutUnusedSteps(whole);
    this.#program = program.steps.length <= mostGeneratedSteps ? program : undefined;
  }

  /** The one for any arrays. */
  get shared(): Kernel | undefined {
    this.isUsed = true;
    this.#shared ??= this.#program && generate(this.#program);
    return this.#shared;
  }

  /**
   * A new one that works on these arrays, whatever it is given. V8 takes their addresses and lengths for constants, which
   * saves two fifths of the time. It does so only for a function with a source of its own, so each is numbered.
   */
  boundTo(...arrays: Parameters<Kernel>): Kernel | undefined {
    this.isUsed = true;
    const source = this.#program && `return function kernel${boundCount++}() {\n${bodyOf(this.#program)}\n};`;
    return source ? generateFunction<(...given: typeof arrays) => Kernel>(parameters, source)?.(...arrays) : undefined;
  }
}

function withoutUnusedSteps(program: Program): Program {
  const isUsed = new Uint8Array(program.steps.length);
  const hasOperands = ({ kind }: Instruction): boolean => kind !== "load" && kind !== "literal";
  for (const step of [program.result, ...program.partials]) isUsed[step] = 1;
  for (let i = isUsed.length - 1; i >= 0; i--) {
    const step = program.steps[i];
    if (!isUsed[i] || !hasOperands(step)) continue;
    isUsed[step.a] = 1;
    if (step.b >= 0) isUsed[step.b] = 1;
  }
  const steps: Instruction[] = [];
  const places = new Int32Array(isUsed.length);
  for (let i = 0; i < isUsed.length; i++) {
    if (!isUsed[i]) continue;
    const step = program.steps[i];
    places[i] = steps.length;
    steps.push(hasOperands(step) ? { kind: step.kind, a: places[step.a], b: step.b < 0 ? -1 : places[step.b] } : step);
  }
  return { ...program, steps, result: places[program.result], partials: program.partials.map((step) => places[step]) };
}

const infix: Partial<Record<Instruction["kind"], string>> = { add: "+", sub: "-", mul: "*", div: "/", pow: "**" };

/** The source holds only operators and numbers: no name or other text of a user's reaches it. */
function source({ kind, a, b }: Instruction, fixedCount: number): string {
  if (kind === "load") return a < fixedCount ? `fixed${a}` : `values[indices[k + ${1 + a - fixedCount}]]`;
  if (kind === "literal") return `${a}`;
  if (kind === "neg") return `-t${a}`;
  if (kind === "gate") return `t${a} === 0 ? 0 : t${a} * t${b}`;
  if (kind === "when") return `t${a} > 0 ? t${b} : Math.max(t${a}, 0)`;
  if (kind === "unless") return `t${a} > 0 ? 0 : t${b}`;
  if (infix[kind]) return `t${a} ${infix[kind]} t${b}`;
  return b < 0 ? `Math.${kind}(t${a})` : `Math.${kind}(t${a}, t${b})`;
}

export function generate(program: Program): Kernel | undefined {
  return generateFunction<Kernel>(parameters, bodyOf(program));
}

function bodyOf(program: Program): string {
  const { steps, fixedCount, result, partials } = program;
  const stride = strideOf(program);
  const body = [
    ...Array.from({ length: fixedCount }, (_, i) => `const fixed${i} = values[indices[${i}]];`),
    `for (let k = ${fixedCount}; k < indices.length; k += ${stride}) {`,
    ...steps.map((step, i) => `const t${i} = ${source(step, fixedCount)};`),
    `results[indices[k]] = t${result};`,
    ...partials.map((step, i) => `entries[indices[k + ${stride - partials.length + i}]] = t${step};`),
    "}",
  ];
  return body.join("\n");
}
