import { listNames, Var } from "@nomata/core/internal";
import type { EquationSet } from "../../equations/equation-set.ts";
import { show } from "../../show.ts";
import type { IterationMatrix } from "../structure/iteration-matrix.ts";
import type { Residual } from "../structure/residual.ts";
import { ErrorNorm, type Tolerances } from "./error-norm.ts";
import { IntegrationFailure } from "./integration-failure.ts";
import { resizeBands } from "./root-bands.ts";
import type { Segment } from "./segment.ts";
import { StepVectors } from "./step-vectors.ts";

export interface StepSettings extends Tolerances {
  /** In seconds. For a fixed-step method it is the step. */
  readonly maxStep: number;
}

/** Why a trial step was rejected. */
export type Rejection = "error" | "divergence" | "domain" | "singular" | "bound";

/** A step this short, relative to the time, no longer moves it. */
const leastStep = 4 * Number.EPSILON;
/** Each rejection shortens the step severalfold, so this many cover any sensible range of time scales. */
const mostRejections = 60;
/** An algebraic variable is discontinuous if it fails the error test at this relative step, or this often. */
const jump = { step: 1e-10, rejections: 12 };
/**
 * Within its own tolerance of a change of phase, a flash may fall on either side, so short steps never get across a jump
 * there. A plant tries a longer `step` that clears that zone once its steps are `below` this, or sooner if it has only just
 * restarted. All are relative to the time. The states must still pass their error test.
 */
const leap = { step: 1e-6, below: 1e-11, belowAfterRestart: 1e-8 };
/**
 * A step of this fraction of the time is near `leastStep`. The argument of a root is near zero once `rtol` makes up less
 * than this share of its tolerance.
 */
const lastApproach = { step: 1e-12, share: 0.5 };

/** The first step is at most this fraction of the interval, so that a model at rest does not skip a later change. */
const firstFraction = 1e-3;
/** Rounding noise is estimated again after this many Jacobians, while it is too small to matter. */
const jacobiansPerNoise = 8;
/** The bands of roots that are far from zero follow the tolerances at this interval. */
const stepsPerResize = 10;
/** A step that would end within this fraction of its length from the limit is stretched to reach it. */
const stretch = 1e-9;

/** What every method shares: the loop that retries a step until it is accepted, and the explanation if it never is. */
export abstract class Integrator {
  /** Time since the segment began. */
  t = 0;
  /** Whether the last step crossed a discontinuity in an algebraic variable, so that the integrator must restart. */
  hasJumped = false;
  /** Whether the last step passed although the algebraic variables failed the error test. */
  isUncontrolled = false;
  /** How many tolerances the least argument of a root was from zero, when the bands were last set. */
  protected rootMargin = Infinity;
  protected readonly segment: Segment;
  protected readonly residual: Residual;
  protected readonly norm: ErrorNorm;
  protected readonly vectors: StepVectors;
  /** y and y' at `t`, between steps; the trial point during one. */
  protected readonly y: Float64Array;
  protected readonly rates: Float64Array;
  /** The last error estimate or Newton correction, which shows the variables at fault. */
  protected readonly error: Float64Array;
  /** The step to try next. */
  protected h = 0;
  /** How often the present step has been rejected. */
  protected rejections = 0;
  protected singularRow = -1;
  protected longestFirstStep = 0;
  #untilNoise = 0;
  #isLeaping = false;
  readonly #settings: StepSettings;

  constructor(segment: Segment, settings: StepSettings) {
    const { residual } = segment;
    this.segment = segment;
    this.residual = residual;
    this.vectors = StepVectors.borrow(residual.dae);
    this.norm = new ErrorNorm(residual.dae, settings, this.vectors);
    this.y = this.vectors.y;
    this.rates = this.vectors.rates;
    this.error = this.vectors.differences.correction;
    this.#settings = settings;
    residual.read(residual.origin, this.y, this.rates);
  }

