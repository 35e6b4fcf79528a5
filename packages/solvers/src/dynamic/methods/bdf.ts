import type { Segment } from "../runs/segment.ts";
import { BdfHistory, highestOrder } from "./bdf-history.ts";
import { Integrator, type Refusal, type StepSettings } from "./integrator.ts";
import { IterationMatrix } from "./iteration-matrix.ts";

const newton = {
  mostIterations: 4,
  /** What may be left of the iteration's error, as a fraction of the tolerance. */
  tolerance: 0.33,
  slowestRate: 0.9,
  /** The matrix serves while the leading coefficient stays within this factor of the one that it was made for. */
  mostDrift: 5 / 3,
  /** The ratio of remaining error to last correction that is assumed until it has been measured. */
  unknownRemainder: 20,
  /** A measured ratio is raised to this power at each step, since the Jacobian ages. */
  ageing: 0.8,
  /** After an iteration slower than this, the next step renews the matrix. */
  rateThatRenews: 0.25,
};

/** Backward differentiation of orders 1 to 5, with the step and order control of Brenan, Campbell and Petzold. */
export class Bdf extends Integrator {
  readonly #history: BdfHistory;
  readonly #matrix: IterationMatrix;
  readonly #firstRates: Float64Array;
  #order = 1;
  /** At first the order rises and the step doubles every time, until either proves too much. */
  #isStarting = true;
  /** The last step and its order, and how many steps in a row have had both. */
  #lastStep = 0;
  #lastOrder = 0;
  #repeats = 0;
  #errorFailures = 0;
  /** The leading coefficient for which the matrix was factored, or 0; and that of the last iteration. */
  #factoredFor = 0;
  #lastLeading = 0;
  #isStale = false;
  #remainder = newton.unknownRemainder;

  constructor(segment: Segment, settings: StepSettings) {
    super(segment, settings);
    this.#history = new BdfHistory(this.y.length);
    this.#history.y.set(this.y);
    this.#firstRates = this.rates.slice();
    this.#matrix = new IterationMatrix(this.residual);
  }

  override release(): void {
    this.#matrix.release();
  }

