import { Loop } from "./loop.ts";
import type { CompiledCall, Row } from "./rows.ts";
import type { Shape } from "./shape.ts";

/** The arrays of a compiled system. */
export interface Storage {
  readonly pool: Int32Array;
  readonly values: Float64Array;
  readonly residuals: Float64Array;
  readonly entries: Float64Array;
  /** The derivatives of the outputs of calls by the columns. */
  readonly gradients: Float64Array;
  readonly hasCalls: boolean;
}

const noLinks: Int32Array = new Int32Array();

/** Adds each row to the loop of its shape. Returns those that also have links or read shared operations. */
function sortIntoLoops(rows: readonly Row[], pool: Int32Array, loops: Map<Shape, Loop>): Row[] {
  const dependent: Row[] = [];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let loop = loops.get(row.shape);
    if (!loop) {
      loop = new Loop(row.shape, pool);
      loops.set(row.shape, loop);
    }
    loop.offsets.push(row.offset);
    if (row.links.length + row.shared.length > 0) dependent.push(row);
  }
  return dependent;
}

/** Rows that do not depend on each other, grouped into one loop for each shape. */
class Batch {
  readonly #loops: readonly Loop[];
  /** The start and the end of the gradient of each row that has links. */
  readonly #linked: Int32Array;
  /** Each link's `partial`, `gradient`, number of places, and places. One flat list is read faster than the objects. */
  readonly #links: Int32Array;
  readonly #shared: Batch | undefined;

  constructor(rows: readonly Row[], pool: Int32Array) {
    const loops = new Map<Shape, Loop>();
    const shared = new Set<Row>();
    const linked: number[] = [];
    const links: number[] = [];
    for (const row of sortIntoLoops(rows, pool, loops)) {
      if (row.links.length > 0) linked.push(row.start, row.end);
      for (const { partial, gradient, places } of row.links) links.push(partial, gradient, places.length, ...places);
      for (const operation of row.shared) shared.add(operation);
    }
    this.#linked = links.length > 0 ? new Int32Array(linked) : noLinks;
    this.#links = links.length > 0 ? new Int32Array(links) : noLinks;
    this.#loops = [...loops.values()];
    this.#shared = shared.size > 0 ? new Batch([...shared], pool) : undefined;
  }

  evaluate(storage: Storage, results: Float64Array): void {
    const { values, entries } = storage;
    this.#shared?.evaluate(storage, values);
    for (const loop of this.#loops) loop.evaluate(values, results, entries);
  }

  linearize(storage: Storage, results: Float64Array): void {
    const { values, entries, gradients } = storage;
    const linked = this.#linked;
    const links = this.#links;
    this.#shared?.evaluate(storage, values);
    // These ranges are short, and a call of `fill` costs more than the loop.
    for (let k = 0; k < linked.length; k += 2) for (let p = linked[k]; p < linked[k + 1]; p++) entries[p] = 0;
    for (const loop of this.#loops) loop.linearize(values, results, entries);
    for (let k = 0; k < links.length; k += 3 + links[k + 2]) {
      const weight = entries[links[k]];
      if (weight === 0) continue;
      const gradient = links[k + 1];
      for (let j = 0, count = links[k + 2]; j < count; j++)
        entries[links[k + 3 + j]] += weight * gradients[gradient + j];
    }
  }
}

/** Evaluates some of a system's equations, and the calls that they need, into the system's own arrays. */
export class Evaluator {
  readonly #storage: Storage;
  readonly #groups: readonly { readonly calls: readonly CompiledCall[]; readonly inputs: Batch }[];
  readonly #equations: Batch;

  constructor(storage: Storage, rows: readonly Row[]) {
    const needed = new Set<CompiledCall>();
    if (storage.hasCalls) addCalls(rows, needed);
    for (const { inputs } of needed) addCalls(inputs, needed);
    this.#storage = storage;
    this.#groups = byDepth(needed).map((calls) => {
      const inputs = calls.flatMap((call) => call.inputs);
      return { calls, inputs: new Batch(inputs, storage.pool) };
    });
    this.#equations = new Batch(rows, storage.pool);
  }

  /** Writes the residuals. A call may throw. */
  evaluate(): void {
    const storage = this.#storage;
    for (const { calls, inputs } of this.#groups) {
      inputs.evaluate(storage, storage.values);
      for (const call of calls) run(call, storage.values);
    }
    this.#equations.evaluate(storage, storage.residuals);
  }

  /** Writes the residuals and their rows of the Jacobian. */
  linearize(): void {
    const storage = this.#storage;
    for (const { calls, inputs } of this.#groups) {
      inputs.linearize(storage, storage.values);
      for (const call of calls) {
        run(call, storage.values);
        if (call.columns.length > 0) chain(call, storage);
      }
    }
    this.#equations.linearize(storage, storage.residuals);
  }
}

function addCalls(readers: readonly Row[], needed: Set<CompiledCall>): void {
  for (let i = 0; i < readers.length; i++) {
    if (readers[i].calls.length > 0) for (const call of readers[i].calls) needed.add(call);
  }
}

/** Divides calls, with all that feed them, into groups in which none feeds another. One batch finds a group's inputs. */
function byDepth(calls: ReadonlySet<CompiledCall>): CompiledCall[][] {
  const groups: CompiledCall[][] = [];
  for (const call of [...calls].sort((a, b) => a.depth - b.depth || a.slot - b.slot)) {
    groups[call.depth] ??= [];
    groups[call.depth].push(call);
  }
  return groups;
}

function run({ call, slot, inputs }: CompiledCall, values: Float64Array): void {
  const outputs = call.evaluate(values, slot);
  for (let i = 0; i < outputs.length; i++) values[slot + inputs.length + i] = outputs[i];
}

/** The chain rule: from the outputs' derivatives by the inputs to their derivatives by the columns. */
function chain({ call, inputs, inputEntries, columns, gradients: used }: CompiledCall, storage: Storage): void {
  const { entries, gradients } = storage;
  const jacobian = call.differentiate();
  for (const { output, gradient } of used) {
    for (let j = 0; j < columns.length; j++) gradients[gradient + j] = 0;
    for (let k = 0; k < inputEntries.length; k += 3) {
      const weight = jacobian[output * inputs.length + inputEntries[k]];
      if (weight !== 0) gradients[gradient + inputEntries[k + 2]] += weight * entries[inputEntries[k + 1]];
    }
  }
}
