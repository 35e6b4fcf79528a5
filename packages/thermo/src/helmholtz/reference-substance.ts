/** Finds the states of one fluid's reference equation. Every search is kept away from the loops inside the dome. */
import { increasingRoot } from "@nomata/autodiff/internal";
import { type Phase, PropertyError } from "@nomata/core";
import type { PropertyWarning } from "@nomata/core/internal";
import { rounded, stateWording } from "../state-wording.ts";
import type { Dome } from "./dome.ts";
import { EquationOfState } from "./equation-of-state.ts";
import { GlideDome } from "./glide-dome.ts";
import { PureDome } from "./pure-dome.ts";
import { extrapolationOf, rangeWarnings } from "./range.ts";
import type { ReferenceFluid } from "./reference-fluid.ts";
import {
  approach,
  heatCapacityOf,
  type IsobaricPair,
  type Point,
  refine,
  type Saturation,
  type Substance,
  secondOf,
} from "./substance.ts";

/** What all of a fluid's flashers share. It is made at the first flash. */
interface Prepared {
  readonly equation: EquationOfState;
  readonly dome: Dome;
  /** The limits of every search. */
  readonly most: Readonly<Record<"T" | "P", number>>;
}

const prepared = new WeakMap<ReferenceFluid, Prepared>();

function prepare(fluid: ReferenceFluid): Prepared {
  const equation = new EquationOfState(fluid);
  const most = extrapolationOf(equation);
  const dome = fluid.glide ? new GlideDome(equation, fluid.glide, most.leastT) : new PureDome(equation, most.leastT);
  prepared.set(fluid, { equation, dome, most });
  return { equation, dome, most };
}

/** An equation meets its stated critical point only this closely. */
const rounding = 1e-12;
/** Two states this close, relatively, were found by different searches for the same one. */
const sameState = 1e-6;

export class ReferenceSubstance implements Substance {
  readonly name: string;
  readonly R: number;
  readonly molarMass: number;
  readonly transport: Substance["transport"];
  readonly #fluid: ReferenceFluid;
  readonly #prepared: Prepared;
  /** A stream's pressure changes less often than its enthalpy. */
  #boiling: Saturation | undefined;
  #boilingP = 0;

  /** `transport` is for properties that every flash should compute. Others wait until they are read. */
  constructor(fluid: ReferenceFluid, name: string, transport?: Substance["transport"]) {
    this.name = name;
    this.R = fluid.R;
    this.molarMass = fluid.molarMass;
    this.transport = transport;
    this.#fluid = fluid;
    this.#prepared = prepared.get(fluid) ?? prepare(fluid);
  }

