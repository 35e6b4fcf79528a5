import type { Fault } from "./structure/fault.ts";

/** The base of every error that Nomata throws on purpose. */
export class NomataError extends Error {
  override readonly name: string = "NomataError";
}

/** An unknown unit of measure, or two dimensions that do not fit. */
export class DimensionError extends NomataError {
  override readonly name = "DimensionError";
}

/** An option, a name or a value that is not valid. */
export class SpecificationError extends NomataError {
  override readonly name = "SpecificationError";
}

/** A connection that cannot be made, or a port that was left open. */
export class ConnectionError extends NomataError {
  override readonly name = "ConnectionError";
}

/** A property method could not give the state that was asked for. Solvers answer it with a shorter step. */
export class PropertyError extends NomataError {
  override readonly name: string = "PropertyError";
}

/** Equations that do not determine their variables: too many, too few, or dependent on each other. */
export class StructureError extends NomataError {
  override readonly name = "StructureError";
  /** The same as data. */
  readonly faults: readonly Fault[];

  constructor(message: string, faults: readonly Fault[] = []) {
    super(message);
    this.faults = faults;
  }
}
