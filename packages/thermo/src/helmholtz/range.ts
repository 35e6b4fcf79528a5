/** Where a reference equation is valid, and how far beyond that it is solved. */
import type { PropertyWarning } from "@nomata/core/internal";
import { rounded, stateWording } from "../state-wording.ts";
import { waterWarnings } from "../steam/range.ts";
import type { EquationOfState } from "./equation-of-state.ts";
import type { MeltingLine, ReferenceFluid } from "./reference-fluid.ts";

/** Multiples of the ends of the range. A solver's trial states need the room, and a result there warns. */
const reach = { leastT: 0.85, T: 5, P: 10 };

/** The limits of every search. The hottest is lower if the ideal gas's heat capacity, often a polynomial, turns down. */
export function extrapolationOf(equation: EquationOfState): NonNullable<ReferenceFluid["extrapolation"]> {
  const { extrapolation, least, most, critical } = equation.fluid;
  if (extrapolation) return extrapolation;
  const floor = 0.8 * equation.idealGas(most.T).cp;
  let T = most.T;
  while (T < reach.T * most.T && equation.idealGas(1.05 * T).cp > floor) T *= 1.05;
  return {
    leastT: +(reach.leastT * least.T).toPrecision(3),
    T: Math.round(Math.min(T, reach.T * most.T)),
    P: reach.P * Math.max(most.P, reach.P * critical.P),
  };
}

function isFrozen(lines: readonly MeltingLine[], T: number, P: number): boolean {
  for (const { range, T: T0, P: P0, terms, isInExcessT } of lines) {
    if (T < range[0] || T > range[1]) continue;
    const log = Math.log(isInExcessT ? T / T0 - 1 : T / T0);
    let melting = P0;
    for (const { 0: a, 1: exponent } of terms) melting += a * (Math.exp(exponent * log) - (isInExcessT ? 0 : 1));
    if (P > melting) return true;
  }
  return false;
}

/** A state may pass a limit by this fraction without a warning, so that one found at the limit has none. */
const margin = 1e-6;

const warning = (code: string, name: string, T: number, P: number, rest: string): PropertyWarning[] => [
  { code, subject: name, message: `${name} at ${stateWording("PT", P, T)} ${rest}` },
];

/** What a user should know of a state outside the equation's range, or where the solid is stable. */
export function rangeWarnings(fluid: ReferenceFluid, T: number, P: number, hasLiquid: boolean): PropertyWarning[] {
  const { name, least, most, tripleT, melting, glide } = fluid;
  if (melting === "ice") return waterWarnings(T, P);
  const warmer = T * (1 + margin);
  // A blend's "triple point" is only the end of its range.
  const isBelowTriple = !glide && warmer < tripleT;
  if (hasLiquid && isBelowTriple)
    return warning(
      "freezing",
      name,
      T,
      P,
      `is below its triple point, ${tripleT} K. The values are those of the supercooled liquid.`,
    );
  // At the triple point a melting line's pressure is uncertain by more than the vapour pressure, hence the 0.01 K.
  if (P > (hasLiquid ? 0 : fluid.critical.P) && melting && isFrozen(melting, T + 0.01, P))
    return warning(
      "freezing",
      name,
      T,
      P,
      "is beyond its melting line. The values are those of the supercooled fluid.",
    );
  if (warmer >= least.T && T <= most.T * (1 + margin) && P <= most.P * (1 + margin)) return [];
  const range = `${rounded(least.T)} to ${most.T} K, up to ${most.P / 1e6} MPa`;
  const solid = isBelowTriple ? ", and a solid may form" : "";
  return warning(
    "extrapolated",
    name,
    T,
    P,
    `is outside the range of its equation, ${range}. The values are extrapolated${solid}.`,
  );
}
