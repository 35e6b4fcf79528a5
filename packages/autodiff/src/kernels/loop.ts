import type { Kernel, Kernels } from "./kernel.ts";
import type { Shape } from "./shape.ts";

/** With fewer equations, a kernel of their own would cost more than it saves. */
const leastRowsToFix = 16;

/** Interpreting so many equations of a shape costs about as much as generating its kernel and warming that up. */
const mostRowsToInterpret = 8192;

/**
 * A loop of this many equations gains from a kernel that is bound to its arrays. That needs warming up anew, so if its
 * shape has had a kernel before, the loop uses the shared one until it has run this many equations.
 */
const binding = { leastRows: 32, afterRows: 2 ** 18 };

interface Run {
  readonly kernels: Kernels;
  readonly indices: Int32Array;
  /** Undefined where none can be generated. */
  kernel: Kernel | undefined;
  /** Counts down to the call that binds the kernel. At zero, none will. */
  callsUntilBound: number;
}

/**
 * The equations of one shape, which are always evaluated on the same arrays. A large model is bound by memory, so each
 * kernel is given only the indices that it needs.
 */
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
    if (!run || !callKernel(run, values, results, entries))
      this.#shape.interpreter.run(this.#pool, this.offsets, values, results, entries, false);
  }

  linearize(values: Float64Array, results: Float64Array, entries: Float64Array): void {
    const run = this.#derivatives ?? this.#onceWorthGenerating("derivatives");
    if (!run || !callKernel(run, values, results, entries))
      this.#shape.interpreter.run(this.#pool, this.offsets, values, results, entries, true);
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
    const kernels = this.#shape.kernels([...fixed, ...others], fixed.length, withPartials);
    const isLong = offsets.length >= binding.leastRows;
    if (isLong && !kernels.isUsed) return { kernels, indices, kernel: undefined, callsUntilBound: 1 };
    const callsUntilBound = isLong ? Math.ceil(binding.afterRows / offsets.length) : 0;
    return { kernels, indices, kernel: kernels.shared, callsUntilBound };
  }
}

/** Returns false if there is no kernel. */
function callKernel(run: Run, values: Float64Array, results: Float64Array, entries: Float64Array): boolean {
  if (run.callsUntilBound > 0 && --run.callsUntilBound === 0) {
    run.kernel = run.kernels.boundTo(run.indices, values, results, entries);
  }
  run.kernel?.(run.indices, values, results, entries);
  return run.kernel !== undefined;
}

function isSameForAll(pool: Int32Array, offsets: readonly number[], field: number): boolean {
  const first = pool[offsets[0] + field];
  for (let i = 1; i < offsets.length; i++) if (pool[offsets[i] + field] !== first) return false;
  return true;
}

function copy(pool: Int32Array, offsets: readonly number[], field: number, to: Int32Array, k: number, stride: number) {
  for (let i = 0; i < offsets.length; i++) to[k + i * stride] = pool[offsets[i] + field];
}
