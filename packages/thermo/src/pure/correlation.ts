import type { Correlation } from "../compounds/compound.ts";

/** A function's value and its derivative by T. */
export type ValueAndSlope = readonly [value: number, slope: number];

type Form = (T: number, coefficients: readonly number[], Tc: number) => ValueAndSlope;

function polynomial(x: number, coefficients: readonly number[], from = 0): ValueAndSlope {
  let value = 0;
  let slope = 0;
  for (let i = coefficients.length - 1; i >= from; i--) {
    slope = slope * x + value;
    value = value * x + coefficients[i];
  }
  return [value, slope];
}

function exponential(exponent: number, slope: number, factor = 1): ValueAndSlope {
  const value = factor * Math.exp(exponent);
  return [value, value * slope];
}

/** The databank's forms, by their numbers in DIPPR and ChemSep. */
export const forms: Readonly<Record<number, Form>> = {
  1: (_, [A]) => [A, 0],
  10: (T, [A, B, C]) => exponential(A - B / (T + C), B / (T + C) ** 2),
  16(T, [A, B, C, D, E]) {
    const [value, slope] = exponential(B / T + C + (D + E * T) * T, D + 2 * E * T - B / (T * T));
    return [A + value, slope];
  },
  100: (T, coefficients) => polynomial(T, coefficients),
  101(T, [A, B, C, D, E]) {
    const log = Math.log(T);
    const power = D * Math.exp(E * log);
    return exponential(A + B / T + C * log + power, (C + E * power - B / T) / T);
  },
  102(T, [A, B, C, D]) {
    const divisor = 1 + (C + D / T) / T;
    const value = (A * T ** B) / divisor;
    return [value, (value * (B + (C + (2 * D) / T) / (T * divisor))) / T];
  },
  105(T, [A, B, C, D]) {
    if (T >= C) return [A / B, 0];
    const power = (1 - T / C) ** D;
    return exponential(-(1 + power) * Math.log(B), (Math.log(B) * D * power) / (C - T), A);
  },
  106(T, coefficients, Tc) {
    if (T >= Tc) return [0, 0];
    const [power, slope] = polynomial(T / Tc, coefficients, 1);
    const log = Math.log(1 - T / Tc);
    return exponential(power * log, (slope * log) / Tc - power / (Tc - T), coefficients[0]);
  },
  116(T, coefficients, Tc) {
    let [value, slope] = [coefficients[0], 0];
    if (T >= Tc) return [value, slope];
    for (const [i, power] of [0.35, 2 / 3, 1, 4 / 3].entries()) {
      const term = coefficients[i + 1] * (1 - T / Tc) ** power;
      value += term;
      slope -= (power * term) / (Tc - T);
    }
    return [value, slope];
  },
};

/** A correlation's value and slope, whatever its range. */
export function evaluateCorrelation({ form, coefficients, factor }: Correlation, T: number, Tc: number): ValueAndSlope {
  const [value, slope] = forms[form](T, coefficients, Tc);
  return [factor * value, factor * slope];
}
