import { patternOf } from "@nomata/core/internal";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { FastLU } from "../src/dynamic/fast/fast-lu.ts";
import { FastSubstitution } from "../src/dynamic/fast/fast-substitution.ts";
import { Scattering } from "../src/dynamic/fast/scattering.ts";
import { analyze } from "../src/sparse/analyze.ts";
import { factor } from "../src/sparse/factor.ts";
import { SparseLU } from "../src/sparse/sparse-lu.ts";
import { range, scatter } from "../src/sparse/submatrix.ts";
import { substitute } from "../src/sparse/substitute.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const valuesOf = (rows, diagonal, phase = 0) =>
  Float64Array.from(rows.flatMap((row, i) => row.map((j) => (i === j ? diagonal : Math.sin(3 * i + j + phase)))));
const sideOf = (n, phase) => Float64Array.from(range(n), (i) => Math.cos(i + phase));

it("WebAssembly solves to the last bit as JavaScript does, whatever the blocks", () => {
  const patterns = fc
    .integer({ min: 1, max: 40 })
    .chain((n) => fc.array(fc.subarray(range(n), { maxLength: Math.min(n, 3) }), { minLength: n, maxLength: n }))
    .map((extras) => extras.map((row, i) => [...new Set([i, ...row])]));
  fc.assert(
    fc.property(patterns, (rows) => {
      const n = rows.length;
      const [pattern, values, scales] = [patternOf(rows, n), valuesOf(rows, 5), new Float64Array(n).fill(1)];
      const factors = factor(pattern, values, scales, analyze(pattern, values, scales), 0.01);
      const [x, expected] = [sideOf(n, 0), sideOf(n, 0)];
      FastSubstitution.of(factors).solve(x);
      substitute(factors, expected, new Float64Array(n));
      expect(x).toEqual(expected);
    }),
  );
});

/** A ring of cells, through a refactorization and then values that need other pivots. */
function expectPlainResults(LU) {
  const n = 1000;
  const rows = range(n).map((i) => [i, (i + 1) % n, (i + n - 1) % n]);
  const solvers = [new LU(patternOf(rows, n)), new SparseLU(patternOf(rows, n))];
  for (const [phase, diagonal] of [5, 6, 1e-9].entries()) {
    const [x, expected] = solvers.map((lu) => {
      expect(lu.factor(valuesOf(rows, diagonal, phase))).toBe(true);
      return range(60).map((k) => {
        const b = sideOf(n, k);
        lu.solve(b);
        return b.reduce((total, value) => total + value);
      });
    });
    expect(x).toEqual(expected);
  }
  expect(solvers[0].counts).toEqual({ factorizations: 2, refactorizations: 1 });
}

it("it takes over after many solves, and follows new values and new pivots", () => {
  const made = vi.spyOn(FastSubstitution, "of");
  expectPlainResults(FastLU);
  expect(made.mock.results.map(({ value }) => value instanceof FastSubstitution)).toEqual([true, true]);
});

it("where there is no WebAssembly, the results are the same", () => {
  vi.stubGlobal("WebAssembly", undefined);
  expectPlainResults(FastLU);
});

it("a scattering by stretches is the plain one", () => {
  const places = Int32Array.from([7, 3, ...range(150, 300), 4, 5, ...range(120, 20)]);
  const [source, target, expected] = [sideOf(places.length, 0), new Float64Array(500), new Float64Array(500)];
  new Scattering(places).apply(source, target);
  scatter(source, places, expected);
  expect(target).toEqual(expected);
});
