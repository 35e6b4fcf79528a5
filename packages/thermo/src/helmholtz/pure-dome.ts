/** The dome of a pure fluid, where the phases have equal pressures and Gibbs energies by its equation of state. */
import { increasingRoot } from "@nomata/autodiff/internal";
import { type Phase, PropertyError } from "@nomata/core";
import { type Dome, roughness } from "./dome.ts";
import { equalizePhases } from "./equalize-phases.ts";
import type { EquationOfState } from "./equation-of-state.ts";
import { onIsotherm } from "./isotherm.ts";
import { type Estimate, SaturationCurve } from "./saturation-curve.ts";
import { SaturationSeries, type SaturationSolver } from "./saturation-series.ts";
import { clapeyron, fugacityOf, type Point, type Saturation } from "./substance.ts";

/** Within this fraction of Tc the spinodals are so near that interpolation cannot be trusted to tell a state's side. */
const narrowDome = 1e-3;

export class PureDome implements Dome {
  readonly top: Dome["top"];
  readonly #equation: EquationOfState;
  readonly #curve: SaturationCurve;
  readonly #series: SaturationSeries;

  constructor(equation: EquationOfState, coldest: number) {
    this.#equation = equation;
    this.#curve = new SaturationCurve(equation, coldest);
    this.top = this.#curve.top;
    const { R } = equation.fluid;
    const substance = { R, residual: (point: Point) => equation.residualOf(point) };
    const solve = (P: number): ReturnType<SaturationSolver> => {
      const state = this.reaches("P", P) ? this.#equalizeAtP(P) : undefined;
      return state && { ...state, logPhi: fugacityOf(substance, state.vapor, P).logPhi };
    };
    this.#series = new SaturationSeries(solve, this.top.P, R);
  }

  get least(): Dome["least"] {
    return this.#curve.least;
  }

  reaches(given: "T" | "P", value: number): boolean {
    return this.#curve.reaches(given, value);
  }

  atT(T: number): Saturation {
    const { at, fluid } = this.#equation;
    const { critical } = fluid;
    const lastT = this.#curve.nearestSolved(T);
    if (T === lastT) return this.#solveAt(T);
    // This close, the dome of the equation is a parabola. It keeps a small width, so that the lever rule holds.
    const edge = this.#solveAt(lastT);
    const parabola = Math.sqrt(Math.max(1 - T / critical.T, 1e-14) / (1 - lastT / critical.T));
    const narrow = (rho: number, scale: number): Point => {
      const point = at(T, critical.rho + (rho - critical.rho) * scale);
      // A few equations have a flatter top than that, and a saturated phase must lie outside the spinodal.
      return point.PByRho > 0 || scale === 1 ? point : narrow(rho, Math.min(1.2 * scale, 1));
    };
    return { liquid: narrow(edge.liquid.rho, parabola), vapor: narrow(edge.vapor.rho, parabola) };
  }

  #roughlyAtT(T: number): Saturation {
    const { liquid, vapor } = this.#curve.estimateAt(T);
    return { liquid: this.#equation.at(T, liquid), vapor: this.#equation.at(T, vapor) };
  }

  #solveAt(T: number): Saturation {
    const { at, fluid } = this.#equation;
    const state = equalizePhases(at, this.#roughlyAtT(T));
    if (!state) throw new PropertyError(`The equation of ${fluid.name} has no saturated state at ${T} K.`);
    return state;
  }

  #isWide(T: number): boolean {
    return T < this.top.T * (1 - narrowDome);
  }

  atP(P: number): Saturation {
    return this.#series.at(P) ?? this.solveAtP(P);
  }

  #equalizeAtP(P: number): Saturation | undefined {
    const rough = this.roughlyAtP(P);
    return rough && equalizePhases(this.#equation.at, rough, P);
  }

  /** `atP` by iteration on the equation itself. */
  solveAtP(P: number): Saturation {
    let state = this.#equalizeAtP(P);
    if (state) return state;
    const gap = (T: number): [number, number] => {
      state = this.atT(T);
      return [Math.log(state.vapor.P / P), 1 / (state.vapor.P * clapeyron(state))];
    };
    const T = increasingRoot(gap, this.#curve.estimateT(P), [this.least.T, this.top.T], 1e-14);
    return state ?? this.atT(T);
  }

  /** Interpolated phases, whose densities are within `roughness` of the saturated ones. */
  roughlyAtP(P: number): Saturation | undefined {
    const T = this.#curve.estimateT(P);
    return this.#isWide(T) ? this.#roughlyAtT(T) : undefined;
  }

  /** Below Tc: a saturation pressure good enough to compare with P, and the densities at which each branch ends. */
  #branchesAt(T: number, P: number): Estimate {
    const rough = this.#curve.estimateAt(T);
    if (this.#isWide(T) && Math.abs(P / rough.P - 1) > roughness)
      return { P: rough.P, liquid: rough.liquid * (1 - roughness), vapor: rough.vapor * (1 + roughness) };
    const { liquid, vapor } = this.atT(T);
    return { P: vapor.P, liquid: liquid.rho, vapor: vapor.rho };
  }

  stateAt(T: number, P: number, near?: Point): Point | undefined {
    const { R, critical } = this.#equation.fluid;
    let low = 0;
    let high = Infinity;
    if (T < critical.T) {
      const ends = this.#branchesAt(T, P);
      if (P >= ends.P) low = ends.liquid;
      else high = ends.vapor;
    }
    const guess = low > 0 ? low / (1 - roughness) : Math.min(P / (R * T), 3 * critical.rho);
    return onIsotherm(this.#equation, T, P, low, high, near && near.rho > low && near.rho < high ? near.rho : guess);
  }

  isStable({ T, rho }: Point, P: number): boolean {
    if (T >= this.top.T) return true;
    const ends = this.#branchesAt(T, P);
    return P >= ends.P ? rho >= ends.liquid : rho <= ends.vapor;
  }

  edge(phase: Phase, T: number): Point {
    return this.atT(T)[phase];
  }

  atDensity(T: number, rho: number): Point | Saturation {
    const state = T < this.top.T ? this.atT(T) : undefined;
    return state && rho <= state.liquid.rho && rho >= state.vapor.rho ? state : this.#equation.at(T, rho);
  }
}
