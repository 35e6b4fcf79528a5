import {
  type Call,
  holding,
  type Node,
  type Pattern,
  sharedCostlyNodes,
  topologicalOrder,
} from "@nomata/core/internal";
import { IntegerList } from "./integer-list.ts";
import type { CompiledCall, Link, Row } from "./rows.ts";
import type { Roles } from "./shape.ts";
import { ShapeFinder } from "./shape-finder.ts";

const nothing: readonly never[] = [];
/** Room for a usual equation's indices and derivatives, so that the lists seldom grow. */
const usualRow = { indices: 16, entries: 6 };
const valueOnly: Roles = { varies: () => false, isShared: () => false };

/**
 * Gives every value and derivative of a system its place. The values are the n variables, their n derivatives, time,
 * and then constants, shared operations and the inputs and outputs of calls. The entries are the Jacobian, and then
 * working space.
 */
export class Layout implements Roles {
  readonly rows: readonly Row[];
  readonly pattern: Pattern;
  /** The place of each column's leaf among the values. */
  readonly slots: Int32Array;
  readonly pool: Int32Array;
  readonly constants = new Map<number, number>();
  readonly calls = new Map<Call, CompiledCall>();
  valueCount: number;
  /** How many derivatives the outputs of calls have, all together. */
  gradientCount = 0;
  readonly #pool: IntegerList;
  readonly #finder = new ShapeFinder();
  readonly #variableCount: number;
  readonly #columnOfSlot: Int32Array;
  /** The column of each entry, and the entry of each column in the row that is being placed. */
  readonly #columnOfEntry: IntegerList;
  readonly #entryOfColumn: Int32Array;
  readonly #shared = new Map<Node, { readonly slot: number; readonly row: Row }>();
  /** A partial derivative by a call's output is no part of a gradient, so it gets its place after the gradients. */
  readonly #pending: { readonly link: { partial: number }; readonly place: number }[] = [];

  constructor(variableCount: number, roots: readonly Node[], columns: readonly Node[]) {
    this.#variableCount = variableCount;
    this.valueCount = 2 * variableCount + 1;
    this.#columnOfSlot = new Int32Array(this.valueCount).fill(-1);
    this.#entryOfColumn = new Int32Array(columns.length).fill(-1);
    this.#pool = new IntegerList(usualRow.indices * roots.length);
    this.#columnOfEntry = new IntegerList(usualRow.entries * roots.length);
    this.slots = this.#placeColumns(columns);

    // Calls come first, so that the equations' gradients lie together, as the rows of one matrix.
    const callers = roots.filter(({ contents }) => contents.holds & holding.call);
    for (const { kind, source } of topologicalOrder(callers, true)) {
      if (kind === "output" && !this.calls.has(source as Call)) this.#placeCall(source as Call);
    }
    for (const node of sharedCostlyNodes(roots)) {
      const slot = this.valueCount++;
      this.#shared.set(node, { slot, row: this.#placeRow(node, slot, valueOnly) });
    }
    const first = this.entryCount;
    const rowStarts = new Int32Array(roots.length + 1);
    this.rows = roots.map((root, i) => {
      const row = this.#placeRow(root, i, this);
      rowStarts[i + 1] = row.end - first;
      return row;
    });
    const columnOfEntry = this.#columnOfEntry.items.subarray(first, this.entryCount);
    this.pattern = { rowCount: roots.length, columnCount: columns.length, rowStarts, columns: columnOfEntry };
    this.#placePartials();
    this.pool = this.#pool.items;
  }

  get entryCount(): number {
    return this.#columnOfEntry.length;
  }

  slotOf(leaf: Node): number {
    const { kind, value } = leaf;
    if (kind === "variable") return value;
    if (kind === "constant") return this.constants.get(value) ?? this.#placeConstant(value);
    return kind === "derivative" ? this.#variableCount + value : this.#slotOfOther(leaf);
  }

  varies(leaf: Node): boolean {
    const { kind } = leaf;
    if (kind === "variable") return this.#columnOfSlot[leaf.value] >= 0;
    if (kind === "output") return this.#callOf(leaf).columns.length > 0;
    return kind !== "constant" && this.#columnOfSlot[this.slotOf(leaf)] >= 0;
  }

  isShared(node: Node): boolean {
    return this.#shared.size > 0 && this.#shared.has(node);
  }

