import type { Pattern } from "@nomata/core/internal";
import { analyze } from "./analyze.ts";
import type { Factors } from "./elimination.ts";
import { factor, factorSingle } from "./factor.ts";
import { nodalOrder } from "./nodal-order.ts";
import type { Analysis } from "./ordering.ts";
import { mostEntryOf, mostGrowth, orderScales, refactor } from "./refactor.ts";
import { substitute, substituteTransposed } from "./substitute.ts";
import { WasmFactors } from "./wasm/wasm-factors.ts";

/** The first keeps the factors sparse. The second is partial pivoting, for when weak pivots compound. */
const thresholds = [0.01, 1];
/**
 * The threshold in the nodal order. A pipe's loss is a tiny share of the pressures at its ends, yet its flow is a sound
 * pivot. Such factors keep at least six digits, which is enough for a step of Newton's method.
 */
const nodalThreshold = 1e-9;
/** Moving to WebAssembly costs about as much as passes over this many entries of the factors. */
const costOfMoving = 4e4;
/** With fewer entries in the factors, the copying costs what is gained. */
const leastEntriesToMove = 400;
/** First factors of this size move at once. That costs little beside their analysis, and JavaScript need not warm up. */
const leastEntriesToMoveAtOnce = 2000;
/** Factors of more than this many times the matrix's entries suggest that the pivots have left the diagonal. */
const mostFill = 3;

const passesInRefactor = 4;

