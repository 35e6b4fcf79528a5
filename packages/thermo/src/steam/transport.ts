/**
 * Viscosity (IAPWS R12-08) and thermal conductivity (IAPWS R15-11), each with its critical enhancement. The
 * coefficients are as tabulated by the `chemicals` library. Temperatures and densities here are reduced.
 */
import { EquationOfState } from "../helmholtz/equation-of-state.ts";
import { heatCapacityOf, type Point } from "../helmholtz/substance.ts";
import { water } from "../helmholtz/water.generated.ts";

let equation: EquationOfState | undefined;

/** Water at a temperature and molar density, as one phase. */
export function waterAt(T: number, rho: number): Point {
  equation ??= new EquationOfState(water);
  return equation.at(T, rho);
}

const diluteViscosity = [1.67752, 2.20462, 0.6366564, -0.241605];
const denseViscosity = [
  [0.520094, 0.222531, -0.281378, 0.161913, -0.0325372],
  [0.0850895, 0.999115, -0.906851, 0.257399],
  [-1.08374, 1.88797, -0.772479],
  [-0.289555, 1.26613, -0.489837, 0, 0.0698452, 0, -0.00435673],
  [0, 0, -0.25704, 0, 0, 0.00872102],
  [0, 0.120573, 0, 0, 0, 0, -0.000593264],
];
const diluteConductivity = [0.002443221, 0.01323095, 0.006770357, -0.003454586, 0.0004096266];
const denseConductivity = [
  [1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258],
  [2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245],
  [2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816],
  [-1.21051378, 1.60812989, -0.621178141, 0.0716373224],
  [-2.720337, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842],
];

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * x + coefficients[i];
  return sum;
}

/** The form that both properties have away from the critical point. */
function background(dilute: number[], dense: number[][], T: number, rho: number): number {
  let sum = 0;
  for (let i = dense.length - 1; i >= 0; i--) sum = sum * (1 / T - 1) + polynomial(dense[i], rho - 1);
  return (Math.sqrt(T) / polynomial(dilute, 1 / T)) * Math.exp(rho * sum);
}

/** The correlation length of density fluctuations, in nm. */
function correlationLength({ T, rho, PByRho }: Point): number {
  const { critical } = water;
  const far = waterAt(1.5 * critical.T, rho);
  const excess = ((rho * critical.P) / critical.rho ** 2) * (1 / PByRho - far.T / T / far.PByRho);
  return excess > 0 ? 0.13 * Math.exp((0.63 / 1.239) * Math.log(excess / 0.06)) : 0;
}

function viscosityEnhancement(xi: number): number {
  const c = xi / 1.9;
  const d = xi / 1.1;
  if (xi <= 0.3817016416) return Math.exp(0.068 * 0.2 * c * d * (d * d) ** 2 * (1 - c + c * c - (765 / 504) * d * d));
  const psi = Math.atan(d);
  const w = Math.sqrt(Math.abs((c - 1) / (c + 1))) * Math.tan(psi / 2);
  const L = 2 * (c > 1 ? Math.atanh(w) : Math.atan(w));
  const Y =
    Math.sin(3 * psi) / 12 -
    Math.sin(2 * psi) / (4 * c) +
    ((1 - 1.25 * c * c) * Math.sin(psi)) / c ** 2 -
    ((1 - 1.5 * c * c) * psi - Math.abs(c * c - 1) ** 1.5 * L) / c ** 3;
  return Math.exp(0.068 * Y);
}

/** The function Z of the conductivity's enhancement. `ratio` is cv/cp. */
function crossover(y: number, rho: number, ratio: number): number {
  if (y < 1.2e-7) return 0;
  const damping = -Math.expm1(-1 / (1 / y + (y * y) / (3 * rho * rho)));
  return (2 / (Math.PI * y)) * ((1 - ratio) * Math.atan(y) + ratio * y - damping);
}

/** Beyond these the fits diverge, so the properties are left undefined. */
const limits = { T: 2500, P: 1.001e9 };

/** The viscosity alone, in Pa s, and whether it has any critical enhancement. The density is molar. */
export function viscosityAt(T: number, rho: number): { readonly viscosity: number; readonly isEnhanced: boolean } {
  const point = waterAt(T, rho);
  const xi = correlationLength(point);
  const viscosity = backgroundViscosity(T, rho) * viscosityEnhancement(xi);
  return { viscosity: T > limits.T || point.P > limits.P ? Number.NaN : viscosity, isEnhanced: xi > 0 };
}

/** The viscosity without its critical enhancement, which needs no equation of state. */
export const backgroundViscosity = (T: number, rho: number): number =>
  1e-4 * background(diluteViscosity, denseViscosity, T / water.critical.T, rho / water.critical.rho);

export function transportOf(point: Point): { viscosity?: number; thermalConductivity?: number } {
  if (point.T > limits.T || point.P > limits.P) return {};
  const { critical, R } = water;
  const T = point.T / critical.T;
  const rho = point.rho / critical.rho;
  const xi = correlationLength(point);
  const mu = 100 * background(diluteViscosity, denseViscosity, T, rho) * viscosityEnhancement(xi);
  const cp = heatCapacityOf(point);
  const Z = crossover(xi / 0.4, rho, point.cv / cp);
  const lambda = background(diluteConductivity, denseConductivity, T, rho) + (177.8514 * rho * (cp / R) * T * Z) / mu;
  return { viscosity: mu * 1e-6, thermalConductivity: lambda * 1e-3 };
}
