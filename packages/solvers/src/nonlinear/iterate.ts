import { plainWorkspace, SparseLU, WasmRoutines } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import { attempt } from "../errors.ts";
import { compiled } from "./routines.generated.ts";
import {
  allFinite,
  longestPart,
  negate,
  type Point,
  placeTrial,
  relativeResidual,
  rescale,
  scaledLength,
  weightedLength,
} from "./routines.ts";

/** A residual this small beside its equation's terms is converged. */
export const tolerance = 1e-12;
/** What is accepted where noise, from rounding or from a procedure, stops the iteration short of that. */
export const noiseTolerance = 1e-9;
/** The largest residual that a result may have, relative to its equation's terms. */
export const residualTolerance = 1e-8;
/** Below this fraction of its nominal size, a variable's error is judged absolutely. */
export const negligible = 1e-6;
/** With fewer entries in the Jacobian, a memory in WebAssembly costs more than a solve gains from it. */
const leastEntriesForWasm = 1000;

const wasm = new WasmRoutines(compiled);

/**
 * What a residual that is small beside its slopes is beside its terms. "met": small too, or as small as rounding
 * allows. "tolerable": not small, but a root is so near that it will do if iteration gets no further.
 */
export type Verdict = "met" | "tolerable" | "unmet";

/** A square system r(x) = 0 with bounds. Outside its domain, it may throw or give NaN. */
export interface NonlinearSystem {
  readonly name: string;
  readonly pattern: Pattern;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Unlike the bounds, the nominal sizes may change after an `Iterate` has been made. */
  readonly nominal: Float64Array;
  /** What is added to the size of each unknown, so that one at zero has a size. */
  readonly leastSizes: Float64Array;
  /** Where the caller has a surer method to fall back on: the most iterations, and trials in each line search. */
  readonly effort?: { readonly iterations: number; readonly trials: number };
  /** For a network: the column that each row of a node determines, and -1 for each row of a link. */
  readonly nodeColumns?: Int32Array;
  /** Whether the Jacobian costs little more than the residuals, as it does where no procedure is called. */
  readonly hasCheapSlopes?: boolean;
  /** The share of a step from `x` that may be tried first, if not all of it. */
  safeShare?(x: Float64Array, step: Float64Array): number;
  evaluate(x: Float64Array, residuals: Float64Array): void;
  /** `sizes` gets, for each row, how far it moves when each unknown of other systems moves by its own size. */
  linearize(x: Float64Array, residuals: Float64Array, jacobian: Float64Array, sizes: Float64Array): void;
  /** A fuller and slower measure of a row's terms at the point last evaluated. */
  termSize(row: number): number;
  /** The verdict on a row at the point last linearized. */
  judge(row: number): Verdict;
}

/** The current point of an iteration, with its residuals, Jacobian and scales. */
export class Iterate {
  readonly system: NonlinearSystem;
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  readonly jacobian: Float64Array;
  /** The typical size of each variable, and the reciprocal of that of each row. */
  readonly scales: Float64Array;
  readonly weights: Float64Array;
  readonly step: Float64Array;
  readonly trial: Float64Array;
  readonly trialResiduals: Float64Array;
  readonly lu: SparseLU;
  /** The largest relative residual. */
  error = Infinity;
  hasFiniteJacobian = false;
  /** The largest scaled change since the point at which Newton's method last factored `lu`; infinite if it did not. */
  lastStep = Infinity;
  /** Whether the last trial was linearized, into `residuals` and `jacobian`. */
  isTrialLinearized = false;
  /** The last error that kept a point from being evaluated. */
  domainError: Error | undefined;
  /** The weighted length of some residuals. */
  readonly merit: (residuals: Float64Array) => number;
  /** The scaled length of a step, and its largest scaled change. */
  readonly length: (step: Float64Array) => number;
  readonly longestPart: (step: Float64Array) => number;
  readonly #point: Point;
  readonly #allFinite: (values: Float64Array) => boolean;
  readonly #negateResiduals: () => void;
  readonly #rescale: () => number;
  readonly #placeTrial: (fraction: number) => void;

