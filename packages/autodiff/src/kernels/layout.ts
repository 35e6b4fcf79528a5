import { type Call, type Node, type Pattern, topologicalOrder } from "@nomata/core/internal";
import type { CompiledCall, Link, Row } from "./rows.ts";
import { shapeOf } from "./shape.ts";

const noLinks: readonly Link[] = [];

/**
 * Gives every value and derivative of a system its place. The values are the n variables, their n derivatives, time,
 * and then constants and the inputs and outputs of calls. The entries are the Jacobian, and then working space.
 */
export class Layout {
  readonly rows: readonly Row[];
  readonly pattern: Pattern;
  readonly pool: number[] = [];
  readonly constants = new Map<number, number>();
  readonly calls = new Map<Call, CompiledCall>();
  valueCount: number;
  entryCount = 0;
  readonly #variableCount: number;
  readonly #columnOfSlot: Int32Array;
  /** The column of each entry, and the entry of each column in the row that is being placed. */
  readonly #columnOfEntry: number[] = [];
  readonly #entryOfColumn: Int32Array;

  constructor(variableCount: number, roots: readonly Node[], columns: readonly Node[]) {
    this.#variableCount = variableCount;
    this.valueCount = 2 * variableCount + 1;
    this.#columnOfSlot = new Int32Array(this.valueCount).fill(-1);
    for (const [column, leaf] of columns.entries()) this.#columnOfSlot[this.slotOf(leaf)] = column;
    this.#entryOfColumn = new Int32Array(columns.length).fill(-1);

    // Calls come first, so that the equations' gradients lie together, as the rows of one matrix.
    for (const { kind, source } of topologicalOrder(roots, true)) {
      if (kind === "output" && !this.calls.has(source as Call)) this.#placeCall(source as Call);
    }
    const first = this.entryCount;
    const pending: (() => void)[] = [];
    this.rows = roots.map((root, i) => this.#placeRow(root, i, pending));
    const rowStarts = new Int32Array(roots.length + 1);
    for (const [i, { end }] of this.rows.entries()) rowStarts[i + 1] = end - first;
    this.pattern = {
      rowCount: roots.length,
      columnCount: columns.length,
      rowStarts,
      columns: Int32Array.from(this.#columnOfEntry.slice(first)),
    };
    for (const placePartial of pending) placePartial();
  }

  slotOf(leaf: Node): number {
    switch (leaf.kind) {
      case "variable":
        return leaf.value;
      case "derivative":
        return this.#variableCount + leaf.value;
      case "time":
        return 2 * this.#variableCount;
      case "output": {
        const { slot, inputs } = this.calls.get(leaf.source as Call) as CompiledCall;
        return slot + inputs.length + leaf.value;
      }
      default: {
        if (!this.constants.has(leaf.value)) this.constants.set(leaf.value, this.valueCount++);
        return this.constants.get(leaf.value) as number;
      }
    }
  }

  readonly #varies = (leaf: Node): boolean =>
    leaf.kind === "output"
      ? (this.calls.get(leaf.source as Call) as CompiledCall).columns.length > 0
      : leaf.kind !== "constant" && this.#columnOfSlot[this.slotOf(leaf)] >= 0;

  #placeCall(call: Call): void {
    const slot = this.valueCount;
    this.valueCount += call.inputs.length + call.definition.outputs.length;
    const pending: (() => void)[] = [];
    const inputs = call.inputs.map((input, i) => this.#placeRow(input, slot + i, pending));
    for (const placePartial of pending) placePartial();
    const placeOfColumn = new Map<number, number>();
    const inputPlaces = inputs.map(({ start, end }) =>
      Int32Array.from(this.#columnOfEntry.slice(start, end), (column) => {
        if (!placeOfColumn.has(column)) placeOfColumn.set(column, placeOfColumn.size);
        return placeOfColumn.get(column) as number;
      }),
    );
    const columns = [...placeOfColumn.keys()];
    this.calls.set(call, { call, number: this.calls.size, slot, inputs, columns, inputPlaces, gradients: new Map() });
  }

  /** A partial derivative by a call's output is no part of a gradient, so its place is left to `pending`. */
  #placeRow(root: Node, target: number, pending: (() => void)[]): Row {
    const { pool } = this;
    const { shape, leaves } = shapeOf(root, this.#varies);
    const offset = pool.length;
    const start = this.entryCount;
    const entryOf = (column: number): number => {
      if (this.#entryOfColumn[column] < start) this.#entryOfColumn[column] = this.#newEntry(column);
      return this.#entryOfColumn[column];
    };
    let links: Link[] | undefined;
    pool.push(target);
    for (const leaf of leaves) pool.push(this.slotOf(leaf));
    for (const leaf of leaves) {
      if (!this.#varies(leaf)) continue;
      if (leaf.kind !== "output") {
        pool.push(entryOf(this.#columnOfSlot[this.slotOf(leaf)]));
        continue;
      }
      const call = this.calls.get(leaf.source as Call) as CompiledCall;
      if (!call.gradients.has(leaf.value)) call.gradients.set(leaf.value, new Float64Array(call.columns.length));
      const link = { call, output: leaf.value, partial: -1, places: Int32Array.from(call.columns, entryOf) };
      const place = pool.push(-1) - 1;
      pending.push(() => {
        pool[place] = link.partial = this.#newEntry(-1);
      });
      links ??= [];
      links.push(link);
    }
    return { shape, offset, start, end: this.entryCount, links: links ?? noLinks };
  }

  #newEntry(column: number): number {
    this.#columnOfEntry.push(column);
    return this.entryCount++;
  }
}
