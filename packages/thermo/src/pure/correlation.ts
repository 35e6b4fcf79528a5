import { Dual } from "@nomata/autodiff";
import type { Correlation } from "../compounds/compound.ts";

type Form = (T: Dual, coefficients: readonly number[], Tc: number) => Dual;

const polynomial = (x: Dual, coefficients: readonly number[]): Dual =>
  coefficients.reduceRight((total, coefficient) => total.mul(x).add(coefficient), Dual.constant(0));
const below = (T: Dual, limit: number): Dual => T.div(-limit).add(1).max(0);

/** The databank's forms, by their numbers in DIPPR and ChemSep. */
export const forms: Readonly<Record<number, Form>> = {
  1: (_, [A]) => Dual.constant(A),
  10: (T, [A, B, C]) => T.add(C).pow(-1).mul(-B).add(A).exp(),
  16: (T, [A, B, ...rest]) => T.pow(-1).mul(B).add(polynomial(T, rest)).exp().add(A),
  100: (T, coefficients) => polynomial(T, coefficients),
  101: (T, [A, B, C, D, E]) => T.pow(-1).mul(B).add(A).add(T.log().mul(C)).add(T.pow(E).mul(D)).exp(),
  105: (T, [A, B, C, D]) => Dual.constant(B).pow(below(T, C).pow(D).add(1).neg()).mul(A),
  106: (T, [A, ...rest], Tc) =>
    T.value < Tc
      ? below(T, Tc)
          .pow(polynomial(T.div(Tc), rest))
          .mul(A)
      : Dual.constant(0),
};

/** A correlation's value and its derivative by T, whatever its range. */
export function evaluateCorrelation({ form, coefficients, factor }: Correlation, T: number, Tc: number): Dual {
  return forms[form](Dual.variable(T), coefficients, Tc).mul(factor);
}
