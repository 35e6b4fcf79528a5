import { EquilibriumMatrix, type Specified } from "./equilibrium-matrix.ts";
import { fractionOf } from "./liquids.ts";
import { findPhaseFractions } from "./phase-fractions.ts";
import type { State } from "./state.ts";

const mostIterations = 30;
/** The longest step in ln K, ln T, ln P and β. */
const longest = { logK: 3, T: 0.1, P: 1, beta: 0.5 };
/** A phase whose fraction had to be kept from turning negative more often than this does not exist. */
const mostClippedSteps = 5;
/** Residuals are driven below `tolerance`. Where rounding stops them from falling, `stalledTolerance` is accepted. */
const tolerance = 2e-14;
const stalledTolerance = 1e-10;
/**
 * Near a critical point, an iteration that is heading for the trivial solution passes `stalledTolerance` on the way, at
 * any vapour fraction. So phases that are this close, in ln K and in relative v/b, must meet `tolerance`.
 */
const nearlyTrivial = 1e-3;
/** After a step that cuts the residuals by this factor, the factored Jacobian is reused for the next. */
const fastConvergence = 1e-3;

/** Newton's method on the equations of two or more phases at equilibrium. It converges any flash from nearby. */
export class EquilibriumEquations {
  readonly matrix: EquilibriumMatrix;
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
    this.matrix = new EquilibriumMatrix(state);
  }

  /**
   * Starts from the state as it stands. True if it ends on distinct phases, with all properties evaluated; their
   * stability is not tested. With "beta", that fraction is given to `state.vapor`; otherwise the vapour is found.
   */
  solve(first: Specified, firstValue: number, second: Specified, secondValue: number): boolean {
    const state = this.#state;
    const { matrix } = this;
    const isIsothermal = first === "P" && second === "T";
    const [coldest, hottest] = state.model.temperatures;
    matrix.resize();
    let clippedSteps = 0;
    let isFactored = false;
    let isLast = false;
    for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
      if (typeof first !== "number" && this.#putLargestFirst()) isFactored = false;
      if (!(this.#impose(first, firstValue) && this.#impose(second, secondValue))) return false;
      if (!(state.T >= coldest && state.T <= hottest)) return false;
      if (!isIsothermal) state.updateK();
      if (!(isIsothermal ? findPhaseFractions(state) : state.distribute())) return false;
      if (isIsothermal && state.phases.some(({ beta }) => beta === 0)) return false;
      const detail = !isIsothermal || isLast ? "all" : isFactored ? "fugacity" : "hessian";
      state.evaluate(detail);
      if (state.findDuplicate() > 0) return false;

      const error = this.#residuals(second, secondValue);
      const isStalled = error < stalledTolerance && (error > previous / 10 || isLast);
      if (
        error < tolerance ||
        (isStalled && (second !== "beta" || state.findDuplicate(nearlyTrivial, nearlyTrivial) === 0))
      ) {
        if (detail !== "all") state.evaluate("all");
        state.setAbsentK();
        if (second !== "beta") state.vapor = state.findVapor();
        return true;
      }
      if (!(error < Infinity)) return false;
      const reusesJacobian: boolean = isFactored && error < fastConvergence * previous;
      isLast = reusesJacobian ? error * (error / previous) < tolerance / 10 : error < 1e-9;
      if (!reusesJacobian) {
        if (detail === "fugacity") state.evaluate("hessian");
        if (!matrix.factor(first, second, false)) return false;
        isFactored = true;
      }
      matrix.solve();
      clippedSteps += this.#step(second);
      if (clippedSteps > mostClippedSteps) return false;
      previous = error;
    }
    return false;
  }

  /** The first phase's β is 1 less the others', which is accurate only if it is large. True if the order changed. */
  #putLargestFirst(): boolean {
    const { phases } = this.#state;
    const before = phases[0];
    for (let k = 1; k < phases.length; k++)
      if (phases[k].beta > phases[0].beta) [phases[0], phases[k]] = [phases[k], phases[0]];
    return phases[0] !== before;
  }

  #impose(name: Specified, value: number): boolean {
    const state = this.#state;
    const { phases, vapor } = state;
    if (name === "T") state.T = value;
    else if (name === "P") state.P = value;
    else if (typeof name === "number") phases[1].logK[name] = phases[0].logK[name] + value;
    else if (name === "beta") {
      const liquids = fractionOf(state.liquids);
      if (!vapor || (phases.length > 2 && !(value < 1 && liquids > 0))) return false;
      for (const phase of phases)
        phase.beta = phase === vapor ? value : (1 - value) * (phases.length > 2 ? phase.beta / liquids : 1);
    }
    return true;
  }

  #residuals(second: Specified, value: number): number {
    const state = this.#state;
    const { z, phases } = state;
    const { vector, betas, size } = this.matrix;
    const base = phases[0];
    vector[size - 2] = 0;
    vector[size - 1] =
      second === "h" || second === "s" ? (state.mixed(second) - value) / this.matrix.scaleOf(second) : 0;
    let error = Math.abs(vector[size - 1]);
    for (let k = 1, row = 0; k < phases.length; k++) {
      const { logK, values, sum } = phases[k];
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
    const { z, phases } = state;
    const { vector: step, betas, size } = this.matrix;
    const n = z.length;
    const base = phases[0];
    let damping = Math.max(1, Math.abs(step[size - 2]) / longest.T, Math.abs(step[size - 1]) / longest.P);
    for (let k = 1; k < phases.length; k++) {
      if (second !== "T") damping = Math.max(damping, Math.abs(step[betas + k - 1]) / longest.beta);
      for (let i = 0; i < n; i++) {
        const most = longest.logK + 0.5 * Math.abs(phases[k].logK[i] - base.logK[i]);
        if (z[i] > 0) damping = Math.max(damping, Math.abs(step[(k - 1) * n + i]) / most);
      }
    }
    for (let k = 1; k < phases.length; k++)
      for (let i = 0; i < n; i++) if (z[i] > 0) phases[k].logK[i] -= step[(k - 1) * n + i] / damping;
    if (second === "T") return 0; // the fractions follow from K
    state.T *= Math.exp(-step[size - 2] / damping);
    state.P *= Math.exp(-step[size - 1] / damping);
    if (second === "beta" && phases.length === 2) return 0;

    let clipped = 0;
    let others = 0;
    for (let k = phases.length - 1; k >= 0; k--) {
      const phase = phases[k];
      const change = k > 0 ? -step[betas + k - 1] / damping : -others;
      others += change;
      if (phase.beta + change > 0) phase.beta += change;
      else if (second !== "beta" || phase !== state.vapor) [phase.beta, clipped] = [phase.beta / 20, 1];
    }
    const total = fractionOf(phases);
    for (const phase of phases) phase.beta /= total;
    return clipped;
  }
}
