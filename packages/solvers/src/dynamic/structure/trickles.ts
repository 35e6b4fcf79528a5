import { findBlocks, listBlocks, maximumMatching, type Var } from "@nomata/core/internal";
import { Budget } from "../../nonlinear/budget.ts";
import { range, submatrix } from "../../sparse/submatrix.ts";
import { Sequence } from "../../steady/sequence.ts";
import type { Dae } from "./dae.ts";

/** A stream trickles below this share of the plant's largest flow. Above it, any sensible tolerance resolves it. */
const trickle = 1e-3;

const known = new WeakMap<Dae, Trickles>();

/**
 * A stream's state is the ratio of its enthalpy to its flows. Behind a valve that is shutting, these are smaller than
 * the errors of iteration and interpolation, and their ratio is noise. So while any stream trickles, each variable
 * that an equation gives outright is worked out afresh from the states and signals, upstream first.
 */
export class Trickles {
  readonly #dae: Dae;
  /** Each stream's flows and enthalpy, by registry index. */
  readonly #streams: readonly { readonly flows: readonly number[]; readonly H: number }[];
  readonly #signals: readonly Var[];
  readonly #budget = new Budget();
  #sequence: Sequence | undefined;

  private constructor(dae: Dae) {
    const { assembly, adjustments } = dae.system.problem;
    this.#dae = dae;
    this.#streams = (assembly?.streams ?? []).map(({ live }) => ({
      flows: Object.values(live.flows).map(({ index }) => index),
      H: live.H.index,
    }));
    this.#signals = adjustments.flatMap(({ kind, vary }) => (kind === "wire" ? vary : []));
  }

  static of(dae: Dae): Trickles {
    const trickles = known.get(dae) ?? new Trickles(dae);
    known.set(dae, trickles);
    return trickles;
  }

  /** Whether a state has any. `origin` is an earlier one, whose flows may be what set the tolerances. */
  occurIn(state: Float64Array, origin: Float64Array): boolean {
    let least = Infinity;
    let most = 1;
    for (const { flows, H } of this.#streams) {
      let now = 0;
      let before = 0;
      for (const index of flows) {
        now += Math.abs(state[index]);
        before += origin[index];
      }
      if (now > 0 || state[H] !== 0) least = Math.min(least, now);
      most = Math.max(most, now, before);
    }
    return least < trickle * most;
  }

  /** Works on the system's own state. It throws outside the equations' domain. */
  resolve(): void {
    const { state } = this.#dae.system;
    // A flow that is sent as next to nothing must not, by noise, empty its stream and so change that stream's state.
    for (const { index, lower, dimension } of this.#signals) {
      if (lower === 0 && dimension.endsWith(" flow")) state[index] = Math.abs(state[index]);
    }
    this.#sequence ??= this.#explicitPart();
    this.#sequence.solve(this.#budget);
  }

  /** Loops are cut at the signals, and what needs iteration keeps the integrator's values. */
  #explicitPart(): Sequence {
    const { system, columns: places, stateCount } = this.#dae;
    const { set, problem } = system;
    const wires = new Set<object>(
      problem.adjustments.flatMap(({ kind, equation }) => (kind === "wire" ? equation : [])),
    );
    const given = new Set<object>([
      ...this.#signals,
      ...[...places.subarray(0, stateCount)].map((j) => set.unknowns[j]),
    ]);
    const rows = range(set.equations.length).filter((row) => !wires.has(set.equations[row]));
    const columns = range(set.unknowns.length).filter((column) => !given.has(set.unknowns[column]));
    const { pattern } = submatrix(set.system.pattern, rows, columns);
    const { rowOfColumn, columnOfRow, size } = maximumMatching(pattern);
    const blocks = size === rows.length && size === columns.length ? listBlocks(findBlocks(pattern, rowOfColumn)) : [];
    const pairs = blocks
      .flatMap(([i, ...others]) => (others.length === 0 ? [{ row: rows[i], column: columns[columnOfRow[i]] }] : []))
      .filter(({ row, column }) => column < problem.unknowns.length && set.system.coefficient(row, column));
    const [explicitRows, explicitColumns] = [pairs.map(({ row }) => row), pairs.map(({ column }) => column)];
    return Sequence.of(set, explicitRows, explicitColumns, problem.name) as Sequence;
  }
}
