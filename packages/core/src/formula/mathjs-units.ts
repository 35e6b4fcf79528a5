import { isUnit, type Unit as MathjsUnit, unit } from "mathjs";
import { DimensionError, SpecificationError } from "../errors.ts";
import { dimensionWith } from "../quantities/dimension.ts";
import { describe, Quantity, q, siUnitOf } from "../quantities/quantity.ts";

/** The places of kg, m, s, K and mol among the base dimensions of mathjs, and that of angle, which is dimensionless. */
const places = [0, 1, 2, 4, 6];
const angle = 7;

/**
 * A quantity from a mathjs unit, or from text that mathjs reads as one. The compiler does not know its dimension.
 *
 * ```ts
 * fromMathjs("3 yard/minute").as("velocity");
 * ```
 */
export function fromMathjs(value: MathjsUnit | string): Quantity {
  const given = typeof value === "string" ? read(value) : value;
  if (!isUnit(given)) throw new SpecificationError(`Expected a unit of mathjs, or text, not ${describe(value)}.`);
  const { dimensions, units } = given;
  if (dimensions.some((exponent, i) => exponent !== 0 && i !== angle && !places.includes(i))) {
    throw new DimensionError(`${given} has a dimension that is not made of kg, m, s, K and mol.`);
  }
  if (given.value === null) throw new SpecificationError(`${given} has no value: give a number with it.`);
  if (units.length === 1 && units[0].power === 1 && units[0].unit.offset !== 0) {
    const isTemperature = dimensions[places[3]] === 1;
    return isTemperature ? q(given.toNumber("degC"), "degC") : fromMathjs(given.toSI());
  }
  return new Quantity(Number(given.value), dimensionWith(places.map((place) => dimensions[place])));
}

/** A quantity as a mathjs unit, in SI. A dimensionless one becomes a unit with no dimension. */
export function toMathjs(quantity: Quantity): MathjsUnit {
  if (!(quantity instanceof Quantity)) throw new SpecificationError(`Expected a quantity, not ${describe(quantity)}.`);
  return quantity.dimension === "dimensionless" ? unit(quantity.si) : unit(quantity.si, siUnitOf(quantity.dimension));
}

function read(text: string): MathjsUnit {
  try {
    return unit(text);
  } catch (cause) {
    throw new DimensionError(`mathjs cannot read "${text}" as a quantity: ${(cause as Error).message}`, { cause });
  }
}
