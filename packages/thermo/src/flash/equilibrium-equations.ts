import type { Phase } from "@nomata/core";
import { type FlashPair, flashOutput } from "@nomata/core/internal";
import { R } from "../constants.ts";
import { factorLU, solveLU } from "./dense.ts";
import type { Property } from "./phase-model.ts";
import type { State } from "./state.ts";

type Specified = "T" | "P" | "h" | "s" | "beta";
const specified: Readonly<Record<FlashPair, readonly [Specified, Specified]>> = {
  PT: ["P", "T"],
  PH: ["P", "h"],
  PS: ["P", "s"],
  PV: ["P", "beta"],
  TV: ["T", "beta"],
};

const mostIterations = 30;
/** The longest step in ln K, ln T, ln P and β. */
const longest = { logK: 3, T: 0.1, P: 1, beta: 0.5 };

/**
 * Two phases at equilibrium, as one set of equations for every pair of specifications:
 *
 *     ln Ki + ln φi(y) - ln φi(x) = 0      ln Σy - ln Σx = 0      two specifications
 *
 * in ln K, β, ln T and ln P. Newton's method on them converges a flash from nearby, and the implicit function theorem
 * on them gives its exact derivatives. A row of the matrix has those C + 3 columns, then one for each amount fed.
 */
export class EquilibriumEquations {
  readonly #state: State;
  readonly #count: number;
  readonly #size: number;
  readonly #stride: number;
  readonly #matrix: Float64Array;
  readonly #pivots: Int32Array;
  readonly #vector: Float64Array;
  /** Rows for h, s, v and the two phases' enthalpies. */
  readonly #outputs: Float64Array;
  /** The derivatives of the normalised x, then y: each by its own ln K, by β, and by its own amount. */
  readonly #moves: Float64Array;

  constructor(state: State) {
    const { count } = state.model;
    this.#state = state;
    this.#count = count;
    this.#size = count + 3;
    this.#stride = 2 * count + 3;
    this.#matrix = new Float64Array(this.#size * this.#stride);
    this.#pivots = new Int32Array(this.#size);
    this.#vector = new Float64Array(this.#size);
    this.#outputs = new Float64Array(5 * this.#stride);
    this.#moves = new Float64Array(6 * count);
  }

