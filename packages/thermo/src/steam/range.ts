/** Where IAPWS-95 is valid: the stable fluid, from the melting line to 1273 K, up to 1000 MPa. */
import type { PropertyWarning } from "@nomata/core/internal";
import { rounded, stateWording } from "../state-wording.ts";

const triple = { T: 273.16, P: 611.657 };
const valid = { T: 1273.15, P: 1e9 };

/** The melting lines of ices III, V and VI (IAPWS R14-08): each starts at T and P, and ends where the next starts. */
const denseIces = [
  { T: 251.165, P: 208.566e6, a: 0.299948, exponent: 60 },
  { T: 256.164, P: 350.1e6, a: 1.18721, exponent: 8 },
  { T: 273.31, P: 632.4e6, a: 1.07476, exponent: 4.6 },
];

function isIce(T: number, P: number): boolean {
  if (T >= triple.T && P <= denseIces[0].P) return false;
  const dense = denseIces.findLast((ice) => T >= ice.T);
  if (dense && P > dense.P * (1 - dense.a * (1 - (T / dense.T) ** dense.exponent))) return T < 355;
  if (T >= triple.T) return false;
  const x = T / triple.T;
  const logSublimation =
    (-21.2144006 * x ** (1 / 300) + 27.3203819 * x ** 1.20666667 - 6.1059813 * x ** 1.70333333) / x;
  const melting = 1 + 1195393.37 * (1 - x ** 3) + 80818.3159 * (1 - x ** 25.75) + 3338.2686 * (1 - x ** 103.75);
  return P > triple.P * Math.exp(logSublimation) && (!dense || P < triple.P * melting);
}

export function waterWarnings(T: number, P: number): PropertyWarning[] {
  const where = (): string => `Water at ${stateWording("PT", P, T)}`;
  if ((T > valid.T && rounded(T) > valid.T) || P > valid.P) {
    const message = `${where()} is beyond the range of IAPWS-95, which ends at 1273 K and 1000 MPa. The values are extrapolated.`;
    return [{ code: "extrapolated", message }];
  }
  // Steam tables start at 0 degC, which is up to 0.01 K into the ice.
  return isIce(T + 0.0101, P)
    ? [
        {
          code: "freezing",
          message: `${where()} would be ice. The values of IAPWS-95 are those of the supercooled fluid.`,
        },
      ]
    : [];
}
