/** What an activity fluid says about a state at which it is out of its depth. */
import { type PropertyWarning, sumOf } from "@nomata/core/internal";
import { isWater } from "../compounds/compound.ts";
import { R } from "../constants.ts";
import { type FoundPhases, type PhaseModel, PhaseValues } from "../flash/phase-model.ts";
import { evaluateCorrelation } from "../pure/correlation.ts";
import type { IdealGas } from "../pure/ideal-gas.ts";
import { correlationOf, isKnown, logarithmOf } from "../pure/liquid.ts";
import { negligible, rangeWarning } from "../pure/range-warning.ts";
import type { DissolvedGas } from "./henry/solubilities.ts";
import { heatCapacityRange } from "./liquid-enthalpy.ts";
import { indicesOf, type Mixture, type Solution } from "./mixture.ts";
import type { PureLiquids } from "./pure-liquids.ts";
import { type CubicVapor, cubicVapor } from "./vapor/cubic-vapor.ts";
import { evaluateVapor } from "./vapor/departure.ts";
import { type Dimerization, listedDimerization } from "./vapor/dimers.ts";

type Check = (T: number, z: Float64Array, phases: FoundPhases) => PropertyWarning[];

/** A component below this mole fraction of a phase does little to the others in it. */
const minor = 0.01;
/** An error in ln f, or a fraction of an acid that is paired, worth a warning: it is beyond a fitted pair's scatter. */
const notable = 0.1;
/** In Pa: below this, activity models are customarily used with an ideal gas, and their pairs were fitted so. */
export const moderatePressure = 10e5;
/** In Pa: at this partial pressure, a kij of 0 puts the water content of nitrogen or carbon dioxide out by a tenth. */
const denseGas = 30e5;
/** Above this mole fraction of dissolved gas, a solution is no longer dilute. */
const mostDilute = 0.15;
/** Relative: beyond this, the duty of heating or cooling a liquid is out by more than a usual design margin. */
const allowedHeatCapacityError = 0.15;
/** A liquid whose bubble pressure is above this fraction of P is within about 10 K of boiling. */
const nearlyBoiling = 0.7;
/** A fraction of Tc. At 0.92, compressed methanol's heat capacity comes out twice the true one. */
const nearlyCritical = 0.88;

const liquidProperties = [
  ["vaporPressure", "vapor pressure"],
  ["heatOfVaporization", "heat of vaporization"],
  ["liquidDensity", "liquid density"],
] as const;

const isInLiquid = ({ liquids }: FoundPhases, i: number): boolean =>
  liquids.some(({ fractions }) => fractions[i] > minor);

function pureLiquidCheck({ compounds, roles, options }: Mixture): Check {
  const correlations = compounds.map((c) => liquidProperties.map(([key]) => correlationOf(c, key)));
  return (T, z, phases) =>
    compounds.flatMap((compound, i) => {
      if (phases.liquids.length === 0 || roles[i] !== "solvent" || z[i] <= negligible) return [];
      const estimated = (property: string, basis: string): PropertyWarning => ({
        code: "estimated-property",
        subject: `${property} of ${compound.name}`,
        message: `The ${property} of ${compound.name} is estimated from its ${basis}.`,
      });
      const lines = liquidProperties.flatMap(([key, property], k) =>
        isKnown(compound, key)
          ? rangeWarning(property, compound.name, correlations[i][k], T)
          : estimated(property, "critical constants"),
      );
      if (options.liquidEnthalpy === "heatCapacity" && !heatCapacityRange(compound) && isInLiquid(phases, i))
        lines.push(estimated("liquid heat capacity", "heat of vaporization"));
      if (T <= compound.Tc || lines.length === 0) return lines;
      const message = `${lines[0].message} It is above its critical point: consider listing it as nonCondensable, or in henry.`;
      return { code: "supercritical-component", subject: lines[0].subject, message };
    });
}

