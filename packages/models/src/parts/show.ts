/** Values as they stand in a unit's warnings and refusals: five figures, in an engineer's units. */
import type { Quantity } from "@nomata/core";

export const rounded = (value: number): number => +value.toPrecision(5);
export const inBar = (P: Quantity<"pressure">): string => `${rounded(P.in("bar"))} bar`;
export const inKelvin = (T: Quantity<"temperature">): string => `${rounded(T.si)} K`;
export const inKilowatts = (power: Quantity<"power">): string => `${rounded(power.in("kW"))} kW`;
export const inPercent = (fraction: number): string => `${+(100 * fraction).toPrecision(3)} %`;
