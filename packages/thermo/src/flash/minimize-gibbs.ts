import { solveDownhill } from "./dense.ts";
import { rachfordRice } from "./rachford-rice.ts";
import type { State } from "./state.ts";

const substitutions = 6;
const mostIterations = 200;
/** In ln K. The equations of equilibrium finish the job. */
const tolerance = 1e-9;

/**
 * Splits a feed at fixed T and P, from K-values that lower its Gibbs energy. Substitution and then Newton's method on
 * the vapour's amounts both go downhill, so neither can end on the trivial solution.
 */
export class GibbsMinimizer {
  readonly #state: State;
  readonly #hessian: Float64Array;
  readonly #step: Float64Array;
  readonly #scale: Float64Array;
  readonly #vapor: Float64Array;
  readonly #liquid: Float64Array;
  readonly #work: Float64Array;

  constructor(state: State) {
    const { count } = state.model;
    this.#state = state;
    this.#hessian = new Float64Array(count * count);
    [this.#step, this.#scale, this.#vapor, this.#liquid, this.#work] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(count),
    );
  }

  /** Returns whether it converged on two phases. They are not yet sorted into vapour and liquid. */
  split(): boolean {
    const state = this.#state;
    for (let iteration = 0; iteration < mostIterations; iteration++) {
      state.updateK();
      rachfordRice(state);
      if (!state.distribute()) return false;
      const isInside = state.beta > 0 && state.lambda > 0;
      const isNewton = iteration >= substitutions && isInside;
      state.evaluate(isNewton ? "hessian" : "fugacity", "stable", "stable");
      const error = this.#error();
      if (error < tolerance) return isInside && !state.isTrivial;
      if (!isNewton || !this.#newtonStep()) state.substitute();
    }
    return false;
  }

  #error(): number {
    const { z, logK, vapor, liquid } = this.#state;
    let error = 0;
    for (let i = 0; i < z.length; i++) {
      this.#step[i] = liquid.logPhi[i] - vapor.logPhi[i] - logK[i];
      if (z[i] > 0) error = Math.max(error, Math.abs(this.#step[i]));
    }
    return error;
  }

  /** Per RT, less a constant. */
  #gibbs(): number {
    const { z, x, y, beta, lambda, vapor, liquid } = this.#state;
    let total = 0;
    for (let i = 0; i < z.length; i++) {
      if (y[i] > 0) total += beta * y[i] * (Math.log(y[i]) + vapor.logPhi[i]);
      if (x[i] > 0) total += lambda * x[i] * (Math.log(x[i]) + liquid.logPhi[i]);
    }
    return total;
  }

  #newtonStep(): boolean {
    const state = this.#state;
    const { z, x, y, beta, lambda, vapor, liquid, logK } = state;
    const [H, step, scale, v, l] = [this.#hessian, this.#step, this.#scale, this.#vapor, this.#liquid];
    const n = z.length;
    for (let i = 0; i < n; i++) {
      v[i] = beta * y[i];
      l[i] = lambda * x[i];
      scale[i] = z[i] > 0 ? Math.sqrt(v[i] / z[i]) * Math.sqrt(l[i]) : 0;
      step[i] *= scale[i];
    }
    for (let i = 0; i < n; i++) {
      for (let j = i, k = i * n + i; j < n; j++, k++) {
        const coupling = (vapor.logPhiByAmount[k] - 1) / beta + (liquid.logPhiByAmount[k] - 1) / lambda;
        H[k] = scale[i] * scale[j] * coupling + (i === j ? 1 : 0);
      }
    }
    if (!solveDownhill(H, n, step, this.#work)) return false;

    let fraction = 1;
    for (let i = 0; i < n; i++) {
      step[i] *= scale[i];
      if (step[i] !== 0) fraction = Math.min(fraction, (0.9 * (step[i] > 0 ? l[i] : v[i])) / Math.abs(step[i]));
    }
    const before = this.#gibbs();
    for (let tries = 0; tries < 12; tries++, fraction /= 3) {
      let moved = 0;
      for (let i = 0; i < n; i++) moved += fraction * step[i];
      state.setFractions(beta + moved, lambda - moved);
      for (let i = 0; i < n; i++) {
        y[i] = (v[i] + fraction * step[i]) / state.beta;
        x[i] = (l[i] - fraction * step[i]) / state.lambda;
      }
      state.evaluate("fugacity", "stable", "stable");
      if (!(this.#gibbs() <= before + 1e-14 * (1 + Math.abs(before)))) continue;
      for (let i = 0; i < n; i++) logK[i] = scale[i] > 0 ? Math.log(y[i] / x[i]) : liquid.logPhi[i] - vapor.logPhi[i];
      return true;
    }
    return false;
  }
}
