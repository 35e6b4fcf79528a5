/** Each component's reference state in the liquid, as functions of T. */
import type { Compound } from "../compounds/compound.ts";
import { nonCondensablePressure, R } from "../constants.ts";
import { PhaseValues } from "../flash/phase-model.ts";
import type { ValueAndSlope } from "../pure/correlation.ts";
import { type LiquidProperty, logarithmOf } from "../pure/liquid.ts";
import { gasVolume, pureGasFugacity } from "./henry/henry-mixing.ts";
import { withHeatCapacity } from "./liquid-enthalpy.ts";
import type { Mixture } from "./mixture.ts";
import { softClamp } from "./temperature-terms.ts";
import { type Departure, evaluateVapor } from "./vapor/departure.ts";

export type FunctionOfT = (T: number) => ValueAndSlope;

/** One property of each component, at the temperature last set. */
export class ComponentValues {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  readonly #functions: readonly FunctionOfT[];
  #T = Number.NaN;

  constructor(functions: readonly FunctionOfT[]) {
    this.#functions = functions;
    this.value = new Float64Array(functions.length);
    this.slope = new Float64Array(functions.length);
  }

  at(T: number): this {
    if (T !== this.#T) this.#update(T);
    return this;
  }

  #update(T: number): void {
    for (let i = 0; i < this.value.length; i++) {
      const found = this.#functions[i](T);
      this.value[i] = found[0];
      this.slope[i] = found[1];
    }
    this.#T = T;
  }
}

interface PureLiquid<Property = FunctionOfT> {
  readonly logVaporPressure: Property;
  /** The pressure at which `logFugacity` and `latent` hold, and from which the Poynting factor counts. */
  readonly pressure: Property;
  readonly logFugacity: Property;
  /** The ideal gas's enthalpy less the liquid's. */
  readonly latent: Property;
  readonly volume: Property;
  /** T dv/dT, by which a compressed liquid's enthalpy gains less than its Gibbs energy does. */
  readonly expansion: Property;
}

export type PureLiquids = PureLiquid<ComponentValues>;

/**
 * The reference pressure is the vapour pressure up to this fraction of Pc, and then levels off at Pc. Otherwise the
 * Poynting factor of a vapour pressure extrapolated far above Tc would make a hot gas condense.
 */
const nearCritical = 0.7;
/** ln(P/Pa) is held above this, so that P does not underflow at a few kelvin. */
const leastLogPressure = -600;

/** Above this fraction of Tc, a liquid's thermal expansion depends too much on pressure to be the saturated one's. */
const mostExpanding = 0.75;
/** Relative, in T: a chord this short has the slope of a liquid's volume to five figures. */
const halfChord = 1e-3;

const constant =
  (value: number): FunctionOfT =>
  () => [value, 0];

function exponential(logarithm: FunctionOfT, exponent = 1): FunctionOfT {
  return (T) => {
    const { 0: log, 1: slope } = logarithm(T);
    const value = Math.exp(exponent * log);
    return [value, exponent * value * slope];
  };
}

/**
 * T dv/dT. The slope is a chord's, since the heat capacity needs its derivative and a correlation gives only one. It
 * levels off short of the critical point, where a saturated liquid's grows without limit and a compressed one's does not.
 */
function expansionOf(volume: FunctionOfT, Tc: number): FunctionOfT {
  return (temperature) => {
    const [T, factor] = softClamp(temperature, 0, mostExpanding * Tc, 1, 0.05 * Tc);
    const [above, below] = [volume(T * (1 + halfChord)), volume(T * (1 - halfChord))];
    const slope = (above[1] * (1 + halfChord) - below[1] * (1 - halfChord)) / (2 * halfChord);
    return [(above[0] - below[0]) / (2 * halfChord), factor * slope];
  };
}

