import type { Phase } from "@nomata/core";
import { type Detail, type PhaseModel, PhaseValues } from "./phase-model.ts";

/** Keeps the square of any K, and of its reciprocal, finite. */
const leastLogK = -300;
/** Near a mixture's critical point both phases are looser than this, and the looser one is the vapour. */
const nearlyCritical = 2.2;

/** One phase of a state. */
export class Part {
  /** Its fraction of the feed's moles. */
  beta = 1;
  /** At equilibrium, -ln φ plus any number that is the same in every phase. */
  readonly logK: Float64Array;
  /** exp(logK), over the largest of that component. */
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

/** A state without its feed or its properties: T, P, the vapour's place, and each phase's β, root and ln K. */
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
  readonly parts: Part[] = [];
  /** Every other part is a liquid. */
  vapor: Part | undefined;
  readonly #spare: Part[] = [];
  /** Each component's largest ln K, and its Σ β K. */
  readonly #top: Float64Array;
  readonly #total: Float64Array;

  constructor(model: PhaseModel) {
    this.model = model;
    [this.z, this.#top, this.#total] = [0, 1, 2].map(() => new Float64Array(model.count));
  }

  add(root: Phase, beta: number): Part {
    const part = this.#spare.pop() ?? new Part(this.z.length);
    part.beta = beta;
    part.values.root = root;
    this.parts.push(part);
    return part;
  }

  remove(index: number): void {
    const { parts } = this;
    if (parts[index] === this.vapor) this.vapor = undefined;
    this.#spare.push(parts[index]);
    for (let k = index + 1; k < parts.length; k++) parts[k - 1] = parts[k];
    parts.pop();
  }

  clear(): void {
    while (this.parts.length > 0) this.remove(this.parts.length - 1);
  }

  /** The feed as a single phase, with all of its properties. */
  evaluateSingle(root: Phase | "stable"): PhaseValues {
    this.clear();
    const part = this.add("vapor", 1);
    for (let i = 0; i < this.z.length; i++) {
      part.logK[i] = this.#top[i] = 0;
      part.K[i] = part.ratio[i] = this.#total[i] = 1;
      part.x[i] = this.z[i];
    }
    part.sum = 1;
    this.model.evaluate(this.T, this.P, this.z, root, "all", part.values);
    this.vapor = this.findVapor();
    return part.values;
  }

  updateK(): void {
    const { parts } = this;
    for (let i = 0; i < this.z.length; i++) {
      let top = -Infinity;
      for (let k = 0; k < parts.length; k++) if (parts[k].logK[i] > top) top = parts[k].logK[i];
      this.#top[i] = top;
      for (let k = 0; k < parts.length; k++) {
        const below = parts[k].logK[i] - top;
        parts[k].K[i] = below === 0 ? 1 : Math.exp(Math.max(below, leastLogK));
      }
    }
  }

  /** Sets each x from K and β. False if they are not numbers. */
  distribute(): boolean {
    const { z, parts } = this;
    const total = this.#total;
    for (let i = 0; i < z.length; i++) {
      let sum = 0;
      for (let k = 0; k < parts.length; k++) sum += parts[k].beta * parts[k].K[i];
      total[i] = sum;
    }
    for (const part of parts) {
      const { K, ratio, x } = part;
      let sum = 0;
      for (let i = 0; i < z.length; i++) {
        ratio[i] = K[i] / total[i];
        sum += x[i] = z[i] * ratio[i];
      }
      if (!(sum > 0 && sum < Infinity)) return false;
      for (let i = 0; i < z.length; i++) x[i] /= sum;
      part.sum = sum;
    }
    return true;
  }

  /** Each phase keeps its root, unless it is to take the stable one. */
  evaluate(detail: Detail, root?: "stable"): void {
    for (const { x, values } of this.parts) this.model.evaluate(this.T, this.P, x, root ?? values.root, detail, values);
  }

  /** One step of successive substitution. Returns the largest change, weighted by mole fraction. */
  substitute(): number {
    const change = this.imbalance();
    for (const { logK, values } of this.parts) for (let i = 0; i < logK.length; i++) logK[i] = -values.logPhi[i];
    return change;
  }

  /** How far the phases are from equal fugacities, weighted by mole fraction. */
  imbalance(): number {
    const { parts } = this;
    const first = parts[0];
    let worst = 0;
    for (let k = 1; k < parts.length; k++) {
      const { x, logK, values } = parts[k];
      for (let i = 0; i < x.length; i++) {
        const gap = logK[i] + values.logPhi[i] - first.logK[i] - first.values.logPhi[i];
        worst = Math.max(worst, Math.sqrt(x[i] + first.x[i]) * Math.abs(gap));
      }
    }
    return worst;
  }

  /** The logarithm of a part's `ratio`, however small that is. */
  logRatio(part: Part, i: number): number {
    return part.logK[i] - this.#top[i] - Math.log(this.#total[i]);
  }

  /** Per RT, less a constant. */
  gibbs(): number {
    const { z, parts } = this;
    let gibbs = 0;
    for (let i = 0; i < z.length; i++) {
      if (z[i] === 0) continue;
      let potential = -Math.log(this.#total[i]);
      for (let k = 0; k < parts.length; k++) {
        const { beta, ratio, logK, values } = parts[k];
        potential += beta * ratio[i] * (logK[i] - this.#top[i] + values.logPhi[i]);
      }
      gibbs += z[i] * potential;
    }
    return gibbs;
  }

  /** The place of a phase that is like an earlier one, in ln K and in relative looseness, or else 0. */
  findDuplicate(inLogK = 1e-4, inLooseness = 1e-5): number {
    const { z, parts } = this;
    for (let k = 1; k < parts.length; k++) {
      for (let m = 0; m < k; m++) {
        const a = parts[k];
        const b = parts[m];
        let isSame = Math.abs(a.values.looseness / b.values.looseness - 1) < inLooseness;
        for (let i = 0; isSame && i < z.length; i++) isSame = z[i] === 0 || Math.abs(a.logK[i] - b.logK[i]) < inLogK;
        if (isSame) return k;
      }
    }
    return 0;
  }

  /** The loosest phase, if it would be a vapour alone or is one side of a nearly critical pair. */
  findVapor(): Part | undefined {
    let loosest = this.parts[0];
    let nearCritical = 0;
    for (const part of this.parts) {
      if (part.values.looseness > loosest.values.looseness) loosest = part;
      if (part.values.looseness > nearlyCritical) nearCritical++;
    }
    return loosest.values.label === "vapor" || nearCritical > 1 ? loosest : undefined;
  }

  /** An absent component's K acts on nothing, so no iteration need converge it: it is simply set. */
  settleAbsent(): void {
    if (!this.z.includes(0)) return;
    for (const { logK, values } of this.parts)
      for (let i = 0; i < logK.length; i++) if (this.z[i] === 0) logK[i] = -values.logPhi[i];
    this.updateK();
    this.distribute();
  }

  get liquidFraction(): number {
    let total = 0;
    for (const part of this.parts) if (part !== this.vapor) total += part.beta;
    return total;
  }

  get liquidCount(): number {
    return this.parts.length - (this.vapor ? 1 : 0);
  }

  /** The mean of something over the liquids, by their moles. */
  ofLiquids(valueOfPart: (part: Part) => number): number {
    const isOne = this.liquidCount === 1;
    let total = 0;
    for (const part of this.parts) if (part !== this.vapor) total += (isOne ? 1 : part.beta) * valueOfPart(part);
    return isOne ? total : total / this.liquidFraction;
  }

  /** Enthalpy, entropy or volume, per mole of feed. */
  mixed(name: "h" | "s" | "v"): number {
    let total = 0;
    for (const { beta, values } of this.parts) total += beta * values[name].value;
    return total;
  }

  /** The derivative of enthalpy or entropy by T, if nothing passed between the phases. */
  frozenSlope(name: "h" | "s"): number {
    let total = 0;
    for (const { beta, values } of this.parts) total += beta * values[name].byT;
    return total;
  }

  save(): SavedState {
    const saved = [this.T, this.P, this.vapor ? this.parts.indexOf(this.vapor) : -1];
    for (const { beta, values, logK } of this.parts) {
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
    this.vapor = saved[2] < 0 ? undefined : this.parts[saved[2]];
  }

  restore(saved: SavedState, detail: Detail = "all"): void {
    this.load(saved);
    this.updateK();
    this.distribute();
    this.evaluate(detail);
  }
}
