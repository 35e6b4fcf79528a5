import type { Kernel } from "./kernel.ts";
import type { Shape } from "./shape.ts";

/** With fewer equations, a kernel of their own would cost more than it saves. */
const leastRowsToFix = 16;

/** Interpreting so many equations of a shape costs about as much as generating its kernel and warming that up. */
const mostRowsToInterpret = 8192;

interface Run {
  /** Undefined where none can be generated. */
  readonly kernel: Kernel | undefined;
  readonly indices: Int32Array;
}

/** The equations of one shape. A large model is bound by memory, so each kernel is given only the indices that it needs. */
export class Loop {
  readonly #shape: Shape;
  readonly #pool: Int32Array;
  /** Where each equation's indices start in the pool: its result's, its leaves', and its partials'. */
  readonly offsets: number[] = [];
  /** The leaves that are the same for every equation, and the others. */
  #leaves: { readonly fixed: readonly number[]; readonly others: readonly number[] } | undefined;
  #values: Run | undefined;
  #derivatives: Run | undefined;

  constructor(shape: Shape, pool: Int32Array) {
    this.#shape = shape;
    this.#pool = pool;
  }

  evaluate(values: Float64Array, results: Float64Array, entries: Float64Array): void {
    const run = this.#values ?? this.#onceWorthGenerating("values");
    if (run?.kernel) run.kernel(run.indices, values, results, entries);
    else this.#shape.interpreter.run(this.#pool, this.offsets, values, results, entries, false);
  }

  linearize(values: Float64Array, results: Float64Array, entries: Float64Array): void {
    const run = this.#derivatives ?? this.#onceWorthGenerating("derivatives");
    if (run?.kernel) run.kernel(run.indices, values, results, entries);
    else this.#shape.interpreter.run(this.#pool, this.offsets, values, results, entries, true);
  }

  #onceWorthGenerating(kind: "values" | "derivatives"): Run | undefined {
    const { interpreted } = this.#shape;
    if (interpreted[kind] <= mostRowsToInterpret) interpreted[kind] += this.offsets.length;
    if (interpreted[kind] <= mostRowsToInterpret) return undefined;
    const run = this.#prepare(kind === "derivatives");
    if (kind === "values") this.#values = run;
    else this.#derivatives = run;
    return run;
  }

  #divideLeaves(): { fixed: number[]; others: number[] } {
    const { offsets } = this;
    const fixed: number[] = [];
    const others: number[] = [];
    for (let leaf = 0; leaf < this.#shape.withDerivatives.leafCount; leaf++) {
      (offsets.length >= leastRowsToFix && isSameForAll(this.#pool, offsets, 1 + leaf) ? fixed : others).push(leaf);
    }
    return { fixed, others };
  }

  #prepare(withPartials: boolean): Run {
    const { offsets } = this;
    const pool = this.#pool;
    const { leafCount, partials } = this.#shape.withDerivatives;
    this.#leaves ??= this.#divideLeaves();
    const { fixed, others } = this.#leaves;
    const fields = [0, ...others.map((leaf) => 1 + leaf)];
    for (let i = 0; withPartials && i < partials.length; i++) fields.push(1 + leafCount + i);

    const indices = new Int32Array(fixed.length + fields.length * offsets.length);
    for (let i = 0; i < fixed.length; i++) indices[i] = pool[offsets[0] + 1 + fixed[i]];
    for (let i = 0; i < fields.length; i++) copy(pool, offsets, fields[i], indices, fixed.length + i, fields.length);
    return { indices, kernel: this.#shape.kernel([...fixed, ...others], fixed.length, withPartials) };
  }
}

function isSameForAll(pool: Int32Array, offsets: readonly number[], field: number): boolean {
  const first = pool[offsets[0] + field];
  for (let i = 1; i < offsets.length; i++) if (pool[offsets[i] + field] !== first) return false;
  return true;
}

function copy(pool: Int32Array, offsets: readonly number[], field: number, to: Int32Array, k: number, stride: number) {
  for (let i = 0; i < offsets.length; i++) to[k + i * stride] = pool[offsets[i] + field];
}
