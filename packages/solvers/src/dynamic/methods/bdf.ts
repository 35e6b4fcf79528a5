import { isContracting } from "../../nonlinear/newton.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { IterationMatrix } from "../structure/iteration-matrix.ts";
import { BdfControl } from "./bdf-control.ts";
import { BdfHistory } from "./bdf-history.ts";
import { Integrator, type Rejection } from "./integrator.ts";

const newton = {
  mostIterations: 4,
  /** What may be left of the iteration's error, as a fraction of the tolerance. */
  tolerance: 0.33,
  /** Rates of convergence: a slower one counts as divergence, and a faster one is not carried to the next step. */
  slowestRate: 0.9,
  fastestRate: 1e-6,
  /** The factors serve while the leading coefficient stays within this factor of the one that they were made for. */
  mostDrift: 1.3,
  /** The rate of convergence that is assumed until it has been measured. */
  unknownRate: 0.95,
  /** A measured rate is raised to this power at each step, since the Jacobian ages. */
  ageing: 0.8,
  /** After an iteration slower than this, the next step renews the Jacobian. */
  rateThatRenews: 0.25,
  /** New factors are made from the old Jacobian while its age adds less than this to the rate. */
  rateThatKeeps: 0.005,
};
/**
 * The predictor amplifies the error that the Newton iteration leaves, which then looks like truncation error and keeps
 * the step short. So a Jacobian that has served this many steps is renewed unless its rate of convergence is below
 * `rate`.
 */
const oldJacobian = { steps: 25, rate: 0.05 };
/**
 * Near a double root, such as a flow proportional to the square root of a zero pressure drop, Newton's method only
 * halves its error, and a shorter step does not help. After this many rejections it may take more iterations, while its
 * corrections keep shrinking. It may not move a variable by more than `reach` of its size, which would be a jump to
 * another root.
 */
const doubleRoot = { rejections: 4, iterations: 60, reach: 0.1 };
/**
 * Newton's method leaps from side to side of a signed root, however short the step, and so must be damped. Its
 * corrections understate the error on a root's steep part, so the tolerance is tighter than that of plain iterations.
 */
const damped = { iterations: 40, halvings: 30, tolerance: 0.01 };
/**
 * Within this many tolerances of zero, a root magnifies what Newton's method leaves in its argument. That would pass for
 * truncation error and keep the steps short, so in a run that has had this many rejections the iteration goes further.
 */
const steepRoot = { margin: 1e4, rejections: 20, tolerance: 0.01 };
/**
 * `mostDrift` where derivatives appear only in combination. Such rows hide algebraic equations, which scaling the
 * residual cannot correct for a changed leading coefficient.
 */
const mostCoupledDrift = 1.05;

/** What an attempt at the corrector computes again: nothing, the LU factors, or the Jacobian and its factors. */
type Renewal = "nothing" | "factors" | "jacobian";

/** Backward differentiation of orders 1 to 5, in the fixed-leading-coefficient form. */
export class Bdf extends Integrator {
  readonly #history = new BdfHistory(this.vectors);
  readonly #control = new BdfControl(this.#history.errors);
  readonly #matrix = new IterationMatrix(this.residual);
  /** y' at the start, until the first step is accepted. */
  #firstRates: Float64Array | undefined = this.rates.slice();
  /** The leading coefficient for which the matrix was factored, or 0; and that of the last iteration. */
  #factoredFor = 0;
  #lastLeading = 0;
  /** The rate of convergence as last measured, and as it is taken to be now. */
  #measuredRate = 1;
  #rate = newton.unknownRate;
  #isStale = true;
  /** Steps since the matrix was factored. */
  #age = 0;

  override release(): void {
    super.release();
    this.#matrix.release();
  }

  override inherit(previous: this, places: Int32Array): void {
    super.inherit(previous, places);
    this.segment.inherit(previous.segment, places);
    this.#history.inherit(previous.#history, places);
    this.#control.inherit(previous.#control);
    this.#firstRates = undefined;
  }

