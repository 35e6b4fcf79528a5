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
    const { maxIterations = Infinity, seconds, onProgress } = this.#limits;
    const stop = (limit: string): never => {
      throw new LimitError(
        `Stopped at the limit of ${limit}, with a residual of ${residual.toExponential(1)} in ${at}.`,
      );
    };
    if (this.iterations >= maxIterations) stop(`${maxIterations} iterations`);
    if (seconds !== undefined && this.seconds > seconds) stop(`${seconds} s`);
    this.iterations++;
    onProgress?.({ at, iteration: this.iterations, residual });
  }
}
