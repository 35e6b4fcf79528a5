/**
 * The dome of a pseudo-pure fluid, a blend with one equation of state and fitted bubble and dew pressures. At each
 * pressure its liquid is as at the bubble point and its vapour as at the dew point. The temperature glides from one to
 * the other in proportion to the vapour fraction, as it does in CoolProp.
 */
import { increasingRoot } from "@nomata/autodiff/internal";
import { type Phase, PropertyError } from "@nomata/core";
import type { Dome } from "./dome.ts";
import type { EquationOfState } from "./equation-of-state.ts";
import { onIsotherm } from "./isotherm.ts";
import type { PressureLine, ReferenceFluid } from "./reference-fluid.ts";
import type { Point, Saturation } from "./substance.ts";

/** ln P on a line at T, and its slope. */
function logPressure(line: PressureLine, T: number): [number, number] {
  const theta = Math.max(1 - T / line.T, Number.EPSILON);
  const logTheta = Math.log(theta);
  let sum = 0;
  let slope = 0;
  for (const { 0: n, 1: exponent } of line.terms) {
    const term = n * Math.exp(exponent * logTheta);
    sum += term;
    slope += (exponent * term) / theta;
  }
  return [Math.log(line.P) + (line.T / T) * sum, -(slope + (line.T / T) * sum) / T];
}

const pressureOn = (line: PressureLine, T: number): number => Math.exp(logPressure(line, T)[0]);

/** A vapour fraction's temperature this close to the one asked for, relatively, is that one. */
const closure = 1e-9;

export class GlideDome implements Dome {
  readonly least: Dome["least"];
  readonly top: Dome["top"];
  readonly #equation: EquationOfState;
  readonly #lines: Readonly<Record<Phase, PressureLine>>;

  constructor(equation: EquationOfState, { bubble, dew }: NonNullable<ReferenceFluid["glide"]>, coldest: number) {
    this.#equation = equation;
    this.#lines = { liquid: bubble, vapor: dew };
    this.least = { T: coldest, P: pressureOn(dew, coldest) };
    this.top = { T: dew.T, P: dew.P };
  }

  reaches(given: "T" | "P", value: number): boolean {
    return value >= this.least[given];
  }

  /** The temperature at which a phase is saturated at P, and its slope in ln P. */
  #temperature(phase: Phase, P: number): [number, number] {
    const line = this.#lines[phase];
    const gap = (T: number): [number, number] => {
      const [value, slope] = logPressure(line, T);
      return [value - Math.log(P), slope];
    };
    // For these fluids ln(P/Pc) is roughly 7 (1 - Tc/T). A bubble line may peak just short of Tc, so start below that.
    const start = (0.98 * line.T) / (1 - Math.log(P / line.P) / 7);
    const T = increasingRoot(gap, start, [this.least.T / 2, line.T], 1e-15);
    return [T, 1 / gap(T)[1]];
  }

  /** The root on one side of the critical density, approached from outside the dome; or near Tc, the only root. */
  #root(phase: Phase, T: number, P: number): Point | undefined {
    const equation = this.#equation;
    const { R, least, critical } = equation.fluid;
    // The cube root of the distance from Tc, through the coldest liquid, is a little denser than the saturated liquid.
    const dense = critical.rho + (least.liquid - critical.rho) * Math.cbrt((this.top.T - T) / (this.top.T - least.T));
    const gas = Math.min(P / (R * T), 3 * critical.rho);
    const isLiquid = phase === "liquid";
    const low = isLiquid ? (critical.rho + dense) / 2 : 0;
    const start = isLiquid ? dense : gas;
    const onBranch =
      T < this.top.T ? onIsotherm(equation, T, P, low, isLiquid ? Infinity : critical.rho, start) : undefined;
    return onBranch ?? onIsotherm(equation, T, P, 0, Infinity, start);
  }

  atP(P: number): Saturation {
    const [[bubbleT, bubbleSlope], [dewT, dewSlope]] = [this.#temperature("liquid", P), this.#temperature("vapor", P)];
    const [liquid, vapor] = [this.#root("liquid", bubbleT, P), this.#root("vapor", dewT, P)];
    if (liquid && vapor) return { liquid, vapor, glide: { P, liquid: bubbleSlope / P, vapor: dewSlope / P } };
    throw new PropertyError(`The equation of ${this.#equation.fluid.name} has no saturated state at ${P} Pa.`);
  }

  atT(T: number, vaporFraction: number): Saturation | undefined {
    const mixed = (liquid: number, vapor: number): number => liquid + vaporFraction * (vapor - liquid);
    const gap = (P: number): [number, number] => {
      const [bubble, dew] = [this.#temperature("liquid", P), this.#temperature("vapor", P)];
      return [mixed(bubble[0], dew[0]) - T, mixed(bubble[1], dew[1]) / P];
    };
    const start = mixed(pressureOn(this.#lines.liquid, T), pressureOn(this.#lines.vapor, T));
    const P = increasingRoot(gap, start, [0, this.top.P]);
    return Math.abs(gap(P)[0]) < closure * T ? this.atP(P) : undefined;
  }

  /** The one phase at T and P, or undefined between the bubble and dew points. */
  #phaseAt(T: number, P: number): Phase | undefined {
    if (T >= this.top.T) return "vapor";
    if (P >= this.top.P || P >= pressureOn(this.#lines.liquid, T)) return "liquid";
    return P <= pressureOn(this.#lines.vapor, T) ? "vapor" : undefined;
  }

  stateAt(T: number, P: number): Point | Saturation | undefined {
    const phase = this.#phaseAt(T, P);
    return phase ? this.#root(phase, T, P) : this.atP(P);
  }

  isStable({ T, rho }: Point, P: number): boolean {
    const phase = this.#phaseAt(T, P);
    const stable = phase && this.#root(phase, T, P);
    return stable !== undefined && Math.abs(stable.rho / rho - 1) < 1e-6;
  }

  edge(phase: Phase, T: number): Point | undefined {
    return this.#root(phase, T, pressureOn(this.#lines[phase], T));
  }
}