  protected attempt(end: number): Refusal | undefined {
    const { h, norm, error } = this;
    const [history, k] = [this.#history, this.#order];
    if (this.refusals === 0) this.#errorFailures = 0;
    if (this.t === 0) history.begin(this.#firstRates, h);
    history.prepare(h, k);

    const drift = history.leading / this.#factoredFor;
    const mayReuse = !this.#isStale && drift < newton.mostDrift && drift > 1 / newton.mostDrift;
    let refusal = this.#correct(end, !mayReuse);
    if (refusal && mayReuse) refusal = this.#correct(end, true);
    if (!refusal && norm.trespasser(this.y) >= 0) refusal = "bound";
    if (refusal) {
      this.#isStarting = false;
      return this.shorten(refusal);
    }

    const size = history.estimate(k, error, norm.weights, norm.share);
    if (!(history.errorConstant * size <= 1) && !this.crossesJump(history.errorConstant)) return this.#retreat();
    history.accept(k, error);
    this.segment.add(end, history.y);
    this.segment.endStep(k);
    this.#planNextStep();
    return undefined;
  }

  /** Newton's method on the corrector, from the prediction. It leaves the whole correction in `error`. */
  #correct(end: number, renew: boolean): Refusal | undefined {
    const { y, rates, error, residual, norm } = this;
    const matrix = this.#matrix;
    const { leading } = this.#history;
    this.#history.predict(this.#order, y, rates);
    error.fill(0);
    if (renew || leading !== this.#lastLeading) this.#remainder = newton.unknownRemainder;
    this.#remainder = Math.max(this.#remainder, 1e-6) ** (this.#remainder < 1 ? newton.ageing : 1);
    this.#lastLeading = leading;
    // Across a corner of min, max or abs, no one matrix is right for both sides.
    const isStubborn = renew && this.refusals - this.#errorFailures >= 2;

    for (let iteration = 0, first = 0; iteration < newton.mostIterations; iteration++) {
      if (isStubborn || (renew && iteration === 0)) {
        this.#factoredFor = 0;
        if (!matrix.linearize(end, y, rates)) return "domain";
        if (!matrix.factor(leading)) {
          this.singularRow = matrix.lu.singularRow;
          return "singular";
        }
        this.#factoredFor = leading;
        this.#isStale = false;
        matrix.measureNoise(y, norm.noise);
        norm.update(this.#history.y);
      } else if (!residual.evaluate(end, y, rates)) return "domain";

      matrix.solve(residual.values, 2 / (1 + leading / this.#factoredFor));
      const size = this.#apply(residual.values, leading);
      if (iteration === 0) first = size;
      else {
        const rate = (size / first) ** (1 / iteration);
        if (!(rate <= newton.slowestRate) && !isStubborn) return "divergence";
        if (rate > newton.rateThatRenews) this.#isStale = true;
        this.#remainder = rate < 0.5 || !isStubborn ? rate / (1 - rate) : 1;
      }
      if (this.#remainder * size <= newton.tolerance) return undefined;
    }
    return "divergence";
  }

  /** Takes `step` from the trial point, and returns its norm. */
  #apply(step: Float64Array, leading: number): number {
    const { y, rates, error } = this;
    const { weights, share } = this.norm;
    let total = 0;
    for (let i = 0; i < y.length; i++) {
      const change = -step[i];
      y[i] += change;
      error[i] += change;
      rates[i] += leading * change;
      total += change * weights[i] * (change * weights[i]);
    }
    return Math.sqrt(total * share);
  }

  /** Whether the terms of the Taylor series have stopped falling, so that a lower order would do better. */
  #wantsLowerOrder(): boolean {
    const k = this.#order;
    const { errors } = this.#history;
    const [lowest, lower, same] = [(k - 1) * errors[0], k * errors[1], (k + 1) * errors[2]];
    return k > 2 ? Math.max(lowest, lower) <= same : k === 2 && lower <= same / 2;
  }

  /** The factor on the step that would make the error of `order` half of the tolerance. */
  #idealFactor(order: number): number {
    return (2 * this.#history.errors[2 + order - this.#order] + 1e-4) ** (-1 / (order + 1));
  }

  #retreat(): Refusal {
    const failures = ++this.#errorFailures;
    const order = this.#order - Number(this.#wantsLowerOrder());
    const factor = failures === 1 ? Math.min(Math.max(0.9 * this.#idealFactor(order), 0.25), 0.9) : 0.25;
    this.#order = failures > 2 ? 1 : order;
    this.#isStarting = false;
    return this.shorten("error", factor || 0.25);
  }

  #planNextStep(): void {
    const k = this.#order;
    const { errors } = this.#history;
    this.#repeats = this.h === this.#lastStep && k === this.#lastOrder ? this.#repeats + 1 : 1;
    this.#lastStep = this.h;
    this.#lastOrder = k;
    let order = k - Number(this.#wantsLowerOrder());
    if (order < k || k === highestOrder) this.#isStarting = false;
    if (this.#isStarting) {
      if (this.t === 0) return;
      this.#order++;
      this.h *= 2;
      return;
    }
    // The error of the next order can be told only after k + 2 equal steps.
    if (order === k && k < highestOrder && this.#repeats >= k + 2) {
      const [lower, same, higher] = [k * errors[1], (k + 1) * errors[2], (k + 2) * errors[3]];
      if (k > 1 && lower <= Math.min(same, higher)) order--;
      else if (higher < (k === 1 ? same / 2 : same)) order++;
    }
    // The step is doubled, kept or cut, and never nudged: equal steps keep the matrix and the formula stable.
    const factor = this.#idealFactor(order);
    this.h *= factor >= 2 ? 2 : factor > 1 ? 1 : Math.min(Math.max(factor, 0.5), 0.9);
    this.#order = order;
  }
}
