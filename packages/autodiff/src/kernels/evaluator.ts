import type { CompiledCall, Row } from "./rows.ts";
import type { Shape } from "./shape.ts";

/** The arrays of a compiled system. */
export interface Storage {
  readonly pool: Int32Array;
  readonly values: Float64Array;
  readonly residuals: Float64Array;
  readonly entries: Float64Array;
}

/** Rows that do not depend on each other, grouped into one loop for each shape. */
class Batch {
  readonly #loops: { readonly shape: Shape; readonly indices: Int32Array }[];
  readonly #linked: readonly Row[];

  constructor(rows: readonly Row[], pool: Int32Array) {
    const byShape = new Map<Shape, Row[]>();
    for (const row of rows) {
      const group = byShape.get(row.shape);
      if (group) group.push(row);
      else byShape.set(row.shape, [row]);
    }
    this.#loops = Array.from(byShape, ([shape, group]) => {
      const { stride } = shape.withDerivatives;
      const indices = new Int32Array(stride * group.length);
      for (let i = 0, k = 0; i < group.length; i++) {
        for (let j = 0; j < stride; j++) indices[k++] = pool[group[i].offset + j];
      }
      return { shape, indices };
    });
    this.#linked = rows.filter((row) => row.links.length > 0);
  }

  evaluate({ values, entries }: Storage, results: Float64Array): void {
    for (const { shape, indices } of this.#loops) shape.valueKernel(indices, values, results, entries);
  }

  linearize({ values, entries }: Storage, results: Float64Array): void {
    for (const { start, end } of this.#linked) entries.fill(0, start, end);
    for (const { shape, indices } of this.#loops) shape.derivativeKernel(indices, values, results, entries);
    for (const { links } of this.#linked) {
      for (const { call, output, partial, places } of links) {
        const weight = entries[partial];
        if (weight === 0) continue;
        const gradient = call.gradients.get(output) as Float64Array;
        for (let j = 0; j < places.length; j++) entries[places[j]] += weight * gradient[j];
      }
    }
  }
}

/** Evaluates some of a system's equations, and the calls that they need, into the system's own arrays. */
export class Evaluator {
  readonly #storage: Storage;
  readonly #calls: readonly (readonly [CompiledCall, Batch])[];
  readonly #equations: Batch;

  constructor(storage: Storage, rows: readonly Row[]) {
    const needed = new Set(rows.flatMap(({ links }) => links.map((link) => link.call)));
    for (const { inputs } of needed) for (const { links } of inputs) for (const { call } of links) needed.add(call);
    this.#storage = storage;
    this.#calls = [...needed]
      .sort((a, b) => a.number - b.number)
      .map((call) => [call, new Batch(call.inputs, storage.pool)]);
    this.#equations = new Batch(rows, storage.pool);
  }

  /** Writes the residuals. A call may throw. */
  evaluate(): void {
    const storage = this.#storage;
    for (const [call, inputs] of this.#calls) {
      inputs.evaluate(storage, storage.values);
      run(call, storage.values);
    }
    this.#equations.evaluate(storage, storage.residuals);
  }

  /** Writes the residuals and their rows of the Jacobian. */
  linearize(): void {
    const storage = this.#storage;
    for (const [call, inputs] of this.#calls) {
      inputs.linearize(storage, storage.values);
      run(call, storage.values);
      if (call.columns.length > 0) chain(call, storage.entries);
    }
    this.#equations.linearize(storage, storage.residuals);
  }
}

function run({ call, slot, inputs }: CompiledCall, values: Float64Array): void {
  values.set(call.evaluate(values, slot), slot + inputs.length);
}

/** The chain rule: from the outputs' derivatives by the inputs to their derivatives by the columns. */
function chain({ call, inputs, inputPlaces, gradients }: CompiledCall, entries: Float64Array): void {
  const jacobian = call.differentiate();
  for (const [output, gradient] of gradients) {
    gradient.fill(0);
    for (let i = 0; i < inputs.length; i++) {
      const weight = jacobian[output * inputs.length + i];
      if (weight === 0) continue;
      const places = inputPlaces[i];
      const { start } = inputs[i];
      for (let j = 0; j < places.length; j++) gradient[places[j]] += weight * entries[start + j];
    }
  }
}
