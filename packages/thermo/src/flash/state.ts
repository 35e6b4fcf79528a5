import type { Phase } from "@nomata/core";
import { type Detail, type PhaseModel, PhaseValues } from "./phase-model.ts";

/** Keeps exp(ln K) and its square finite. */
const mostLogK = 300;

/**
 * A feed as one phase or split in two. A split is held as ln K and the phase fractions, in which a component that is
 * absent or a trace is as well defined as any other. A single phase is held in `vapor`, whatever its label.
 */
export class State {
  readonly model: PhaseModel;
  readonly z: Float64Array;
  T = Number.NaN;
  P = Number.NaN;
  isSplit = false;
  /** The vapour's and the liquid's fractions. They sum to 1, and both are kept so that either may be a trace. */
  beta = 1;
  lambda = 0;
  readonly logK: Float64Array;
  readonly K: Float64Array;
  /** Mole fractions, and their sums before they were normalised. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  sumX = 1;
  sumY = 1;
  vapor: PhaseValues;
  liquid: PhaseValues;

  constructor(model: PhaseModel) {
    this.model = model;
    [this.z, this.logK, this.K, this.x, this.y] = [0, 1, 2, 3, 4].map(() => new Float64Array(model.count));
    this.vapor = new PhaseValues(model.count);
    this.liquid = new PhaseValues(model.count);
  }

  setFractions(beta: number, lambda = 1 - beta): void {
    this.beta = beta;
    this.lambda = lambda;
  }

  updateK(): void {
    for (let i = 0; i < this.K.length; i++) this.K[i] = Math.exp(Math.max(-mostLogK, Math.min(mostLogK, this.logK[i])));
  }

  /** Sets x and y from K and the fractions. False if those give a negative amount. */
  distribute(): boolean {
    const { z, K, x, y, beta, lambda } = this;
    let sumX = 0;
    let sumY = 0;
    for (let i = 0; i < z.length; i++) {
      x[i] = z[i] === 0 ? 0 : z[i] / (lambda + beta * K[i]);
      if (!(x[i] >= 0)) return false;
      y[i] = K[i] * x[i];
      sumX += x[i];
      sumY += y[i];
    }
    for (let i = 0; i < z.length; i++) {
      x[i] /= sumX;
      y[i] /= sumY;
    }
    this.sumX = sumX;
    this.sumY = sumY;
    return sumX < Infinity && sumY < Infinity;
  }

  evaluate(detail: Detail, vaporRoot: Phase | "stable", liquidRoot: Phase | "stable"): void {
    this.model.evaluate(this.T, this.P, this.y, vaporRoot, detail, this.vapor);
    this.model.evaluate(this.T, this.P, this.x, liquidRoot, detail, this.liquid);
  }

  /** One step of successive substitution. Returns the largest change of a ln K that matters. */
  substitute(): number {
    let change = 0;
    for (let i = 0; i < this.z.length; i++) {
      const next = this.liquid.logPhi[i] - this.vapor.logPhi[i];
      if (this.z[i] > 0) change = Math.max(change, Math.abs(next - this.logK[i]));
      this.logK[i] = next;
    }
    return change;
  }

  /** The feed as a single phase, with all of its properties. */
  evaluateSingle(root: Phase | "stable"): void {
    this.isSplit = false;
    this.model.evaluate(this.T, this.P, this.z, root, "all", this.vapor);
    this.setFractions(this.vapor.label === "vapor" ? 1 : 0);
  }

  /** Whether the two phases are really one. */
  get isTrivial(): boolean {
    const distance = Math.abs(Math.log(this.vapor.looseness / this.liquid.looseness));
    return distance < 1e-5 && this.logK.every((value, i) => this.z[i] === 0 || Math.abs(value) < 1e-4);
  }

  /** Enthalpy, entropy or volume, per mole of feed. */
  mixed(name: "h" | "s" | "v"): number {
    const vapor = this.vapor[name].value;
    return this.isSplit ? this.beta * vapor + this.lambda * this.liquid[name].value : vapor;
  }
}
