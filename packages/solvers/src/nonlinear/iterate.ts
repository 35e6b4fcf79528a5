import { plainWorkspace, SparseLU, WasmRoutines } from "@nomata/autodiff/internal";
import type { Pattern } from "@nomata/core/internal";
import { attempt } from "../errors.ts";
import { compiled } from "./routines.generated.ts";
import { type Point, placeTrial, relativeResidual, rescale } from "./routines.ts";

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
  /** Unlike the bounds, these may change during a solve. */
  readonly nominal: Float64Array;
  /** What is added to the size of each unknown, so that one at zero has a size. */
  readonly leastSizes: Float64Array;
  /** Where the caller has a surer method to fall back on: the most iterations, and trials in each line search. */
  readonly effort?: { readonly iterations: number; readonly trials: number };
  /** For a network: the column that each row of a node determines, and -1 for each row of a link. */
  readonly nodeColumns?: Int32Array;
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

const square = (value: number): number => value * value;

export function allFinite(values: Float64Array): boolean {
  let probe = 0;
  for (let i = 0; i < values.length; i++) probe += values[i] * 0;
  return probe === 0;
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
  /** The last error that kept a point from being evaluated. */
  domainError: Error | undefined;
  readonly #point: Point;
  readonly #rescale: () => number;
  readonly #placeTrial: (fraction: number) => void;

  constructor(system: NonlinearSystem) {
    const { pattern, lower, upper, nominal, leastSizes } = system;
    const n = pattern.rowCount;
    const point: Point = {
      pattern,
      lower,
      upper,
      nominal,
      leastSizes,
      x: new Float64Array(n),
      residuals: new Float64Array(n),
      jacobian: new Float64Array(pattern.columns.length),
      scales: new Float64Array(n),
      weights: new Float64Array(n),
      sizes: new Float64Array(n),
      step: new Float64Array(n),
      trial: new Float64Array(n),
      error: new Float64Array(1),
    };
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
    this.trialResiduals = new Float64Array(n);
    this.lu = new SparseLU(pattern, system.nodeColumns);
    this.#point = data;
    this.#rescale = bind(rescale, data);
    this.#placeTrial = bind(placeTrial, data, noiseTolerance);
  }

  /** Evaluates everything at `x`. Returns false if a residual is not finite there. */
  linearize(): boolean {
    const { system, x, residuals, jacobian } = this;
    const { sizes, nominal, error } = this.#point;
    this.error = Infinity;
    if (!this.#attempt(() => system.linearize(x, residuals, jacobian, sizes)) || !allFinite(residuals)) return false;
    if (nominal !== system.nominal) nominal.set(system.nominal);
    this.hasFiniteJacobian = this.#rescale() < Infinity || allFinite(jacobian);
    this.error = error[0];
    return true;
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

  /** Evaluates x + fraction * step, each variable stopping short of a bound that it would pass. */
  tryStep(fraction: number): boolean {
    this.#placeTrial(fraction);
    return this.evaluateTrial();
  }

  evaluateTrial(): boolean {
    return this.#attempt(() => this.system.evaluate(this.trial, this.trialResiduals)) && allFinite(this.trialResiduals);
  }

  /** The weighted length of some residuals. */
  merit(residuals: Float64Array): number {
    let total = 0;
    for (let i = 0; i < residuals.length; i++) total += square(residuals[i] * this.weights[i]);
    return Math.sqrt(total);
  }

  /** The scaled length of a step. */
  length(step: Float64Array): number {
    let total = 0;
    for (let j = 0; j < step.length; j++) total += square(step[j] / this.scales[j]);
    return Math.sqrt(total);
  }

  /** The largest scaled change in a step. */
  longestPart(step: Float64Array): number {
    const { scales } = this;
    let most = 0;
    for (let j = 0; j < step.length; j++)
      if (Math.abs(step[j]) > most * scales[j]) most = Math.abs(step[j]) / scales[j];
    return most;
  }

  #attempt(evaluation: () => void): boolean {
    const error = attempt(evaluation);
    if (error) this.domainError = error;
    return !error;
  }
}
