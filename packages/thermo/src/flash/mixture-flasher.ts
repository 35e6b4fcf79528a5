import { PropertyError } from "@nomata/core";
import {
  type Flasher,
  type FlashPair,
  type FlashReport,
  type FlashStart,
  flashOutput,
  type PhaseReport,
} from "@nomata/core/internal";
import { flashIsobaric, temperatures } from "./isobaric.ts";
import { IsothermalFlash } from "./isothermal.ts";
import type { PhaseModel, PhaseValues } from "./phase-model.ts";
import { flashSaturation } from "./saturation.ts";
import { differentiateSinglePhase } from "./single-phase.ts";
import { State } from "./state.ts";

const wording: Readonly<Record<FlashPair, (first: string, second: string) => string>> = {
  PT: (P, T) => `${P} Pa and ${T} K`,
  PH: (P, h) => `${P} Pa and an enthalpy of ${h} J/mol`,
  PS: (P, s) => `${P} Pa and an entropy of ${s} J/(mol K)`,
  PV: (P, beta) => `${P} Pa and a vapor fraction of ${beta}`,
  TV: (T, beta) => `${T} K and a vapor fraction of ${beta}`,
};

/** Every flash of a phase model. Each first tries Newton's method from the last state, if that was a split. */
export class MixtureFlasher implements Flasher {
  readonly #name: string;
  readonly #flash: IsothermalFlash;
  #pair: FlashPair = "PT";
  #isSolved = false;

  constructor(name: string, model: PhaseModel) {
    this.#name = name;
    this.#flash = new IsothermalFlash(new State(model));
  }

  solve(
    pair: FlashPair,
    first: number,
    second: number,
    z: Float64Array,
    outputs: Float64Array,
    start?: FlashStart,
  ): void {
    const { state } = this.#flash;
    const T = pair === "PT" ? second : pair === "TV" ? first : temperatures.least;
    const isPossible = first > 0 && T >= temperatures.least && T <= temperatures.most;
    state.z.set(z);
    this.#pair = pair;
    this.#isSolved = isPossible && this.#find(pair, first, second, start) && Number.isFinite(state.mixed("s"));
    if (!this.#isSolved) {
      const conditions = wording[pair](`${+first.toPrecision(7)}`, `${+second.toPrecision(7)}`);
      const hint = pair.endsWith("V") ? " The fluid may not have two phases there." : "";
      throw new PropertyError(`${this.#name} found no state at ${conditions}.${hint}`);
    }

    const { isSplit, beta, lambda, K, vapor, liquid } = state;
    outputs[flashOutput.T] = state.T;
    outputs[flashOutput.P] = state.P;
    for (const name of ["h", "s", "v"] as const) outputs[flashOutput[name]] = state.mixed(name);
    outputs[flashOutput.vaporFraction] = beta;
    outputs[flashOutput.hVapor] = vapor.h.value;
    outputs[flashOutput.hLiquid] = (isSplit ? liquid : vapor).h.value;
    for (let i = 0; i < z.length; i++) {
      const inVapor = isSplit ? beta * K[i] : beta;
      outputs[flashOutput.shares + i] = inVapor / (inVapor + lambda);
      outputs[flashOutput.shares + z.length + i] = lambda / (inVapor + lambda);
    }
  }

  #find(pair: FlashPair, first: number, second: number, start?: FlashStart): boolean {
    const flash = this.#flash;
    const { state } = flash;
    const lastT = this.#isSolved ? state.T : 300;
    const isWarm = this.#isSolved && state.isSplit && !start;
    if (isWarm && flash.equations.solve(pair, first, second, state.vapor.root, state.liquid.root)) return true;
    if (pair === "PT") return flash.solve(second, first);
    if (pair === "PH" || pair === "PS") return flashIsobaric(flash, pair, first, second, lastT);
    return second >= 0 && second <= 1 && flashSaturation(flash, pair, first, second, start);
  }

  differentiate(jacobian: Float64Array): void {
    const { state, equations } = this.#flash;
    if (!state.isSplit) differentiateSinglePhase(this.#pair, state.vapor, jacobian);
    else if (!equations.differentiate(this.#pair, jacobian)) {
      throw new PropertyError(`${this.#name}: the state at ${state.P} Pa and ${state.T} K has no derivatives.`);
    }
  }

  report(): FlashReport {
    const { isSplit, beta, x, y, z, vapor, liquid, model, T } = this.#flash.state;
    const phases = isSplit
      ? { vapor: describePhase(y, vapor), liquid: describePhase(x, liquid) }
      : { [vapor.label]: describePhase(z, vapor) };
    return { ...phases, warnings: model.warnings(T, z, isSplit ? x : beta === 0 ? z : undefined) };
  }
}

function describePhase(fractions: Float64Array, { h, s, v, logPhi }: PhaseValues): PhaseReport {
  return { fractions: fractions.slice(), h: h.value, s: s.value, v: v.value, cp: h.byT, logPhi: logPhi.slice() };
}
