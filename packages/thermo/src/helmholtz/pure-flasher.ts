import { clamp } from "@nomata/autodiff/internal";
import { type Phase, type Procedure, PropertyError } from "@nomata/core";
import {
  type Flasher,
  type FlashPair,
  type FlashReport,
  flashOutput,
  type PhaseReport,
  phaseOutput,
} from "@nomata/core/internal";
import { stateWording } from "../state-wording.ts";
import {
  type Change,
  changeOf,
  clapeyron,
  fugacityOf,
  heatCapacityOf,
  type IsobaricPair,
  type Point,
  type Saturation,
  type Substance,
  secondOf,
  speedOfSoundOf,
} from "./substance.ts";

/** A Jacobian's columns are the amount, on which nothing per mole depends, and then the two values. */
const width = 3;

const pure: readonly number[] = [1];

const lever = (mixed: number, liquid: number, vapor: number): number =>
  liquid === vapor ? 0 : clamp((mixed - liquid) / (vapor - liquid), 0, 1);

const mix = (beta: number, vapor: number, liquid: number): number => beta * vapor + (1 - beta) * liquid;

/** Writes the change in each output as one column of a Jacobian. */
function writeColumn(
  jacobian: Float64Array,
  column: number,
  total: Omit<Change, "rho">,
  dP: number,
  dBeta: number,
  vapor: Change,
  liquid: Change,
): void {
  jacobian[flashOutput.T * width + column] = total.T;
  jacobian[flashOutput.P * width + column] = dP;
  jacobian[flashOutput.h * width + column] = total.h;
  jacobian[flashOutput.s * width + column] = total.s;
  jacobian[flashOutput.v * width + column] = total.v;
  jacobian[flashOutput.vaporFraction * width + column] = jacobian[flashOutput.shares * width + column] = dBeta;
  jacobian[(flashOutput.shares + 1) * width + column] = 0 - dBeta;
  jacobian[flashOutput.hVapor * width + column] = vapor.h;
  jacobian[flashOutput.hLiquid * width + column] = liquid.h;
  jacobian[flashOutput.vVapor * width + column] = vapor.v;
  jacobian[flashOutput.vLiquid * width + column] = liquid.v;
}

/** Every flash of a pure substance, with exact derivatives in one phase and in two. */
export class PureFlasher implements Flasher {
  readonly #substance: Substance;
  #state: Point | Saturation | undefined;
  #pair: FlashPair = "PT";
  #T = 0;
  #P = 0;
  #beta = 0;

  constructor(substance: Substance) {
    this.#substance = substance;
  }

  solve(pair: FlashPair, first: number, second: number, _z: Float64Array, outputs: Float64Array): void {
    const substance = this.#substance;
    const isSaturated = pair === "PV" || pair === "TV";
    if (!(first > 0) || !Number.isFinite(first + second) || (isSaturated && !(second >= 0 && second <= 1))) {
      throw new PropertyError(`${substance.name} has no state at ${stateWording(pair, first, second)}.`);
    }
    const last = this.#state && "rho" in this.#state ? this.#state : undefined;
    const state = isSaturated
      ? substance.saturate(pair === "TV" ? "T" : "P", first, second)
      : substance.flash(pair, first, second, last);
    this.#pair = pair;
    if ("rho" in state) {
      this.#write(state, first, 0, outputs);
    } else if (isSaturated) {
      this.#write(state, pair === "TV" ? (state.glide ?? state.vapor).P : first, second, outputs);
    } else {
      this.#write(state, first, lever(second, secondOf(state.liquid, pair), secondOf(state.vapor, pair)), outputs);
    }
  }

  solveAtVolume(T: number, v: number, outputs: Float64Array): boolean {
    const state = this.#substance.atDensity?.(T, 1 / v);
    if (!state) return false;
    if ("rho" in state) this.#write(state, state.P, 0, outputs);
    else this.#write(state, state.vapor.P, lever(v, 1 / state.liquid.rho, 1 / state.vapor.rho), outputs);
    return true;
  }

  /** Keeps a state and writes its outputs. `vaporFraction` is read only if it has two phases. */
  #write(state: Point | Saturation, P: number, vaporFraction: number, outputs: Float64Array): void {
    const liquid = "rho" in state ? state : state.liquid;
    const vapor = "rho" in state ? state : state.vapor;
    const beta = "rho" in state ? Number(this.#substance.label(state) === "vapor") : vaporFraction;
    this.#state = state;
    this.#beta = beta;
    this.#T = liquid.T + beta * (vapor.T - liquid.T);
    this.#P = P;

    outputs[flashOutput.T] = this.#T;
    outputs[flashOutput.P] = this.#P;
    outputs[flashOutput.h] = mix(beta, vapor.h, liquid.h);
    outputs[flashOutput.s] = mix(beta, vapor.s, liquid.s);
    outputs[flashOutput.v] = beta / vapor.rho + (1 - beta) / liquid.rho;
    outputs[flashOutput.vaporFraction] = outputs[flashOutput.shares] = beta;
    outputs[flashOutput.shares + 1] = 1 - beta;
    outputs[flashOutput.hVapor] = vapor.h;
    outputs[flashOutput.hLiquid] = liquid.h;
    outputs[flashOutput.vVapor] = 1 / vapor.rho;
    outputs[flashOutput.vLiquid] = 1 / liquid.rho;
  }

