import { SparseLU } from "@nomata/autodiff/internal";
import { patternOf } from "@nomata/core/internal";
import { clamp } from "../../dense/vectors.ts";
import { IterationMatrix } from "../structure/iteration-matrix.ts";
import { Integrator, type Rejection, type StepSettings } from "./integrator.ts";
import { lagrange } from "./lagrange.ts";
import type { Segment } from "./segment.ts";

// The three-stage method, of order 5: Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8.
const root6 = Math.sqrt(6);
const nodes = [0, (4 - root6) / 10, (4 + root6) / 10, 1];
/** The derivative of the collocation polynomial at each node, as weights of its values at all four. */
const slopes = nodes.map((node) => {
  const weights = new Float64Array(4);
  lagrange(nodes, 0, 3, node, new Float64Array(4), weights);
  return weights;
});
/** The stages' part of `slopes` is T diag(gamma, [alpha, -beta; beta, alpha]) T⁻¹. */
const gamma = 3 + Math.cbrt(9) - Math.cbrt(3);
const alpha = 3 + (Math.cbrt(3) - Math.cbrt(9)) / 2;
const beta = (3 ** (5 / 6) + 3 ** (7 / 6)) / 2;
const T = [
  [0.09443876248897524, -0.1412552950209542, -0.03002919410514742],
  [0.2502131229653333, 0.20412935229379994, 0.3829421127572619],
  [1, 1, 0],
];
const inverseT = [
  [4.178718591551904, 0.32768282076106237, 0.5233764454994495],
  [-4.178718591551904, -0.32768282076106237, 0.47662355450055044],
  [-0.5028726349457868, 2.571926949855605, -0.5960392048282249],
];

const newton = { mostIterations: 7, tolerance: 0.01, slowestRate: 0.9, rateThatKeepsJacobian: 0.1, mostRejections: 10 };

/** Radau IIA. A one-step method restarts cheaply, so it suits runs with many events. It is L-stable. */
export class Radau extends Integrator {
  readonly #matrix: IterationMatrix;
  /** The complex system of the two conjugate stages, as a real one of twice the size. */
  readonly #pair: { readonly lu: SparseLU; values: Float64Array; scales: Float64Array; side: Float64Array };
  readonly #start = this.y.slice();
  readonly #startRates = this.rates.slice();
  /** Each stage's distance from the start, for this step and for the last; and its residual. */
  #stages = [this.vector(), this.vector(), this.vector()];
  #lastStages = [this.vector(), this.vector(), this.vector()];
  readonly #residuals = [this.vector(), this.vector(), this.vector()];
  readonly #weights = [new Float64Array(4), new Float64Array(4)];
  #lastStep = 0;
  #factoredFor = 0;
  #needsJacobian = true;
  /** Why this step or the one before was last rejected. */
  #rejection: Rejection | undefined;

  constructor(segment: Segment, settings: StepSettings) {
    super(segment, settings);
    const { rowCount: n, rowStarts, columns } = this.residual.dae.pattern;
    const rows = Array.from({ length: 2 * n }, (_, i) =>
      [...columns.subarray(rowStarts[i >> 1], rowStarts[(i >> 1) + 1])].flatMap((j) => [2 * j, 2 * j + 1]),
    );
    this.#matrix = new IterationMatrix(this.residual);
    const [values, scales, side] = [4 * columns.length, 2 * n, 2 * n].map((size) => new Float64Array(size));
    this.#pair = { lu: new SparseLU(patternOf(rows, 2 * n)), values, scales, side };
  }

  override release(): void {
    super.release();
    this.#matrix.release();
  }

  /** Whether the last rejection was at a bound or the edge of the equations' domain, which no method could pass. */
  get isAtDomainEdge(): boolean {
    return this.#rejection === "bound" || this.#rejection === "domain";
  }

