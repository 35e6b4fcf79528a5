import { clamp } from "@nomata/autodiff/internal";

/** A function's value with its first and second derivatives. */
export type ValueAndDerivatives = readonly [value: number, first: number, second: number];

/**
 * x itself from `low` to `high`. Beyond them it levels off, with two continuous derivatives, and never passes
 * `low - below` or `high + above`.
 */
export function softClamp(x: number, low: number, high: number, below: number, above: number): ValueAndDerivatives {
  if (x >= low && x <= high) return [x, 1, 0];
  const [edge, reach] = x < low ? [low, below] : [high, above];
  const t = Math.tanh((x - edge) / reach);
  return [edge + reach * t, 1 - t * t, (-2 * t * (1 - t * t)) / reach];
}

/** f(g(x)), from the derivatives of f at g(x) and those of g. */
export function chain(f: ValueAndDerivatives, g: ValueAndDerivatives): ValueAndDerivatives {
  return [f[0], f[1] * g[1], f[2] * g[1] * g[1] + f[1] * g[2]];
}

/** a + b/T + c ln T + d T + e/T², with T in K: the usual form of a binary parameter, and of ln H in Henry's law. */
export interface TemperatureTerms {
  readonly a?: number;
  readonly b?: number;
  readonly c?: number;
  readonly d?: number;
  readonly e?: number;
  /** Beyond these temperatures the value goes on straight in 1/T, which keeps the heat that its slope stands for. */
  readonly fitted?: readonly [number, number];
  /** Beyond these temperatures the value levels off, since a fit of several terms soon runs away outside its data. */
  readonly limits?: readonly [number, number];
}

/** The fraction of T by which a fit is followed past its limits, while it straightens or levels off. */
const overrun = 0.1;

function sumOfTerms({ a = 0, b = 0, c = 0, d = 0, e = 0 }: TemperatureTerms, T: number): ValueAndDerivatives {
  return [
    a + b / T + (c && c * Math.log(T)) + d * T + e / (T * T),
    d + (c - (b + (2 * e) / T) / T) / T,
    ((2 * b + (6 * e) / T) / T - c) / (T * T),
  ];
}

/** Continues the terms from `edge` to T, with a curvature in 1/T that dies away. */
function straightened(terms: TemperatureTerms, edge: number, T: number): ValueAndDerivatives {
  const u = edge / T;
  const [value, slope, curvature] = chain(sumOfTerms(terms, edge), [edge, -edge, 2 * edge]);
  const distance = (u - 1) / overrun;
  const [t, logCosh] = [Math.tanh(distance), Math.log(Math.cosh(distance))];
  const byU: ValueAndDerivatives = [
    value + slope * (u - 1) + curvature * overrun ** 2 * logCosh,
    slope + curvature * overrun * t,
    curvature * (1 - t * t),
  ];
  return chain(byU, [u, -u / T, (2 * u) / (T * T)]);
}

export function evaluateTerms(terms: TemperatureTerms, temperature: number): ValueAndDerivatives {
  const { fitted, limits } = terms;
  const held = limits && softClamp(temperature, limits[0], limits[1], overrun * limits[0], overrun * limits[1]);
  const T = held ? held[0] : temperature;
  const edge = fitted ? clamp(T, ...fitted) : T;
  const result = edge === T ? sumOfTerms(terms, T) : straightened(terms, edge, T);
  return held ? chain(result, held) : result;
}

/** Exponents are held within this, which only temperatures of a few kelvin reach, so that nothing overflows. */
export const mostExponent = 60;

/** Many such functions and their derivatives, at the temperature last set. One that is undefined is 0. */
export class TermsTable {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
  readonly #a: readonly number[];
  readonly #b: readonly number[];
  /** Those that are more than a + b/T. */
  readonly #longer: readonly (TemperatureTerms | undefined)[];
  #T = Number.NaN;

  constructor(entries: readonly (TemperatureTerms | undefined)[]) {
    [this.value, this.slope, this.curvature] = [0, 1, 2].map(() => new Float64Array(entries.length));
    this.#a = entries.map((terms) => terms?.a ?? 0);
    this.#b = entries.map((terms) => terms?.b ?? 0);
    this.#longer = entries.map((terms) => (terms?.c || terms?.d || terms?.e || terms?.limits ? terms : undefined));
  }

  /** Returns whether T has changed. */
  update(T: number): boolean {
    if (T === this.#T) return false;
    const { value, slope, curvature } = this;
    const twoOverT = 2 / T;
    for (let k = 0; k < value.length; k++) {
      const longer = this.#longer[k];
      if (longer) ({ 0: value[k], 1: slope[k], 2: curvature[k] } = evaluateTerms(longer, T));
      else {
        value[k] = this.#a[k] + this.#b[k] / T;
        slope[k] = -this.#b[k] / (T * T);
        curvature[k] = -twoOverT * slope[k];
      }
      if (Math.abs(value[k]) < mostExponent) continue;
      value[k] = Math.sign(value[k]) * mostExponent;
      slope[k] = curvature[k] = 0;
    }
    this.#T = T;
    return true;
  }
}
