import { LimitError } from "../errors.ts";

export interface Progress {
  /** The recycle loop, unit or model that is being solved. */
  readonly at: string;
  /** Iterations so far, over the whole solve. */
  readonly iteration: number;
  /** The largest relative residual of the equations being solved. */
  readonly residual: number;
}

export interface Limits {
  /** The most iterations, counted over the whole solve. */
  readonly maxIterations?: number;
  readonly seconds?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** Counts the work of one solve, reports it, and stops it at the caller's limits. */
export class Budget {
  iterations = 0;
  passes = 0;
  readonly #limits: Limits;
  readonly #start = performance.now();

  constructor(limits: Limits = {}) {
    this.#limits = limits;
  }

  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  /** Called before each iteration. */
  spend(at: string, residual: number): void {
    const { maxIterations = Infinity, onProgress } = this.#limits;
    if (this.iterations >= maxIterations) throw stopped(`${maxIterations} iterations`, at, residual);
    this.requireTime(at, residual);
    this.iterations++;
    onProgress?.({ at, iteration: this.iterations, residual });
  }

  /** Called after work that may be slow, though it is no iteration. */
  requireTime(at: string, residual = Infinity): void {
    const { seconds } = this.#limits;
    if (seconds !== undefined && this.seconds > seconds) throw stopped(`${seconds} s`, at, residual);
  }
}

function stopped(limit: string, at: string, residual: number): LimitError {
  const state = residual < Infinity ? ` with a residual of ${residual.toExponential(1)}` : "";
  return new LimitError(`Stopped at the limit of ${limit},${state} in ${at}.`);
}
