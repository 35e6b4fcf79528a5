/** A pure substance whose equation of state is explicit in temperature and density. SI units, per mole. */
import type { Phase } from "@nomata/core";
import type { PhaseReport, PropertyWarning } from "@nomata/core/internal";

/**
 * One phase at a temperature and density. Its slopes are those in T and rho: they stay finite at the critical point,
 * where the slopes in T and P do not.
 */
export interface Point {
  readonly T: number;
  readonly rho: number;
  readonly P: number;
  readonly h: number;
  readonly s: number;
  readonly cv: number;
  readonly PByT: number;
  readonly PByRho: number;
}

export interface Saturation {
  readonly liquid: Point;
  readonly vapor: Point;
  /** The ln φ of both phases, where it is known already. */
  readonly logPhi?: number;
  /** For a pseudo-pure fluid, whose phases are at its bubble and dew points: their pressure, and each one's dT/dP. */
  readonly glide?: Readonly<Record<"P" | Phase, number>>;
}

export type IsobaricPair = "PT" | "PH" | "PS";

/** The property that each pair fixes beside P. */
export const secondProperty = { PT: "T", PH: "h", PS: "s" } as const;

/** That property of a point. Reading it by a name that varies would be several times slower. */
export const secondOf = (point: Point, pair: IsobaricPair): number =>
  pair === "PH" ? point.h : pair === "PS" ? point.s : point.T;

export interface Substance {
  readonly name: string;
  /** The gas constant with which its equation was fitted. */
  readonly R: number;
  readonly molarMass: number;
  /** The equilibrium state. It may start from `last`, and throws a `PropertyError` if there is none. */
  flash(pair: IsobaricPair, P: number, second: number, last: Point | undefined): Point | Saturation;
  /** The same from a density. Undefined if the substance has no direct way. */
  atDensity?(T: number, rho: number): Point | Saturation | undefined;
  /** Throws a `PropertyError` where there are not two phases. The vapour fraction matters only with a glide. */
  saturate(given: "T" | "P", value: number, vaporFraction: number): Saturation;
  /** The named phase, stable or not; the other one where the named phase cannot exist. */
  phase(phase: Phase, T: number, P: number): Point;
  label(point: Point): Phase;
  /** The residual Helmholtz energy over RT, and tau times its derivative by tau. */
  residual(point: Point): { readonly alpha: number; readonly tauAlphaByTau: number };
  transport?(point: Point): Pick<PhaseReport, "viscosity" | "thermalConductivity">;
  warnings(T: number, P: number, hasLiquid: boolean): PropertyWarning[];
}

/** A small change of state. */
export interface Change {
  readonly T: number;
  readonly rho: number;
  readonly h: number;
  readonly s: number;
  readonly v: number;
}

/** How a phase changes when its pressure changes by `dP`, and the second value of the pair by `d`. */
export function changeOf(point: Point, pair: IsobaricPair, dP: number, d: number): Change {
  const { T, rho, cv, PByT, PByRho } = point;
  const sByT = cv / T;
  const sByRho = -PByT / (rho * rho);
  let dT = d;
  let dRho = (dP - PByT * d) / PByRho;
  if (pair !== "PT") {
    const ds = pair === "PS" ? d : (d - dP / rho) / T;
    const determinant = PByT * sByRho - PByRho * sByT;
    dT = (dP * sByRho - PByRho * ds) / determinant;
    dRho = (PByT * ds - sByT * dP) / determinant;
  }
  const s = pair === "PS" ? d : sByT * dT + sByRho * dRho;
  return { T: dT, rho: dRho, h: pair === "PH" ? d : T * s + dP / rho, s, v: -dRho / (rho * rho) };
}

export const heatCapacityOf = ({ T, rho, cv, PByT, PByRho }: Point): number => cv + (T * (PByT / rho) ** 2) / PByRho;

export const speedOfSoundOf = ({ T, rho, cv, PByT, PByRho }: Point, molarMass: number): number =>
  Math.sqrt((PByRho + (T * (PByT / rho) ** 2) / cv) / molarMass);

/** The slope dT/dP of the saturation line, by Clapeyron's equation. */
export const clapeyron = ({ liquid, vapor }: Saturation): number =>
  (1 / vapor.rho - 1 / liquid.rho) / (vapor.s - liquid.s);