  #placeColumns(columns: readonly Node[]): Int32Array {
    const slots = new Int32Array(columns.length);
    const columnOfSlot = this.#columnOfSlot;
    for (let column = 0; column < slots.length; column++) {
      const slot = this.slotOf(columns[column]);
      slots[column] = slot;
      columnOfSlot[slot] = column;
    }
    return slots;
  }

  #placeConstant(value: number): number {
    this.constants.set(value, this.valueCount);
    return this.valueCount++;
  }

  #slotOfOther(leaf: Node): number {
    if (leaf.kind === "time") return 2 * this.#variableCount;
    if (leaf.kind !== "output") return this.#shared.get(leaf)?.slot as number;
    const { slot, inputs } = this.#callOf(leaf);
    return slot + inputs.length + leaf.value;
  }

  #callOf(output: Node): CompiledCall {
    return this.calls.get(output.source as Call) as CompiledCall;
  }

  #placeCall(call: Call): void {
    const slot = this.valueCount;
    this.valueCount += call.inputs.length + call.definition.outputs.length;
    const inputs = call.inputs.map((input, i) => this.#placeRow(input, slot + i, this));
    this.#placePartials();
    const columns: number[] = [];
    const placeOfColumn = new Map<number, number>();
    const inputEntries: number[] = [];
    for (const [i, { start, end }] of inputs.entries()) {
      for (let entry = start; entry < end; entry++) {
        const column = this.#columnOfEntry.items[entry];
        if (!placeOfColumn.has(column)) placeOfColumn.set(column, columns.push(column) - 1);
        inputEntries.push(i, entry, placeOfColumn.get(column) as number);
      }
    }
    let depth = 0;
    for (const { calls } of inputs) for (const feeder of calls) depth = Math.max(depth, feeder.depth + 1);
    // A copy of a list has no room to grow, which a list that was pushed to keeps.
    const lists = { columns: columns.slice(), inputEntries: inputEntries.slice(), gradients: [] };
    this.calls.set(call, { call, depth, slot, inputs, ...lists });
  }

  #placeRow(root: Node, target: number, roles: Roles): Row {
    const { leaves } = this.#finder;
    const shape = this.#finder.shapeOf(root, roles);
    const { varying } = shape;
    const { leafCount } = shape.withDerivatives;
    const offset = this.#pool.length;
    const firstPartial = offset + 1 + leafCount;
    const pool = this.#pool.reserve(1 + leafCount + varying.length);
    this.#pool.length = firstPartial + varying.length;
    const start = this.entryCount;
    const columnOfSlot = this.#columnOfSlot;
    pool[offset] = target;
    for (let i = 0; i < leafCount; i++) pool[offset + 1 + i] = this.slotOf(leaves[i]);
    let links: Link[] | undefined;
    for (let k = 0; k < varying.length; k++) {
      const i = varying[k];
      if (leaves[i].kind !== "output")
        pool[firstPartial + k] = this.#entryOf(columnOfSlot[pool[offset + 1 + i]], start);
      else {
        links ??= [];
        links.push(this.#link(leaves[i], start, firstPartial + k));
      }
    }
    const calls = root.contents.holds & holding.call ? this.#callsIn(leaves.slice(0, leafCount)) : nothing;
    const shared = shape.readsShared ? this.#sharedIn(leaves.slice(0, leafCount)) : nothing;
    return { shape, offset, start, end: this.entryCount, calls, links: links?.slice() ?? nothing, shared };
  }

  #callsIn(leaves: readonly Node[]): CompiledCall[] {
    return [...new Set(leaves.filter(({ kind }) => kind === "output").map((output) => this.#callOf(output)))];
  }

  #sharedIn(leaves: readonly Node[]): Row[] {
    return leaves.flatMap((leaf) => this.#shared.get(leaf)?.row ?? []);
  }

  /** `place` is where in the pool the kernel is told the entry of its partial derivative. */
  #link(output: Node, rowStart: number, place: number): Link {
    const call = this.#callOf(output);
    const known = call.gradients.find((each) => each.output === output.value);
    const gradient = known?.gradient ?? this.gradientCount;
    if (!known) {
      call.gradients.push({ output: output.value, gradient });
      this.gradientCount += call.columns.length;
    }
    const places = call.columns.map((column) => this.#entryOf(column, rowStart));
    const link = { call, gradient, partial: -1, places };
    this.#pending.push({ link, place });
    return link;
  }

  #placePartials(): void {
    for (const { link, place } of this.#pending.splice(0)) {
      this.#pool.items[place] = link.partial = this.#columnOfEntry.add(-1);
    }
  }

  #entryOf(column: number, rowStart: number): number {
    const entryOf = this.#entryOfColumn;
    if (entryOf[column] < rowStart) entryOf[column] = this.#columnOfEntry.add(column);
    return entryOf[column];
  }
}
