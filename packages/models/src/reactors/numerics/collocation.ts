import { DenseLU } from "@nomata/autodiff/internal";
import { checkLimits, PropertyError } from "@nomata/core";
import { type LocalFunction, pivotThreshold } from "./local-function.ts";

/** An implicit Runge-Kutta method whose last stage is the end of its step. */
export type Tableau = readonly (readonly number[])[];

export const backwardEuler: Tableau = [[1]];

/** Radau IIA, of order 5 and L-stable (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5). */
export function radau(): Tableau {
  const r = Math.sqrt(6);
  return [
    [(88 - 7 * r) / 360, (296 - 169 * r) / 1800, (-2 + 3 * r) / 225],
    [(296 + 169 * r) / 1800, (88 + 7 * r) / 360, (-2 - 3 * r) / 225],
    [(16 - r) / 36, (16 + r) / 36, 1 / 9],
  ];
}

/** An error is weighed against `relative` times its value, plus `absolute`. */
export interface Accuracy {
  readonly relative: number;
  readonly absolute: number;
}

/** The largest difference between two lists, in units of what is allowed. NaN if either holds one. */
export function distance(a: ArrayLike<number>, b: ArrayLike<number>, { relative, absolute }: Accuracy): number {
  let worst = 0;
  for (let i = 0; i < a.length; i++) {
    worst = Math.max(worst, Math.abs(a[i] - b[i]) / (relative * Math.abs(b[i]) + absolute));
  }
  return worst;
}

/** A state y, and the quantities q(y) that are balanced. */
export interface Point {
  readonly y: Float64Array;
  readonly q: Float64Array;
}

export interface Step extends Point {
  readonly length: number;
  /** The state at each stage, one after another. */
  readonly stages: Float64Array;
}

const mostIterations = 25;
/** The matrix is kept while each correction is at most this share of the last. */
const goodContraction = 0.05;

/** The weights of Δq and of f in a step's equation Δq = length f, scaled so that the length may be 0 or infinite. */
const weightsFor = (length: number): [number, number] => [Math.min(1, 1 / length), Math.min(1, length)];

/**
 * Steps of dq(y)/dt = f(y), for a function that gives q and then f. In this form, whatever sum of q the equations conserve,
 * a step does too. A step of length 0 finds the y of a given q, and one of infinite length finds where f is 0.
 */
export class Collocation {
  readonly local: LocalFunction;
  /** A state variable that keeps its value, in place of its equation. */
  fixed = -1;
  /** The last error from a step that left the range of the property method. */
  propertyError: PropertyError | undefined;
  readonly #tableau: Tableau;
  readonly #matrix: DenseLU;
  readonly #values: readonly Float64Array[];
  readonly #jacobians: readonly Float64Array[];
  readonly #correction: Float64Array;

  constructor(local: LocalFunction, tableau: Tableau) {
    this.local = local;
    this.#tableau = tableau;
    this.#matrix = new DenseLU(tableau.length * local.size, { pivotThreshold });
    this.#values = tableau.map(() => new Float64Array(2 * local.size));
    this.#jacobians = tableau.map(() => new Float64Array(2 * local.size * local.width));
    this.#correction = new Float64Array(this.#matrix.size);
  }

  /** A state with its q, and its f. */
  pointAt(y: Float64Array): Point & { readonly f: Float64Array } {
    const { size } = this.local;
    const [values] = this.#values;
    this.local.evaluate(y, 0, values);
    return { y, q: values.slice(0, size), f: values.slice(size) };
  }