  constructor(system: NonlinearSystem) {
    const { pattern, lower, upper, nominal, leastSizes } = system;
    const n = pattern.rowCount;
    const point = (zeros: (length: number) => Float64Array): Point => ({
      pattern,
      lower,
      upper,
      nominal,
      leastSizes,
      x: zeros(n),
      residuals: zeros(n),
      jacobian: zeros(pattern.columns.length),
      scales: zeros(n),
      weights: zeros(n),
      sizes: zeros(n),
      step: zeros(n),
      trial: zeros(n),
      trialResiduals: zeros(n),
      error: zeros(1),
    });
    const isLarge = pattern.columns.length >= leastEntriesForWasm;
    const { data, bind } = (isLarge && wasm.workspace(point)) || plainWorkspace(point);
    this.system = system;
    this.x = data.x;
    this.residuals = data.residuals;
    this.jacobian = data.jacobian;
    this.scales = data.scales;
    this.weights = data.weights;
    this.step = data.step;
    this.trial = data.trial;
    this.trialResiduals = data.trialResiduals;
    this.lu = new SparseLU(pattern, system.nodeColumns);
    this.merit = bind(weightedLength, data.weights);
    this.length = bind(scaledLength, data.scales);
    this.longestPart = bind(longestPart, data.scales);
    this.#point = data;
    this.#allFinite = bind(allFinite);
    this.#negateResiduals = bind(negate, data.residuals, data.step);
    this.#rescale = bind(rescale, data);
    this.#placeTrial = bind(placeTrial, data, noiseTolerance);
  }

  /**
   * Evaluates everything at `x`. Returns false if a residual is not finite there. `isAtTrial` says that `x` is the point
   * that was tried last, whose slopes may be known already.
   */
  linearize(isAtTrial = false): boolean {
    const { system, jacobian } = this;
    const { nominal, error } = this.#point;
    this.error = Infinity;
    if (!(isAtTrial && this.isTrialLinearized) && !this.#linearizeAt(this.x)) return false;
    if (nominal !== system.nominal) nominal.set(system.nominal);
    this.hasFiniteJacobian = this.#rescale() < Infinity || allFinite(jacobian);
    this.error = error[0];
    return true;
  }

  /** Sets `step` to Newton's, with the factors as they stand. */
  solveForStep(): void {
    this.#negateResiduals();
    this.lu.solve(this.step);
  }

  /** Whether what is left of the residuals is noise. `x` must be the point last evaluated. */
  isWithinNoise(): boolean {
    const isSmall = (r: number, i: number): boolean =>
      relativeResidual(r, this.#point.sizes[i]) <= noiseTolerance ||
      relativeResidual(r, this.system.termSize(i)) <= tolerance;
    return this.residuals.every(isSmall) && this.confirm(true);
  }

  /**
   * Whether residuals that are small beside their slopes are small beside their terms too. If not, `error` rises to 1,
   * since it said nothing of the distance to a root. `x` must be the point last linearized.
   */
  confirm(hasStalled: boolean): boolean {
    for (let i = 0; i < this.x.length; i++) {
      const verdict = this.system.judge(i);
      if (verdict === "met" || (hasStalled && verdict === "tolerable")) continue;
      this.error = 1;
      return false;
    }
    return true;
  }

  /**
   * Evaluates x + fraction * step, each variable stopping short of a bound that it would pass. `withSlopes` saves
   * evaluating it again if it is accepted, but overwrites the residuals and the Jacobian at `x`.
   */
  tryStep(fraction: number, withSlopes = false): boolean {
    this.#placeTrial(fraction);
    if (!withSlopes) return this.evaluateTrial();
    this.isTrialLinearized = this.#linearizeAt(this.trial);
    this.trialResiduals.set(this.residuals);
    return this.isTrialLinearized;
  }

  evaluateTrial(): boolean {
    this.isTrialLinearized = false;
    return (
      this.#attempt(() => this.system.evaluate(this.trial, this.trialResiduals)) && this.#allFinite(this.trialResiduals)
    );
  }

  #linearizeAt(x: Float64Array): boolean {
    const { system, residuals, jacobian } = this;
    return (
      this.#attempt(() => system.linearize(x, residuals, jacobian, this.#point.sizes)) && this.#allFinite(residuals)
    );
  }

  #attempt(evaluation: () => void): boolean {
    const error = attempt(evaluation);
    if (error) this.domainError = error;
    return !error;
  }
}
