import { findBlocks, maximumMatching, type Pattern } from "@nomata/core/internal";
import type { Budget } from "../nonlinear/budget.ts";
import { submatrix } from "../sparse/submatrix.ts";
import type { EquationSet } from "./equation-set.ts";
import { type Assignment, ExplicitStage, ImplicitStage, type Stage } from "./stages.ts";

interface Block {
  readonly rows: number[];
  readonly columns: number[];
  /** One more than that of any block that it reads. */
  level: number;
}

/** `rows` and `columns` are what to call those of the pattern. */
function blocksOf(
  pattern: Pattern,
  rowOfColumn: Int32Array,
  rows: readonly number[],
  columns: readonly number[],
): Block[] {
  const { order, starts, blockOfRow } = findBlocks(pattern, rowOfColumn);
  const blocks = starts.slice(1).map((): Block => ({ rows: [], columns: [], level: 0 }));
  for (let k = 0; k < order.length; k++) {
    blocks[blockOfRow[k]].rows.push(rows[k]);
    blocks[blockOfRow[rowOfColumn[k]]].columns.push(columns[k]);
    const block = blocks[blockOfRow[order[k]]];
    for (let p = pattern.rowStarts[order[k]], end = pattern.rowStarts[order[k] + 1]; p < end; p++) {
      const other = blocks[blockOfRow[rowOfColumn[pattern.columns[p]]]];
      if (other !== block && other.level >= block.level) block.level = other.level + 1;
    }
  }
  return blocks;
}

/** Some equations in their block triangular order, so that each block is solved with all that it needs known. */
export class Sequence {
  /** After a solve, a sentence for each value that had to be held at a bound. */
  readonly violations: string[] = [];
  readonly #stages: readonly Stage[];

  private constructor(stages: readonly Stage[]) {
    this.#stages = stages;
  }

  /** Undefined if the rows do not determine just these columns. */
  static of(set: EquationSet, rows: readonly number[], columns: readonly number[], name: string): Sequence | undefined {
    const { pattern } = submatrix(set.system.pattern, rows, columns);
    const { rowOfColumn, size } = maximumMatching(pattern);
    if (size < rows.length || size < columns.length) return undefined;

    // Blocks of one level do not depend on each other, so its explicit ones are evaluated together.
    const levels: { explicit: Assignment[]; implicit: Stage[] }[] = [];
    for (const block of blocksOf(pattern, rowOfColumn, rows, columns)) {
      levels[block.level] ??= { explicit: [], implicit: [] };
      const [row, column] = [block.rows[0], block.columns[0]];
      const coefficient = block.rows.length === 1 ? set.system.coefficient(row, column) : undefined;
      if (coefficient) levels[block.level].explicit.push({ row, column, coefficient });
      else levels[block.level].implicit.push(new ImplicitStage(set, block.rows, block.columns, name));
    }
    return new Sequence(
      levels.flatMap(({ explicit, implicit }) =>
        explicit.length > 0 ? [new ExplicitStage(set, explicit, name), ...implicit] : implicit,
      ),
    );
  }

  solve(budget: Budget): void {
    this.violations.length = 0;
    for (const stage of this.#stages) stage.solve(budget, this.violations);
  }
}
