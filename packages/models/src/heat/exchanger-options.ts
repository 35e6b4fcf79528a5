import type { Expr, PerComponent } from "@nomata/core";
import { choice, difference, exactly, group, integer, needs, type Options, quantity } from "@nomata/core/options";
import { pressureOptions, thermalOptions } from "../parts/conditions.ts";

/** The options of which one sets the duty. */
export const specifications = [
  "UA",
  "area",
  "duty",
  "hotOutT",
  "coldOutT",
  "hotOutVaporFraction",
  "coldOutVaporFraction",
  "approach",
] as const;

export const schema = group(
  {
    /** The overall heat transfer coefficient times the area. */
    UA: quantity("thermal conductance", { above: 0 }),
    /** With `area`, it rates the exchanger. With any other specification, it gives the area. */
    U: quantity("heat transfer coefficient", { above: 0 }),
    area: quantity("area", { above: 0 }),
    /** Heat from the hot stream to the cold one. */
    duty: quantity("power", { min: 0 }),
    hotOutT: thermalOptions.T,
    coldOutT: thermalOptions.T,
    hotOutVaporFraction: thermalOptions.vaporFraction,
    coldOutVaporFraction: thermalOptions.vaporFraction,
    /** The smallest temperature difference, at an end or inside. */
    approach: difference("temperature", { above: 0 }),
    /** Countercurrent unless given. */
    arrangement: choice("countercurrent", "cocurrent"),
    /** Takes the log mean over this many equal shares of the duty, cut again at every bubble and dew point. */
    zones: integer({ min: 1, max: 200 }),
    hotPressureDrop: pressureOptions.pressureDrop,
    coldPressureDrop: pressureOptions.pressureDrop,
    /** A side with a volume has a holdup in time. */
    hotVolume: quantity("volume", { above: 0 }),
    coldVolume: quantity("volume", { above: 0 }),
  },
  exactly(1, ...specifications),
  needs("area", "U"),
);

export type ExchangerOptions = Options<typeof schema>;

export interface ExchangerHandles {
  readonly duty: Expr<"power">;
  readonly UA: Expr<"thermal conductance">;
  readonly hotOutT: Expr<"temperature">;
  readonly coldOutT: Expr<"temperature">;
  readonly hotOutVaporFraction: Expr<"dimensionless">;
  readonly coldOutVaporFraction: Expr<"dimensionless">;
  readonly approach: Expr<"temperature">;
  /** The duty over UA. */
  readonly meanTemperatureDifference: Expr<"temperature">;
  /** The duty over what would take one stream to the other's inlet temperature. */
  readonly effectiveness: Expr<"dimensionless">;
  readonly hotPressureDrop: Expr<"pressure">;
  readonly coldPressureDrop: Expr<"pressure">;
}

/** Those of a side that has a volume. */
export type SideHandles<Name extends "hot" | "cold", C extends string> = Readonly<
  Record<`${Name}Volume`, Expr<"volume">> &
    Record<`${Name}Holdups`, PerComponent<C, Expr<"amount">>> &
    Record<`${Name}Energy`, Expr<"energy">>
>;

export interface SurfaceHandles {
  readonly U: Expr<"heat transfer coefficient">;
  readonly area: Expr<"area">;
}
