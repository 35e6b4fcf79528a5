import type { Phase } from "@nomata/core";
import type { Point, Saturation } from "./substance.ts";

/** A fluid's region of two phases, and the stable states around it. */
export interface Dome {
  /** Its lower and upper ends. No colder state is solved. */
  readonly least: Readonly<Record<"T" | "P", number>>;
  readonly top: Readonly<Record<"T" | "P", number>>;
  /** Whether a value is at or above the lower end, which this may tell without finding that end. */
  reaches(given: "T" | "P", value: number): boolean;
  /** Each is for a value between the two ends. Only a fluid with a glide may have no answer there. */
  atT(T: number, vaporFraction: number): Saturation | undefined;
  atP(P: number): Saturation;
  /** The stable state, if the equation reaches that pressure. It may start from `near`. */
  stateAt(T: number, P: number, near?: Point): Point | Saturation | undefined;
  /** Whether a root of the equation at this pressure is the stable state. */
  isStable(point: Point, P: number): boolean;
  /** The saturated phase from which a metastable one is found. */
  edge(phase: Phase, T: number): Point | undefined;
  /** The stable state at a density. Without this, it is found by iteration on the pressure. */
  atDensity?(T: number, rho: number): Point | Saturation;
}

/** A state further than this fraction from an interpolated saturation value is surely on that side of it. */
export const roughness = 1e-3;
