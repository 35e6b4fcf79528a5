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
