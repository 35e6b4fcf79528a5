/** An equilibrium constant that is given, in place of the one that the compounds' Gibbs energies imply. */
import { DimensionError, Expr, gasConstant, type Quantity, q, type UnitModel } from "@nomata/core";
import { raised, requireWithin } from "@nomata/core/internal";
import { choice, group, type Options, quantity, required, together } from "@nomata/core/options";
import { temperatureParameter, thermalOptions } from "../../parts/conditions.ts";
import { quantityOrNumber } from "../kinetics/reactions.ts";
import { coefficientsOf, type Stoichiometry } from "../stoichiometry.ts";

const dimensions = {
  "mole fraction": "dimensionless",
  activity: "dimensionless",
  concentration: "concentration",
  "partial pressure": "pressure",
  fugacity: "pressure",
} as const;

export const constantOption = group(
  {
    /** Its dimension must fit the basis and the change in moles. */
    value: quantityOrNumber("a quantity or a plain number"),
    /** What it is a product of. */
    basis: choice(...(Object.keys(dimensions) as (keyof typeof dimensions)[])),
    /** Where it has that value. It follows van 't Hoff's equation from there. */
    T: thermalOptions.T,
    /** The slope in van 't Hoff's equation. It does not enter the energy balance. */
    heatOfReaction: quantity("molar energy"),
  },
  required("value", "basis"),
  together("T", "heatOfReaction"),
);

export type Constant = Options<typeof constantOption>;

export function requireFittingValue(path: string, { value, basis }: Constant, stoichiometry: Stoichiometry): void {
  const given: Quantity = Expr.of(value).get();
  requireWithin(`${path}.value`, given, { above: 0 });
  const change = coefficientsOf(stoichiometry).reduce((total, [, nu]) => total + nu, 0);
  const wanted = raised(dimensions[basis], change);
  if (given.dimension === wanted) return;
  throw new DimensionError(
    `${path}.value must be ${wanted} for a ${basis} basis and a change in moles of ${+change.toPrecision(9)}, but is ${given.dimension}.`,
  );
}

/** Declares its parameters. `logAt` gives its logarithm, in SI. */
export function declareConstant(
  model: UnitModel,
  name: string,
  given: Constant,
): { readonly handles: object; logAt(T: Expr<"temperature">): Expr<"dimensionless"> } {
  const above = typeof given.value === "number" ? 0 : given.value.mul(0);
  const value: Expr = model.parameter(`${name}.value`, given.value, { above });
  if (!given.T || !given.heatOfReaction) return { handles: { value }, logAt: () => value.si.log() };
  const from = temperatureParameter(model, given.T, `${name}.T`);
  const heatOfReaction = model.parameter(`${name}.heatOfReaction`, given.heatOfReaction, { nominal: q(10, "kJ/mol") });
  const slope = heatOfReaction.div(gasConstant);
  return {
    handles: { value, T: from, heatOfReaction },
    logAt: (T) => value.si.log().add(slope.div(from)).sub(slope.div(T)),
  };
}
