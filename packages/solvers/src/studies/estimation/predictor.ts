import { ConvergenceError } from "../../errors.ts";
import type { Vector } from "../dense/vectors.ts";
import type { Response } from "../steady-derivatives.ts";
import { isTrialFailure } from "../trial.ts";

/** The model's value for each observation of a table, with its derivatives by the fitted parameters. */
export interface Prediction extends Response {
  /** Solutions from which a prediction close by can start. */
  readonly states: readonly Float64Array[];
}

/** Throws where the model fails. */
export type Predictor = (x: Vector, near?: Prediction) => Prediction;

/** Says in which part of the data the model failed. */
export function located<Value>(place: string, work: () => Value): Value {
  try {
    return work();
  } catch (cause) {
    if (!isTrialFailure(cause)) throw cause;
    throw new ConvergenceError(`${place}: ${cause.message}`, { ...(cause as object), cause });
  }
}