  /** Undefined if Newton's method does not reach the accuracy. It starts from the stages in `guess`, or else at `from.y`. */
  step(from: Point, length: number, accuracy: Accuracy, guess?: Float64Array): Step | undefined {
    const { size } = this.local;
    const stages = guess ?? new Float64Array(this.#matrix.size);
    for (let i = 0; !guess && i < stages.length; i += size) stages.set(from.y, i);
    try {
      if (!this.#converge(stages, from.q, length, accuracy, !guess)) return undefined;
      const { y, q } = this.pointAt(stages.slice(-size));
      return { y, q, length, stages };
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      this.propertyError = error;
      return undefined;
    }
  }

  /** An error that gives the property method's reason, if it had one, and else `advice`. */
  failure(sentence: string, advice = ""): PropertyError {
    return new PropertyError(`${sentence} ${this.propertyError?.message ?? advice}`.trim());
  }

  /**
   * Carries derivatives through a step. `byInput` has a list for each of the function's columns: the derivatives of q at
   * the step's start, which become those at its end. It returns, for each column, those of the stages.
   */
  sensitivities({ stages, length }: Step, byInput: readonly Float64Array[]): Float64Array[] {
    const { size: n, width } = this.local;
    const [qWeight, fWeight] = weightsFor(length);
    const jacobians = this.#jacobians;
    this.#evaluate(stages, true);
    if (!this.#factor(qWeight, fWeight)) throw new PropertyError("Its balances have no finite derivatives here.");
    return byInput.map((dq, column) => {
      const isGiven = column >= n;
      const moved = new Float64Array(stages.length);
      for (let i = 0; i < jacobians.length; i++) {
        for (let r = 0; r < n; r++) {
          let rightSide = qWeight * (isGiven ? dq[r] - jacobians[i][r * width + column] : dq[r]);
          for (let j = 0; isGiven && j < jacobians.length; j++) {
            rightSide += fWeight * this.#tableau[i][j] * jacobians[j][(n + r) * width + column];
          }
          moved[i * n + r] = rightSide;
        }
      }
      this.#matrix.solve(moved);
      const last = jacobians[jacobians.length - 1];
      for (let r = 0; r < n; r++) {
        dq[r] = isGiven ? last[r * width + column] : 0;
        for (let k = 0; k < n; k++) dq[r] += last[r * width + k] * moved[moved.length - n + k];
      }
      return moved;
    });
  }

  /** `startAlike` says that every stage starts at the same state. */
  #converge(stages: Float64Array, q: Float64Array, length: number, accuracy: Accuracy, startAlike: boolean): boolean {
    const n = this.local.size;
    const [relative, absolute] = [Math.max(accuracy.relative, this.local.precision), accuracy.absolute];
    const [qWeight, fWeight] = weightsFor(length);
    const values = this.#values;
    const correction = this.#correction;
    let isStale = true;
    for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
      checkLimits();
      if (startAlike && iteration === 0) this.#linearizeAlike(stages);
      else this.#evaluate(stages, isStale);
      if (isStale && !this.#factor(qWeight, fWeight)) return false;
      for (let i = 0; i < values.length; i++) {
        for (let r = 0; r < n; r++) {
          let residual = qWeight * (q[r] - values[i][r]);
          for (let j = 0; j < values.length; j++) residual += fWeight * this.#tableau[i][j] * values[j][n + r];
          correction[i * n + r] = r === this.fixed ? 0 : residual;
        }
      }
      this.#matrix.solve(correction);
      let size = 0;
      for (let k = 0; k < stages.length; k++) {
        stages[k] += correction[k];
        size = Math.max(size, Math.abs(correction[k]) / (relative * Math.abs(stages[k]) + absolute));
      }
      if (size <= 1) return true;
      if (!(size < Infinity)) return false;
      isStale = size > goodContraction * previous;
      previous = size;
    }
    return false;
  }

  #evaluate(stages: Float64Array, withSlopes: boolean): void {
    for (let i = 0; i < this.#values.length; i++) {
      this.local.evaluate(stages, i * this.local.size, this.#values[i], withSlopes ? this.#jacobians[i] : undefined);
    }
  }

  /** For stages that are all at one state. */
  #linearizeAlike(stages: Float64Array): void {
    const values = this.#values;
    const jacobians = this.#jacobians;
    this.local.evaluate(stages, 0, values[0], jacobians[0]);
    for (let i = 1; i < values.length; i++) {
      values[i].set(values[0]);
      jacobians[i].set(jacobians[0]);
    }
  }

  #factor(qWeight: number, fWeight: number): boolean {
    const { size: n, width } = this.local;
    const { entries } = this.#matrix;
    const jacobians = this.#jacobians;
    for (let i = 0, p = 0; i < jacobians.length; i++) {
      for (let r = 0; r < n; r++) {
        for (let j = 0; j < jacobians.length; j++) {
          const [own, weight] = [i === j ? qWeight : 0, fWeight * this.#tableau[i][j]];
          for (let k = 0; k < n; k++, p++) {
            if (r === this.fixed) entries[p] = i === j && k === r ? 1 : 0;
            else entries[p] = own * jacobians[j][r * width + k] - weight * jacobians[j][(n + r) * width + k];
          }
        }
      }
    }
    return this.#matrix.factor();
  }
}