/** A liquid at or near its boiling point has the right enthalpy, whatever its heat capacity, so it does not warn. */
function heatCapacityCheck({ names, compounds, roles }: Mixture, gas: IdealGas, pure: PureLiquids): Check {
  const ranges = compounds.map((compound, i) => (roles[i] === "solvent" ? heatCapacityRange(compound) : undefined));
  return (T, z, { vapor, liquids }) => {
    if (vapor) return [];
    const [{ fractions, logPhi = [] }] = liquids;
    // A fugacity is below its partial pressure by the saturated vapour's φ, which for an acid's dimers is far from 1.
    const [pressure, fugacity] = [pure.logVaporPressure.at(T).value, pure.logFugacity.at(T).value];
    const vaporized = Array.from(logPhi, (value, i) => fractions[i] * Math.exp(value + pressure[i] - fugacity[i]));
    if (sumOf(vaporized) > nearlyBoiling) return [];
    const [{ cp }, { slope }] = [gas.at(T), pure.latent.at(T)];
    let [total, error, worst, worstError] = [0, 0, 0, 0];
    for (const [i, { cpLiquid, Tc }] of compounds.entries()) {
      const [implied, range] = [cp[i] - slope[i], ranges[i]];
      const isMeasured = cpLiquid && range && T >= range[0] && T <= range[1];
      const measured = isMeasured ? evaluateCorrelation(cpLiquid, T, Tc)[0] : implied;
      const own = z[i] * (implied - measured);
      total += z[i] * measured;
      error += own;
      if (Math.abs(own) > worstError) [worst, worstError] = [i, Math.abs(own)];
    }
    if (!(Math.abs(error) > allowedHeatCapacityError * total)) return [];
    const size = `${Math.abs((100 * error) / total).toFixed(0)} % too ${error > 0 ? "high" : "low"}`;
    const message = `The liquid's heat capacity is ${size}, since that of ${names[worst]} follows from its heat of vaporization. Set liquidEnthalpy to "heatCapacity".`;
    return [{ code: "liquid-heat-capacity", subject: names[worst], message }];
  };
}

/** Near Tc the heat of vaporization falls steeply, and a heat capacity that follows from it is several times too high. */
function nearCriticalCheck({ names, compounds, roles }: Mixture): Check {
  return (T, z, { vapor }) => {
    const i = z.findIndex((fraction) => fraction > 0.5);
    if (vapor || roles[i] !== "solvent" || T < nearlyCritical * compounds[i].Tc || T > compounds[i].Tc) return [];
    const message = `The liquid is near the critical temperature of ${names[i]}, where an activity model's heat capacity may be out by a factor of 2 or more. Use an equation of state.`;
    return [{ code: "liquid-heat-capacity", subject: `${names[i]} near its critical point`, message }];
  };
}

function pairCheck({ pairs }: Solution): Check {
  const doubtful = pairs.filter(({ warning }) => warning);
  return (_, z, phases) => {
    const warnings: PropertyWarning[] = [];
    for (const { i, j, source, isSoundInOneLiquid, warning: message = "" } of doubtful) {
      if (source === "missing") {
        if (z[i] > 0 && z[j] > 0) warnings.push({ code: "missing-pair", subject: `components ${i} and ${j}`, message });
        continue;
      }
      if (isSoundInOneLiquid && phases.liquids.length < 2) continue;
      // A trace matters only where it is shared between phases, and then only with the liquid's main components.
      const isShared = phases.liquids.length + (phases.vapor ? 1 : 0) > 1 && Math.min(z[i], z[j]) > negligible;
      const [first, second] = [isInLiquid(phases, i), isInLiquid(phases, j)];
      const matters = isShared ? first || second : first && second;
      const code = source === "predicted" ? "predicted-pair" : "doubtful-data";
      if (matters && !warnings.some((other) => other.message === message))
        warnings.push({ code, subject: message, message });
    }
    return warnings;
  };
}

function henryCheck({ names, roles }: Mixture, gases: readonly DissolvedGas[]): Check {
  const solutes = indicesOf(roles, "henry");
  return (T, z, phases) => {
    const warnings = gases.flatMap(({ gas, solvent, range, doubt }): PropertyWarning[] => {
      if (z[gas] <= negligible || !isInLiquid(phases, solvent)) return [];
      const subject = `${names[gas]} in ${names[solvent]}`;
      if (!doubt) return range ? rangeWarning("Henry's constant", subject, { range }, T) : [];
      const message = `Henry's constant of ${subject} ${doubt}. If the amount dissolved matters, give it in henryConstants.`;
      return [{ code: "estimated-henry", subject, message }];
    });
    const dissolved = phases.liquids.map(({ fractions }) => solutes.reduce((total, i) => total + fractions[i], 0));
    const most = Math.max(0, ...dissolved);
    if (most <= mostDilute) return warnings;
    const message = `Henry's law is for dilute solutions, but ${(100 * most).toFixed(0)} % of the liquid is dissolved gas. Use a cubic equation, or take the gas out of henry and give its pairs.`;
    return [...warnings, { code: "concentrated-gas", message }];
  };
}