/** ln φ and its slopes. `P` is passed in because a liquid's pressure, found from its density, is less accurate. */
export function fugacityOf(
  substance: Pick<Substance, "R" | "residual">,
  point: Point,
  P: number,
): Record<"logPhi" | "byT" | "byP", number> {
  const { alpha, tauAlphaByTau } = substance.residual(point);
  const Z = P / (point.rho * substance.R * point.T);
  return { logPhi: alpha + Z - 1 - Math.log(Z), byT: -(tauAlphaByTau + Z - 1) / point.T, byP: (Z - 1) / P };
}

/** Newton's method converges quadratically, so a relative step this small leaves only rounding, once it is taken. */
export const stepTolerance = 1e-9;
/** Near a spinodal or the critical point, where ρ ∂P/∂ρ is below this fraction of P, a point's slopes change fast. */
const softness = 0.1;

/**
 * The point that a last step of Newton's method leads to. The step is so short that the slopes give its values to
 * rounding, which saves an evaluation wherever the slopes themselves barely change.
 */
export function afterLastStep(at: (T: number, rho: number) => Point, point: Point, dT: number, dRho: number): Point {
  const { T, rho, P, h, s, cv, PByT, PByRho } = point;
  if (!(rho * PByRho > softness * P)) return at(T + dT, rho + dRho);
  const dP = PByT * dT + PByRho * dRho;
  const ds = (cv / T) * dT - (PByT / (rho * rho)) * dRho;
  return {
    T: T + dT,
    rho: rho + dRho,
    P: P + dP,
    h: h + T * ds + dP / rho,
    s: s + ds,
    cv,
    // The slopes move as an ideal gas's do, since a thin gas's Joule-Thomson coefficient is a small difference of them.
    PByT: PByT * (1 + dRho / rho),
    PByRho: PByRho * (1 + dT / T),
  };
}

/** A start from which Newton's method wants a larger relative step is too far away to trust. */
const longestStep = 0.5;

/** Newton's method in T and rho. It gives up on a poor start, and does not test whether the answer is stable. */
export function refine(
  at: (T: number, rho: number) => Point,
  start: Point,
  pair: IsobaricPair,
  P: number,
  second: number,
): Point | undefined {
  let point = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const step = changeOf(point, pair, P - point.P, second - secondOf(point, pair));
    const size = Math.max(Math.abs(step.T / point.T), Math.abs(step.rho / point.rho));
    if (!(size < longestStep)) return undefined;
    if (size < 1e-15) return point;
    // The start may itself have come from such a step, and errors in its slopes must not add up.
    if (size < stepTolerance && iteration > 0 && pair !== "PT") return afterLastStep(at, point, step.T, step.rho);
    point = at(pair === "PT" ? second : point.T + step.T, point.rho + step.rho);
    if (size < stepTolerance) return point;
  }
  return undefined;
}

/**
 * `refine` for a start that is on the isobar but far along it. Long steps are shortened, and are taken in the variables
 * in which an ideal gas is linear: T and volume for enthalpy, and their logarithms for entropy.
 */
export function approach(
  at: (T: number, rho: number) => Point,
  start: Point,
  pair: "PH" | "PS",
  P: number,
  second: number,
): Point | undefined {
  let point = start;
  for (let iteration = 0; iteration < 20 && point.PByRho > 0 && point.cv > 0; iteration++) {
    const { T, rho } = point;
    const step = changeOf(point, pair, P - point.P, second - secondOf(point, pair));
    const ofT = step.T / T;
    const ofVolume = step.v * rho;
    const size = Math.max(Math.abs(ofT), Math.abs(ofVolume));
    if (size < stepTolerance) return afterLastStep(at, point, step.T, step.rho);
    // Cooling and compression lead towards the dome and the solid, so those steps are the shorter.
    const scale = 1 / Math.max(1, size, -4 * ofT, -4 * ofVolume);
    point =
      pair === "PH"
        ? at(T * (1 + scale * ofT), rho / (1 + scale * ofVolume))
        : at(T * Math.exp(scale * ofT), rho * Math.exp(-scale * ofVolume));
  }
  return undefined;
}