  differentiate(jacobian: Float64Array): void {
    const state = this.#state as Point | Saturation;
    for (let column = 1; column < width; column++) {
      const dFirst = column === 1 ? 1 : 0;
      if ("rho" in state) {
        const change = changeOf(state, this.#pair as IsobaricPair, dFirst, 1 - dFirst);
        writeColumn(jacobian, column, change, dFirst, 0, change, change);
      } else this.#differentiateSplit(state, dFirst, 1 - dFirst, jacobian, column);
    }
  }

  /** Both phases follow the saturation line, and the vapor fraction takes up the rest. */
  #differentiateSplit(
    state: Saturation,
    dFirst: number,
    dSecond: number,
    jacobian: Float64Array,
    column: number,
  ): void {
    const { liquid, vapor, glide } = state;
    const pair = this.#pair;
    const beta = this.#beta;
    const liquidSlope = glide ? glide.liquid : clapeyron(state);
    const vaporSlope = glide ? glide.vapor : liquidSlope;
    const gap = {
      T: vapor.T - liquid.T,
      h: vapor.h - liquid.h,
      s: vapor.s - liquid.s,
      v: 1 / vapor.rho - 1 / liquid.rho,
    };
    const dP = pair === "TV" ? (dFirst - dSecond * gap.T) / mix(beta, vaporSlope, liquidSlope) : dFirst;
    const dLiquid = changeOf(liquid, "PT", dP, dP * liquidSlope);
    const dVapor = changeOf(vapor, "PT", dP, dP * vaporSlope);
    const h = mix(beta, dVapor.h, dLiquid.h);
    const s = mix(beta, dVapor.s, dLiquid.s);
    const T = mix(beta, dVapor.T, dLiquid.T);
    let dBeta = dSecond;
    if (pair === "PH") dBeta = (dSecond - h) / gap.h;
    else if (pair === "PS") dBeta = (dSecond - s) / gap.s;
    else if (pair === "PT") dBeta = (dSecond - T) / gap.T;
    const total = {
      T: pair === "TV" ? dFirst : pair === "PT" ? dSecond : T + dBeta * gap.T,
      h: pair === "PH" ? dSecond : h + dBeta * gap.h,
      s: pair === "PS" ? dSecond : s + dBeta * gap.s,
      v: mix(beta, dVapor.v, dLiquid.v) + dBeta * gap.v,
    };
    writeColumn(jacobian, column, total, dP, dBeta, dVapor, dLiquid);
  }

  report(): FlashReport {
    const state = this.#state as Point | Saturation;
    const warnings = this.#substance.warnings(this.#T, this.#P, this.#beta < 1);
    return new PureReport(this.#substance, state, this.#P, this.#beta, warnings);
  }
}

/** Every solve reads the warnings of every stream, and few read its phases, so each is described when it is first read. */
class PureReport implements FlashReport {
  readonly warnings: FlashReport["warnings"];
  readonly #substance: Substance;
  readonly #state: Point | Saturation;
  readonly #P: number;
  readonly #beta: number;
  #vapor: PhaseReport | undefined;
  #liquid: PhaseReport | undefined;

  constructor(
    substance: Substance,
    state: Point | Saturation,
    P: number,
    beta: number,
    warnings: FlashReport["warnings"],
  ) {
    this.warnings = warnings;
    this.#substance = substance;
    this.#state = state;
    this.#P = P;
    this.#beta = beta;
  }

  get vapor(): PhaseReport | undefined {
    this.#vapor ??= this.#phase("vapor");
    return this.#vapor;
  }

  get liquid(): PhaseReport | undefined {
    this.#liquid ??= this.#phase("liquid");
    return this.#liquid;
  }

  #phase(phase: Phase): PhaseReport | undefined {
    const state = this.#state;
    if ("rho" in state) return (this.#beta === 1) === (phase === "vapor") ? this.#describe(state) : undefined;
    return this.#describe(state[phase], state.logPhi);
  }

  #describe(point: Point, logPhi = fugacityOf(this.#substance, point, this.#P).logPhi): PhaseReport {
    const substance = this.#substance;
    const transport = substance.transport?.(point);
    return {
      fractions: pure,
      h: point.h,
      s: point.s,
      v: 1 / point.rho,
      cp: heatCapacityOf(point),
      logPhi: [logPhi],
      speedOfSound: speedOfSoundOf(point, substance.molarMass),
      viscosity: transport?.viscosity,
      thermalConductivity: transport?.thermalConductivity,
    };
  }
}

/** One named phase of a pure substance, as a function of its amount, T and P. */
export function purePhase(substance: Substance, phase: Phase): Procedure {
  let point: Point;
  let fugacity: ReturnType<typeof fugacityOf>;
  return {
    evaluate({ 1: T, 2: P }, outputs) {
      if (!(T > 0 && P > 0)) throw new PropertyError(`${substance.name} has no state at ${stateWording("PT", P, T)}.`);
      point = substance.phase(phase, T, P);
      fugacity = fugacityOf(substance, point, P);
      outputs.set([point.h, point.s, 1 / point.rho, fugacity.logPhi]);
    },
    differentiate(jacobian) {
      const [byT, byP] = [changeOf(point, "PT", 0, 1), changeOf(point, "PT", 1, 0)];
      for (const key of ["h", "s", "v"] as const) jacobian.set([0, byT[key], byP[key]], phaseOutput[key] * width);
      jacobian.set([0, fugacity.byT, fugacity.byP], phaseOutput.logPhi * width);
    },
  };
}
