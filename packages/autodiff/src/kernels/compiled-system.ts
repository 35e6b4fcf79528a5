import { type Node, type Operation, type Pattern, topologicalOrder } from "@nomata/core/internal";
import { numbers, rules } from "../rules.ts";
import { Evaluator, type Storage } from "./evaluator.ts";
import { Layout } from "./layout.ts";
import type { Link } from "./rows.ts";

const isLinked = (links: readonly Link[], entry: number): boolean => links.some(({ places }) => places.includes(entry));

/**
 * Expressions compiled to kernels, with their exact sparse Jacobian by some leaves.
 *
 * ```ts
 * const system = new CompiledSystem(registry.size, residualNodes, unknowns.map((x) => x.node));
 * system.values.set(registry.values);
 * system.all.linearize(); // fills system.residuals and system.jacobian
 * ```
 */
export class CompiledSystem {
  /** The variables by registry index, then their derivatives, then time. What follows is the system's own. */
  readonly values: Float64Array;
  readonly residuals: Float64Array;
  /** One row for each root and one column for each leaf. Within a row, the columns are in no order. */
  readonly pattern: Pattern;
  readonly jacobian: Float64Array;
  /** The place of each column's leaf in `values`. */
  readonly slots: Int32Array;
  /** Whether any row reads the output of a procedure. */
  readonly hasCalls: boolean;
  readonly #roots: readonly Node[];
  readonly #layout: Layout;
  readonly #storage: Storage;
  /** For each row, the term that `hasLinearTerm` last found: one more than the slot of its leaf, and its entry. */
  readonly #lastLinearTerms: Int32Array;
  #all: Evaluator | undefined;

  /** `columns` are the leaves by which to differentiate: variables of any role, derivatives, or time. */
  constructor(variableCount: number, roots: readonly Node[], columns: readonly Node[]) {
    const layout = new Layout(variableCount, roots, columns);
    const entries = new Float64Array(layout.entryCount);
    const first = layout.rows[0]?.start ?? 0;
    this.values = new Float64Array(layout.valueCount);
    for (const [value, slot] of layout.constants) this.values[slot] = value;
    this.residuals = new Float64Array(roots.length);
    this.pattern = layout.pattern;
    this.jacobian = entries.subarray(first, first + layout.pattern.columns.length);
    this.slots = layout.slots;
    this.#lastLinearTerms = new Int32Array(2 * roots.length);
    this.#roots = roots;
    this.#layout = layout;
    const gradients = new Float64Array(layout.gradientCount);
    const hasCalls = layout.calls.size > 0;
    this.hasCalls = hasCalls;
    this.#storage = { pool: layout.pool, values: this.values, residuals: this.residuals, entries, gradients, hasCalls };
  }

  get all(): Evaluator {
    this.#all ??= new Evaluator(this.#storage, this.#layout.rows);
    return this.#all;
  }

  /** The place in `values` of a leaf, or of any output of a call that a row uses. */
  slotOf(leaf: Node): number {
    return this.#layout.slotOf(leaf);
  }

  /** An evaluator of just these rows, which leaves the others' residuals and derivatives as they are. */
  select(rows: readonly number[]): Evaluator {
    if (rows.length === this.#roots.length) return this.all;
    const all = this.#layout.rows;
    return new Evaluator(
      this.#storage,
      rows.map((row) => all[row]),
    );
  }

  /** The derivative of a row by a column, if the row is that column times a fixed number plus other things. */
  coefficient(row: number, column: number): number | undefined {
    const { shape, offset, start, links } = this.#layout.rows[row];
    for (let k = 0; k < links.length; k++) if (links[k].call.columns.includes(column)) return undefined;
    const { rowStarts, columns } = this.pattern;
    const entry = start + columns.indexOf(column, rowStarts[row]) - rowStarts[row];
    const first = offset + 1 + shape.withDerivatives.leafCount;
    for (let i = 0; i < shape.coefficients.length; i++) {
      if (this.#storage.pool[first + i] === entry) return shape.coefficients[i] || undefined;
    }
    return undefined;
  }

  /**
   * Whether a row, as last linearized, is linear in some leaf whose term is at least `least` in size. It is quick. For a
   * row that was only evaluated, `hasSlopes` is false, and only a term with a fixed coefficient counts.
   */
  hasLinearTerm(row: number, least: number, hasSlopes = true): boolean {
    const { values, entries } = this.#storage;
    const last = this.#lastLinearTerms;
    const slot = last[2 * row] - 1;
    if (hasSlopes && slot >= 0 && Math.abs(entries[last[2 * row + 1]] * values[slot]) >= least) return true;
    return this.#findLinearTerm(row, least, hasSlopes);
  }

  #findLinearTerm(row: number, least: number, hasSlopes: boolean): boolean {
    const { shape, offset, links } = this.#layout.rows[row];
    const { pool, values, entries } = this.#storage;
    const { linear, varying, coefficients } = shape;
    const first = offset + 1 + shape.withDerivatives.leafCount;
    for (let i = 0; i < linear.length; i++) {
      const k = linear[i];
      const coefficient = coefficients[k];
      if (!hasSlopes && !coefficient) continue;
      const entry = pool[first + k];
      const slot = pool[offset + 1 + varying[k]];
      if (!(Math.abs((coefficient ?? entries[entry]) * values[slot]) >= least)) continue;
      if (links.length === 0) {
        this.#lastLinearTerms[2 * row] = slot + 1;
        this.#lastLinearTerms[2 * row + 1] = entry;
        return true;
      }
      // The Jacobian's entry for a leaf that also enters a call holds the call's slope, and is no coefficient.
      if (coefficient || !isLinked(links, entry)) return true;
    }
    return false;
  }

  /**
   * How far a row moves when every number in it moves by its own size, at the values last evaluated. Rounding alone
   * leaves a residual of about the machine's precision times this. It is slow: use it only on rows that fail to
   * converge.
   */
  termSize(row: number): number {
    const order = topologicalOrder([this.#roots[row]]);
    const values: number[] = [];
    const sizes: number[] = [];
    for (const node of order) {
      let value: number;
      let size = 0;
      if (node.a) {
        const operation = node.kind as Operation;
        const a = values[node.a.position];
        const b = node.b ? values[node.b.position] : 0;
        value = numbers.apply(operation, a, b);
        const sides = rules[operation];
        for (let side = 0; side < sides.length; side++) {
          const { position } = (side === 0 ? node.a : node.b) as Node;
          const moved = Math.abs(sides[side](numbers, sizes[position], a, b, value));
          if (Number.isFinite(moved)) size += moved;
        }
      } else value = this.values[this.#layout.slotOf(node)];
      values.push(value);
      sizes.push(Math.max(size, Math.abs(value)));
    }
    return sizes[order.length - 1];
  }
}
