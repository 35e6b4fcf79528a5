import { EquilibriumMatrix, type Specified } from "./equilibrium-matrix.ts";
import { findFractions } from "./phase-fractions.ts";
import type { State } from "./state.ts";

const mostIterations = 30;
/** The longest step in ln K, ln T, ln P and β. */
const longest = { logK: 3, T: 0.1, P: 1, beta: 0.5 };
/** A phase that Newton's method has tried to make negative this often is not there. */
const mostRefusals = 5;
/** Residuals are driven to `exact`, or as far below `noisy` as rounding lets them go. */
const exact = 2e-14;
const noisy = 1e-10;
/**
 * Near a critical point, phases that are sliding into one another pass below `noisy` on the way, at any vapour fraction.
 * So those that are this alike, in ln K and looseness, must be `exact`.
 */
const alike = 1e-3;
/** A step that cuts the residuals by this factor shows that its matrix will serve for the next step too. */
const swift = 1e-3;

/** Newton's method on the equations of two or more phases at equilibrium. It converges any flash from nearby. */
export class EquilibriumEquations {
  readonly matrix: EquilibriumMatrix;
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
    this.matrix = new EquilibriumMatrix(state);
  }

  /**
   * Starts from the state as it stands. True if it ends on distinct phases, with all properties evaluated; whether
   * they are stable is not asked. With "beta", that fraction is given to `state.vapor`; otherwise the vapour is found.
   */
  solve(first: Specified, firstValue: number, second: Specified, secondValue: number): boolean {
    const state = this.#state;
    const { matrix } = this;
    const isIsothermal = first === "P" && second === "T";
    const [coldest, hottest] = state.model.temperatures;
    matrix.resize();
    let refusals = 0;
    let isFactored = false;
    let isLast = false;
    for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
      if (typeof first !== "number" && this.#putLargestFirst()) isFactored = false;
      if (!(this.#impose(first, firstValue) && this.#impose(second, secondValue))) return false;
      if (!(state.T >= coldest && state.T <= hottest)) return false;
      if (!isIsothermal) state.updateK();
      if (!(isIsothermal ? findFractions(state) : state.distribute())) return false;
      if (isIsothermal && state.parts.some(({ beta }) => beta === 0)) return false;
      const detail = !isIsothermal || isLast ? "all" : isFactored ? "fugacity" : "hessian";
      state.evaluate(detail);
      if (state.findDuplicate() > 0) return false;

      const error = this.#residuals(second, secondValue);
      const isStalled = error < noisy && (error > previous / 10 || isLast);
      if (error < exact || (isStalled && (second !== "beta" || state.findDuplicate(alike, alike) === 0))) {
        if (detail !== "all") state.evaluate("all");
        state.settleAbsent();
        if (second !== "beta") state.vapor = state.findVapor();
        return true;
      }
      if (!(error < Infinity)) return false;
      const isKept: boolean = isFactored && error < swift * previous;
      isLast = isKept ? error * (error / previous) < exact / 10 : error < 1e-9;
      if (!isKept) {
        if (detail === "fugacity") state.evaluate("hessian");
        if (!matrix.factor(first, second, false)) return false;
        isFactored = true;
      }
      matrix.solve();
      refusals += this.#step(second);
      if (refusals > mostRefusals) return false;
      previous = error;
    }
    return false;
  }

  /** The first phase's β is what the others leave, which loses nothing only if it is large. True if it moved one. */
  #putLargestFirst(): boolean {
    const { parts } = this.#state;
    const before = parts[0];
    for (let k = 1; k < parts.length; k++)
      if (parts[k].beta > parts[0].beta) [parts[0], parts[k]] = [parts[k], parts[0]];
    return parts[0] !== before;
  }

  #impose(name: Specified, value: number): boolean {
    const state = this.#state;
    const { parts, vapor } = state;
    if (name === "T") state.T = value;
    else if (name === "P") state.P = value;
    else if (typeof name === "number") parts[1].logK[name] = parts[0].logK[name] + value;
    else if (name === "beta") {
      const liquids = state.liquidFraction;
      if (!vapor || (parts.length > 2 && !(value < 1 && liquids > 0))) return false;
      for (const part of parts)
        part.beta = part === vapor ? value : (1 - value) * (parts.length > 2 ? part.beta / liquids : 1);
    }
    return true;
  }

  #residuals(second: Specified, value: number): number {
    const state = this.#state;
    const { z, parts } = state;
    const { vector, betas, size } = this.matrix;
    const base = parts[0];
    vector[size - 2] = 0;
    vector[size - 1] =
      second === "h" || second === "s" ? (state.mixed(second) - value) / this.matrix.scaleOf(second) : 0;
    let error = Math.abs(vector[size - 1]);
    for (let k = 1, row = 0; k < parts.length; k++) {
      const { logK, values, sum } = parts[k];
      vector[betas + k - 1] = Math.log(sum / base.sum);
      error = Math.max(error, Math.abs(vector[betas + k - 1]));
      for (let i = 0; i < z.length; i++, row++) {
        const gap = logK[i] - base.logK[i];
        vector[row] = z[i] === 0 ? 0 : gap + (values.logPhi[i] - base.values.logPhi[i]);
        error = Math.max(error, Math.abs(vector[row]) / (1 + Math.abs(gap)));
      }
    }
    return error;
  }

  /** Takes the step that the matrix holds. Returns 1 if it had to keep a phase from becoming negative, or else 0. */
  #step(second: Specified): number {
    const state = this.#state;
    const { z, parts } = state;
    const { vector: step, betas, size } = this.matrix;
    const n = z.length;
    const base = parts[0];
    let excess = Math.max(1, Math.abs(step[size - 2]) / longest.T, Math.abs(step[size - 1]) / longest.P);
    for (let k = 1; k < parts.length; k++) {
      if (second !== "T") excess = Math.max(excess, Math.abs(step[betas + k - 1]) / longest.beta);
      for (let i = 0; i < n; i++) {
        const most = longest.logK + 0.5 * Math.abs(parts[k].logK[i] - base.logK[i]);
        if (z[i] > 0) excess = Math.max(excess, Math.abs(step[(k - 1) * n + i]) / most);
      }
    }
    for (let k = 1; k < parts.length; k++)
      for (let i = 0; i < n; i++) if (z[i] > 0) parts[k].logK[i] -= step[(k - 1) * n + i] / excess;
    if (second === "T") return 0; // the fractions follow from K
    state.T *= Math.exp(-step[size - 2] / excess);
    state.P *= Math.exp(-step[size - 1] / excess);
    if (second === "beta" && parts.length === 2) return 0;

    let [refused, others, total] = [0, 0, 0];
    for (let k = parts.length - 1; k >= 0; k--) {
      const part = parts[k];
      const change = k > 0 ? -step[betas + k - 1] / excess : -others;
      others += change;
      if (part.beta + change > 0) part.beta += change;
      else if (second !== "beta" || part !== state.vapor) [part.beta, refused] = [part.beta / 20, 1];
      total += part.beta;
    }
    for (const part of parts) part.beta /= total;
    return refused;
  }
}
