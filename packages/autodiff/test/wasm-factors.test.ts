import { findBlocks, maximumMatching, patternOf } from "@nomata/core/internal";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { analyze } from "../src/numerics/sparse/analyze.ts";
import { eliminate } from "../src/numerics/sparse/elimination.ts";
import { factor } from "../src/numerics/sparse/factor.ts";
import { largestOfRows, orderWithinBlocks } from "../src/numerics/sparse/ordering.ts";
import { refactor } from "../src/numerics/sparse/refactor.ts";
import { SparseLU } from "../src/numerics/sparse/sparse-lu.ts";
import { substitute } from "../src/numerics/sparse/substitute.ts";
import { luRoutines } from "../src/numerics/sparse/wasm/lu-routines.ts";
import { WasmFactors } from "../src/numerics/sparse/wasm/wasm-factors.ts";
import { Heap } from "../src/numerics/wasm/heap.ts";

const range = (count) => Array.from({ length: count }, (_, i) => i);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const valuesOf = (rows, diagonal, phase = 0) =>
  Float64Array.from(rows.flatMap((row, i) => row.map((j) => (i === j ? diagonal : Math.sin(3 * i + j + phase)))));
const sideOf = (n, phase) => Float64Array.from(range(n), (i) => Math.cos(i + phase));

const patterns = fc
  .integer({ min: 1, max: 40 })
  .chain((n) => fc.array(fc.subarray(range(n), { maxLength: Math.min(n, 3) }), { minLength: n, maxLength: n }))
  .map((extras) => extras.map((row, i) => [...new Set([i, ...row])]));

function factored(rows) {
  const n = rows.length;
  const [pattern, values, scales] = [patternOf(rows, n), valuesOf(rows, 5), sideOf(n, 1).map((s) => 2 + s)];
  const factors = factor(pattern, values, scales, analyze(pattern, values, scales), 0.01);
  return { n, pattern, values, scales, factors, wasm: WasmFactors.of(pattern, factors) };
}

it("refactors and solves to the last bit as JavaScript does, whatever the blocks", () => {
  fc.assert(
    fc.property(patterns, (rows) => {
      const { n, pattern, scales, factors, wasm } = factored(rows);
      for (const phase of [1, 2]) {
        const [x, expected] = [sideOf(n, phase), sideOf(n, phase)];
        wasm.solve(x);
        substitute(factors, sideOf(n, phase), expected, new Float64Array(n));
        expect(x).toEqual(expected);

        const values = valuesOf(rows, 6, phase);
        expect(refactor(pattern, values, scales, factors, new Float64Array(n))).toBe(true);
        expect(wasm.refactor(values, scales)).toBe(true);
        expect(wasm.factors).toEqual(factors);
      }
    }),
  );
});

/** Rows of n that each read `count` others, which a seed picks. */
function scattered(n, count, seed) {
  const picks = fc.sample(fc.noBias(fc.nat(n - 1)), { numRuns: n * count, seed });
  return range(n).map((i) => [...new Set([i, ...picks.slice(count * i, count * (i + 1))])]);
}

it("orders and factors to the last bit as JavaScript does, and fails where it fails", () => {
  const read = vi.spyOn(Heap.prototype, "read");
  const sizes = [fc.integer({ min: 100, max: 160 }), fc.integer({ min: 1, max: 3 }), fc.nat()];
  const [diagonals, limits] = [fc.constantFrom(5, 1e-3, 0), fc.constantFrom(Infinity, 600)];
  fc.assert(
    fc.property(...sizes, diagonals, limits, (n, count, seed, diagonal, mostEntries) => {
      const rows = scattered(n, count, seed);
      const [pattern, values, scales] = [patternOf(rows, n), valuesOf(rows, diagonal), sideOf(n, 1).map((s) => 2 + s)];
      const both = (routine, ...given) => {
        read.mockClear();
        const result = luRoutines.call(routine, ...given);
        expect(read).toHaveBeenCalled();
        expect(result).toEqual(routine(...given));
        return result;
      };
      const matching = maximumMatching(pattern, both(largestOfRows, pattern, values, scales));
      const { starts, blockOfRow } = findBlocks(pattern, matching.rowOfColumn);
      const analysis = both(orderWithinBlocks, pattern, {
        ...matching,
        blockOfRow,
        blockStarts: new Int32Array(starts),
      });
      both(eliminate, pattern, values, scales, analysis, 0.01, mostEntries);
    }),
    { numRuns: 40 },
  );
});

