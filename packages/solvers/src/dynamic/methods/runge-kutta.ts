import { StructureError } from "@nomata/core";
import { sumOf } from "@nomata/core/internal";
import { clamp } from "../../dense/vectors.ts";
import { isOutOfDomain } from "../../errors.ts";
import { Budget } from "../../nonlinear/budget.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { solveFromStates } from "../start/consistent.ts";
import { IntegrationFailure } from "./integration-failure.ts";
import { Integrator, type Rejection, type StepSettings } from "./integrator.ts";
import type { Segment } from "./segment.ts";
import type { Tableau } from "./tableaus.ts";

/** The fourth difference of five equally spaced values, scaled to the error of a cubic through them. */
const fourthDifference = [1, -4, 6, -4, 1].map((weight) => weight / 24);

/** An explicit method. At each stage, the equations are solved for the derivatives and the algebraic variables. */
export class RungeKutta extends Integrator {
  readonly #tableau: Tableau;
  readonly #slopes: Float64Array[];
  /** y at equal spaces through the step, from its start to its end. */
  readonly #points: Float64Array[];
  readonly #middle = this.vector();
  readonly #budget = new Budget();

  constructor(segment: Segment, settings: StepSettings, tableau: Tableau) {
    super(segment, settings);
    this.#tableau = tableau;
    this.#slopes = [this.rates.slice(), ...tableau.stages.map(() => this.vector())];
    this.#points = Array.from({ length: tableau.degree + 1 }, () => this.y.slice());
  }

  protected override firstStep(): number {
    return this.#tableau.error ? super.firstStep() : Infinity;
  }

  protected attempt(end: number): Rejection | undefined {
    const { h, t } = this;
    const { degree, error: isAdaptive } = this.#tableau;
    if (!this.residual.dae.determinesRates) throw this.#unsuited();
    let rejection = this.#takeStages(end) ?? this.#fillStep();
    if (rejection === "domain" && !this.hasBands && this.residual.dae.system.roots.count > 0) {
      this.resizeBands();
      rejection = this.#takeStages(end) ?? this.#fillStep();
    }
    if (rejection && !isAdaptive) {
      const { message, variables } = this.failure(rejection);
      throw new IntegrationFailure(`${message} The fixed step may be too long.`, variables);
    }
    if (rejection) return this.shorten(rejection);
    if (isAdaptive) {
      const error = this.#estimateError(isAdaptive);
      const factor = clamp(0.9 * error ** -0.2, 0.2, this.rejections > 0 ? 1 : 10);
      if (!(error <= 1) && !this.crossesJump(1)) return this.shorten("error", factor || 0.2);
      this.h *= factor;
    } else this.h = Infinity;

    for (let k = 1; k <= degree; k++) this.segment.add(k === degree ? end : t + (k * h) / degree, this.#points[k]);
    this.segment.endStep(degree);
    this.y.set(this.#points[degree]);
    this.#points[0].set(this.y);
    this.#slopes[0].set(this.#slopes[this.#slopes.length - 1]);
    return undefined;
  }

  #takeStages(end: number): Rejection | undefined {
    const { stages, degree } = this.#tableau;
    this.y.set(this.#points[0]);
    for (const [k, weights] of stages.entries()) {
      this.#combine(weights, this.y, this.#points[0]);
      const fraction = sumOf(weights);
      if (!this.#solve(Math.min(this.t + fraction * this.h, end))) return "domain";
      this.#slopes[k + 1].set(this.rates);
    }
    this.#points[degree].set(this.y);
    return this.norm.placeOutOfBounds(this.y) >= 0 ? "bound" : undefined;
  }

  /** Dense output: Hermite's cubic for the states, or a quartic through the midpoint if the tableau has one. */
  #fillStep(): Rejection | undefined {
    const { h, y } = this;
    const { degree, middle } = this.#tableau;
    const { stateCount, size } = this.residual.dae;
    const [y0, y1] = [this.#points[0], this.#points[degree]];
    const [f0, f1] = [this.#slopes[0], this.#slopes[this.#slopes.length - 1]];
    const cubic = (i: number, s: number): number =>
      y0[i] + s * (y1[i] - y0[i]) + s * (s - 1) * ((1 - 2 * s) * (y1[i] - y0[i]) + h * ((s - 1) * f0[i] + s * f1[i]));
    if (middle) this.#combine(middle, this.#middle, y0);
    for (let k = 1; k < degree; k++) {
      const s = k / degree;
      for (let i = 0; i < stateCount; i++) {
        y[i] = cubic(i, s) + (middle ? 16 * (s * (1 - s)) ** 2 * (this.#middle[i] - cubic(i, 0.5)) : 0);
      }
      if (stateCount < size && !this.#solve(this.t + s * h)) return "domain";
      this.#points[k].set(y);
    }
    return undefined;
  }

  #estimateError(weights: readonly number[]): number {
    const { error } = this;
    this.#combine(weights, error);
    for (let i = this.residual.dae.stateCount; i < error.length; i++) {
      error[i] = fourthDifference.reduce((total, weight, k) => total + weight * this.#points[k][i], 0);
    }
    return this.norm.of(error);
  }

  /** For the states: target = base + h Σ weights slopes. */
  #combine(weights: readonly number[], target: Float64Array, base?: Float64Array): void {
    for (let i = 0; i < this.residual.dae.stateCount; i++) {
      let total = 0;
      for (let k = 0; k < weights.length; k++) total += weights[k] * this.#slopes[k][i];
      target[i] = (base ? base[i] : 0) + this.h * total;
    }
  }

  #unsuited(cause?: Error): IntegrationFailure {
    const { name } = this.residual.dae.system.problem;
    return new IntegrationFailure(
      `the equations of ${name} do not give each derivative, so it needs bdf or radau.`,
      [],
      cause,
    );
  }

  /** Makes y' and the algebraic part of y agree with the states. */
  #solve(t: number): boolean {
    const { residual, y, rates } = this;
    const { state } = residual.dae.system;
    residual.write(state, t, y, rates);
    residual.work.evaluations++;
    try {
      solveFromStates(residual.dae, this.#budget);
    } catch (error) {
      if (error instanceof StructureError) throw this.#unsuited(error);
      if (!isOutOfDomain(error)) throw error;
      residual.domainError = error;
      return false;
    }
    residual.read(state, y, rates);
    return allFinite(y);
  }
}
