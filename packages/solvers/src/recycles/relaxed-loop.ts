/**
 * A recycle whose columns run at given reflux and boil-up ratios. A column can meet a purity only with some feeds, and a
 * loop that is still filling may not bring it any of them. At given ratios it runs with any feed.
 */
import { CompiledSystem, DenseLU, dot } from "@nomata/autodiff/internal";
import { sumOf } from "@nomata/core/internal";
import { attempt } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { allFinite } from "../nonlinear/routines.ts";
import { gather, range } from "../sparse/submatrix.ts";
import { advance } from "./converge.ts";
import { Loop } from "./loop.ts";
import { LoopJacobian } from "./loop-jacobian.ts";
import { RecycleNewton } from "./recycle-newton.ts";
import type { RelaxedUnit } from "./relaxed-unit.ts";

/** The loop at its first ratios is converged to this merit, in at most so many steps. */
const firstState = { merit: 1e-4, steps: 30 };
/** The trust region: a change in a torn flow as a share of its stream, in a ratio's logarithm, and in a miss. */
export const trusted = { flow: 0.4, ratio: 0.7, miss: 2 };
/** A miss, or a change in a ratio's logarithm, that a search leaves only for the sake of another specification. */
const small = 0.2;
/** How far a ratio's logarithm is moved for another start. */
const shift = 2.5;

/** A relaxed loop as linearized at one pass. */
export interface Linearization {
  /** The state that the units came to, with the torn streams as they were given. */
  readonly reached: Float64Array;
  /** Newton's step from there to a steady state at the same ratios, and the change in that state with each ratio. */
  readonly step: Float64Array;
  readonly byRatio: readonly Float64Array[];
}

/**
 * A state is the torn streams, then the logarithms of all the relaxed units' ratios, then their misses: how far each unit
 * is from each of its specifications.
 */
export class RelaxedLoop {
  readonly loop: Loop;
  /** The places of the first ratio and of the first miss in a state. */
  readonly firstRatio: number;
  readonly firstMiss: number;
  readonly #weights: readonly number[];
  /** Where each unit's ratios and misses lie in a state. */
  readonly #places: readonly { readonly unit: RelaxedUnit; readonly ratios: number[]; readonly misses: number[] }[];
  /** The ratios and then the misses, with their derivatives by the loop's unknowns. */
  readonly #measures: CompiledSystem;
  readonly #variableCount: number;
  readonly #jacobian: LoopJacobian;