/** ln φ and the residual enthalpy of one component's saturated vapour. */
function saturatedVapor(departures: readonly Departure[], logPressure: FunctionOfT) {
  const [y, values, second] = [Float64Array.of(1), new PhaseValues(1), { byTT: 0, byTP: 0, byPP: 0 }];
  let last: { T: number; logPhi: ValueAndSlope; h: ValueAndSlope } | undefined;
  return (T: number) => {
    if (last?.T === T) return last;
    const [logP, slope] = logPressure(T);
    const P = Math.exp(logP);
    evaluateVapor(departures, T, P, y, "all", values, second);
    const byT = values.logPhiByT[0];
    last = {
      T,
      logPhi: [values.logPhi[0], byT + values.logPhiByP[0] * P * slope],
      h: [-R * T * T * byT, -R * T * (2 * byT + T * (second.byTT + second.byTP * slope))],
    };
    return last;
  };
}

function solvent(compound: Compound, departures: readonly Departure[], followsHeatCapacity: boolean): PureLiquid {
  const of = (key: LiquidProperty): FunctionOfT => logarithmOf(compound, key);
  const logVaporPressure = of("vaporPressure");
  const top = Math.log(nearCritical * compound.Pc);
  const logPressure: FunctionOfT = (T) => {
    const [log, slope] = logVaporPressure(T);
    const [held, factor] = softClamp(log, leastLogPressure, top, 1, -Math.log(nearCritical));
    return [held, factor * slope];
  };
  const heatOfVaporization = exponential(of("heatOfVaporization"));
  let [logFugacity, latent] = [logVaporPressure, heatOfVaporization];
  if (departures.length > 0) {
    // A measured vapour pressure and heat of vaporization are those of the real vapour, dimers included.
    const vapor = saturatedVapor(departures, logPressure);
    const plus = (first: ValueAndSlope, sign: number, second: ValueAndSlope): ValueAndSlope => [
      first[0] + sign * second[0],
      first[1] + sign * second[1],
    ];
    logFugacity = (T) => plus(logVaporPressure(T), 1, vapor(T).logPhi);
    latent = (T) => plus(heatOfVaporization(T), -1, vapor(T).h);
  }
  if (followsHeatCapacity) latent = withHeatCapacity(compound, latent);
  const volume = exponential(of("liquidDensity"), -1);
  const expansion = expansionOf(volume, compound.Tc);
  return { logVaporPressure, pressure: exponential(logPressure), logFugacity, latent, volume, expansion };
}

/** A gas has no liquid of its own, so its reference has a fugacity too high for one to form. */
function gas(fugacity: number, volume: FunctionOfT): PureLiquid {
  const logFugacity = constant(Math.log(fugacity));
  const none = constant(0);
  return { logVaporPressure: logFugacity, pressure: none, logFugacity, latent: none, volume, expansion: none };
}

/** `vaporOf` gives the departures of one component's own vapour. */
export function pureLiquidsOf(mixture: Mixture, vaporOf: (index: number) => readonly Departure[]): PureLiquids {
  const { compounds, roles, options } = mixture;
  const liquids = compounds.map((compound, i) => {
    if (roles[i] === "solvent") return solvent(compound, vaporOf(i), options.liquidEnthalpy === "heatCapacity");
    if (roles[i] === "henry") return gas(pureGasFugacity, constant(gasVolume(compound)));
    return gas(nonCondensablePressure, exponential(logarithmOf(compound, "liquidDensity"), -1));
  });
  const all = (key: keyof PureLiquid): ComponentValues => new ComponentValues(liquids.map((liquid) => liquid[key]));
  const logVaporPressure = all("logVaporPressure");
  const isIdeal = liquids.every((liquid) => liquid.logFugacity === liquid.logVaporPressure);
  const logFugacity = isIdeal ? logVaporPressure : all("logFugacity");
  const [pressure, latent, volume, expansion] = (["pressure", "latent", "volume", "expansion"] as const).map(all);
  return { logVaporPressure, logFugacity, pressure, latent, volume, expansion };
}
