import type { Factors } from "../../sparse/factor.ts";
import { float, get, int, moduleOf, set, whileTrue } from "./wasm.ts";

/** What this file uses of WebAssembly, which the language's own library does not declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: { readonly run: Sweep } };
};

/** Works through the rows from `row` to `end`. Values and scales are read in turn, each so many bytes from the last. */
type Sweep = (row: number, end: number, value: number, valueStep: number, scale: number, scaleStep: number) => void;

const pageBytes = 65536;
/** Null once it has proved that none can be had, as under a Content-Security-Policy. */
let compiled: object | null | undefined;

/** A row is addresses: of its own end, its source, its target, and its x's. target = (source - Σ value x) scale. */
function sweepModule(): Uint8Array {
  const [row, end, value, valueStep, scale, scaleStep, next, target, total] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const advance = (local: number, by: readonly number[]) => set(local, int.add(get(local), by));
  const body = whileTrue(
    int.isBelow(get(row), get(end)),
    set(next, int.load(get(row))),
    set(total, float.load(int.load(get(row), 4))),
    set(target, int.load(get(row), 8)),
    advance(row, int.of(12)),
    whileTrue(
      int.isBelow(get(row), get(next)),
      set(total, float.sub(get(total), float.mul(float.load(get(value)), float.load(int.load(get(row)))))),
      advance(value, get(valueStep)),
      advance(row, int.of(4)),
    ),
    float.store(get(target), float.mul(get(total), float.load(get(scale)))),
    advance(scale, get(scaleStep)),
  );
  return moduleOf(new Array(6).fill(int.type), [int.type, int.type, float.type], body);
}

/**
 * The solves of one set of pivots in WebAssembly, which checks no index and so is several times faster. The
 * arithmetic is that of `substitute`, to the last bit.
 */
export class FastSubstitution {
  readonly factors: Factors;
  readonly #sweep: Sweep;
  readonly #sweeps: Parameters<Sweep>[] = [];
  /** Parts of the module's memory. */
  readonly #parts: Record<"x" | "b" | "L" | "U" | "inversePivots" | "one", Float64Array>;

  private constructor(factors: Factors, module: object) {
    const { rows, columns, blockStarts, L, U } = factors;
    const n = rows.length;
    const entries = L.values.length + U.values.length;
    const pages = Math.ceil((8 * (3 * n + entries + 1) + 4 * (6 * n + entries)) / pageBytes);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    let used = 0;
    const [x, b, lower, upper, inversePivots, one] = [n, n, L.values.length, U.values.length, n, 1].map((length) => {
      used += 8 * length;
      return new Float64Array(memory.buffer, used - 8 * length, length);
    });
    this.factors = factors;
    this.#parts = { x, b, L: lower, U: upper, inversePivots, one: one.fill(1) };
    this.#sweep = new WebAssembly.Instance(module, { env: { memory } }).exports.run;

    const words = new Int32Array(memory.buffer);
    const at = (part: Float64Array, i: number): number => part.byteOffset + 8 * i;
    let word = used / 4;
    const open = (length: number, source: number, k: number): void => {
      words[word] = 4 * (word + 3 + length);
      words[word + 1] = source;
      words[word + 2] = at(x, columns[k]);
      word += 3;
    };
    // Blocks of one row have nothing to go back over, so they join the forward sweep of the next.
    for (let block = 1, done = 0; block < blockStarts.length; block++) {
      const [first, next] = [blockStarts[block - 1], blockStarts[block]];
      if (next - first === 1 && next < n) continue;
      const start = 4 * word;
      for (let k = done; k < next; k++) {
        open(L.starts[k + 1] - L.starts[k], at(b, rows[k]), k);
        for (let p = L.starts[k]; p < L.starts[k + 1]; p++) words[word++] = at(x, columns[L.places[p]]);
      }
      const turn = 4 * word;
      for (let k = next - 2; k >= first; k--) {
        open(U.starts[k + 1] - U.starts[k], at(x, columns[k]), k);
        for (let p = U.starts[k + 1] - 1; p >= U.starts[k]; p--) words[word++] = at(x, columns[U.places[p]]);
      }
      this.#sweeps.push([start, turn, at(lower, L.starts[done]), 8, at(inversePivots, done), 8]);
      this.#sweeps.push([turn, 4 * word, at(upper, U.starts[next] - 1), -8, at(one, 0), 0]);
      done = next;
    }
    this.refresh();
  }

  /** Undefined where WebAssembly is absent or forbidden, or has no memory to give. */
  static of(factors: Factors): FastSubstitution | undefined {
    if (compiled === null) return undefined;
    try {
      compiled ??= new WebAssembly.Module(sweepModule());
      return new FastSubstitution(factors, compiled);
    } catch {
      compiled ??= null;
      return undefined;
    }
  }

  /** Takes up the values of a refactorization. */
  refresh(): void {
    const { L, U, inversePivots } = this.#parts;
    L.set(this.factors.L.values);
    U.set(this.factors.U.values);
    inversePivots.set(this.factors.inversePivots);
  }

  /** Replaces b by the x of A x = b. */
  solve(b: Float64Array): void {
    this.#parts.b.set(b);
    for (const each of this.#sweeps) this.#sweep(each[0], each[1], each[2], each[3], each[4], each[5]);
    b.set(this.#parts.x);
  }
}
