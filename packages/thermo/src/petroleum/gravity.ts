import type { Compound } from "../compounds/compound.ts";
import { logarithmOf } from "../pure/liquid.ts";

/** 60 °F, at which gravities and liquid volumes are stated, and the density of water there in kg/m3. */
export const gravityT = 288.7055555555555;
export const waterDensity = 999.016;

/** Below this Tc a compound is a gas at 60 °F, or too near its critical point to have its volume in solution. */
const leastLiquidTc = 320;

export const isLightGas = ({ Tc }: Compound): boolean => Tc < leastLiquidTc;

export const volumeAtGravity = (molarMass: number, specificGravity: number): number =>
  molarMass / (specificGravity * waterDensity);

/** The molar volume of the liquid at 60 °F. A light gas has the volume that it takes up when dissolved in an oil. */
export function standardVolume(compound: Compound): number {
  const { petroleum, molarMass, chaoSeader, Tc } = compound;
  if (petroleum) return volumeAtGravity(molarMass, petroleum.specificGravity);
  const at = (T: number): number => Math.exp(-logarithmOf(compound, "liquidDensity")(T)[0]);
  return isLightGas(compound) ? (chaoSeader?.liquidVolume ?? at(0.9 * Tc)) : at(gravityT);
}

export const apiGravityOf = (specificGravity: number): number => 141.5 / specificGravity - 131.5;

/** Either way to state a gravity at 60 °F. */
export type Gravity =
  | { readonly specificGravity: number; readonly apiGravity?: undefined }
  | { readonly apiGravity: number; readonly specificGravity?: undefined };

/** The specific gravity, from whichever of the two is given. */
export function specificGravityOf(given: { readonly specificGravity?: number; readonly apiGravity?: number }): number {
  return given.specificGravity ?? 141.5 / ((given.apiGravity ?? Number.NaN) + 131.5);
}

/** From propane to coal tar. */
export const gravityLimits = { specificGravity: { min: 0.5, max: 1.45 }, apiGravity: { min: -34, max: 152 } };
