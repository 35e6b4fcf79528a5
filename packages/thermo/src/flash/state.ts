import type { Phase } from "@nomata/core";
import { type Detail, type PhaseModel, PhaseValues } from "./phase-model.ts";

/** Keeps the square of any K, and of its reciprocal, finite. */
const leastLogK = -300;
/** Near a mixture's critical point both phases have a v/b above this, and the one with the larger is the vapour. */
export const nearlyCritical = 2.2;

/** One phase of a state. */
export class FlashPhase {
  /** Its fraction of the feed's moles. */
  beta = 1;
  /** At equilibrium, -ln φ plus any number that is the same in every phase. */
  readonly logK: Float64Array;
  /** exp(logK), divided by that component's largest over all phases. */
  readonly K: Float64Array;
  /** x/z, before x is normalised by `sum`. */
  readonly ratio: Float64Array;
  readonly x: Float64Array;
  sum = 1;
  readonly values: PhaseValues;

  constructor(count: number) {
    [this.logK, this.K, this.ratio, this.x] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.values = new PhaseValues(count);
  }
}

/** A state without its feed or its properties: T, P, the vapour's index, and each phase's β, root and ln K. */
export type SavedState = number[];

/**
 * A feed divided among phases, with x = z K / Σ β K in each. In ln K and β, a component that is absent or a trace is
 * as well defined as any other, and so is a phase that is only beginning to form.
 */
export class State {
  readonly model: PhaseModel;
  readonly z: Float64Array;
  T = Number.NaN;
  P = Number.NaN;
  readonly phases: FlashPhase[] = [];
  /** Every other phase is a liquid. */
  vapor: FlashPhase | undefined;
  readonly #spare: FlashPhase[] = [];
  /** Each component's largest ln K, and its Σ β K. */
  readonly #top: Float64Array;
  readonly #total: Float64Array;

