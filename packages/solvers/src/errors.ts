import { NomataError } from "@nomata/core";

/** An equation that a failed solve left unsatisfied. */
export interface Unsatisfied {
  readonly equation: string;
  /** The unit of the flowsheet that it belongs to. */
  readonly unit: string | undefined;
  /** In SI, and relative to the size of the equation's terms. */
  readonly residual: number;
  readonly relative: number;
}

/** No solution was found, or the one found did not pass verification. The model is as it was before. */
export class ConvergenceError extends NomataError {
  override readonly name = "ConvergenceError";
  /** The worst equations, worst first. */
  readonly equations: readonly Unsatisfied[];
  /** The units at fault. */
  readonly units: readonly string[];

  /** @internal */
  constructor(
    message: string,
    {
      equations = [],
      units = [],
      cause,
    }: { equations?: readonly Unsatisfied[]; units?: readonly string[]; cause?: unknown } = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.equations = equations;
    this.units = [...new Set([...units, ...equations.flatMap(({ unit }) => unit ?? [])])];
  }
}

/** A solve ran into the caller's limit on iterations or time. The model is as it was before. */
export class LimitError extends NomataError {
  override readonly name = "LimitError";
}

/** The error of a unit whose equations have no physical solution. */
export function refusal(unit: string, reason: string, cause?: Error): ConvergenceError {
  return new ConvergenceError(`${unit} cannot meet its specifications: ${reason}`, { units: [unit], cause });
}
