import type { Pattern } from "@nomata/core/internal";
import type { Workspace } from "../../wasm/wasm-routines.ts";
import type { Factors } from "../elimination.ts";
import { orderScales, refactor, substitute } from "../routines.ts";
import { luRoutines } from "./lu-routines.ts";

interface Data {
  readonly pattern: Pattern;
  readonly factors: Factors;
  readonly values: Float64Array;
  readonly scales: Float64Array;
  readonly work: Float64Array;
  /** The right side, and the solution. */
  readonly b: Float64Array;
  readonly x: Float64Array;
}

/** One set of pivots in the memory of WebAssembly. */
export class WasmFactors {
  /** The same factors, in that memory. */
  readonly factors: Factors;
  /** A place in that memory for the values to refactor, which saves copying them. */
  readonly values: Float64Array;
  readonly #data: Data;
  readonly #orderScales: () => void;
  readonly #refactor: () => boolean;
  readonly #substitute: () => void;

  private constructor({ data, bind }: Workspace<Data>) {
    this.factors = data.factors;
    this.values = data.values;
    this.#data = data;
    this.#orderScales = bind(orderScales, data.factors, data.b, data.scales);
    this.#refactor = bind(refactor, data.pattern, data.values, data.scales, data.factors, data.work);
    this.#substitute = bind(substitute, data.factors, data.b, data.x, data.work);
  }

  /** Undefined where WebAssembly is absent or forbidden, or has no memory to give. */
  static of(pattern: Pattern, factors: Factors): WasmFactors | undefined {
    const n = pattern.rowCount;
    const workspace = luRoutines.workspace((zeros): Data => {
      const values = zeros(pattern.columns.length);
      return { pattern, factors, values, scales: zeros(n), work: zeros(n), b: zeros(n), x: zeros(n) };
    });
    return workspace && new WasmFactors(workspace);
  }

  /** The columns' scales in the pivot order. The next call overwrites them. */
  orderScales(scales: Float64Array): Float64Array {
    this.#data.b.set(scales.subarray(0, this.#data.b.length));
    this.#orderScales();
    return this.#data.scales;
  }

  /** `scales` are in the pivot order. Returns false, leaving the factors unusable, if a pivot is no longer good. */
  refactor(values: Float64Array, scales: Float64Array): boolean {
    if (values !== this.values) this.values.set(values);
    this.#data.scales.set(scales);
    this.#data.work.fill(0);
    return this.#refactor();
  }

  /** Replaces b by the x of A x = b. */
  solve(b: Float64Array): void {
    this.#data.b.set(b);
    this.#substitute();
    b.set(this.#data.x);
  }
}
