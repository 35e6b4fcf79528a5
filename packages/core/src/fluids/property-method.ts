/** What a property method implements to become a `Fluid`: plain SI numbers, per mole. */

import type { Procedure } from "../expressions/call.ts";
import type { FluidDefinition } from "./fluid-definition.ts";
import type { FluidDescription } from "./fluid-description.ts";

export type Phase = "vapor" | "liquid";

/** What balances need to know of a component. */
export interface Species {
  readonly name: string;
  /** In kg/mol. */
  readonly molarMass: number;
  /** Atoms in a molecule, by element; undefined for a pseudo-component. */
  readonly elements?: Readonly<Record<string, number>>;
  /** The formation properties that its data lack, in a method that otherwise has them. */
  readonly lacks?: readonly ("Hf" | "Gf")[];
  /** Why its heat of formation may be wrong. */
  readonly HfDoubt?: string;
}

/** The two values that fix a state, in order: Pressure, Temperature, entHalpy, entropy (S), Vapour fraction. */
export type FlashPair = "PT" | "PH" | "PS" | "PV" | "TV";

/**
 * The index of each of a flash's outputs. From `shares` on come, for each of the C components, the fraction of its
 * amount that is in the vapour, and then the same for the liquid. In a single phase, both phase enthalpies and volumes
 * are that phase's.
 */
export const flashOutput = {
  T: 0,
  P: 1,
  h: 2,
  s: 3,
  v: 4,
  vaporFraction: 5,
  hVapor: 6,
  hLiquid: 7,
  vVapor: 8,
  vLiquid: 9,
  shares: 10,
} as const;

/**
 * How a flash's liquid divides: the fraction of its moles in the light and in the heavy liquid, and by how much the
 * molar enthalpy and volume of each exceed those of the whole liquid. From `shares` on come, for each component, the
 * fraction of its amount in the liquid that is in the light one, and then the same for the heavy one.
 */
export const liquidsOutput = { light: 0, heavy: 1, hLight: 2, hHeavy: 3, vLight: 4, vHeavy: 5, shares: 6 } as const;

/** The index of each of a phase's outputs. From `logPhi` on come the logarithms of the C fugacity coefficients. */
export const phaseOutput = { h: 0, s: 1, v: 2, logPhi: 3 } as const;

export const transportDimensions = {
  viscosity: "viscosity",
  thermalConductivity: "thermal conductivity",
  surfaceTension: "surface tension",
} as const;

export type TransportProperty = keyof typeof transportDimensions;

export interface PhaseReport {
  readonly fractions: ArrayLike<number>;
  readonly h: number;
  readonly s: number;
  readonly v: number;
  readonly cp: number;
  /** Each is undefined where the method cannot give it. */
  readonly logPhi?: ArrayLike<number>;
  readonly speedOfSound?: number;
  /** Each that is left out comes from `PropertyMethod.createTransport`, when it is read. */
  readonly viscosity?: number;
  readonly thermalConductivity?: number;
  readonly surfaceTension?: number;
}

/** A warning of a result, before it is known which stream it is about. */
export interface PropertyWarning {
  readonly code: string;
  /** Which property, compound or pair it concerns, where a state may have several warnings with this code. */
  readonly subject?: string;
  readonly message: string;
}

export interface FlashReport {
  readonly vapor?: PhaseReport;
  /** All of the liquids together. */
  readonly liquid?: PhaseReport;
  /** Only where there are several: each liquid with its fraction of the state's moles, by rising density. */
  readonly liquids?: readonly (PhaseReport & { readonly share: number })[];
  readonly warnings: readonly PropertyWarning[];
}

/** Where to start, which chooses between answers where there are two, as at a retrograde dew point. */
export interface FlashStart {
  readonly T?: number;
  readonly P?: number;
}

/** Flashes one state after another, each starting from the last. */
export interface Flasher {
  /** Finds the equilibrium of mole fractions `z`, and writes it in the order of `flashOutput`. */
  solve(
    pair: FlashPair,
    first: number,
    second: number,
    z: Float64Array,
    outputs: Float64Array,
    start?: FlashStart,
  ): void;
  /** The same from T and molar volume, with no derivatives. False if this fluid has no direct way, as most have not. */
  solveAtVolume?(T: number, v: number, outputs: Float64Array): boolean;
  /**
   * Writes the derivatives of the last state into a zeroed matrix: one row for each output; one column for each
   * component's amount (at a total of 1 mol, the others held), then one for `first` and one for `second`.
   */
  differentiate(jacobian: Float64Array): void;
  /**
   * Writes the last state's `liquidsOutput` into zeroed outputs. A method that finds only one liquid leaves it out. If
   * `needsSide` is false, a liquid that is alone may be either one, which saves a search for the second.
   */
  writeLiquids?(outputs: Float64Array, needsSide?: boolean): void;
  /** Their derivatives, as `differentiate` writes them. */
  differentiateLiquids?(jacobian: Float64Array): void;
  /** The phases of the last state, and what a user should know about it. Solvers ask only for their final states. */
  report(): FlashReport;
}

export interface PropertyMethod {
  readonly definition: FluidDefinition;
  /** Its name, for messages and reports. */
  readonly name: string;
  /** In the order of the fluid's components. */
  readonly species: readonly Species[];
  /** "formation" if enthalpies include formation, as reactions need; otherwise the name of its reference state. */
  readonly enthalpyBasis: string;
  createFlasher(): Flasher;
  /** Its flashes at T and P find the stable liquids, even where they would boil. A method with only one liquid has none. */
  createLiquidFlasher?(): Flasher;
  /** One named phase, stable or not. Inputs: each component's amount, T and P. Outputs: as in `phaseOutput`. */
  createPhase(phase: Phase): Procedure;
  /** Input: T. Outputs: each component's Gibbs energy as an ideal gas at 1 bar. */
  createStandardGibbs(): Procedure;
  /**
   * Inputs: each component's amount in the phase, T, P and the phase's molar volume. Output: the property, or NaN where
   * it has no value. Undefined if the method never gives the property.
   */
  createTransport?(property: TransportProperty, phase: Phase): Procedure | undefined;
  /** Each component's ln γ in a liquid of mole fractions `x`. */
  logActivityCoefficients?(T: number, x: Float64Array): ArrayLike<number>;
  describe?(): Partial<Omit<FluidDescription, "method">>;
}