it("leaves to JavaScript the factors that outgrow its memory", () => {
  // An arrow that is eliminated from its point fills completely.
  const n = 800;
  const rows = range(n).map((i) => (i === 0 ? range(n) : [0, i]));
  const order = Int32Array.from(range(n));
  const analysis = { rows: order, columns: order, blockStarts: Int32Array.of(0, n), blockFirsts: new Int32Array(n) };
  const read = vi.spyOn(Heap.prototype, "read");
  const { L, U } = factor(patternOf(rows, n), valuesOf(rows, 50), new Float64Array(n).fill(1), analysis, 0.01);
  expect(read).not.toHaveBeenCalled();
  expect(L.values.length + U.values.length).toBe(n * n - n);
  factored(scattered(150, 2, 1));
  expect(read).toHaveBeenCalled();
});

it("keeps large factors in the memory in which they were found", () => {
  const n = 30000;
  const rows = range(n).map((i) => [i, (i + 1) % n, (i + n - 1) % n]);
  const [lu, other] = [0, 1].map(() => new SparseLU(patternOf(rows, n)));
  const [clear, hold] = [vi.spyOn(Heap.prototype, "clear"), vi.spyOn(Heap.prototype, "hold")];
  const values = valuesOf(rows, 5);
  const sums = Float64Array.from(rows, (_, i) => values[3 * i] + values[3 * i + 1] + values[3 * i + 2]);
  const errorOfSolve = (x) => {
    lu.solve(x);
    return x.reduce((most, value) => Math.max(most, Math.abs(value - 1)), 0);
  };
  lu.factor(values);
  expect(errorOfSolve(sums.slice())).toBeLessThan(1e-14);
  expect(hold.mock.contexts[0]).toBe(clear.mock.contexts.at(-1));
  // That memory is no longer free for other work.
  other.factor(valuesOf(rows, 7));
  expect(errorOfSolve(sums.slice())).toBeLessThan(1e-14);
});

it("refuses the pivots that JavaScript refuses", () => {
  // A ring of cells of three unknowns, and a chain that reads it.
  const rows = range(120).map((i) =>
    i < 90 ? [i, i - (i % 3) + ((i + 1) % 3), (i + 3) % 90, (i + 87) % 90] : [i, i - 90, i - 1],
  );
  const { n, pattern, values, scales, factors, wasm } = factored(rows);
  let refusals = 0;
  for (let p = 0; p < values.length; p++) {
    for (const bad of [0, 2e3, 1e9, Infinity, Number.NaN]) {
      const isGood = refactor(pattern, values.with(p, bad), scales, factors, new Float64Array(n));
      expect(wasm.refactor(values.with(p, bad), scales)).toBe(isGood);
      refusals += !isGood;
    }
  }
  expect(refusals).toBeGreaterThan(values.length);
});

/** A ring of cells, through a refactorization and then values that need other pivots. */
function solveRing() {
  const n = 1000;
  const rows = range(n).map((i) => [i, (i + 1) % n, (i + n - 1) % n]);
  const lu = new SparseLU(patternOf(rows, n));
  const totals = [5, 6, 1e-9].flatMap((diagonal, phase) => {
    expect(lu.factor(valuesOf(rows, diagonal, phase))).toBe(true);
    return range(60).map((k) => {
      const b = sideOf(n, k);
      if (k % 3) lu.solve(b);
      else lu.solveTransposed(b);
      return b.reduce((total, value) => total + value);
    });
  });
  expect(lu.counts).toEqual({ factorizations: 2, refactorizations: 1 });
  return totals;
}

it("takes over for each set of pivots, with the results that there are without WebAssembly", () => {
  const made = vi.spyOn(WasmFactors, "of");
  const totals = solveRing();
  vi.stubGlobal("WebAssembly", undefined);
  expect(solveRing()).toEqual(totals);
  expect(made.mock.results.map(({ value }) => value instanceof WasmFactors)).toEqual([true, true, false, false]);
});
