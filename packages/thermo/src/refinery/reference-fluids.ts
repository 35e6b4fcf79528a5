import { increasingRoot } from "@nomata/autodiff/internal";
import type { Phase } from "@nomata/core";

/** The constants of Lee and Kesler's equation (AIChE J. 21 (1975) 510, table 1) for one fluid. */
interface Constants {
  readonly b: readonly number[];
  readonly c: readonly number[];
  readonly d: readonly number[];
  readonly beta: number;
  readonly gamma: number;
  readonly omega: number;
}

export const simpleFluid: Constants = {
  b: [0.1181193, 0.265728, 0.15479, 0.030323],
  c: [0.0236744, 0.0186984, 0, 0.042724],
  d: [0.155488e-4, 0.623689e-4],
  beta: 0.65392,
  gamma: 0.060167,
  omega: 0,
};

export const octane: Constants = {
  b: [0.2026579, 0.331511, 0.027655, 0.203488],
  c: [0.0313385, 0.0503618, 0.016901, 0.041577],
  d: [0.48736e-4, 0.0740336e-4],
  beta: 1.226,
  gamma: 0.03754,
  omega: 0.3978,
};

export const criticalCompressibility = (omega: number): number => 0.2905 - 0.085 * omega;

/** The tables end at Tr = 0.3. Below this Tr the equation is continued as a straight line in 1/Tr, to stay finite. */
const coldestTr = 0.25;
/** The low Pr at which a liquid below `coldestTr` is given a constant residual heat capacity. */
const lowPr = 1e-3;
/** No vapor is denser than this over -B. Beyond that, a cold isotherm has loops whose roots mean nothing. */
const densestVapor = 1.5;
/** A reduced density above that of any liquid at low pressure, from which the search for a liquid starts. */
const aboveAnyLiquid = 18;
/** Newton's method doubles its digits, so a relative step of this size leaves only rounding. */
const lastStep = 1e-9;
/** Enough for the slow convergence beside a spinodal. */
const mostSteps = 60;

/** g, and its first and second derivatives by τ at constant pressure. */
type Isobaric = readonly [g: number, slope: number, curvature: number];

/**
 * One of Lee and Kesler's two fluids. With ρ = 1/Vr, its residual Helmholtz energy over RT is
 *
 *     A = B ρ + C ρ²/2 + D ρ⁵/5 + E (β + 1 - (β + 1 + γρ²) exp(-γρ²))/2γ
 *
 * Its residual Gibbs energy over RT is g, with derivatives by τ = ln Tr and by λ = ln p, where p = Pr/Tr.
 */
export class ReferenceFluid {
  g = 0;
  byTau = 0;
  byLambda = 0;
  byTauTau = 0;
  byTauLambda = 0;
  byLambdaLambda = 0;
  readonly #constants: Constants;
  readonly #criticalDensity: number;
  /** B, C, D and E, then their first derivatives by τ, then their second. */
  readonly #coefficients = new Float64Array(12);
  readonly #excess: [value: number, slope: number] = [0, 0];
  #coldestLiquid?: Isobaric;
  #Tr = 1;
  #p = 1;

  constructor(constants: Constants) {
    this.#constants = constants;
    this.#criticalDensity = 1 / criticalCompressibility(constants.omega);
  }

  setState(Tr: number, p: number): void {
    const { b, c, d } = this.#constants;
    const [theta, edge] = [1 / Tr, 1 / Math.max(Tr, coldestTr)];
    const isCold = Tr < coldestTr;
    this.#Tr = Tr;
    this.#p = p;
    for (let order = 0; order < 3; order++) {
      // The derivatives of this order of 1, 1/Tr, 1/Tr² and 1/Tr³.
      const one = order === 0 ? 1 : 0;
      const first = order === 1 ? -theta : theta;
      const second = edge * (isCold ? 2 * first - one * edge : first * (1 << order));
      const third = edge * edge * (isCold ? 3 * first - 2 * one * edge : first * 3 ** order);
      this.#coefficients[4 * order] = b[0] * one - b[1] * first - b[2] * second - b[3] * third;
      this.#coefficients[4 * order + 1] = c[0] * one - c[1] * first + c[2] * third;
      this.#coefficients[4 * order + 2] = d[0] * one + d[1] * first;
      this.#coefficients[4 * order + 3] = c[3] * third;
    }
  }