  protected attempt(end: number): Rejection | undefined {
    const { h, segment } = this;
    const history = this.#history;
    const control = this.#control;
    if (this.#firstRates) history.begin(this.#firstRates, h);
    history.prepare(h, control.order);

    const renewal = this.#renewal();
    let rejection = this.#correct(end, renewal);
    if (rejection && renewal !== "jacobian") rejection = this.#correct(end, "jacobian");
    if (rejection && this.#needsDamping(rejection)) rejection = this.#correctDamped(end);
    if (!rejection && this.norm.placeOutOfBounds(this.y) >= 0) rejection = "bound";
    if (rejection) return this.shorten(rejection, control.afterDivergence());
    if (!(history.errorConstant * history.distance <= 1) && !this.crossesJump(history.errorConstant)) {
      return this.shorten("error", control.afterError());
    }

    this.#age++;
    history.accept();
    segment.add(end, this.y);
    segment.endStep(control.order);
    this.h *= control.afterSuccess(h, this.longestFirstStep / h);
    this.#firstRates = undefined;
    return undefined;
  }

  #renewal(): Renewal {
    if (this.#isStale || (this.#age >= oldJacobian.steps && this.#measuredRate > oldJacobian.rate)) return "jacobian";
    const drift = this.#history.leading / this.#factoredFor;
    const most = this.residual.dae.determinesRates ? newton.mostDrift : mostCoupledDrift;
    if (drift < most && drift > 1 / most) return "nothing";
    const rateFromDrift = Math.abs(1 - this.#weightFor(this.#lastLeading));
    return this.#measuredRate - rateFromDrift < newton.rateThatKeeps ? "factors" : "jacobian";
  }

  /**
   * Scales the rows of the residual that hold a derivative, for factors made with another leading coefficient. Stiff modes
   * need 1, and slow modes the ratio of the old coefficient to the new: this is the harmonic mean of the two.
   */
  #weightFor(leading: number): number {
    return this.residual.dae.determinesRates ? 2 / (1 + leading / this.#factoredFor) : 1;
  }

  /** Newton's method on the corrector, from the prediction. It leaves the whole correction in `error`. */
  #correct(end: number, renewal: Renewal): Rejection | undefined {
    const { y, rates, residual, norm, vectors } = this;
    const { values, dae } = residual;
    const matrix = this.#matrix;
    const { leading } = this.#history;
    this.#history.predict();
    const isSteep = this.rootMargin <= (residual.work.rejectedSteps >= steepRoot.rejections ? steepRoot.margin : 1);
    // With coupled derivatives, the last rate of convergence says nothing of this step: their coefficients may have
    // changed.
    // Nor does it beside a root, whose slope changes fast.
    const isAsBefore = dae.determinesRates && !isSteep && renewal === "nothing" && leading === this.#lastLeading;
    this.#rate = isAsBefore ? Math.max(this.#rate, newton.fastestRate) ** newton.ageing : newton.unknownRate;
    this.#lastLeading = leading;
    // No one Jacobian serves both sides of a kink in min, max or abs, so after two failures each iteration gets its
    // own.
    const isFullNewton = renewal === "jacobian" && this.#control.divergences >= 2;
    const most =
      isFullNewton && this.#control.divergences >= doubleRoot.rejections
        ? doubleRoot.iterations
        : newton.mostIterations;

    for (let iteration = 0, first = 0, last = 0; iteration < most; iteration++) {
      const renews = isFullNewton || (renewal !== "nothing" && iteration === 0);
      if (renews) this.#isStale = true;
      if (renews && renewal === "jacobian") {
        if (!matrix.linearize(end, y, rates)) return "domain";
      } else if (!residual.evaluateUnchecked(end, y, rates)) return "domain";
      if (renews) {
        if (!matrix.factor(leading)) {
          this.singularRow = matrix.lu.singularRow;
          return "singular";
        }
        this.#factoredFor = leading;
        this.#isStale = false;
        this.#age = 0;
        if (renewal === "jacobian") this.measureNoise(matrix);
      }

      const weight = this.#weightFor(leading);
      vectors.step.set(values);
      if (weight !== 1) vectors.scaleRateRows(weight);
      matrix.lu.solve(vectors.step);
      const size = this.#history.correct(this.#control.order, norm.share);
      if (!(size < Infinity)) return this.#whyNotFinite();
      if (iteration === 0) first = size;
      else {
        const rate = (size / first) ** (1 / iteration);
        if (!(rate <= newton.slowestRate) && !isFullNewton) return "divergence";
        if (rate > newton.rateThatRenews) this.#isStale = true;
        this.#measuredRate = this.#rate = Math.min(rate, isFullNewton ? 0.5 : 1);
      }
      if (this.#rate * size <= (isSteep ? steepRoot : newton).tolerance * (1 - this.#rate)) {
        return iteration < newton.mostIterations || this.#isNear() ? undefined : "divergence";
      }
      if (iteration >= newton.mostIterations && !(size < last)) break;
      last = size;
      vectors.correctRates(leading);
    }
    return "divergence";
  }

  /** A shorter step is the cheaper cure, so it is tried first unless a root is known to be near zero. */
  #needsDamping(rejection: Rejection): boolean {
    const { divergences } = this.#control;
    if (this.rootMargin <= 1 || rejection === "singular") return true;
    return rejection === "divergence" && divergences >= (this.hasBands ? 1 : doubleRoot.rejections);
  }

  /** As `#correct`, with a new Jacobian at each iteration, and each correction halved until the next is smaller. */
  #correctDamped(end: number): Rejection | undefined {
    const { y, rates, residual, norm, vectors } = this;
    const [matrix, history] = [this.#matrix, this.#history];
    const { values } = residual;
    const direction = this.vector();
    const advance = (fraction: number): void => {
      for (let i = 0; i < direction.length; i++) vectors.step[i] = fraction * direction[i];
      history.correct(this.#control.order, norm.share);
      vectors.correctRates(history.leading);
    };
    history.predict();
    this.#isStale = true;
    for (let iteration = 0; iteration < damped.iterations; iteration++) {
      if (!matrix.linearize(end, y, rates)) return "domain";
      direction.set(values);
      if (!matrix.factor(history.leading) && !matrix.factorNearby(end, y, rates, history.leading, norm.weights)) {
        this.singularRow = matrix.lu.singularRow;
        return "singular";
      }
      if (iteration === 0) this.measureNoise(matrix);
      matrix.lu.solve(direction);
      const size = norm.of(direction);
      if (!(size < Infinity)) break;
      advance(1);
      if (size <= damped.tolerance) return this.#isNear() ? undefined : "divergence";
      for (let halvings = 0, fraction = 1; halvings < damped.halvings; halvings++) {
        if (residual.evaluate(end, y, rates)) {
          matrix.lu.solve(values);
          if (isContracting(norm.of(values), size, fraction)) break;
        }
        fraction /= 2;
        advance(-fraction);
      }
    }
    return "divergence";
  }

  #isNear(): boolean {
    const { scales } = this.#matrix;
    return this.error.every((change, i) => Math.abs(change) <= doubleRoot.reach * scales[i]);
  }

  /** The system still holds the point at which F was last evaluated. */
  #whyNotFinite(): Rejection {
    const { system } = this.residual.dae.system.set;
    system.all.evaluate();
    return allFinite(system.residuals) ? "divergence" : "domain";
  }
}
