import { findBlocks, listBlocks, maximumMatching } from "@nomata/core/internal";
import type { Budget } from "../nonlinear/budget.ts";
import { submatrix } from "../sparse/submatrix.ts";
import type { EquationSet } from "./equation-set.ts";
import { type Assignment, ExplicitStage, ImplicitStage, type Stage } from "./stages.ts";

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
    const { rowOfColumn, columnOfRow, size } = maximumMatching(pattern);
    if (size < rows.length || size < columns.length) return undefined;

    // Blocks of one level do not depend on each other, so its explicit ones are evaluated together.
    const levelOf = new Int32Array(rows.length).fill(-1);
    const levels: { explicit: Assignment[]; implicit: Stage[] }[] = [];
    for (const block of listBlocks(findBlocks(pattern, rowOfColumn))) {
      let level = 0;
      for (const i of block) {
        for (let p = pattern.rowStarts[i]; p < pattern.rowStarts[i + 1]; p++) {
          level = Math.max(level, levelOf[rowOfColumn[pattern.columns[p]]] + 1);
        }
      }
      for (const i of block) levelOf[i] = level;
      levels[level] ??= { explicit: [], implicit: [] };
      const ascending = (a: number, b: number): number => a - b;
      const blockRows = block.map((i) => rows[i]).sort(ascending);
      const blockColumns = block.map((i) => columns[columnOfRow[i]]).sort(ascending);
      const [row, column] = [blockRows[0], blockColumns[0]];
      const coefficient = block.length === 1 ? set.system.coefficient(row, column) : undefined;
      if (coefficient) levels[level].explicit.push({ row, column, coefficient });
      else levels[level].implicit.push(new ImplicitStage(set, blockRows, blockColumns, name));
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
