import { CompiledSystem } from "@nomata/autodiff/internal";
import { type Equation, Quantity, type Var } from "@nomata/core/internal";
import { ConvergenceError, type Unsatisfied } from "../errors.ts";
import { negligible, noiseTolerance, relativeResidual } from "../nonlinear/iterate.ts";

const mostReported = 5;

/** What the solvers need of a column: a variable's name, bounds and scale, and its leaf in the graph. */
export type Unknown = Pick<Var, "name" | "dimension" | "node" | "lower" | "upper" | "nominal" | "declared">;

/** Named equations and unknowns, compiled. Rows and columns are their places in the two lists. */
export class EquationSet {
  readonly equations: readonly Equation[];
  readonly unknowns: readonly Unknown[];
  readonly system: CompiledSystem;
  readonly #floors: Float64Array;

  constructor(variableCount: number, equations: readonly Equation[], unknowns: readonly Unknown[]) {
    this.equations = equations;
    this.unknowns = unknowns;
    const roots = equations.map(({ difference }) => difference.node);
    this.system = new CompiledSystem(
      variableCount,
      roots,
      unknowns.map(({ node }) => node),
    );
    this.#floors = new Float64Array(unknowns.map(({ nominal }) => negligible * nominal));
  }

  /** How far a row moves when each unknown in it moves by its own size, by the Jacobian last evaluated. */
  sizeOf(row: number): number {
    const { pattern, jacobian, values, slots } = this.system;
    const { rowStarts, columns } = pattern;
    let size = 0;
    for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
      size += Math.abs(jacobian[p]) * (Math.abs(values[slots[columns[p]]]) + this.#floors[columns[p]]);
    }
    return size;
  }

  /** The rows whose residual, as last linearised, is more than `limit` of their terms; worst first. */
  unsatisfied(rows: Iterable<number>, limit = noiseTolerance): (Unsatisfied & { readonly row: number })[] {
    const found = [];
    for (const row of rows) {
      const residual = this.system.residuals[row];
      let relative = relativeResidual(residual, this.sizeOf(row));
      if (relative > limit) relative = Math.min(relative, relativeResidual(residual, this.system.termSize(row)));
      const { name, unit } = this.equations[row];
      if (relative > limit) found.push({ row, equation: name, unit, residual, relative });
    }
    return found.sort((a, b) => Math.min(b.relative, 1e300) - Math.min(a.relative, 1e300));
  }

  /** An error that lists the worst of `rows`, and those of `columns` that are held at a bound. */
  failure(headline: string, rows: Iterable<number>, columns: readonly number[] = [], cause?: Error): ConvergenceError {
    const worst = this.unsatisfied(rows).slice(0, mostReported);
    const lines = worst.map(({ row, equation, residual }) =>
      Number.isFinite(residual)
        ? `  ${equation} is off by ${show(residual, this.equations[row].left.dimension)}`
        : `  ${equation} cannot be evaluated: it is ${residual}`,
    );
    const held = columns.flatMap((column) => {
      const { name, lower, upper, nominal, dimension } = this.unknowns[column];
      const value = this.system.values[this.system.slots[column]];
      const bound = [lower, upper].find((limit) => Math.abs(value - limit) <= negligible * nominal);
      return bound === undefined ? [] : `  ${name} is held at its bound of ${show(bound, dimension)}`;
    });
    const message = [headline, ...lines, ...held.slice(0, mostReported), ...(cause ? [cause.message] : [])];
    const equations = worst.map(({ row, ...rest }) => rest);
    return new ConvergenceError(message.join("\n"), { equations, cause });
  }
}

/** An SI value to six figures, with its unit. */
export function show(si: number, dimension: string): string {
  return `${new Quantity(+si.toPrecision(6), dimension)}`;
}
