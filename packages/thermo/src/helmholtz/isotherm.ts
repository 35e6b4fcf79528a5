import { increasingRoot } from "@nomata/autodiff/internal";
import type { EquationOfState } from "./equation-of-state.ts";
import { afterLastStep, type Point, stepTolerance } from "./substance.ts";

/** Water reaches half of this many critical densities at 100 GPa, and no other fluid is solved so far. */
const mostReducedDensity = 20;
/** The search for a dense fluid widens by this factor, since an equation far beyond its data may turn back. */
const widening = 1.1;
/** A search that ends further than this from its pressure, as a change in relative density, has met a bound. */
const closure = 1e-8;
/** ∂ ln(∂P/∂ρ)/∂ ln ρ of a typical liquid, as in Murnaghan's equation. It affects only how many steps are taken. */
const liquidStiffening = 9;
/** Where a step would change the slope by more than this fraction, the curvature is no guide to its length. */
const mostBend = 0.6;

/**
 * The point of an isotherm at pressure P, with a density from `least` to `most`, which may be infinite. The caller keeps
 * that range to one branch, away from the loops inside the dome. Undefined if the branch does not reach P.
 */
export function onIsotherm(
  equation: EquationOfState,
  T: number,
  P: number,
  least: number,
  most: number,
  start: number,
): Point | undefined {
  const high = most < Infinity ? most : widening * Math.max(least, equation.fluid.least.liquid);
  const RT = equation.fluid.R * T;
  let lastRho = 0;
  let lastP = 0;
  let lastSlope = 0;
  // Halley's method alone nearly always stays in the range, and then there is no need to bracket the root.
  for (let iteration = 0, rho = start; iteration < 10 && rho >= least && rho <= high; iteration++) {
    const energy = equation.residual(T, rho);
    const reached = rho * RT * (1 + energy.d);
    const slope = RT * (1 + 2 * energy.d + energy.dd);
    const step = (P - reached) / slope;
    if (!(slope > 0)) break;
    if (Math.abs(step) < stepTolerance * rho)
      return afterLastStep(equation.at, equation.pointOf(T, rho, energy), 0, step);
    // ∂²P/∂ρ², by the cubic through two points; at the first, by a typical liquid or by the second virial coefficient.
    const width = rho - lastRho;
    const curvature =
      iteration > 0
        ? (4 * slope + 2 * lastSlope - (6 * (reached - lastP)) / width) / width
        : (least > 0 ? liquidStiffening * slope : 2 * (slope - reached / rho)) / rho;
    const bend = (step * curvature) / slope;
    lastRho = rho;
    lastP = reached;
    lastSlope = slope;
    rho += Math.abs(bend) < mostBend ? step / (1 + bend / 2) : step;
  }
  return bracketed(equation, T, P, [least, high], most === Infinity, start);
}

/** The slow and sure way. A range that `isOpen` is widened upwards until it holds the root. */
function bracketed(
  { at, fluid }: EquationOfState,
  T: number,
  P: number,
  [low, high]: [number, number],
  isOpen: boolean,
  start: number,
): Point | undefined {
  let point!: Point;
  for (; isOpen && at(T, high).P < P; high *= widening) {
    if (high > mostReducedDensity * fluid.critical.rho) return undefined;
    low = high;
  }
  const gap = (rho: number): [number, number] => {
    point = at(T, rho);
    return [point.P - P, point.PByRho];
  };
  increasingRoot(gap, start, [low, high]);
  return Math.abs(point.P - P) < closure * (P + point.rho * point.PByRho) ? point : undefined;
}