  /** Takes one step, not past `limit`, and adds it to the segment. */
  step(limit: number): void {
    const { work } = this.residual;
    this.longestFirstStep = firstFraction * limit;
    this.vectors.last.set(this.segment.last);
    if (this.h === 0) this.h = this.firstStep();
    this.isUncontrolled = false;
    if (this.rootMargin <= 1 || (work.steps % stepsPerResize === 0 && this.hasBands)) this.resizeBands();
    const time = this.residual.startTime + this.t;
    const shortest = this.t < leap.step * time ? leap.belowAfterRestart : leap.below;
    let mayLeap = this.residual.dae.system.problem.assembly !== undefined;
    for (this.rejections = 0; ; this.rejections++) {
      const { h } = this;
      this.#isLeaping = mayLeap && this.rejections > 0 && h < shortest * time;
      mayLeap &&= !this.#isLeaping;
      const wanted = Math.min(this.#isLeaping ? leap.step * time : h, this.#settings.maxStep);
      const end = this.t + wanted * (1 + stretch) >= limit ? limit : this.t + wanted;
      this.h = end === limit ? limit - this.t : wanted;
      this.norm.update(this.h);
      const rejection = this.attempt(end);
      if (!rejection) {
        this.t = end;
        work.steps++;
        return;
      }
      work.rejectedSteps++;
      if (this.#isLeaping) this.h = h;
      if (this.rejections === 0) this.resizeBands();
      if (this.rejections >= mostRejections || !(this.h > leastStep * this.t)) throw this.failure(rejection);
    }
  }

  /**
   * A cone's level falls ever faster as it empties, so the steps become too short to add to the time. A restart counts
   * the time from zero again. It is due only near the zero of a root, since a solution that blows up would restart in vain.
   */
  get outrunsClock(): boolean {
    return this.h < lastApproach.step * this.t && this.rootMargin * this.#settings.rtol < lastApproach.share;
  }

  /** Gives up its vectors and its sparse LU, for later integrators to reuse. */
  release(): void {
    this.vectors.release();
  }

  /** Continues from `previous` after a new choice of states. Its variable `places[i]` is this one's i. */
  inherit(previous: this, _places: Int32Array): void {
    this.h = previous.h;
  }

  /** The names of the variables whose errors limit the step size. */
  get limitingVariables(): string[] {
    return this.norm.worst(this.error).map((place) => this.residual.dae.unknown(place).name);
  }

  /** Tries the step `h`, which ends at `end`. Either way, it leaves in `h` the step to try next. */
  protected abstract attempt(end: number): Rejection | undefined;

  /** The first step size, over which y changes by half of its tolerance. */
  protected firstStep(): number {
    this.norm.update(0);
    return Math.min(this.longestFirstStep, 0.5 / this.norm.of(this.rates));
  }

  /** Estimates rounding noise. That costs a solve, so it is rare unless noise matters or a step was rejected. */
  protected measureNoise(matrix: IterationMatrix): void {
    if (this.#untilNoise-- > 0 && this.rejections === 0) return;
    matrix.measureNoise(this.y, this.norm.noise);
    this.norm.update(this.h);
    this.#untilNoise = this.norm.isNoisy ? 0 : jacobiansPerNoise;
  }

  /** Whether this run has had to regularise its roots. */
  protected get hasBands(): boolean {
    return this.residual.dae.system.roots.areOpen(this.residual.origin);
  }

  /** Regularises the roots, to the tolerances at the start of the step. The system's state is otherwise kept. */
  protected resizeBands(): void {
    const { dae, origin } = this.residual;
    const { roots, state } = dae.system;
    if (roots.count === 0) return;
    const trial = state.slice();
    this.residual.write(state, this.t, this.segment.last, this.rates);
    this.rootMargin = resizeBands(dae.system, this.#settings);
    roots.copyBands(state, origin);
    roots.copyBands(state, trial);
    state.set(trial);
  }

  protected vector(): Float64Array {
    return new Float64Array(this.residual.dae.size);
  }

  protected shorten(rejection: Rejection, factor = 0.25): Rejection {
    this.h *= factor;
    return rejection;
  }

  /** Whether a step whose `error`, times `factor`, is too large should pass, because only algebraic variables jump. */
  protected crossesJump(factor: number): boolean {
    const { dae, startTime } = this.residual;
    const isShort = this.h <= jump.step * (startTime + this.t) || this.rejections >= jump.rejections;
    const passes = (isShort || this.#isLeaping) && factor * this.norm.of(this.error, dae.stateCount) <= 1;
    // No restart after a first step: it lacks the slopes of the algebraic variables, and so would the next.
    this.isUncontrolled = passes;
    this.hasJumped = passes && this.t > 0;
    return passes;
  }

  protected failure(rejection: Rejection): IntegrationFailure {
    const { dae, domainError } = this.residual;
    const { equations } = dae.system.set;
    if (rejection === "bound") {
      const place = this.norm.placeOutOfBounds(this.y);
      const { name, lower, upper, dimension, node } = dae.unknown(place);
      const like = node.source instanceof Var ? node.source : dimension;
      const bound = this.y[place] < lower ? `below ${show(lower, like)}` : `above ${show(upper, like)}`;
      // An algebraic variable that is far below its tolerance, as a hydrogen ion is, can stray to another root.
      const mayBeTrace = place >= dae.stateCount && lower === 0 && this.y[place] < 0 && !dae.system.problem.assembly;
      const advice = mayBeTrace ? " If it only becomes very small, give it an atol below that in tolerances." : "";
      return new IntegrationFailure(`${name} would go ${bound}, which is its bound.${advice}`, [name]);
    }
    if (rejection === "singular" && equations[this.singularRow]) {
      const variables = dae.system.namesIn([this.singularRow]);
      const reason = `${equations[this.singularRow].name} no longer determines any of ${variables.join(", ")}.`;
      const advice = " Derivatives in combination may hide a constraint: write it as an equation with none.";
      return new IntegrationFailure(dae.determinesRates ? reason : reason + advice, variables);
    }
    if (rejection === "domain") {
      const rows = [...equations.keys()].filter((row) => !isDefined(dae.system.set, row));
      const reason = `${listNames(rows.map((row) => equations[row])) || "The equations"} cannot be evaluated any further.`;
      const variables = rows.length > 0 ? dae.system.namesIn(rows) : this.limitingVariables;
      return new IntegrationFailure(domainError ? `${reason} ${domainError.message}` : reason, variables, domainError);
    }
    const { limitingVariables } = this;
    const trouble = rejection === "error" ? "no step is short enough to follow" : "the equations have no solution for";
    return new IntegrationFailure(`${trouble} ${limitingVariables.join(", ")}.`, limitingVariables);
  }
}

/** Whether a row has a value at the system's values. */
function isDefined({ system }: EquationSet, row: number): boolean {
  try {
    system.select([row]).evaluate();
    return Number.isFinite(system.residuals[row]);
  } catch {
    return false;
  }
}