  constructor({ set, solvers, tears }: Loop, units: readonly RelaxedUnit[]) {
    const members = solvers.map((solver) => units.find((unit) => unit.units === solver.units) ?? solver);
    const ratios = units.flatMap(({ relaxation }) => relaxation.ratios);
    const rows = [...ratios, ...units.flatMap(({ relaxation }) => relaxation.misses)].map(({ node }) => node);
    const leaves = members.flatMap(({ columns }) => columns.map((column) => set.unknowns[column].node));
    this.loop = new Loop(set, members, tears);
    this.#weights = units.flatMap(({ relaxation }) => relaxation.weights);
    this.firstRatio = this.loop.slots.length;
    this.firstMiss = this.firstRatio + ratios.length;
    this.#places = units.map((unit) => {
      const [first, count] = [ratios.indexOf(unit.relaxation.ratios[0]), unit.relaxation.ratios.length];
      return { unit, ratios: range(count, this.firstRatio + first), misses: range(count, this.firstMiss + first) };
    });
    this.#variableCount = tears[0].live.H.registry.size;
    this.#measures = new CompiledSystem(this.#variableCount, rows, leaves);
    const { pattern } = this.#measures;
    const rowStarts = pattern.rowStarts.subarray(0, ratios.length + 1);
    const count = rowStarts[ratios.length];
    this.#jacobian = new LoopJacobian(this.loop, {
      pattern: { ...pattern, rowCount: ratios.length, rowStarts, columns: pattern.columns.subarray(0, count) },
      slopes: () => this.#measure().jacobian.subarray(0, count),
    });
  }

  /** Fills the loop and converges it at the ratios of a state, or else at the units' own. Undefined if that fails. */
  settle(budget: Budget, near?: Float64Array): Float64Array | undefined {
    const { loop } = this;
    for (const { unit, ratios } of this.#places) unit.aims = near && { ratios: gather(near, ratios) };
    const outcome = attempt(() => {
      loop.fill(budget);
      const newton = new RecycleNewton(loop, this.#jacobian).restart(true);
      return advance(loop, newton, budget, firstState.steps, firstState.merit);
    });
    if (outcome instanceof Error || !outcome.isConverged) return undefined;
    const state = Float64Array.of(...outcome.last.given, ...this.#measures.residuals);
    return allFinite(state) ? state : undefined;
  }

  /** Makes a pass as near to a state as the units can, and linearizes the loop there. Undefined if either fails. */
  linearize(state: Float64Array, budget: Budget): Linearization | undefined {
    const { firstRatio, firstMiss } = this;
    const count = firstMiss - firstRatio;
    for (const { unit, ratios, misses } of this.#places)
      unit.aims = { ratios: gather(state, ratios), misses: gather(state, misses) };
    const pass = attempt(() => this.loop.pass(state.slice(0, firstRatio), budget, true));
    if (pass instanceof Error) return undefined;
    budget.spend(this.loop.name, pass.error);
    const jacobian = this.#jacobian;
    jacobian.record();
    if (!jacobian.factor(() => 1)) return undefined;

    const reached = Float64Array.of(...pass.given, ...this.#measures.residuals);
    const step = this.#changeOfState(jacobian.stepFrom(pass, 1));
    for (let i = 0; i < firstRatio; i++) step[i] += pass.returned[i] - pass.given[i];
    const byRatio = range(count).map((k) => this.#changeOfState(jacobian.responseTo(k)));
    return [reached, step, ...byRatio].every(allFinite) ? { reached, step, byRatio } : undefined;
  }

  /**
   * A start on the other side of one from which a search went astray. Each unit that still misses at the `end` has its
   * ratios moved the opposite way, since a purity may improve on both sides of a split, and reach its goal on only one.
   */
  opposite(start: Float64Array, end: Float64Array): Float64Array {
    const state = start.slice();
    for (const { ratios, misses } of this.#places) {
      if (misses.every((i) => Math.abs(end[i]) < small)) continue;
      for (const i of ratios) if (Math.abs(end[i] - start[i]) > small) state[i] -= shift * Math.sign(end[i] - start[i]);
    }
    return state;
  }

  /**
   * The change in the steady state that changes the misses by some amounts. With a `damping` it comes only as near as
   * least squares does, with that weight on the changes in the ratios. It is NaN if the ratios cannot change them so.
   */
  response({ byRatio }: Linearization, amounts: Float64Array, damping?: number): Float64Array {
    const effects = byRatio.map((change) => change.subarray(this.firstMiss));
    const projected = (changes: Float64Array): Float64Array => {
      if (damping === undefined) return changes.slice();
      const weighted = changes.map((change, k) => change * this.#weights[k] ** 2);
      return Float64Array.from(effects, (effect) => dot(effect, weighted));
    };
    const matrix = effects.map(projected);
    const lu = new DenseLU(amounts.length);
    lu.entries.set(matrix.flatMap((_, i) => matrix.map((column, k) => column[i] + (i === k ? (damping ?? 0) : 0))));
    const ratios = projected(amounts);
    if (lu.factor()) lu.solve(ratios);
    else ratios.fill(Number.NaN);
    return byRatio[0].map((_, i) => sumOf(byRatio.map((change, k) => ratios[k] * change[i])));
  }

  /** A change in a state, each part as a multiple of the trust region. Pressures and enthalpies follow the flows. */
  scaled(change: Float64Array, state: Float64Array): Float64Array {
    const flows = this.loop.streamFlows(state);
    const trustedAt = (i: number): number =>
      i < this.firstRatio ? trusted.flow * flows[i] : i < this.firstMiss ? trusted.ratio : trusted.miss;
    return change.map((value, i) => value / trustedAt(i));
  }

  /** Its largest part. */
  sizeOf(change: Float64Array, state: Float64Array): number {
    return Math.max(...this.scaled(change, state).map(Math.abs));
  }

  /** The state after a share of a change, with no negative flow. */
  moved(state: Float64Array, change: Float64Array, share = 1): Float64Array {
    const next = state.map((value, i) => value + share * change[i]);
    return this.loop.limit(next, state);
  }

  #measure(): CompiledSystem {
    this.#measures.values.set(this.loop.set.system.values.subarray(0, this.#variableCount));
    this.#measures.all.linearize();
    return this.#measures;
  }

  /** What a step in all of the loop's unknowns does to a state. */
  #changeOfState(step: Float64Array): Float64Array {
    const { pattern, jacobian } = this.#measures;
    const changes = range(pattern.rowCount).map((row) => {
      let change = 0;
      for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++)
        change += jacobian[p] * step[pattern.columns[p]];
      return change;
    });
    return Float64Array.of(...this.#jacobian.tornPart(step), ...changes);
  }
}
