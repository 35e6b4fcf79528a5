/** One fluid's properties at a temperature and density, from its Helmholtz energy. */
import { standard } from "../constants.ts";
import { IdealEnergy } from "./ideal-energy.ts";
import type { ReferenceFluid } from "./reference-fluid.ts";
import { type Energy, ResidualEnergy } from "./residual-energy.ts";
import type { Point, Substance } from "./substance.ts";

/** (∂P/∂ρ)/RT is zero at the critical point, where rounding must not turn its sign. */
const leastStiffness = 1e-13;

export class EquationOfState {
  readonly fluid: ReferenceFluid;
  readonly #ideal: IdealEnergy;
  readonly #residual: ResidualEnergy;

  constructor(fluid: ReferenceFluid) {
    this.fluid = fluid;
    this.#ideal = new IdealEnergy(fluid.ideal);
    this.#residual = new ResidualEnergy(fluid.residual);
  }

  /** `pointAt`, as a function to hand to a search. */
  readonly at = (T: number, rho: number): Point => this.pointAt(T, rho);

  /** The fluid as one phase, stable or not. */
  pointAt(T: number, rho: number): Point {
    return this.pointOf(T, rho, this.residual(T, rho));
  }

  /** The same, from the residual energy there. */
  pointOf(T: number, rho: number, { alpha, d, dd, t, tt, dt }: Energy): Point {
    const { R, reducing } = this.fluid;
    const ideal = this.#ideal.at(reducing.T / T);
    const stiffness = 1 + 2 * d + dd;
    return {
      T,
      rho,
      P: rho * R * T * (1 + d),
      h: R * T * (1 + ideal.t + t + d),
      s: R * (ideal.t + t - ideal.alpha - Math.log(rho / reducing.rho) - alpha),
      cv: -R * (ideal.tt + tt),
      PByT: rho * R * (1 + d - dt),
      PByRho: R * T * (Math.abs(stiffness) < leastStiffness ? leastStiffness : stiffness),
    };
  }

  /** The next evaluation overwrites what this returns. */
  residual(T: number, rho: number): Energy {
    const { reducing } = this.fluid;
    return this.#residual.at(rho / reducing.rho, reducing.T / T);
  }

  /** A point's residual energy and its derivative, as what is left of its properties once the ideal gas's are taken. */
  residualOf({ T, rho, P, h, s }: Point): ReturnType<Substance["residual"]> {
    const { R, reducing } = this.fluid;
    const ideal = this.#ideal.at(reducing.T / T);
    const energy = (h - P / rho) / (R * T);
    return { alpha: energy - s / R - ideal.alpha - Math.log(rho / reducing.rho), tauAlphaByTau: energy - ideal.t };
  }

  /** The ideal gas at the standard pressure. */
  idealGas(T: number): Readonly<Record<"h" | "s" | "cp", number>> {
    const { R, reducing } = this.fluid;
    const { alpha, t, tt } = this.#ideal.at(reducing.T / T);
    return { h: R * T * (1 + t), s: R * (t - alpha - Math.log(standard.P / (R * T * reducing.rho))), cp: R * (1 - tt) };
  }
}
