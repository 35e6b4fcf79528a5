/** The commonest specification of a flash, read without the general check of options, which takes longer than the flash. */
import { Quantity } from "../quantities/quantity.ts";
import type { FlashPair } from "./property-method.ts";

/** The two values that fix a state, in SI. */
export interface PlainFlash {
  readonly pair: FlashPair;
  readonly first: number;
  readonly second: number;
}

const siOf = (given: unknown, dimension: string, above: number): number =>
  given instanceof Quantity && given.dimension === dimension && Number.isFinite(given.si) && given.si > above
    ? given.si
    : Number.NaN;

/**
 * A specification of two valid values and nothing else, as a pure fluid's is. Any other gives undefined, and is left to
 * `flashOptions`, which accepts all that this does and says what is wrong with the rest.
 */
export function readPlainFlash(specification: unknown): PlainFlash | undefined {
  if (typeof specification !== "object" || specification?.constructor !== Object) return undefined;
  const given = specification as Readonly<Record<string, unknown>>;
  const names = Object.keys(given);
  const fixed = names[0] === "P" || names[1] === "P" ? "P" : "T";
  if (names.length !== 2 || (names[0] !== fixed && names[1] !== fixed)) return undefined;
  const other = names[0] === fixed ? names[1] : names[0];
  const first = fixed === "P" ? siOf(given.P, "pressure", 0) : siOf(given.T, "temperature", 0);
  let pair: FlashPair = fixed === "P" ? "PV" : "TV";
  let second = Number.NaN;
  if (other === "vaporFraction") {
    const { vaporFraction } = given;
    if (typeof vaporFraction === "number" && vaporFraction >= 0 && vaporFraction <= 1) second = vaporFraction;
  } else if (fixed === "P" && other === "T") {
    pair = "PT";
    second = siOf(given.T, "temperature", 0);
  } else if (fixed === "P" && other === "enthalpy") {
    pair = "PH";
    second = siOf(given.enthalpy, "molar energy", -Infinity);
  } else if (fixed === "P" && other === "entropy") {
    pair = "PS";
    second = siOf(given.entropy, "molar entropy", -Infinity);
  }
  return Number.isNaN(first + second) ? undefined : { pair, first, second };
}
