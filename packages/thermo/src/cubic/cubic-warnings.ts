import type { PropertyWarning } from "@nomata/core/internal";
import { type Compound, elementsOf, isWater } from "../compounds/compound.ts";
import type { FoundPhases } from "../flash/phase-model.ts";

/** In debyes. Water, ammonia, alcohols, ketones and acids are above it; hydrogen sulfide and aromatics are below. */
const leastPolarDipole = 1.3;
/** A compound below this mole fraction of a liquid hardly affects the others in it. */
const leastDissolved = 1e-3;
/** A liquid above this mole fraction of one compound is a free phase of it, which any kij gives. */
const freePhase = 0.99;
/** In Pa. At this fugacity of methane, a kij of 0 puts its water content out by about a tenth. */
const denseGas = 30e5;
/** Above this T/Tc a gas attracts so weakly that its kij with any solvent but water matters little. */
const weakGasTr = 2.5;
/** Below this mole fraction of acid gas, a missing kij changes that gas's K value but hardly the liquid's bubble point. */
const leastAcidGas = 0.05;
/** An unshifted cubic equation gives liquid water at least this much too large a volume, relatively. */
const waterVolumeError = 0.15;
const allowedVolumeError = 0.05;

export const isPolar = ({ dipoleMoment = 0 }: Pick<Compound, "dipoleMoment">): boolean =>
  dipoleMoment >= leastPolarDipole;

export const isAcidGas = ({ formula }: Compound): boolean => formula === "CO2" || formula === "H2S";

/** Whether a compound is a hydrocarbon by its formula. A user's own with none, as a petroleum cut, is unless polar. */
export function isHydrocarbon(compound: Compound): boolean {
  if (compound.formula === undefined) return compound.id === undefined && !isPolar(compound);
  return Object.keys(elementsOf(compound.formula)).sort().join() === "C,H";
}

/**
 * For each polar component, the pairs that have no kij and on which the state depends: both are dissolved in one liquid
 * or, where the polar one is a free liquid, the other is a dense gas.
 */
export function polarPairWarnings(
  names: readonly string[],
  compounds: readonly Compound[],
  isMissing: (i: number, j: number) => boolean,
  T: number,
  { P, liquids }: FoundPhases,
): PropertyWarning[] {
  const dependsOn = (polar: number, other: number): boolean => {
    if (T > weakGasTr * compounds[other].Tc && !isWater(compounds[polar])) return false;
    const free = liquids.find(({ fractions }) => fractions[polar] > freePhase);
    const isMixed = ({ fractions }: FoundPhases["liquids"][number]): boolean =>
      Math.min(fractions[polar], fractions[other]) > leastDissolved;
    if (!free) return liquids.some(isMixed);
    return isMixed(free) || free.fractions[other] * Math.exp(free.logPhi?.[other] ?? 0) * P > denseGas;
  };
  const isReportedBy = (i: number, j: number): boolean => isPolar(compounds[i]) && isMissing(i, j) && dependsOn(i, j);
  return names.flatMap((name, i) => {
    if (!isPolar(compounds[i])) return [];
    const others = names.filter((_, j) => isReportedBy(i, j) && !(j < i && isReportedBy(j, i)));
    if (others.length === 0) return [];
    const forWater = isWater(compounds[i]) ? ", or kabadiDanner for water with hydrocarbons and gases" : "";
    const message =
      `${name} is polar and has no kij with ${others.join(", ")}, so the equilibrium may be far out. ` +
      `Give a kij, or use an activity model such as unifac${forWater}.`;
    return { code: "missing-pair", subject: name, message };
  });
}

/** An acid gas, and the hydrocarbons that have no kij with it. */
export interface AcidGas {
  readonly index: number;
  readonly solvents: readonly number[];
  readonly warning: PropertyWarning;
}

export function acidGasesWithoutKij(
  names: readonly string[],
  compounds: readonly Compound[],
  isMissing: (i: number, j: number) => boolean,
): AcidGas[] {
  return names.flatMap((name, index) => {
    if (!isAcidGas(compounds[index])) return [];
    const solvents = [...names.keys()].filter((j) => isMissing(index, j) && isHydrocarbon(compounds[j]));
    const message =
      `${name} has no kij with ${solvents.map((j) => names[j]).join(", ")}, so K values may be out by a tenth or ` +
      "more. Give a kij: for an acid gas and a hydrocarbon it is from 0.03 to 0.15.";
    return solvents.length > 0 ? { index, solvents, warning: { code: "missing-pair", subject: name, message } } : [];
  });
}

/** Whether a liquid is rich in an acid gas, and most of the rest is hydrocarbons that have no kij with it. */
export function lacksKijIn({ index, solvents }: AcidGas, { liquids }: FoundPhases): boolean {
  return liquids.some(({ fractions }) => {
    const share = solvents.reduce((sum, j) => sum + fractions[j], 0);
    return fractions[index] > leastAcidGas && share > Math.max(leastDissolved, (1 - fractions[index]) / 2);
  });
}

/** For a cubic equation that does not shift the volume of water: whether that spoils the density of all the liquid. */
export function waterDensityWarnings(water: number, { liquids }: FoundPhases): PropertyWarning[] {
  const volumeOf = (some: FoundPhases["liquids"]): number => some.reduce((sum, { share, v }) => sum + share * v, 0);
  const aqueous = liquids.filter(({ fractions }) => fractions[water] > 0.5);
  if (!(waterVolumeError * volumeOf(aqueous) > allowedVolumeError * volumeOf(liquids))) return [];
  const message =
    "A cubic equation makes liquid water 15 to 25 % too light. Set volumeShift: true, or use kabadiDanner or steam.";
  return [{ code: "water-density", message }];
}