/** Henry's law has no liquid of the gas itself, so it is silent where one would form. */
function condensationCheck({ names, compounds, roles }: Mixture): Check {
  const gases = indicesOf(roles, "henry").map((i) => ({ i, logPressure: logarithmOf(compounds[i], "vaporPressure") }));
  return (T, _, { P, vapor }) =>
    gases.flatMap(({ i, logPressure }) => {
      if (!vapor || T >= compounds[i].Tc || Math.log(vapor.fractions[i] * P) <= logPressure(T)[0]) return [];
      const message = `${names[i]} is above its vapor pressure and would condense, which Henry's law leaves out. Use a cubic equation, or give its pairs.`;
      return { code: "concentrated-gas", subject: names[i], message };
    });
}

function dimerCheck({ names, compounds }: Mixture, active: readonly (Dimerization | undefined)[]): Check {
  const acids = compounds.flatMap(({ id }, i) => {
    const constant = active[i] ? undefined : listedDimerization(id);
    return constant ? { i, a: constant[0], b: constant[1] } : [];
  });
  return (T, _, phases) =>
    acids.flatMap(({ i, a, b }) => {
      const y = phases.vapor?.fractions[i] ?? 0;
      // While few molecules are paired, their fraction is 2 K p.
      const isPaired = y > negligible && 2 * Math.exp(a + b / T) * y * (phases.P / 1e5) > notable;
      if (!isPaired && !isInLiquid(phases, i)) return [];
      const message = `The vapor of ${names[i]} forms dimers. Without them its volatility and its liquid's enthalpy are wrong: set dimers to true.`;
      return { code: "no-dimers", subject: names[i], message };
    });
}

function pressureCheck({ compounds, roles, options }: Mixture, pure: PureLiquids): Check {
  let cubic: CubicVapor | undefined;
  return (T, _, phases) => {
    const { P, vapor } = phases;
    if (P <= moderatePressure || !vapor) return [];
    const warn = (problem: string): PropertyWarning[] => [
      { code: "high-pressure", message: `At ${+(P / 1e5).toPrecision(3)} bar ${problem}.` },
    ];
    const [y, values] = [Float64Array.from(vapor.fractions), new PhaseValues(compounds.length)];
    cubic ??= cubicVapor(compounds);
    evaluateVapor([cubic], T, P, y, "fugacity", values, { byTT: 0, byTP: 0, byPP: 0 });
    if (cubic.wasTooDense()) return warn("the vapor is too dense for an activity model. Use a cubic equation");
    const isMain = (i: number): boolean => y[i] > minor || isInLiquid(phases, i);
    if (options.vapor !== "srk" && values.logPhi.some((logPhi, i) => isMain(i) && Math.abs(logPhi) > notable))
      return warn('the vapor is not an ideal gas. Set vapor to "srk" and poynting to true');
    const gasPressure = P * sumOf(Array.from(y, (each, i) => (roles[i] === "solvent" ? 0 : each)));
    if (
      options.vapor === "srk" &&
      gasPressure > denseGas &&
      compounds.some((c, i) => isWater(c) && isInLiquid(phases, i))
    )
      return warn("the gas may hold too much water, since the vapor has no kij. For wet gas use kabadiDanner");
    const [volume, pressure] = [pure.volume.at(T).value, pure.pressure.at(T).value];
    const isCompressed = volume.some((v, i) => isInLiquid(phases, i) && v * (P - pressure[i]) > notable * R * T);
    return isCompressed && !options.poynting
      ? warn("the liquid's fugacities depend on pressure. Set poynting to true")
      : [];
  };
}

interface Parts {
  readonly gas: IdealGas;
  readonly pure: PureLiquids;
  readonly solution: Solution;
  readonly dissolved: readonly DissolvedGas[];
  readonly dimerizations: readonly (Dimerization | undefined)[];
}

export function activityWarnings(mixture: Mixture, parts: Parts): PhaseModel["warnings"] {
  const checks: Check[] = [
    pairCheck(parts.solution),
    (T, z) => parts.gas.warnings(T, z),
    pureLiquidCheck(mixture),
    nearCriticalCheck(mixture),
    ...(mixture.options.liquidEnthalpy === "heatCapacity" || mixture.options.enthalpy
      ? []
      : [heatCapacityCheck(mixture, parts.gas, parts.pure)]),
    ...(parts.dissolved.length > 0 ? [henryCheck(mixture, parts.dissolved), condensationCheck(mixture)] : []),
    dimerCheck(mixture, parts.dimerizations),
    pressureCheck(mixture, parts.pure),
  ];
  return (T, z, _, phases) => {
    const warnings: PropertyWarning[] = [];
    for (const check of checks) warnings.push(...check(T, z, phases));
    return warnings;
  };
}