function passesBeforeMoving(size: number, isFirst: boolean): number {
  if (size < leastEntriesToMove) return Infinity;
  return isFirst && size >= leastEntriesToMoveAtOnce ? 0 : costOfMoving / size;
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < b.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function signOfPermutation(permutation: Int32Array): number {
  const order = permutation.slice();
  let sign = 1;
  for (let i = 0; i < order.length; i++) {
    for (let j = order[i]; j !== i; j = order[i], sign = -sign) [order[i], order[j]] = [order[j], j];
  }
  return sign;
}

/** Solves square systems of one pattern: it analyses once, and keeps its pivots for as long as they stay good. */
export class SparseLU {
  /** How often it chose pivots, and how often it kept them. */
  readonly counts = { factorizations: 0, refactorizations: 0 };
  /** After a failure, a row that depends on others; -1 if the pattern alone is singular. */
  singularRow = -1;
  readonly #pattern: Pattern;
  readonly #work: Float64Array;
  readonly #rightSide: Float64Array;
  readonly #orderedScales: Float64Array;
  #unitScales: Float64Array | undefined;
  #analysis: Analysis | undefined;
  readonly #nodeColumns: Int32Array | undefined;
  #nodal: Analysis | undefined;
  #factors: Factors | undefined;
  /** Factors larger than this are worth another analysis. */
  #tolerableSize: number;
  /** The values that were last factored. */
  #values: Float64Array;
  #wasm: WasmFactors | undefined;
  /** Passes over the present factors until they move to WebAssembly. */
  #passesLeft = 0;

  /** `nodeColumns`, as `nodalOrder` takes them, give a network's matrix an order to take if the usual one fills. */
  constructor(pattern: Pattern, nodeColumns?: Int32Array) {
    this.#nodeColumns = nodeColumns;
    this.#pattern = pattern;
    this.#tolerableSize = mostFill * pattern.columns.length;
    this.#values = new Float64Array(pattern.columns.length);
    this.#work = new Float64Array(pattern.rowCount);
    this.#rightSide = new Float64Array(pattern.rowCount);
    this.#orderedScales = new Float64Array(pattern.rowCount);
  }

  /** The entries of the factors. */
  get size(): number {
    const { L, U, inversePivots } = this.#factors as Factors;
    return L.values.length + U.values.length + inversePivots.length;
  }

  /** The sign of the factored matrix's determinant, and the logarithm of its size. */
  get determinant(): { readonly sign: number; readonly logSize: number } {
    const { rows, columns, inversePivots } = this.#factors as Factors;
    let [sign, logSize] = [signOfPermutation(rows) * signOfPermutation(columns), 0];
    for (const inverse of inversePivots) {
      sign *= Math.sign(inverse);
      logSize -= Math.log(Math.abs(inverse));
    }
    return { sign, logSize };
  }

  /**
   * Returns false if the matrix is singular. `scales` are the typical sizes of the unknowns. Rows need none, since
   * pivots are compared within a row.
   */
  factor(values: Float64Array, scales: Float64Array = this.#ones()): boolean {
    if (this.#factors && areEqual(values, this.#values)) return true;
    this.#values.set(values);
    if (this.#factors && this.#refactor(this.#factors, values, scales)) {
      this.counts.refactorizations++;
      return true;
    }
    this.counts.factorizations++;
    this.#wasm = undefined;
    const isSingle = values.length === 1 && this.#pattern.rowCount === 1;
    const outcome = isSingle ? factorSingle(values[0], scales[0]) : this.#factorSparsely(values, scales);
    this.#factors = typeof outcome === "number" ? undefined : outcome;
    if (typeof outcome === "number") this.singularRow = outcome;
    else this.#passesLeft = passesBeforeMoving(this.size, this.counts.factorizations === 1);
    return this.#factors !== undefined;
  }

  /** Replaces b by the x of A x = b. */
  solve(b: Float64Array): void {
    const wasm = this.#spend(1);
    if (wasm) wasm.solve(b);
    else {
      const side = this.#rightSide;
      for (let i = 0; i < side.length; i++) side[i] = b[i];
      substitute(this.#factors as Factors, side, b, this.#work);
    }
  }

  /** Replaces b by the x of Aᵀ x = b. */
  solveTransposed(b: Float64Array): void {
    substituteTransposed(this.#factors as Factors, b, this.#work);
  }

  /** Two orders race under a limit that doubles, so one that fills badly costs little more than the other. */
  #factorSparsely(values: Float64Array, scales: Float64Array): Factors | number {
    this.#analysis ??= analyze(this.#pattern, values, scales);
    const analysis = this.#analysis;
    if (!analysis) return -1;
    if (this.#nodeColumns) {
      const plain = this.#nodal ? undefined : this.#choosePivots(analysis, values, scales);
      const outcome = plain ?? this.#factorNodally(this.#nodeColumns, values, scales);
      if (outcome !== undefined) return outcome;
    }
    let other: Analysis | undefined;
    for (; ; this.#tolerableSize *= 2) {
      const outcome = this.#choosePivots(analysis, values, scales);
      if (outcome !== undefined) return outcome;
      other ??= analyze(this.#pattern, values, scales, "anywhere") as Analysis;
      const rival = this.#choosePivots(other, values, scales);
      if (rival === undefined) continue;
      this.#analysis = other;
      return rival;
    }
  }

  /** Undefined if rounding swamps a pivot, as it does in a part of a network that only a trace of flow holds. */
  #factorNodally(nodeColumns: Int32Array, values: Float64Array, scales: Float64Array): Factors | undefined {
    this.#nodal ??= nodalOrder(this.#pattern, nodeColumns);
    const outcome = this.#nodal && factor(this.#pattern, values, scales, this.#nodal, nodalThreshold);
    return typeof outcome === "object" && outcome.growth <= mostEntryOf(outcome) ? outcome : undefined;
  }

  /** Undefined if the factors outgrow the tolerable size. */
  #choosePivots(analysis: Analysis, values: Float64Array, scales: Float64Array): Factors | number | undefined {
    let outcome: Factors | number | undefined;
    for (const threshold of thresholds) {
      outcome = factor(this.#pattern, values, scales, analysis, threshold, this.#tolerableSize);
      if (outcome === undefined || (typeof outcome !== "number" && outcome.growth <= mostGrowth)) break;
    }
    return outcome;
  }

  #refactor(factors: Factors, values: Float64Array, scales: Float64Array): boolean {
    const wasm = this.#spend(passesInRefactor);
    if (wasm) return wasm.refactor(wasm.values, wasm.orderScales(scales));
    orderScales(factors, scales, this.#orderedScales);
    return refactor(this.#pattern, values, this.#orderedScales, factors, this.#work.fill(0));
  }

  /** Counts work that is about to be done, and gives the factors in WebAssembly once that pays. */
  #spend(passes: number): WasmFactors | undefined {
    this.#passesLeft -= passes;
    if (this.#wasm || this.#passesLeft > 0) return this.#wasm;
    this.#passesLeft = Infinity;
    this.#wasm = WasmFactors.of(this.#pattern, this.#factors as Factors);
    if (!this.#wasm) return undefined;
    this.#wasm.values.set(this.#values);
    this.#values = this.#wasm.values;
    this.#factors = this.#wasm.factors;
    return this.#wasm;
  }

  #ones(): Float64Array {
    this.#unitScales ??= new Float64Array(this.#pattern.rowCount).fill(1);
    return this.#unitScales;
  }
}
