import { CompiledSystem } from "@nomata/autodiff/internal";
import type { Equation, Node, Var } from "@nomata/core/internal";
import { ConvergenceError, type Unsatisfied } from "../errors.ts";
import { negligible, noiseTolerance } from "../nonlinear/iterate.ts";
import { relativeResidual } from "../nonlinear/routines.ts";
import { show } from "../show.ts";
import { range } from "../sparse/submatrix.ts";
import { ResidualTest } from "./residual-test.ts";

const mostReported = 5;

/** What the solvers need of a column: a variable's name, bounds and scale, and its leaf in the graph. */
export type Unknown = Pick<
  Var,
  keyof Var & ("name" | "dimension" | "node" | "lower" | "upper" | "nominal" | "declared" | "flowOf")
>;

type Columns = Pick<EquationSet, "lower" | "upper" | "nominal"> & { readonly leaves: readonly Node[] };

function columnsOf(unknowns: readonly Unknown[]): Columns {
  const lower = new Float64Array(unknowns.length);
  const upper = new Float64Array(unknowns.length);
  const nominal = new Float64Array(unknowns.length);
  const leaves = unknowns.map((unknown, j) => {
    lower[j] = unknown.lower;
    upper[j] = unknown.upper;
    nominal[j] = unknown.nominal;
    return unknown.node;
  });
  return { lower, upper, nominal, leaves };
}

/** Named equations and unknowns, compiled. Rows and columns are their places in the two lists. */
export class EquationSet {
  readonly equations: readonly Equation[];
  readonly unknowns: readonly Unknown[];
  readonly system: CompiledSystem;
  /** Every row. */
  readonly rows: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly nominal: Float64Array;
  /** Whether any equation belongs to a unit of a plant. */
  readonly hasUnits: boolean;
  readonly residualTest: ResidualTest;

  constructor(variableCount: number, equations: readonly Equation[], unknowns: readonly Unknown[]) {
    this.equations = equations;
    this.unknowns = unknowns;
    this.rows = new Int32Array(range(equations.length));
    this.hasUnits = equations.some(({ unit }) => unit !== undefined);
    const { lower, upper, nominal, leaves } = columnsOf(unknowns);
    this.lower = lower;
    this.upper = upper;
    this.nominal = nominal;
    const roots = equations.map(({ difference }) => difference.node);
    this.system = new CompiledSystem(variableCount, roots, leaves);
    this.residualTest = new ResidualTest(this.system, equations, nominal, this.hasUnits);
  }

  /** How far an entry of the Jacobian last evaluated moves its row, when its unknown moves by its own size. */
  sizeOfEntry(p: number): number {
    const { pattern, jacobian, values, slots } = this.system;
    const column = pattern.columns[p];
    return Math.abs(jacobian[p]) * (Math.abs(values[slots[column]]) + negligible * this.nominal[column]);
  }

  /** The size of each of some unknowns, by which a factorization scales its column. */
  scalesOf(columns: readonly number[]): Float64Array {
    const { values, slots } = this.system;
    return new Float64Array(columns.map((j) => Math.max(Math.abs(values[slots[j]]), this.nominal[j])));
  }

  /** The sum of `sizeOfEntry` over a row. */
  sizeOf(row: number): number {
    const { rowStarts } = this.system.pattern;
    let size = 0;
    for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) size += this.sizeOfEntry(p);
    return size;
  }

  /** The rows whose residual, as last linearised, is more than `limit` of their terms; worst first. */
  unsatisfied(rows: ArrayLike<number>, limit = noiseTolerance): (Unsatisfied & { readonly row: number })[] {
    const found = [];
    const doubtful = [];
    for (let i = 0; i < rows.length; i++) if (!this.residualTest.isPlainlyMet(rows[i])) doubtful.push(rows[i]);
    for (const row of doubtful) {
      const residual = this.system.residuals[row];
      const first = relativeResidual(residual, this.sizeOf(row));
      let relative = first <= limit ? first : Math.min(first, relativeResidual(residual, this.system.termSize(row)));
      if (relative <= limit) {
        if (this.residualTest.judge(row) !== "unmet") continue;
        relative = this.residualTest.relative(row);
      }
      const { name, unit } = this.equations[row];
      found.push({ row, equation: name, unit, residual, relative });
    }
    return found.sort((a, b) => Math.min(b.relative, 1e300) - Math.min(a.relative, 1e300));
  }

  /** An error that lists the worst of `rows`, and those of `columns` that are held at a bound. */
  failure(headline: string, rows: ArrayLike<number>, columns: readonly number[] = [], cause?: Error): ConvergenceError {
    const worst = this.unsatisfied(rows).slice(0, mostReported);
    const lines = worst.map(({ row, equation, residual }) =>
      Number.isFinite(residual)
        ? `  ${equation} is off by ${show(residual, this.equations[row].left.dimension)}`
        : `  ${equation} cannot be evaluated: it is ${residual}`,
    );
    const held = columns.flatMap((column) => {
      const { name, lower, upper, nominal } = this.unknowns[column];
      const value = this.system.values[this.system.slots[column]];
      const bound = [lower, upper].find((limit) => Math.abs(value - limit) <= negligible * nominal);
      return bound === undefined ? [] : `  ${name} is held at its bound of ${show(bound, this.unknowns[column])}`;
    });
    const message = [headline, ...lines, ...held.slice(0, mostReported), ...(cause ? [cause.message] : [])];
    const equations = worst.map(({ row, ...rest }) => rest);
    return new ConvergenceError(message.join("\n"), { equations, cause });
  }
}
