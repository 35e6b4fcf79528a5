import { allFinite } from "../nonlinear/iterate.ts";
import { SparseLU } from "../sparse/sparse-lu.ts";
import { gather, submatrix } from "../sparse/submatrix.ts";
import type { Acceleration } from "./acceleration.ts";
import type { Loop, Pass } from "./loop.ts";

/** How many passes' worth of the linearised loop a step takes. The most is Newton's step, yet never singular. */
const horizon = { cold: 20, most: 1e12 };
/**
 * While a large recycle builds up, the mismatch need not fall, so at first a step also counts as good if the mismatch
 * is small beside the step itself. That could cycle, so after this many steps only a fall will do.
 */
const boldSteps = 30;

/**
 * Newton's method on all of a loop's equations at once, from a pass after which only the torn streams disagree.
 *
 * With G the derivative of a pass, the step d solves (I - (1 - 1/horizon) G) d = returned - given. A horizon of 1 is
 * plain substitution and an infinite one is Newton's step, so this is pseudo-time stepping in units of passes. G is
 * never formed: the entries by which units read torn streams are scaled, in the loop's sparse Jacobian.
 */
export class RecycleNewton implements Acceleration {
  readonly linearizes = true;
  readonly #loop: Loop;
  readonly #lu: SparseLU;
  readonly #columns: readonly number[];
  readonly #sources: Int32Array;
  /** The Jacobian of the last pass that was accepted. */
  readonly #jacobian: Float64Array;
  /** The column of each torn variable, and the entries by which rows read them. */
  readonly #torn: readonly number[];
  readonly #readers: { readonly row: number; readonly entry: number; readonly tear: number }[] = [];
  #horizon = horizon.most;
  #last: Pick<Pass, "merit" | "given"> | undefined;
  #steps = 0;

  constructor(loop: Loop) {
    const { system } = loop.set;
    const rows = loop.units.flatMap((unit) => unit.rows);
    this.#columns = loop.units.flatMap((unit) => unit.columns);
    const { pattern, sources } = submatrix(system.pattern, rows, this.#columns);
    const columnOfSlot = new Map(this.#columns.map((column, j) => [system.slots[column], j]));
    this.#loop = loop;
    this.#lu = new SparseLU(pattern);
    this.#sources = sources;
    this.#jacobian = new Float64Array(sources.length);
    this.#torn = loop.slots.map((slot) => columnOfSlot.get(slot) as number);

    const tearOfColumn = new Map(this.#torn.map((column, tear) => [column, tear]));
    let first = 0;
    for (const unit of loop.units) {
      const end = first + unit.rows.length;
      for (let row = first; row < end; row++) {
        for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
          const column = pattern.columns[entry];
          if (column >= end) this.#readers.push({ row, entry, tear: tearOfColumn.get(column) as number });
        }
      }
      first = end;
    }
  }

  /** Forgets the last solve, but keeps the analysis of the matrix. */
  restart(isCold: boolean): this {
    this.#horizon = isCold ? horizon.cold : horizon.most;
    this.#last = undefined;
    this.#steps = 0;
    return this;
  }

  accept({ merit, given }: Pass): boolean {
    const { scales, set } = this.#loop;
    const last = this.#last;
    if (last) {
      const stride = Math.hypot(...given.map((value, i) => (value - last.given[i]) / scales[i]));
      const isBold = ++this.#steps <= boldSteps && merit < stride / 10;
      if (merit <= last.merit || isBold) {
        const gain = Math.max(4, (last.merit / merit) ** 2 || Infinity);
        this.#horizon = Math.min(this.#horizon * gain, horizon.most);
      } else if (merit > 3 * last.merit && this.#horizon > 1) return false;
      else this.#horizon = Math.max(1, Math.min(this.#horizon, 1e4) / 3);
    }
    this.#last = { merit, given };
    gather(set.system.jacobian, this.#sources, this.#jacobian);
    return true;
  }

  retreat(): boolean {
    const hadRoom = this.#horizon > 1;
    this.#horizon = Math.max(1, Math.min(this.#horizon, 1e3) / 8);
    return hadRoom;
  }

  propose({ given, returned }: Pass): Float64Array {
    const weight = 1 - 1 / this.#horizon;
    if (weight === 0 || !this.#factor(() => weight)) return returned;
    const step = new Float64Array(this.#columns.length);
    for (const { row, entry, tear } of this.#readers) {
      step[row] -= weight * this.#jacobian[entry] * (returned[tear] - given[tear]);
    }
    this.#lu.solve(step);
    if (!allFinite(step)) return returned;
    return this.#loop.limit(
      returned.map((value, tear) => value + step[this.#torn[tear]]),
      returned,
    );
  }

  /**
   * Whether the equations, as last accepted, determine the torn variables that `matters` picks by their places. The
   * others are held as they are.
   */
  determines(matters: (tear: number) => boolean): boolean {
    return this.#factor((tear) => Number(matters(tear)));
  }

  #factor(weightOf: (tear: number) => number): boolean {
    const { system, unknowns } = this.#loop.set;
    const matrix = this.#jacobian.slice();
    for (const { entry, tear } of this.#readers) matrix[entry] *= weightOf(tear);
    const scales = new Float64Array(
      this.#columns.map((column) => Math.max(Math.abs(system.values[system.slots[column]]), unknowns[column].nominal)),
    );
    return allFinite(matrix) && this.#lu.factor(matrix, scales);
  }
}
