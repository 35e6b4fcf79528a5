import { type Blocks, findBlocks, type Matching, maximumMatching, type Pattern } from "@nomata/core/internal";
import type { Budget } from "../nonlinear/budget.ts";
import { compose, submatrix } from "../sparse/submatrix.ts";
import { type Assignments, type Block, ExplicitBlock, ImplicitBlock } from "./blocks.ts";
import type { EquationSet } from "./equation-set.ts";
import { type Pairing, pair } from "./pairing.ts";

/** For each block, one more than the level of any block that it reads. */
function levelsOf({ rowStarts, columns }: Pattern, rowOfColumn: Int32Array, blocks: Blocks): Int32Array {
  const { order, starts, blockOfRow } = blocks;
  const levels = new Int32Array(starts.length - 1);
  if (levels.length === 1) return levels;
  for (let k = 0; k < order.length; k++) {
    const row = order[k];
    const block = blockOfRow[row];
    for (let p = rowStarts[row], end = rowStarts[row + 1]; p < end; p++) {
      const other = blockOfRow[rowOfColumn[columns[p]]];
      if (other !== block && levels[other] >= levels[block]) levels[block] = levels[other] + 1;
    }
  }
  return levels;
}

/** The `names` at some places, in the order in which they are listed. It sorts `places`. */
function pick(names: readonly number[], places: Int32Array): number[] {
  const picked: number[] = [];
  places.sort();
  for (let i = 0; i < places.length; i++) picked.push(names[places[i]]);
  return picked;
}

function implicitBlock(set: EquationSet, pairing: Pairing, places: Int32Array, name: string): ImplicitBlock {
  const { rows, columns, matching } = pairing;
  if (places.length === rows.length) return new ImplicitBlock(set, rows, columns, name);
  const matched = compose(matching.columnOfRow, places);
  return new ImplicitBlock(set, pick(rows, places), pick(columns, matched), name);
}

/** Some equations in their block triangular order, so that each block is solved with all that it needs known. */
export class Sequence {
  /** After a solve, a sentence for each value that had to be held at a bound. */
  readonly violations: string[] = [];
  readonly #blocks: readonly Block[];

  private constructor(blocks: readonly Block[]) {
    this.#blocks = blocks;
  }

  /** Undefined if the rows do not determine just these columns. */
  static of(set: EquationSet, rows: readonly number[], columns: readonly number[], name: string): Sequence | undefined {
    return Sequence.ofPairing(set, pair(set.system.pattern, rows, columns), name);
  }

  /** The same, for rows and columns that are already paired. */
  static ofPairing(set: EquationSet, pairing: Pairing, name: string): Sequence | undefined {
    if (!pairing.isComplete) return undefined;
    const { rows, columns, pattern } = pairing;
    const { rowOfColumn, columnOfRow } = pairing.matching;

    // Blocks of one level do not depend on each other, so its explicit ones are evaluated together.
    const levels: { explicit: Assignments; implicit: Block[] }[] = [];
    const blocks = findBlocks(pattern, rowOfColumn);
    const { order, starts } = blocks;
    levelsOf(pattern, rowOfColumn, blocks).forEach((level, block) => {
      levels[level] ??= { explicit: { rows: [], columns: [], coefficients: [] }, implicit: [] };
      const first = starts[block];
      const end = starts[block + 1];
      const row = rows[order[first]];
      const column = columns[columnOfRow[order[first]]];
      const coefficient = end - first === 1 ? set.system.coefficient(row, column) : undefined;
      const { explicit, implicit } = levels[level];
      if (coefficient) {
        explicit.rows.push(row);
        explicit.columns.push(column);
        explicit.coefficients.push(coefficient);
      } else implicit.push(implicitBlock(set, pairing, order.slice(first, end), name));
    });
    return new Sequence(
      levels.flatMap(({ explicit, implicit }) =>
        explicit.rows.length > 0 ? [new ExplicitBlock(set, explicit, name), ...implicit] : implicit,
      ),
    );
  }

  /** The largest part of the rows that determines as many unknowns. It takes `spare` columns only after the others. */
  static ofSquarePart(
    set: EquationSet,
    rows: readonly number[],
    columns: readonly number[],
    name: string,
    spare: readonly number[] = [],
  ): Sequence {
    const match = (among: readonly number[], preferred?: Int32Array): Matching =>
      maximumMatching(submatrix(set.system.pattern, rows, among).pattern, preferred);
    const all = [...columns, ...spare];
    const { columnOfRow, rowOfColumn } = match(all, spare.length > 0 ? match(columns).columnOfRow : undefined);
    const [matchedRows, matchedColumns] = [
      rows.filter((_, i) => columnOfRow[i] >= 0),
      all.filter((_, j) => rowOfColumn[j] >= 0),
    ];
    return Sequence.of(set, matchedRows, matchedColumns, name) as Sequence;
  }

  /** The blocks that are solved by iteration. */
  get implicitBlocks(): ImplicitBlock[] {
    return this.#blocks.filter((block) => block instanceof ImplicitBlock);
  }

  solve(budget: Budget): void {
    this.violations.length = 0;
    for (const block of this.#blocks) block.solve(budget, this.violations);
  }
}
