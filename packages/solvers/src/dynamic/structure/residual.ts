import { isOutOfDomain } from "../../errors.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { gather } from "../../sparse/submatrix.ts";
import type { Dae } from "./dae.ts";
import { NearZeroFlows } from "./near-zero-flows.ts";
import { type IntegrationStatistics, zeroStatistics } from "./statistics.ts";

/**
 * The residual F(t, y, y') between two restarts. Time counts from the first, so that rounding does not limit how short
 * a step can be after a late event. It evaluates in the system's own array of values.
 */
export class Residual {
  readonly dae: Dae;
  readonly work: IntegrationStatistics;
  /** The system's state at the origin. */
  readonly origin: Float64Array;
  /** F, as last evaluated. The caller may overwrite it. */
  readonly values: Float64Array;
  /** The error that last kept F from being evaluated. */
  domainError: Error | undefined;
  /** The parameters that are on a ramp, by registry index. */
  readonly #ramping: readonly number[];
  readonly #nearZeroFlows: NearZeroFlows;
  /** The Jacobian as last evaluated. */
  #slopes: Float64Array | undefined;
  #hasNearZeroFlows = false;

  /** It starts from the system's state as that stands. */
  constructor(dae: Dae, work = zeroStatistics(), ramping: readonly number[] = []) {
    this.dae = dae;
    this.work = work;
    this.origin = dae.system.state.slice();
    this.values = dae.links.length === 0 ? dae.system.set.system.residuals : new Float64Array(dae.size);
    this.#ramping = ramping;
    this.#nearZeroFlows = NearZeroFlows.of(dae);
  }

  get startTime(): number {
    return this.origin[this.origin.length - 1];
  }

  /** Reads y and y' from a state. Only states have a y'. */
  read(state: Float64Array, y: Float64Array, rates: Float64Array): void {
    gather(state, this.dae.slots, y);
    gather(state, this.dae.rateSlots, rates.subarray(0, this.dae.stateCount));
  }

  /** Writes time, the ramps, y and y' into a state. */
  write(state: Float64Array, t: number, y: Float64Array, rates: Float64Array): void {
    const { origin } = this;
    const { toSlots, toRateSlots, system } = this.dae;
    const count = system.variableCount;
    state[2 * count] = origin[2 * count] + t;
    for (const index of this.#ramping) state[index] = origin[index] + t * origin[count + index];
    toRateSlots.apply(rates, state);
    toSlots.apply(y, state);
  }

  /** Makes the nearly empty streams of an interpolated state consistent. The system's own state is kept. */
  recomputeNearZeroFlows(state: Float64Array): void {
    if (!this.#nearZeroFlows.occurIn(state, this.origin)) return;
    const own = this.dae.system.state;
    const kept = own.slice();
    try {
      own.set(state);
      this.#nearZeroFlows.recompute(true);
      state.set(own);
    } catch (error) {
      if (!isOutOfDomain(error)) throw error;
    } finally {
      own.set(kept);
    }
  }

  /** Returns false outside the equations' domain. */
  evaluate(t: number, y: Float64Array, rates: Float64Array, withJacobian = false): boolean {
    return this.evaluateUnchecked(t, y, rates, withJacobian) && allFinite(this.values);
  }

  /** For a caller that will itself notice values that are not finite. */
  evaluateUnchecked(t: number, y: Float64Array, rates: Float64Array, withJacobian = false): boolean {
    const { system } = this.dae.system.set;
    const { links } = this.dae;
    this.write(system.values, t, y, rates);
    this.work.evaluations++;
    this.#hasNearZeroFlows = this.#nearZeroFlows.occurIn(system.values, this.origin);
    const hasEmptyRecycle = this.#nearZeroFlows.hasEmptyRecycle(system.values);
    this.#hasNearZeroFlows ||= hasEmptyRecycle;
    if (!this.#attempt(withJacobian, hasEmptyRecycle)) {
      if (!this.#hasNearZeroFlows || hasEmptyRecycle) return false;
      this.write(system.values, t, y, rates);
      if (!this.#attempt(withJacobian, true)) return false;
    }
    if (links.length > 0) {
      this.values.set(system.residuals);
      for (let k = 0; k < links.length; k++)
        this.values[system.residuals.length + k] = rates[links[k][0]] - y[links[k][1]];
    }
    if (!withJacobian) this.#extrapolateTo(y);
    return true;
  }

  #attempt(withJacobian: boolean, withLoops: boolean): boolean {
    const { all } = this.dae.system.set.system;
    this.domainError = undefined;
    try {
      if (this.#hasNearZeroFlows) this.#nearZeroFlows.recompute(withLoops);
      if (withJacobian) all.linearize();
      else all.evaluate();
      return true;
    } catch (error) {
      if (!isOutOfDomain(error)) throw error;
      this.domainError = error;
      return false;
    }
  }

  /**
   * Extrapolates F linearly from the state with recomputed streams back to y. A Newton step from y then ends where one
   * from the recomputed state would.
   */
  #extrapolateTo(y: Float64Array): void {
    const J = this.#slopes;
    if (!this.#hasNearZeroFlows || !J) return;
    const { pattern, slots, system } = this.dae;
    const { rowStarts, columns } = pattern;
    const { values } = system.set.system;
    for (let row = 0; row < y.length; row++) {
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
        this.values[row] += J[p] * (y[columns[p]] - values[slots[columns[p]]]);
      }
    }
  }

  /** Evaluates F, with dF/dy and then dF/dy' in `slopes`. An infinite slope, as of a root at zero, counts as none. */
  linearize(t: number, y: Float64Array, rates: Float64Array, slopes: Float64Array): boolean {
    this.work.jacobians++;
    if (!this.evaluate(t, y, rates, true)) return false;
    const { targets, links, system } = this.dae;
    const { jacobian } = system.set.system;
    const entries = slopes.length / 2;
    for (let p = 0; p < targets.length; p++) {
      const slope = jacobian[p];
      slopes[targets[p]] = slope * 0 === 0 ? slope : 0;
    }
    for (let entry = entries - 2 * links.length; entry < entries; entry += 2) {
      slopes[entries + entry] = 1;
      slopes[entry + 1] = -1;
    }
    this.#slopes = slopes;
    this.#extrapolateTo(y);
    return true;
  }
}