  constructor(model: PhaseModel) {
    this.model = model;
    [this.z, this.#top, this.#total] = [0, 1, 2].map(() => new Float64Array(model.count));
  }

  add(root: Phase, beta: number): FlashPhase {
    const phase = this.#spare.pop() ?? new FlashPhase(this.z.length);
    phase.beta = beta;
    phase.values.root = root;
    this.phases.push(phase);
    return phase;
  }

  remove(index: number): void {
    const { phases } = this;
    if (phases[index] === this.vapor) this.vapor = undefined;
    this.#spare.push(phases[index]);
    for (let k = index + 1; k < phases.length; k++) phases[k - 1] = phases[k];
    phases.pop();
  }

  clear(): void {
    while (this.phases.length > 0) this.remove(this.phases.length - 1);
  }

  /** The feed as a single phase, with all of its properties. */
  evaluateSingle(root: Phase | "stable"): PhaseValues {
    this.clear();
    const phase = this.add("vapor", 1);
    for (let i = 0; i < this.z.length; i++) {
      phase.logK[i] = this.#top[i] = 0;
      phase.K[i] = phase.ratio[i] = this.#total[i] = 1;
      phase.x[i] = this.z[i];
    }
    phase.sum = 1;
    this.model.evaluate(this.T, this.P, this.z, root, "all", phase.values);
    this.vapor = this.findVapor();
    return phase.values;
  }

  updateK(): void {
    const { phases } = this;
    for (let i = 0; i < this.z.length; i++) {
      let top = -Infinity;
      for (let k = 0; k < phases.length; k++) if (phases[k].logK[i] > top) top = phases[k].logK[i];
      this.#top[i] = top;
      for (let k = 0; k < phases.length; k++) {
        const below = phases[k].logK[i] - top;
        phases[k].K[i] = below === 0 ? 1 : Math.exp(Math.max(below, leastLogK));
      }
    }
  }

  /** Sets each x from K and β. False if they are not numbers. */
  distribute(): boolean {
    const { z, phases } = this;
    const total = this.#total;
    for (let i = 0; i < z.length; i++) {
      let sum = 0;
      for (let k = 0; k < phases.length; k++) sum += phases[k].beta * phases[k].K[i];
      total[i] = sum;
    }
    for (const phase of phases) {
      const { K, ratio, x } = phase;
      let sum = 0;
      for (let i = 0; i < z.length; i++) {
        ratio[i] = K[i] / total[i];
        sum += x[i] = z[i] * ratio[i];
      }
      if (!(sum > 0 && sum < Infinity)) return false;
      for (let i = 0; i < z.length; i++) x[i] /= sum;
      phase.sum = sum;
    }
    return true;
  }

  /** Each phase keeps its root, unless it is to take the stable one. */
  evaluate(detail: Detail, root?: "stable"): void {
    for (const { x, values } of this.phases)
      this.model.evaluate(this.T, this.P, x, root ?? values.root, detail, values);
  }

  /** One step of successive substitution. Returns the largest change, weighted by mole fraction. */
  substitute(): number {
    const change = this.imbalance();
    for (const { logK, values } of this.phases) for (let i = 0; i < logK.length; i++) logK[i] = -values.logPhi[i];
    return change;
  }

  /** How far the phases are from equal fugacities, weighted by mole fraction. */
  imbalance(): number {
    const { phases } = this;
    const first = phases[0];
    let worst = 0;
    for (let k = 1; k < phases.length; k++) {
      const { x, logK, values } = phases[k];
      for (let i = 0; i < x.length; i++) {
        const gap = logK[i] + values.logPhi[i] - first.logK[i] - first.values.logPhi[i];
        worst = Math.max(worst, Math.sqrt(x[i] + first.x[i]) * Math.abs(gap));
      }
    }
    return worst;
  }

  /** The logarithm of a phase's `ratio`, however small that is. */
  logRatio(phase: FlashPhase, i: number): number {
    return phase.logK[i] - this.#top[i] - Math.log(this.#total[i]);
  }

  /** The Gibbs energy over RT, less a term that depends only on the feed, T and P. */
  gibbs(): number {
    const { z, phases } = this;
    let gibbs = 0;
    for (let i = 0; i < z.length; i++) {
      if (z[i] === 0) continue;
      let potential = -Math.log(this.#total[i]);
      for (let k = 0; k < phases.length; k++) {
        const { beta, ratio, logK, values } = phases[k];
        potential += beta * ratio[i] * (logK[i] - this.#top[i] + values.logPhi[i]);
      }
      gibbs += z[i] * potential;
    }
    return gibbs;
  }

  /** The index of a phase that is like an earlier one, in ln K and in relative v/b, or else 0. */
  findDuplicate(inLogK = 1e-4, inVolume = 1e-5): number {
    const { z, phases } = this;
    for (let k = 1; k < phases.length; k++) {
      for (let m = 0; m < k; m++) {
        const a = phases[k];
        const b = phases[m];
        let isSame = Math.abs(a.values.volumeOverCovolume / b.values.volumeOverCovolume - 1) < inVolume;
        for (let i = 0; isSame && i < z.length; i++) isSame = z[i] === 0 || Math.abs(a.logK[i] - b.logK[i]) < inLogK;
        if (isSame) return k;
      }
    }
    return 0;
  }

  /** The phase of largest v/b, if it would count as a vapour alone or is one of two nearly critical phases. */
  findVapor(): FlashPhase | undefined {
    let lightest = this.phases[0];
    let nearCritical = 0;
    for (const phase of this.phases) {
      if (phase.values.volumeOverCovolume > lightest.values.volumeOverCovolume) lightest = phase;
      if (phase.values.volumeOverCovolume > nearlyCritical) nearCritical++;
    }
    return lightest.values.label === "vapor" || nearCritical > 1 ? lightest : undefined;
  }

  /** Sets the K-values of absent components directly. They affect no equation, so the iterations leave them out. */
  setAbsentK(): void {
    if (!this.z.includes(0)) return;
    for (const { logK, values } of this.phases)
      for (let i = 0; i < logK.length; i++) if (this.z[i] === 0) logK[i] = -values.logPhi[i];
    this.updateK();
    this.distribute();
  }

  get liquids(): FlashPhase[] {
    return this.phases.filter((phase) => phase !== this.vapor);
  }

  /** Enthalpy, entropy or volume, per mole of feed. */
  mixed(name: "h" | "s" | "v"): number {
    let total = 0;
    for (const { beta, values } of this.phases) total += beta * values[name].value;
    return total;
  }

  /** The derivative of enthalpy or entropy by T, if nothing passed between the phases. */
  frozenSlope(name: "h" | "s"): number {
    let total = 0;
    for (const { beta, values } of this.phases) total += beta * values[name].byT;
    return total;
  }

  save(): SavedState {
    const saved = [this.T, this.P, this.vapor ? this.phases.indexOf(this.vapor) : -1];
    for (const { beta, values, logK } of this.phases) {
      saved.push(beta, values.root === "vapor" ? 1 : 0);
      for (let i = 0; i < logK.length; i++) saved.push(logK[i]);
    }
    return saved;
  }

  /** Restores all but the compositions and the properties. */
  load(saved: SavedState): void {
    this.clear();
    this.T = saved[0];
    this.P = saved[1];
    for (let at = 3; at < saved.length; ) {
      const { logK } = this.add(saved[at + 1] ? "vapor" : "liquid", saved[at]);
      at += 2;
      for (let i = 0; i < logK.length; i++) logK[i] = saved[at++];
    }
    this.vapor = saved[2] < 0 ? undefined : this.phases[saved[2]];
  }

  restore(saved: SavedState, detail: Detail = "all"): void {
    this.load(saved);
    this.updateK();
    this.distribute();
    this.evaluate(detail);
  }
}
