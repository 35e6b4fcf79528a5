/** The dimension checks of quantities and expressions. Each run-time check stands beside its type-level twin. */
import type { Checked, Either } from "../checked.ts";
import { DimensionError } from "../errors.ts";
import type { Dimension, Mismatch } from "./dimension.ts";
import { type DimensionOf, parseUnit, type UnitOfMeasure, type UnitProblem, type UnitSymbol } from "./unit-text.ts";

/** Any text, with the table's symbols offered by an editor. */
export type UnitText = UnitSymbol | (string & {});

export type SameProblem<Verb extends string, A extends Dimension, B extends Dimension> = Mismatch<
  A,
  B,
  `Cannot ${Verb} ${A} and ${B}: their dimensions differ.`
>;

export function requireSame(verb: string, a: Dimension, b: Dimension): void {
  if (a !== b) throw new DimensionError(`Cannot ${verb} ${a} and ${b}: their dimensions differ.`);
}

export type ExpectedProblem<What extends string, Wanted extends Dimension, Given extends Dimension> = Mismatch<
  Wanted,
  Given,
  `${What} must be ${Wanted}, but is ${Given}.`
>;

export function requireDimension(what: string, wanted: Dimension, given: Dimension): void {
  if (wanted !== given) throw new DimensionError(`${what} must be ${wanted}, but is ${given}.`);
}

/** A unit of measure in which `D` can be read. */
export type UnitFor<D extends Dimension, Text extends string> = Checked<
  Text,
  Either<
    UnitProblem<Text>,
    Mismatch<D, DimensionOf<Text>, `Cannot read ${D} in ${Text}, a unit of ${DimensionOf<Text>}.`>
  >
>;

export function unitFor(dimension: Dimension, text: string): UnitOfMeasure {
  const unit = parseUnit(text);
  if (unit.dimension !== dimension) {
    throw new DimensionError(`Cannot read ${dimension} in ${text}, a unit of ${unit.dimension}.`);
  }
  return unit;
}

export type OffsetProblem<What extends string, Unit extends string> = Unit extends unknown
  ? `${What} is a difference, so it cannot be given in ${Unit}, a scale with an offset.`
  : never;

export function requireDifference(what: string, value: unknown): void {
  const unit = (value as { readonly offsetUnit?: string } | undefined)?.offsetUnit;
  if (unit !== undefined) {
    throw new DimensionError(`${what} is a difference, so it cannot be given in ${unit}, a scale with an offset.`);
  }
}