  flash(pair: IsobaricPair, P: number, second: number, last: Point | undefined): Point | Saturation {
    const { dome, most } = this.#prepared;
    let state: Point | Saturation | undefined;
    if (P <= most.P && pair !== "PT") state = this.#onIsobar(pair, P, second, last);
    else if (P <= most.P && this.#isSolved(second)) state = dome.stateAt(second, P, last);
    if (state && (!("rho" in state) || this.#isPhysical(state))) return state;
    throw this.#noState(stateWording(pair, P, second));
  }

  atDensity(T: number, rho: number): Point | Saturation | undefined {
    const { dome, most } = this.#prepared;
    if (!dome.atDensity) return undefined;
    const state = this.#isSolved(T) ? dome.atDensity(T, rho) : undefined;
    if (state && (!("rho" in state) || (this.#isPhysical(state) && state.P > 0 && state.P <= most.P))) return state;
    throw this.#noState(`${rounded(T)} K and ${rounded(rho * this.molarMass)} kg/m^3`);
  }

  #noState(where: string): PropertyError {
    const { dome, most } = this.#prepared;
    const solid = this.#fluid.melting === "ice" ? "ice" : "solid";
    return new PropertyError(
      `${this.name} has no state at ${where}. It covers the fluid from ${rounded(dome.least.T)} to ${most.T} K, ` +
        `up to ${rounded(most.P / 1e9)} GPa, where it is mechanically and thermally stable, and has no ${solid}.`,
    );
  }

  #isSolved(T: number): boolean {
    return T <= this.#prepared.most.T && this.#prepared.dome.reaches("T", T);
  }

  /** Whether a point is stable or metastable, and within the temperatures that are solved. */
  #isPhysical({ T, cv, PByRho }: Point): boolean {
    return this.#isSolved(T) && cv > 0 && PByRho > 0;
  }

  #isStable(point: Point, P: number): boolean {
    return this.#isPhysical(point) && this.#prepared.dome.isStable(point, P);
  }

  #onIsobar(pair: "PH" | "PS", P: number, second: number, last: Point | undefined): Point | Saturation | undefined {
    const { equation, dome } = this.#prepared;
    const warm = last && refine(equation.at, last, pair, P, second);
    if (warm && this.#isStable(warm, P)) return warm;
    if (P >= dome.top.P || !dome.reaches("P", P)) return this.#clearOfDome(pair, P, second);
    const boiling = this.#boilingAt(P);
    if (second < secondOf(boiling.liquid, pair)) return this.#beyond(boiling, "liquid", pair, P, second);
    return second > secondOf(boiling.vapor, pair) ? this.#beyond(boiling, "vapor", pair, P, second) : boiling;
  }

  /** On an isobar that does not boil. */
  #clearOfDome(pair: "PH" | "PS", P: number, second: number): Point | undefined {
    const { equation, dome, most } = this.#prepared;
    const start = dome.stateAt(1.1 * dome.top.T, P);
    const found = start && "rho" in start ? approach(equation.at, start, pair, P, second) : undefined;
    if (found && this.#isStable(found, P)) return found;
    return this.#bracket(pair, P, second, dome.top.T, [dome.least.T, most.T]);
  }

  /** A subcooled liquid or a superheated vapour, from the saturated one. */
  #beyond(boiling: Saturation, phase: Phase, pair: "PH" | "PS", P: number, second: number): Point | undefined {
    const { equation, dome, most } = this.#prepared;
    const edge = boiling[phase];
    const close = approach(equation.at, edge, pair, P, second);
    // A state within rounding of the line may seem to be on its other side.
    const isAtEdge = close && Math.abs(close.rho / edge.rho - 1) + Math.abs(close.T / edge.T - 1) < sameState;
    if (close && (isAtEdge || this.#isStable(close, P))) return close;
    if (phase === "liquid") return this.#bracket(pair, P, second, 0.99 * edge.T, [dome.least.T, edge.T]);
    return this.#bracket(pair, P, second, 1.01 * edge.T, [edge.T, most.T]);
  }

  /** The slow and sure way along an isobar, over temperatures at which there is one phase. */
  #bracket(pair: "PH" | "PS", P: number, second: number, start: number, range: [number, number]): Point | undefined {
    const { equation, dome } = this.#prepared;
    let point: Point | undefined;
    const gap = (T: number): [number, number] => {
      const state = dome.stateAt(T, P, point);
      // Far inside the region of the solid the equation is not physical, and any true answer is hotter.
      if (!state || !("rho" in state) || !this.#isPhysical(state)) return [-1, 0];
      point = state;
      return [point[pair === "PH" ? "h" : "s"] - second, heatCapacityOf(point) / (pair === "PH" ? 1 : T)];
    };
    const T = increasingRoot(gap, start, range);
    // Near the critical point T and P barely fix the density, but P and enthalpy do.
    const polished = point && refine(equation.at, point, pair, P, second);
    return polished && Math.abs(polished.T / T - 1) < sameState ? polished : undefined;
  }

  #boilingAt(P: number): Saturation {
    if (!this.#boiling || this.#boilingP !== P) this.#boiling = this.#prepared.dome.atP(P);
    this.#boilingP = P;
    return this.#boiling;
  }

  saturate(given: "T" | "P", value: number, vaporFraction: number): Saturation {
    const { dome } = this.#prepared;
    const top = dome.top[given];
    const unit = given === "T" ? "K" : "Pa";
    const refusal = (why: string): Error =>
      new PropertyError(`${this.name} has no vapor fraction at ${rounded(value)} ${unit}: ${why}.`);
    const highest = (): string => `to its critical point at ${rounded(top)} ${unit}`;
    // A solver's trial may well be too high, and naming the lower end would trace the whole line.
    if (value > top * (1 + rounding)) throw refusal(`it boils only up ${highest()}`);
    if (!dome.reaches(given, value))
      throw refusal(`it boils only from ${rounded(dome.least[given])} ${unit} ${highest()}`);
    const state = given === "T" ? dome.atT(Math.min(value, top), vaporFraction) : this.#boilingAt(Math.min(value, top));
    if (!state) throw refusal(`the pressure would be above the critical one, ${rounded(dome.top.P)} Pa`);
    if (state.glide && state.liquid.rho < state.vapor.rho * (1 + sameState))
      throw refusal("this near the critical point, it has only one phase at its fitted bubble pressure");
    return state;
  }

  phase(phase: Phase, T: number, P: number): Point {
    const { equation, dome } = this.#prepared;
    const state = this.flash("PT", P, T, undefined);
    if ("rho" in state && (T >= dome.top.T || this.label(state) === phase)) return state;
    // From saturation the isotherm flattens towards the spinodal, so Newton's steps never pass a root.
    let point = dome.edge(phase, T);
    for (let iteration = 0; point && iteration < 50; iteration++) {
      const step = (P - point.P) / point.PByRho;
      const next = equation.at(T, point.rho + step);
      if (Math.abs(step) < 1e-9 * point.rho) return next;
      if (!this.#isPhysical(next) || next.PByRho > point.PByRho || Math.abs(step) > 0.5 * point.rho) break;
      point = next;
    }
    return "rho" in state ? state : (dome.edge(phase === "liquid" ? "vapor" : "liquid", T) ?? state[phase]);
  }

  label({ T, rho }: Point): Phase {
    const { critical } = this.#fluid;
    return T < critical.T && rho > critical.rho ? "liquid" : "vapor";
  }

  residual(point: Point): ReturnType<Substance["residual"]> {
    return this.#prepared.equation.residualOf(point);
  }

  warnings(T: number, P: number, hasLiquid: boolean): PropertyWarning[] {
    return rangeWarnings(this.#fluid, T, P, hasLiquid);
  }
}
