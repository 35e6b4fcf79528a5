import { CompiledSystem } from "@nomata/autodiff/internal";
import { type Phase, PropertyError } from "@nomata/core";
import type { Node } from "@nomata/core/internal";
import type { PhaseValues } from "../flash/phase-model.ts";

/** Stands in for a fraction of zero, so that a logarithm of one has a value. */
const leastFraction = 1e-100;

export interface NamedNode {
  readonly name: string;
  readonly node: Node;
}

/** A phase's expressions, compiled: the rows are h, v and each ln φ; the columns each mole fraction, T and P. */
export class PhaseEquations {
  readonly #owner: string;
  readonly #rows: readonly NamedNode[];
  readonly #system: CompiledSystem;
  readonly #gradient: Float64Array;

  constructor(owner: string, phase: Phase, rows: readonly NamedNode[], columns: readonly Node[]) {
    this.#owner = `${owner}: the ${phase}'s`;
    this.#rows = rows;
    this.#system = new CompiledSystem(
      columns.length,
      rows.map(({ node }) => node),
      columns,
    );
    this.#gradient = new Float64Array(columns.length);
  }

  /** Fills in all but entropy and the phase's names. */
  evaluate(T: number, P: number, x: Float64Array, withDerivatives: boolean, out: PhaseValues): void {
    const { values, residuals, all } = this.#system;
    const n = x.length;
    for (let i = 0; i < n; i++) values[i] = Math.max(x[i], leastFraction);
    values[n] = T;
    values[n + 1] = P;
    if (withDerivatives) all.linearize();
    else all.evaluate();

    for (let row = 0; row < n + 2; row++) {
      const value = residuals[row];
      const property = row === 0 ? out.h : row === 1 ? out.v : undefined;
      if (property) property.value = value;
      else out.logPhi[row - 2] = value;
      const isDefined = Number.isFinite(value + (withDerivatives ? this.#differentiate(row, x) : 0));
      if (!isDefined) {
        const at = `${+T.toPrecision(7)} K and ${+P.toPrecision(7)} Pa`;
        throw new PropertyError(`${this.#owner} ${this.#rows[row].name} has no value or no slope at ${at}.`);
      }
      if (!withDerivatives) continue;
      const gradient = this.#gradient;
      for (let j = 0; j < n; j++) {
        if (property) property.byAmount[j] = gradient[j];
        else out.logPhiByAmount[(row - 2) * n + j] = gradient[j];
      }
      if (property) [property.byT, property.byP] = [gradient[n], gradient[n + 1]];
      else [out.logPhiByT[row - 2], out.logPhiByP[row - 2]] = [gradient[n], gradient[n + 1]];
    }
  }

  /** Leaves a row's derivatives by amounts, T and P in `#gradient`, and returns their sum. */
  #differentiate(row: number, x: Float64Array): number {
    const { pattern, jacobian } = this.#system;
    const gradient = this.#gradient.fill(0);
    let total = 0;
    for (let k = pattern.rowStarts[row]; k < pattern.rowStarts[row + 1]; k++)
      total += gradient[pattern.columns[k]] = jacobian[k];
    let dilution = 0;
    for (let i = 0; i < x.length; i++) dilution += x[i] * gradient[i];
    for (let i = 0; i < x.length; i++) gradient[i] -= dilution;
    return total;
  }
}
