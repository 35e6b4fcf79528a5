import { EquilibriumEquations } from "./equilibrium-equations.ts";
import { GibbsMinimizer } from "./minimize-gibbs.ts";
import { Stability } from "./stability.ts";
import type { State } from "./state.ts";

/** The flash at given T and P, on which the others are built: a stability test, then a split if it fails. */
export class IsothermalFlash {
  readonly state: State;
  readonly equations: EquilibriumEquations;
  readonly stability: Stability;
  readonly #minimizer: GibbsMinimizer;

  constructor(state: State) {
    this.state = state;
    this.equations = new EquilibriumEquations(state);
    this.stability = new Stability(state.model);
    this.#minimizer = new GibbsMinimizer(state);
  }

  /** Returns false if the feed is unstable and no split was found. */
  solve(T: number, P: number): boolean {
    const { state, stability } = this;
    state.T = T;
    state.P = P;
    state.evaluateSingle("stable");
    if (stability.isStable(T, P, state.z, state.vapor)) return true;

    for (let i = 0; i < state.z.length; i++) state.logK[i] = state.vapor.logPhi[i] - stability.trial.logPhi[i];
    if (!this.#minimizer.split()) return false;
    if (state.vapor.looseness < state.liquid.looseness) {
      [state.vapor, state.liquid] = [state.liquid, state.vapor];
      state.setFractions(state.lambda, state.beta);
      for (let i = 0; i < state.z.length; i++) state.logK[i] = -state.logK[i];
    }
    return this.equations.solve("PT", P, T, state.vapor.root, state.liquid.root);
  }
}
