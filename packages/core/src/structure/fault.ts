/** Something wrong with a set of equations as a whole, which no single one of them shows. */
export interface Fault {
  readonly kind: "over-specified" | "under-specified" | "dependent";
  /** How many equations are too many, are missing, or say nothing that the others do not. */
  readonly count: number;
  /** The units of a flowsheet in which it arises. */
  readonly units: readonly string[];
  /** The equations and the unknowns that it involves, those of `units` first. */
  readonly equations: readonly string[];
  readonly variables: readonly string[];
  /** If it is over-specified, the parameters that could be freed to meet the extra equations. */
  readonly parameters: readonly string[];
  readonly message: string;
}
