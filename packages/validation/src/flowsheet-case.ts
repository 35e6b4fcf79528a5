/** Builds a reference flowsheet through the public API, as a program that reads its plants from data would. */
import { Flowsheet, type Fluid, type Plant, q, type Steady, type Unit } from "@nomata/core";
import * as models from "@nomata/models";
import { type FluidCase, fluidOf } from "./reference.ts";

export interface UnitCase {
  readonly type: string;
  readonly [option: string]: unknown;
}

export interface RateCase {
  readonly stoichiometry: object;
  readonly orders: object;
  readonly k0: number;
  readonly Ea: number;
}

export interface StreamCase {
  readonly flows: Readonly<Record<string, number>>;
  readonly T?: number;
  readonly P?: number;
  readonly vaporFraction?: number;
}

export interface FlowsheetCase {
  readonly fluids: { readonly process: FluidCase };
  readonly units: Readonly<Record<string, UnitCase>>;
  readonly connections: readonly (readonly [string, string])[];
  readonly expected: {
    readonly streams: Readonly<Record<string, StreamCase>>;
    readonly units: Readonly<Record<string, Readonly<Record<string, number>>>>;
  };
}

const unitsOfMeasure: Readonly<Record<string, string>> = {
  T: "K",
  P: "Pa",
  pressureDrop: "Pa",
  duty: "W",
  flows: "mol/s",
  UA: "W/K",
  volume: "m^3",
  coolantT: "K",
  distillateFlow: "mol/s",
};

function withUnits(value: unknown, unit: string | undefined): unknown {
  if (unit === undefined) return value;
  if (typeof value === "number") return q(value, unit);
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, withUnits(item, unit)]));
}

function unitOf({ type, fluid: _, stoichiometry, key, conversion, ...rest }: UnitCase, fluid: Fluid): Unit {
  const options = Object.fromEntries(
    Object.entries(rest).map(([name, value]) => [name, withUnits(value, unitsOfMeasure[name])]),
  );
  if (stoichiometry) options.reactions = [{ stoichiometry, key, conversion }];
  else if (rest.reactions) {
    options.reactions = (rest.reactions as readonly RateCase[]).map(({ stoichiometry, orders, k0, Ea }) => ({
      stoichiometry,
      rate: { k0, Ea: q(Ea, "J/mol"), orders },
    }));
  }
  const fluids = type === "heatExchanger" ? [fluid, fluid] : [fluid];
  const [, Kind] = Object.entries(models).find(([name]) => name.toLowerCase() === type.toLowerCase()) ?? [];
  return new (Kind as unknown as new (...args: unknown[]) => Unit)(...fluids, options);
}

export function plantOf(
  { fluids, units, connections }: FlowsheetCase,
  fluid: Fluid = fluidOf(fluids.process),
): Plant<Steady> {
  let flowsheet: Flowsheet<Steady> = Flowsheet.steady();
  for (const [name, unit] of Object.entries(units)) flowsheet = flowsheet.add(name, unitOf(unit, fluid));
  for (const [from, to] of connections) flowsheet = flowsheet.connect(from, to);
  return flowsheet.product(...flowsheet.openPorts.outlets).build();
}
