import { SparseLU } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import { allFinite } from "../nonlinear/routines.ts";
import { gather, submatrix } from "../sparse/submatrix.ts";
import type { Loop, Pass } from "./loop.ts";

/** Rows that make the matrix square, for a loop whose units have fewer equations than unknowns. They read no torn inlet. */
export interface ClosingRows {
  readonly pattern: Pattern;
  /** Their entries at the present values. */
  slopes(): Float64Array;
}

/**
 * All of a loop's equations, linearised at a pass after which only the torn streams disagree.
 *
 * With G the derivative of a pass, a step d solves (I - weight G) d = returned - given. G is never formed: the entries
 * by which units read torn streams are scaled, in the loop's sparse Jacobian.
 */
export class LoopJacobian {
  readonly #loop: Loop;
  readonly #lu: SparseLU;
  readonly #columns: readonly number[];
  readonly #sources: Int32Array;
  readonly #entries: Float64Array;
  /** The column of each torn variable, and the entries by which rows read them. */
  readonly #torn: readonly number[];
  readonly #readers: { readonly row: number; readonly entry: number; readonly tear: number }[] = [];
  readonly #closing: ClosingRows | undefined;

  constructor(loop: Loop, closing?: ClosingRows) {
    const { system } = loop.set;
    const rows = loop.solvers.flatMap((unit) => unit.rows);
    this.#columns = loop.solvers.flatMap((unit) => unit.columns);
    const { pattern: own, sources } = submatrix(system.pattern, rows, this.#columns);
    const pattern = closing ? stacked(own, closing.pattern) : own;
    this.#closing = closing;
    const columnOfSlot = new Map(this.#columns.map((column, j) => [system.slots[column], j]));
    this.#loop = loop;
    this.#lu = new SparseLU(pattern);
    this.#sources = sources;
    this.#entries = new Float64Array(pattern.columns.length);
    this.#torn = loop.slots.map((slot) => columnOfSlot.get(slot) as number);

    const tearOfColumn = new Map(this.#torn.map((column, tear) => [column, tear]));
    let [first, solved] = [0, 0];
    for (const unit of loop.solvers) {
      solved += unit.columns.length;
      const end = first + unit.rows.length;
      for (let row = first; row < end; row++) {
        for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
          const tear = tearOfColumn.get(pattern.columns[entry]);
          if (tear !== undefined && pattern.columns[entry] >= solved) this.#readers.push({ row, entry, tear });
        }
      }
      first = end;
    }
  }

  /** Keeps the derivatives of the pass that was just made. */
  record(): void {
    const count = this.#sources.length;
    gather(this.#loop.set.system.jacobian, this.#sources, this.#entries.subarray(0, count));
    if (this.#closing) this.#entries.set(this.#closing.slopes(), count);
  }

  /** Takes a weight for each torn variable, by its place. Returns false if the matrix is singular. */
  factor(weightOf: (tear: number) => number): boolean {
    const matrix = this.#entries.slice();
    for (const { entry, tear } of this.#readers) matrix[entry] *= weightOf(tear);
    return allFinite(matrix) && this.#lu.factor(matrix, this.#loop.set.scalesOf(this.#columns));
  }

  /** With the last factors: the next torn streams. */
  solve(pass: Pick<Pass, "given" | "returned">, weight: number): Float64Array | undefined {
    const step = this.stepFrom(pass, weight);
    return allFinite(step) ? this.tornPart(step).map((change, tear) => pass.returned[tear] + change) : undefined;
  }

  /** With the last factors: the change in each of the loop's unknowns. */
  stepFrom({ given, returned }: Pick<Pass, "given" | "returned">, weight: number): Float64Array {
    const step = new Float64Array(this.#columns.length);
    for (const { row, entry, tear } of this.#readers) {
      step[row] -= weight * this.#entries[entry] * (returned[tear] - given[tear]);
    }
    this.#lu.solve(step);
    return step;
  }

  /** With the last factors: the change in each of the loop's unknowns that raises one of the closing rows by 1. */
  responseTo(closingRow: number): Float64Array {
    const step = new Float64Array(this.#columns.length);
    step[step.length - (this.#closing as ClosingRows).pattern.rowCount + closingRow] = 1;
    this.#lu.solve(step);
    return step;
  }

  tornPart(step: Float64Array): Float64Array {
    return gather(step, this.#torn);
  }
}

function stacked(upper: Pattern, lower: Pattern): Pattern {
  const below = lower.rowStarts.subarray(1).map((start) => start + upper.columns.length);
  return {
    rowCount: upper.rowCount + lower.rowCount,
    columnCount: upper.columnCount,
    rowStarts: Int32Array.from([...upper.rowStarts, ...below]),
    columns: Int32Array.from([...upper.columns, ...lower.columns]),
  };
}
