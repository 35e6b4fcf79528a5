/**
 * In a staged model (trays, cells, a chain of like units) the rows of the factors come in a few shapes. Code that is
 * generated for those keeps a row in registers, and refactors it with the same arithmetic as `refactor`.
 */
import { generateFunction } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import { cancellation, type Factors } from "./factor.ts";
import { mostGrowth, mostMultiplierOf, refactor } from "./refactor.ts";

/** Beyond this many statements in all, V8 would not optimise the function. */
const mostStatements = 900;
const leastRowsOfShape = 8;
/** The share of the rows that must have a shape for the kernel to be worth its compilation. */
const leastShare = 0.75;

/** A row's places are numbered from zero: those of L within its block, then the pivot, then those of U. */
interface RowShape {
  /** For each entry of A, its number; -1 left of the block. */
  readonly entries: readonly number[];
  /** For each multiplier, the numbers of the places that it changes. */
  readonly updates: readonly (readonly number[])[];
  readonly uCount: number;
}

/** Refactors from a row on. Returns the first row that it has no code for, or -1 if a pivot is no longer good. */
type Kernel = (
  from: number,
  shapes: Int32Array,
  pattern: Pattern,
  values: Float64Array,
  scales: Float64Array,
  factors: Factors,
) => number;

export type Refactor = (values: Float64Array, scales: Float64Array, x: Float64Array) => boolean;

/** Undefined where rows differ too much, or code may not be generated. */
export function refactorByShape(pattern: Pattern, factors: Factors): Refactor | undefined {
  const n = pattern.rowCount;
  const shapeOfRow = new Int32Array(n).fill(-1);
  const cases: string[] = [];
  let [statements, covered] = [0, 0];
  for (const { shape, rows } of groupRows(pattern, factors).sort((a, b) => b.rows.length - a.rows.length)) {
    if (rows.length < leastRowsOfShape) break;
    const lines = sourceOf(shape);
    if (statements + lines.length > mostStatements) continue;
    for (const k of rows) shapeOfRow[k] = cases.length;
    cases.push(`case ${cases.length}: {\n${lines.join("\n")}\nbreak; }`);
    statements += lines.length;
    covered += rows.length;
  }
  if (covered < leastShare * n) return undefined;

  const kernel = generateFunction<Kernel>(
    "from, shapes, { rowStarts }, values, scales, { rows, inversePivots, L, U }",
    `const { starts: lStarts, places: lPlaces, values: lValues } = L;
    const { starts: uStarts, places: uPlaces, values: uValues } = U;
    for (let k = from; k < rows.length; k++) {
      const p = rowStarts[rows[k]], l = lStarts[k], u = uStarts[k], mostMultiplier = ${mostMultiplierOf(factors)};
      switch (shapes[k]) { ${cases.join("\n")} default: return k; }
    }
    return rows.length;`,
  );
  if (!kernel) return undefined;
  return (values, scales, x) => {
    for (let k = 0; k < n; ) {
      const from = kernel(k, shapeOfRow, pattern, values, scales, factors);
      if (from < 0) return false;
      for (k = from; k < n && shapeOfRow[k] < 0; ) k++;
      if (!refactor(pattern, values, scales, factors, x, from, k)) return false;
    }
    return true;
  };
}

function groupRows({ rowStarts }: Pattern, factors: Factors): { shape: RowShape; rows: number[] }[] {
  const { rows, blockFirsts, placeOfEntry, L, U } = factors;
  const groups = new Map<string, { shape: RowShape; rows: number[] }>();
  const numberOf = new Int32Array(rows.length);
  const numbers = (places: Int32Array, from: number, to: number, first: number): number[] => {
    const found: number[] = [];
    for (let p = from; p < to; p++) found.push(places[p] < first ? -1 : numberOf[places[p]]);
    return found;
  };
  for (let k = 0; k < rows.length; k++) {
    const uCount = U.starts[k + 1] - U.starts[k];
    if ((L.starts[k + 1] - L.starts[k]) * uCount > mostStatements) continue;
    const above: number[] = [];
    for (let l = L.starts[k]; l < L.starts[k + 1]; l++) {
      if (L.places[l] >= blockFirsts[k]) numberOf[L.places[l]] = above.push(L.places[l]) - 1;
    }
    numberOf[k] = above.length;
    for (let j = 0; j < uCount; j++) numberOf[U.places[U.starts[k] + j]] = above.length + 1 + j;
    const entries = numbers(placeOfEntry, rowStarts[rows[k]], rowStarts[rows[k] + 1], blockFirsts[k]);
    const updates = above.map((row) => numbers(U.places, U.starts[row], U.starts[row + 1], 0));
    const key = `${uCount};${entries};${updates.length};${updates.join(";")}`;
    const group = groups.get(key);
    if (group) group.rows.push(k);
    else groups.set(key, { shape: { entries, updates, uCount }, rows: [k] });
  }
  return [...groups.values()];
}

/** The source holds only operators and numbers. */
function sourceOf({ entries, updates, uCount }: RowShape): string[] {
  const pivot = updates.length;
  const outside = entries.flatMap((number, p) => (number < 0 ? p : []));
  const lines = outside.map((p, i) => `lValues[l + ${i}] = values[p + ${p}];`);
  lines.push("let largest = 0;");
  for (let i = 0; i <= pivot + uCount; i++) {
    const place = i < pivot ? `lPlaces[l + ${outside.length + i}]` : i > pivot ? `uPlaces[u + ${i - pivot - 1}]` : "k";
    const p = entries.indexOf(i);
    lines.push(`const c${i} = ${place}, s${i} = scales[c${i}]; let x${i} = ${p < 0 ? 0 : `values[p + ${p}]`};`);
    if (p >= 0 && pivot > 0) lines.push(`if (Math.abs(x${i}) * s${i} > largest) largest = Math.abs(x${i}) * s${i};`);
  }
  lines.push(`const original = x${pivot}, mostInL = mostMultiplier * largest, mostInU = ${mostGrowth} * s${pivot};`);
  for (const [i, changed] of updates.entries()) {
    lines.push(`lValues[l + ${outside.length + i}] = x${i}; const q${i} = uStarts[c${i}];`);
    lines.push(`if (!(Math.abs(x${i}) * s${i} <= mostInL)) return -1;`);
    for (const [j, target] of changed.entries()) lines.push(`x${target} -= x${i} * uValues[q${i} + ${j}];`);
  }
  lines.push(`if (!(Math.abs(x${pivot}) > ${10 * cancellation} * Math.abs(original))) return -1;`);
  lines.push(`const inverse = inversePivots[k] = 1 / x${pivot};`);
  for (let i = pivot + 1; i <= pivot + uCount; i++) {
    lines.push(`uValues[u + ${i - pivot - 1}] = x${i} *= inverse;`);
    lines.push(`if (!(Math.abs(x${i}) * s${i} <= mostInU)) return -1;`);
  }
  return lines;
}
