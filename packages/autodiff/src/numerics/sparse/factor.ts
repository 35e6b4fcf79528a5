import type { Pattern } from "@nomata/core/internal";
import { eliminate, type Factors } from "./elimination.ts";
import type { Analysis } from "./ordering.ts";
import { luRoutines } from "./wasm/lu-routines.ts";

/**
 * LU row by row, with threshold pivoting among the columns, in time proportional to the arithmetic (Gilbert and
 * Peierls, 1988). The analysis's pivot is kept, and its sparsity with it, while it is `threshold` times the largest
 * scaled candidate. Gives the row with no pivot if A is singular, and nothing once the factors have more than
 * `mostEntries`.
 */
export function factor(
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  analysis: Analysis,
  threshold: number,
  mostEntries: number = Infinity,
): Factors | number | undefined {
  const { factors, singularRow } = luRoutines.call(
    eliminate,
    pattern,
    values,
    scales,
    analysis,
    threshold,
    mostEntries,
  );
  return factors ?? (singularRow >= 0 ? singularRow : undefined);
}

const zero = Int32Array.of(0);
const oneBlock = Int32Array.of(0, 1);
const noEntries = { starts: Int32Array.of(0, 0), places: new Int32Array(), values: new Float64Array() };

/** As `factor`, for a matrix of one entry. Most blocks of a plant are so, and analysing them would cost more than solving. */
export function factorSingle(value: number, scale: number): Factors | number {
  const size = Math.abs(value) * scale;
  if (!(size > 0 && size < Infinity)) return 0;
  const [L, U, inversePivots] = [noEntries, noEntries, Float64Array.of(1 / value)];
  return {
    rows: zero,
    columns: zero,
    blockStarts: oneBlock,
    blockFirsts: zero,
    L,
    U,
    inversePivots,
    placeOfEntry: zero,
    growth: 1,
    threshold: 1,
  };
}