  /** Newton's method from the state as it stands. True if it ends on a true split, with all properties evaluated. */
  solve(
    pair: FlashPair,
    first: number,
    second: number,
    vaporRoot: Phase = "vapor",
    liquidRoot: Phase = "liquid",
  ): boolean {
    const state = this.#state;
    const n = this.#count;
    const step = this.#vector;
    state.isSplit = true;
    for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
      if (pair === "TV") state.T = first;
      else state.P = first;
      if (pair === "PT") state.T = second;
      if (pair === "PV" || pair === "TV") state.setFractions(second);
      state.updateK();
      if (!state.distribute()) return false;
      state.evaluate("all", vaporRoot, liquidRoot);
      if (state.isTrivial) return false;

      const error = this.#residuals(pair, second);
      if (error < 2e-14 || (error < 1e-10 && (error > previous / 10 || previous < 1e-9))) {
        return state.beta >= 0 && state.lambda >= 0 && state.vapor.looseness > state.liquid.looseness;
      }
      if (!this.#factor(pair)) return false;
      solveLU(this.#matrix, this.#size, this.#stride, this.#pivots, step);
      let excess = Math.max(
        1,
        Math.abs(step[n]) / longest.beta,
        Math.abs(step[n + 1]) / longest.T,
        Math.abs(step[n + 2]) / longest.P,
      );
      for (let i = 0; i < n; i++)
        if (state.z[i] > 0)
          excess = Math.max(excess, Math.abs(step[i]) / (longest.logK + 0.5 * Math.abs(state.logK[i])));
      if (!(excess < Infinity)) return false;
      for (let i = 0; i < n; i++) state.logK[i] -= step[i] / excess;
      state.setFractions(state.beta - step[n] / excess, state.lambda + step[n] / excess);
      state.T *= Math.exp(-step[n + 1] / excess);
      state.P *= Math.exp(-step[n + 2] / excess);
      if (Math.min(state.beta, state.lambda) < -0.5) return false;
      previous = error;
    }
    return false;
  }

  /** Writes the derivatives of a split, as `Flasher.differentiate` describes them. False if they do not exist. */
  differentiate(pair: FlashPair, jacobian: Float64Array): boolean {
    const state = this.#state;
    const { beta, lambda, K, vapor, liquid, T, P } = state;
    const [n, size, stride] = [this.#count, this.#size, this.#stride];
    const [matrix, rows, d] = [this.#matrix, this.#outputs.fill(0), this.#vector];
    const width = n + 2;
    if (!this.#factor(pair)) return false;
    for (const [k, name] of (["h", "s", "v"] as const).entries()) this.#addMixed(rows, k * stride, name, 1);
    this.#addProperty(rows, 3 * stride, vapor.h, 1, true);
    this.#addProperty(rows, 4 * stride, liquid.h, 1, false);
    const places = [flashOutput.h, flashOutput.s, flashOutput.v, flashOutput.hVapor, flashOutput.hLiquid];

    for (let j = 0; j < width; j++) {
      for (let i = 0; i < size; i++) d[i] = j < n ? -matrix[i * stride + size + j] : 0;
      if (j >= n) d[j + 1] = 1 / this.#scaleOf(specified[pair][j - n]);
      solveLU(matrix, size, stride, this.#pivots, d);
      jacobian[flashOutput.vaporFraction * width + j] = d[n];
      jacobian[flashOutput.T * width + j] = T * d[n + 1];
      jacobian[flashOutput.P * width + j] = P * d[n + 2];
      for (let k = 0; k < places.length; k++) {
        let total = j < n ? rows[k * stride + size + j] : 0;
        for (let i = 0; i < size; i++) total += rows[k * stride + i] * d[i];
        jacobian[places[k] * width + j] = total;
      }
      for (let i = 0; i < n; i++) {
        const t = lambda + beta * K[i];
        const change = ((K[i] / t) * (beta * lambda * d[i] + d[n])) / t;
        jacobian[(flashOutput.shares + i) * width + j] = change;
        jacobian[(flashOutput.shares + n + i) * width + j] = -change;
      }
    }
    return true;
  }

  /** The slope of enthalpy or entropy by T, at constant P, along the equilibrium. */
  slope(name: "h" | "s"): number {
    const [size, d, row] = [this.#size, this.#vector.fill(0), this.#outputs.fill(0)];
    if (!this.#factor("PT")) return Number.NaN;
    d[size - 1] = 1 / this.#state.T;
    solveLU(this.#matrix, size, this.#stride, this.#pivots, d);
    this.#addMixed(row, 0, name, 1);
    return d.reduce((total, change, i) => total + change * row[i], 0);
  }

  #scaleOf(name: Specified): number {
    const { T, P } = this.#state;
    return name === "T" ? T : name === "P" ? P : name === "h" ? 10 * R * T : name === "s" ? 10 * R : 1;
  }

  #residuals(pair: FlashPair, second: number): number {
    const state = this.#state;
    const { z, logK, vapor, liquid } = state;
    const [n, r] = [this.#count, this.#vector];
    const name = specified[pair][1];
    r[n] = Math.log(state.sumY / state.sumX);
    r[n + 1] = 0;
    r[n + 2] = name === "h" || name === "s" ? (state.mixed(name) - second) / this.#scaleOf(name) : 0;
    let error = Math.max(Math.abs(r[n]), Math.abs(r[n + 2]));
    for (let i = 0; i < n; i++) {
      // An absent component's K acts on nothing, so it is simply set.
      if (z[i] === 0) logK[i] = liquid.logPhi[i] - vapor.logPhi[i];
      r[i] = logK[i] + vapor.logPhi[i] - liquid.logPhi[i];
      error = Math.max(error, Math.abs(r[i]) / (1 + Math.abs(logK[i])));
    }
    return error;
  }

  #factor(pair: FlashPair): boolean {
    const state = this.#state;
    const { x, y, K, beta, lambda, sumX, sumY, vapor, liquid, T, P } = state;
    const [n, stride, matrix, moves] = [this.#count, this.#stride, this.#matrix.fill(0), this.#moves];
    state.updateK();
    for (let i = 0; i < n; i++) {
      const t = lambda + beta * K[i];
      moves[i] = (-x[i] * beta * K[i]) / t;
      moves[n + i] = (-x[i] * (K[i] - 1)) / t;
      moves[2 * n + i] = 1 / (t * sumX);
      moves[3 * n + i] = (y[i] * lambda) / t;
      moves[4 * n + i] = (-y[i] * (K[i] - 1)) / t;
      moves[5 * n + i] = K[i] / (t * sumY);
    }
    for (let i = 0; i < n; i++) {
      const row = i * stride;
      matrix[row + i] = 1;
      matrix[row + n + 1] = T * (vapor.logPhiByT[i] - liquid.logPhiByT[i]);
      matrix[row + n + 2] = P * (vapor.logPhiByP[i] - liquid.logPhiByP[i]);
      this.#addByAmount(matrix, row, vapor.logPhiByAmount, i * n, 1, true);
      this.#addByAmount(matrix, row, liquid.logPhiByAmount, i * n, -1, false);
      matrix[n * stride + i] = moves[3 * n + i] - moves[i];
      matrix[n * stride + n] += moves[4 * n + i] - moves[n + i];
      matrix[n * stride + n + 3 + i] = moves[5 * n + i] - moves[2 * n + i];
    }
    for (const [k, name] of specified[pair].entries()) {
      const row = (n + 1 + k) * stride;
      if (name === "h" || name === "s") this.#addMixed(matrix, row, name, 1 / this.#scaleOf(name));
      else matrix[row + n + (name === "beta" ? 0 : name === "T" ? 1 : 2)] = 1;
    }
    return factorLU(matrix, this.#size, stride, this.#pivots);
  }

  /** Adds to a row the effect, through one phase's composition, of derivatives by that phase's amounts. */
  #addByAmount(
    rows: Float64Array,
    row: number,
    byAmount: Float64Array,
    offset: number,
    weight: number,
    isVapor: boolean,
  ): void {
    const n = this.#count;
    const moves = this.#moves;
    for (let j = 0, k = isVapor ? 3 * n : 0; j < n; j++, k++) {
      const slope = weight * byAmount[offset + j];
      rows[row + j] += slope * moves[k];
      rows[row + n] += slope * moves[k + n];
      rows[row + n + 3 + j] += slope * moves[k + 2 * n];
    }
  }

  #addProperty(rows: Float64Array, row: number, property: Property, weight: number, isVapor: boolean): void {
    rows[row + this.#count + 1] += weight * property.byT * this.#state.T;
    rows[row + this.#count + 2] += weight * property.byP * this.#state.P;
    this.#addByAmount(rows, row, property.byAmount, 0, weight, isVapor);
  }

  #addMixed(rows: Float64Array, row: number, name: "h" | "s" | "v", weight: number): void {
    const { vapor, liquid, beta, lambda } = this.#state;
    rows[row + this.#count] += weight * (vapor[name].value - liquid[name].value);
    this.#addProperty(rows, row, vapor[name], weight * beta, true);
    this.#addProperty(rows, row, liquid[name], weight * lambda, false);
  }
}
