import type { Phase } from "@nomata/core";
import { solveDownhill } from "./dense.ts";
import { type PhaseModel, PhaseValues } from "./phase-model.ts";

/** A tangent plane distance below this is a new phase, and not rounding. */
const unstable = -1e-10;
/** A trial this far below the plane is a good enough start for a split. */
const clearlyUnstable = -1e-2;
const substitutions = 8;
const mostIterations = 80;
/** A pure component is tried as a liquid if it starts no further than this above the plane. */
const promisingPure = 1.5;

/**
 * Michelsen's tangent plane test (1982): is there a phase whose forming would lower the Gibbs energy? A trial's
 * amounts are W = z exp(k), so absent components take no part.
 */
export class Stability {
  /** After a test that fails, the new phase as its k, and its properties. */
  readonly k: Float64Array;
  readonly trial: PhaseValues;
  readonly #model: PhaseModel;
  readonly #W: Float64Array;
  readonly #w: Float64Array;
  readonly #step: Float64Array;
  readonly #from: Float64Array;
  readonly #work: Float64Array;
  readonly #hessian: Float64Array;
  #T = 0;
  #P = 0;
  #total = 1;

  constructor(model: PhaseModel) {
    const { count } = model;
    this.#model = model;
    [this.k, this.#W, this.#w, this.#step, this.#from, this.#work] = [0, 1, 2, 3, 4, 5].map(
      () => new Float64Array(count),
    );
    this.#hessian = new Float64Array(count * count);
    this.trial = new PhaseValues(count);
  }

  /** Whether `phase`, of mole fractions z, is stable. With `only`, it looks for no other kind of new phase. */
  isStable(T: number, P: number, z: Float64Array, phase: PhaseValues, only?: Phase): boolean {
    const { k } = this;
    this.#T = T;
    this.#P = P;
    for (const root of phase.root === "liquid" ? (["vapor", "liquid"] as const) : (["liquid", "vapor"] as const)) {
      if (only && root !== only) continue;
      this.#model.estimateLogK(T, P, k);
      if (root === "liquid") for (let i = 0; i < k.length; i++) k[i] = -k[i];
      if (this.#descend(z, phase, root) < unstable) return false;
    }
    if (only === "vapor") return true;

    // Estimated K-values know nothing of immiscibility, so nearly pure liquids are tried too.
    for (let i = 0; i < z.length; i++) {
      if (z[i] === 0 || z[i] > 0.99) continue;
      this.#w.fill(0)[i] = 1;
      this.#model.evaluate(T, P, this.#w, "liquid", "fugacity", this.trial);
      if (!(this.trial.logPhi[i] - phase.logPhi[i] - Math.log(z[i]) < promisingPure)) continue;
      for (let j = 0; j < k.length; j++) k[j] = phase.logPhi[j] - this.trial.logPhi[j];
      if (this.#descend(z, phase, "liquid") < unstable) return false;
    }
    return true;
  }

  /** The modified tangent plane distance at `k`. Leaves the gradient in `#work`. */
  #distance(z: Float64Array, phase: PhaseValues, root: Phase, withHessian: boolean): number {
    const { k, trial } = this;
    const W = this.#W;
    let total = 0;
    for (let i = 0; i < z.length; i++) total += W[i] = z[i] * Math.exp(Math.max(-300, Math.min(300, k[i])));
    for (let i = 0; i < z.length; i++) this.#w[i] = W[i] / total;
    this.#total = total;
    this.#model.evaluate(this.#T, this.#P, this.#w, root, withHessian ? "hessian" : "fugacity", trial);
    let distance = 1;
    for (let i = 0; i < z.length; i++) {
      this.#work[i] = k[i] + trial.logPhi[i] - phase.logPhi[i];
      distance += W[i] * (this.#work[i] - 1);
    }
    return distance;
  }

  /** Goes downhill from `k`, by substitution and then by Newton's method in 2√W. Returns the distance reached. */
  #descend(z: Float64Array, phase: PhaseValues, root: Phase): number {
    const { k, trial } = this;
    const [W, step, from] = [this.#W, this.#step, this.#from];
    const n = z.length;
    let distance = this.#distance(z, phase, root, false);
    for (let iteration = 0; iteration < mostIterations; iteration++) {
      let gradient = 0;
      let departure = Math.log(trial.looseness / phase.looseness) ** 2;
      for (let i = 0; i < n; i++) {
        gradient += this.#w[i] * this.#work[i] ** 2;
        departure += (this.#w[i] + z[i]) * k[i] ** 2;
      }
      if (departure < 1e-7 && distance > unstable) return 0; // it has fallen back onto the phase itself
      if (gradient < 1e-18 || (distance > 1e-3 && gradient < 1e-4 * distance ** 2)) break;
      if (distance < clearlyUnstable && iteration >= 2) break;

      from.set(k);
      for (let i = 0; i < n; i++) step[i] = -this.#work[i];
      if (iteration > substitutions) this.#newtonStep(W, n);
      const before = distance;
      for (let fraction = 1; ; fraction /= 3) {
        for (let i = 0; i < n; i++) k[i] = from[i] + fraction * step[i];
        distance = this.#distance(z, phase, root, iteration >= substitutions);
        if (distance <= before + 1e-14 || iteration === 0) break;
        if (fraction < 1e-3) return distance;
      }
    }
    return distance;
  }

  /** Turns the step of substitution into Newton's. */
  #newtonStep(W: Float64Array, n: number): void {
    const [H, step, scaled] = [this.#hessian, this.#step, this.#work];
    const { logPhiByAmount } = this.trial;
    const roots = this.#w;
    for (let i = 0; i < n; i++) roots[i] = Math.sqrt(W[i] / this.#total);
    for (let i = 0; i < n; i++) {
      scaled[i] = roots[i] * step[i];
      for (let j = i; j < n; j++) H[i * n + j] = roots[i] * roots[j] * logPhiByAmount[i * n + j] + (i === j ? 1 : 0);
    }
    if (!solveDownhill(H, n, scaled, W)) return;
    let largest = 0;
    for (let i = 0; i < n; i++) {
      if (roots[i] > 1e-100) step[i] = scaled[i] / roots[i];
      largest = Math.max(largest, roots[i] * Math.abs(step[i]));
    }
    if (largest > 1) for (let i = 0; i < n; i++) step[i] /= largest;
  }
}