  protected attempt(end: number): Rejection | undefined {
    // Stages whose times round to the same have no polynomial through them.
    if (!(nodes[1] * this.h > Number.EPSILON * this.t)) throw this.failure(this.#rejection ?? "error");
    const rejection = this.#try(end);
    if (rejection || this.rejections === 0) this.#rejection = rejection;
    if (rejection === "divergence" && this.rejections >= newton.mostRejections) throw this.failure(rejection);
    return rejection;
  }

  #try(end: number): Rejection | undefined {
    const { h, y, norm } = this;
    const rejection = this.#prepare() ?? this.#solveStages();
    if (!rejection) this.#moveTo(3);
    if (rejection || norm.placeOutOfBounds(y) >= 0) {
      this.#needsJacobian = true;
      return this.shorten(rejection ?? "bound", 0.4);
    }
    const error = this.#estimateError();
    const factor = clamp(0.85 * error ** -0.25, 0.2, this.rejections > 0 ? 1 : 8);
    if (!(error <= 1) && !this.crossesJump(1)) return this.shorten("error", factor || 0.2);

    for (let stage = 1; stage <= 3; stage++) {
      this.#moveTo(stage);
      this.segment.add(stage === 3 ? end : this.t + nodes[stage] * h, y);
    }
    this.segment.endStep(3);
    this.#start.set(y);
    this.#startRates.set(this.rates);
    [this.#stages, this.#lastStages, this.#lastStep] = [this.#lastStages, this.#stages, h];
    if (this.#needsJacobian || factor < 1 || factor > 1.2) this.h *= factor;
    return undefined;
  }

  /** Extrapolates the stages, and renews the Jacobian and the factors where they are out of date. */
  #prepare(): Rejection | undefined {
    const { h } = this;
    const [matrix, pair, [w, unused], [a, b, c]] = [this.#matrix, this.#pair, this.#weights, this.#lastStages];
    for (const [k, stage] of this.#stages.entries()) {
      if (this.t === 0 || this.rejections > 1) stage.fill(0);
      else {
        lagrange(nodes, 0, 3, 1 + (nodes[k + 1] * h) / this.#lastStep, w, unused);
        for (let i = 0; i < stage.length; i++) stage[i] = w[1] * a[i] + w[2] * b[i] + (w[3] - 1) * c[i];
      }
    }
    if (!this.#needsJacobian && h === this.#factoredFor) return undefined;
    this.#factoredFor = 0;
    this.#moveTo(2);
    if (this.#needsJacobian && !matrix.linearize(this.t + nodes[2] * h, this.y, this.rates)) return "domain";

    const { rowStarts } = this.residual.dae.pattern;
    for (let i = 0, k = 0; i < pair.side.length; i++) {
      pair.scales[i] = matrix.scales[i >> 1];
      for (let p = rowStarts[i >> 1]; p < rowStarts[(i >> 1) + 1]; p++) {
        const real = matrix.J[p] + (alpha / h) * matrix.M[p];
        const imaginary = (beta / h) * matrix.M[p];
        pair.values[k++] = i & 1 ? imaginary : real;
        pair.values[k++] = i & 1 ? real : -imaginary;
      }
    }
    if (!matrix.factor(gamma / h) || !pair.lu.factor(pair.values, pair.scales)) {
      this.singularRow = matrix.lu.singularRow;
      return "singular";
    }
    this.#factoredFor = h;
    this.measureNoise(matrix);
    return undefined;
  }

  #solveStages(): Rejection | undefined {
    const { residual, error: real } = this;
    const { weights, share } = this.norm;
    const { side, lu } = this.#pair;
    const [f1, f2, f3] = this.#residuals;
    for (let iteration = 0, last = 0; iteration < newton.mostIterations; iteration++) {
      for (let stage = 1; stage <= 3; stage++) {
        this.#moveTo(stage);
        if (!residual.evaluate(this.t + nodes[stage] * this.h, this.y, this.rates)) return "domain";
        this.#residuals[stage - 1].set(residual.values);
      }
      const [u, v, w] = inverseT;
      for (let i = 0; i < real.length; i++) {
        real[i] = u[0] * f1[i] + u[1] * f2[i] + u[2] * f3[i];
        side[2 * i] = v[0] * f1[i] + v[1] * f2[i] + v[2] * f3[i];
        side[2 * i + 1] = w[0] * f1[i] + w[1] * f2[i] + w[2] * f3[i];
      }
      this.#matrix.lu.solve(real);
      lu.solve(side);
      let total = 0;
      for (const [k, stage] of this.#stages.entries()) {
        for (let i = 0; i < stage.length; i++) {
          const change = T[k][0] * real[i] + T[k][1] * side[2 * i] + T[k][2] * side[2 * i + 1];
          stage[i] -= change;
          total += (change * weights[i]) ** 2;
        }
      }
      const size = Math.sqrt((total * share) / 3);
      const rate = iteration === 0 ? 0 : size / last;
      // Corrections far below the tolerance may be noise, which has no rate.
      if (size <= newton.tolerance || (iteration > 0 && rate < 1 && (rate / (1 - rate)) * size <= newton.tolerance)) {
        this.#needsJacobian = iteration > 1 && rate > newton.rateThatKeepsJacobian;
        return undefined;
      }
      if (!(rate <= newton.slowestRate)) break;
      last = size;
    }
    return "divergence";
  }

  /** The error estimate: the defect in y' at the step's start, filtered by the iteration matrix to damp stiff modes. */
  #estimateError(): number {
    const [[a, b, c], [, w1, w2, w3], defect] = [this.#stages, slopes[0], this.#residuals[0]];
    for (let i = 0; i < defect.length; i++) {
      defect[i] = this.#startRates[i] - (w1 * a[i] + w2 * b[i] + w3 * c[i]) / this.h;
    }
    this.#matrix.multiplyM(defect, this.error);
    this.#matrix.lu.solve(this.error);
    // The filtered estimate misses an algebraic variable that is a function of time, so its error is taken from the
    // defect.
    if (this.t > 0) {
      const weight = this.h / gamma;
      for (let i = this.residual.dae.stateCount; i < defect.length; i++) {
        this.error[i] = Math.max(Math.abs(this.error[i]), weight * Math.abs(defect[i]));
      }
    }
    return this.norm.of(this.error);
  }

  /** Sets y and y' to those of a stage, counted from 1. */
  #moveTo(stage: number): void {
    const { y, rates, h } = this;
    const [[a, b, c], [, w1, w2, w3], own] = [this.#stages, slopes[stage], this.#stages[stage - 1]];
    for (let i = 0; i < y.length; i++) {
      y[i] = this.#start[i] + own[i];
      rates[i] = (w1 * a[i] + w2 * b[i] + w3 * c[i]) / h;
    }
  }
}