  /** The reduced density of a phase, or NaN if the isotherm has no such root. Above Tr = 1 there is one for both. */
  density(phase: Phase): number {
    if (this.#Tr >= 1) return increasingRoot((rho) => this.#excessAt(rho), Math.min(this.#p, 8), [0, Infinity]);
    // The vapor's branch is concave and the liquid's convex, so Newton's method nears a root from one side only.
    const isVapor = phase === "vapor";
    const limit = Math.min(this.#criticalDensity, isVapor ? densestVapor / -this.#coefficients[0] : Infinity);
    let rho = isVapor ? 0 : aboveAnyLiquid;
    while (!isVapor && this.#excessAt(rho)[0] < 0) rho *= 1.5;
    let slopeBefore = Infinity;
    for (let i = 0; i < mostSteps; i++) {
      const [value, slope] = this.#excessAt(rho);
      if (!(slope > 0 && slope <= slopeBefore)) break;
      rho -= value / slope;
      if (rho > limit === isVapor) break;
      if (Math.abs(value / slope) <= lastStep * rho) return rho;
      slopeBefore = slope;
    }
    return Number.NaN;
  }

  /** Sets g and its derivatives at a root. */
  evaluate(rho: number): void {
    const shift = this.#Tr < coldestTr && rho > this.#criticalDensity ? this.#coldShift() : undefined;
    this.#evaluate(rho, true);
    if (!shift) return;
    this.g += shift[0];
    this.byTau += shift[1];
    this.byTauTau += shift[2];
  }

  /**
   * Sets g to the least that a phase can have on its own side of the critical density: at its root, if it has one, or
   * at that density. So g goes on continuously past a spinodal. Returns whether it is at the root.
   */
  evaluateBounded(rho: number): boolean {
    this.#evaluate(this.#criticalDensity, false);
    const atBound = this.g;
    if (Number.isNaN(rho)) return false;
    this.#evaluate(rho, true);
    if (this.g <= atBound) return true;
    this.#evaluate(this.#criticalDensity, false);
    return false;
  }

  /**
   * A term of T alone, which continues a liquid's residual enthalpy as a straight line below `coldestTr`. Without it the
   * simple fluid's heat capacity is far above octane's there, so that of a large acentric factor is negative.
   */
  #coldShift(): Isobaric {
    const [Tr, p] = [this.#Tr, this.#p];
    this.#coldestLiquid ??= this.#liquidAtLowPressure(coldestTr);
    const [g, slope, curvature] = this.#coldestLiquid;
    const own = this.#liquidAtLowPressure(Tr);
    this.setState(Tr, p);
    const [cp, ratio] = [-(slope + curvature), coldestTr / Tr];
    return [
      g + curvature * (ratio - 1) + cp * Math.log(ratio) - own[0],
      -curvature * ratio - cp - own[1],
      curvature * ratio - own[2],
    ];
  }

  #liquidAtLowPressure(Tr: number): Isobaric {
    this.setState(Tr, lowPr / Tr);
    this.#evaluate(this.density("liquid"), true);
    return [this.g, this.byTau - this.byLambda, this.byTauTau - 2 * this.byTauLambda + this.byLambdaLambda];
  }

  /** ρ Z - p, and its slope. */
  #excessAt(rho: number): readonly [number, number] {
    const { beta, gamma } = this.#constants;
    const k = this.#coefficients;
    const square = rho * rho;
    const u = gamma * square;
    const [B, C, D, E] = [k[0] * rho, k[1] * square, k[2] * square * square * rho, k[3] * square * Math.exp(-u)];
    this.#excess[0] = rho * (1 + B + C + D + E * (beta + u)) - this.#p;
    this.#excess[1] = 1 + 2 * B + 3 * C + 6 * D + E * (3 * beta + u * (5 - 2 * (beta + u)));
    return this.#excess;
  }

  #evaluate(rho: number, isRoot: boolean): void {
    const { beta, gamma } = this.#constants;
    const k = this.#coefficients;
    const square = rho * rho;
    const fifth = square * square * rho;
    const u = gamma * square;
    const decay = Math.exp(-u);
    const integral = (-(beta + 1) * Math.expm1(-u) - u * decay) / (2 * gamma);
    const helmholtz = (at: number): number =>
      k[at] * rho + (k[at + 1] * square) / 2 + (k[at + 2] * fifth) / 5 + k[at + 3] * integral;
    const Z = this.#p / rho;
    const ZByTau = k[4] * rho + k[5] * square + k[6] * fifth + k[7] * square * (beta + u) * decay;
    const compliance = isRoot ? 1 / this.#excessAt(rho)[1] : 0;
    this.g = helmholtz(0) + Z - 1 - Math.log(Z);
    this.byTau = helmholtz(4);
    this.byLambda = Z - 1;
    this.byTauTau = helmholtz(8) - ZByTau * ZByTau * compliance;
    this.byTauLambda = ZByTau * Z * compliance;
    this.byLambdaLambda = Z - Z * Z * compliance;
  }
}
