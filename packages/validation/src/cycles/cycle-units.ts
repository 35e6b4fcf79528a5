/** Each of TESPy's components as a unit. What a case does not give is free. */
import { type Fluid, free, q, type Unit } from "@nomata/core";
import * as models from "@nomata/models";
import { pengRobinson, steam } from "@nomata/thermo";
import { argon, carbonDioxide, hydrogen, methane, nitrogen, oxygen, water } from "@nomata/thermo/compounds";
import { helmholtz } from "@nomata/thermo/helmholtz";
import * as fluids from "@nomata/thermo/helmholtz/fluids";
import { type CycleCase, circuitOf, isExchanger } from "./cycle-case.ts";

/** Ways to write one plant, which must all give its answer. */
export interface Style {
  /** Whether a value goes into its unit's own option where there is one, or always into a specification. */
  readonly usesOptions: boolean;
  /** The option that is free in a machine whose pressure is not given, and in an exchanger. */
  readonly pressure: "P" | "ratio";
  readonly exchanger: "duty" | "UA" | "effectiveness";
}

export const styles: Readonly<Record<string, Style>> = {
  options: { usesOptions: true, pressure: "P", exchanger: "duty" },
  specifications: { usesOptions: false, pressure: "P", exchanger: "duty" },
  ratios: { usesOptions: false, pressure: "ratio", exchanger: "UA" },
  effectiveness: { usesOptions: true, pressure: "ratio", exchanger: "effectiveness" },
};

/** The SI unit of each key. */
export const unitsOfKeys: Readonly<Record<string, string>> = {
  ...{ m: "kg/s", p: "Pa", v: "m^3/s", UA: "W/K", Q: "W", P: "W", E: "W", D: "m", L: "m", ks: "m", Tamb: "K" },
  ...{ T: "K", td_dew: "K", td_bubble: "K", td_pinch: "K", ttd_u: "K", ttd_l: "K" },
};

const coolPropNames: Readonly<Record<string, string>> = {
  ...{
    R290: "propane",
    NH3: "ammonia",
    CO2: "carbonDioxide",
    N2: "nitrogen",
    Helium: "helium4",
    Isopentane: "isopentane",
    butane: "nButane",
  },
};
const flueGas = { Ar: argon, N2: nitrogen, CO2: carbonDioxide, O2: oxygen, CH4: methane, H2: hydrogen, H2O: water };
const substances = new Map<string, unknown>(Object.entries(fluids));
/** Each is made on first use, so that the benchmark counts its making in the time to build a plant. */
const madeFluids = new Map<string, Fluid>();

function makeFluid(name: string): Fluid {
  if (name === "flue gas") return pengRobinson(flueGas);
  if (name === "water") return steam();
  return helmholtz({ pure: substances.get(coolPropNames[name] ?? name) as typeof fluids.propane });
}

function fluidAt(cycle: CycleCase, stream: string): Fluid {
  const stated = circuitOf(cycle, stream).flatMap((name) => Object.keys(cycle.streams[name].fluid ?? {}));
  const name = new Set(stated).size > 1 ? "flue gas" : stated[0];
  if (!madeFluids.has(name)) madeFluids.set(name, makeFluid(name));
  return madeFluids.get(name) as Fluid;
}

/** The name of a port here, from TESPy's. */
export function portOf({ units }: CycleCase, port: string): string {
  const [, name, end, number] = /(.*)\.(in|out)(\d)/.exec(port) as RegExpExecArray;
  const { type } = units[name];
  const k = Number(number) - 1;
  if (isExchanger(type)) return `${name}.${["hot", "cold"][k]}${end === "in" ? "In" : "Out"}`;
  if (["Drum", "DropletSeparator"].includes(type) && end === "out") return `${name}.${["liquid", "vapor"][k]}`;
  if (type === "DiabaticCombustionChamber" && end === "in") return `${name}.${["air", "fuel"][k]}`;
  const isNumbered = end === "in" ? ["Merge", "Drum"].includes(type) : type === "Splitter";
  return `${name}.${end}${isNumbered ? k : ""}`;
}

/** Gives the value of a key for use as an option, or undefined, and notes that it needs no specification. */
export type Take = (key: string, option: string, sign?: number) => unknown;

export function unitOf(cycle: CycleCase, name: string, style: Style, take: Take, has: (key: string) => boolean): Unit {
  const { type } = cycle.units[name];
  const streamsAt = (end: "from" | "to"): string[] =>
    Object.keys(cycle.streams)
      .filter((stream) => cycle.streams[stream][end].startsWith(`${name}.`))
      .sort((a, b) => (cycle.streams[a][end] < cycle.streams[b][end] ? -1 : 1));
  const [inlets, outlets] = [streamsAt("to"), streamsAt("from")];
  const [out, coldOut] = outlets;
  const fluid = fluidAt(cycle, out);
  const [component] = fluid.components;
  /** The first of some options whose key is given, or else `otherwise` as a free one. */
  const first = (otherwise: string, ...choices: [option: string, key: string, sign?: number][]): object => {
    for (const [option, key, sign] of style.usesOptions ? choices : []) {
      const value = take(key, option, sign);
      if (value !== undefined) return { [option]: value };
    }
    return { [otherwise]: free };
  };
  const own = (option: string, key: string): object => ({ [option]: take(`${name}.${key}`, option) ?? free });
  // A temperature does not fix the state of a saturated stream.
  const stateOf = (stream: string, T: string, vaporFraction: string): [string, string][] =>
    has(`${stream}.x`) ? [[vaporFraction, `${stream}.x`]] : [[T, `${stream}.T`]];
  const make = (Kind: unknown, ...given: unknown[]): Unit =>
    new (Kind as new (...all: unknown[]) => Unit)(fluid, ...given);

  if (isExchanger(type)) {
    const condenses = type === "Condenser" || type === "Desuperheater";
    const duty = first(
      style.exchanger,
      ["approach", `${name}.td_pinch`],
      ["coldEndDifference", `${name}.ttd_l`],
      ...(condenses ? [] : [["hotEndDifference", `${name}.ttd_u`] as [string, string]]),
      ["duty", `${name}.Q`, -1],
      ...stateOf(out, "hotOutT", "hotOutVaporFraction"),
    );
    const zones = type === "MovingBoundaryHeatExchanger" ? { zones: 1 } : {};
    const ratios = { ...own("hotPressureRatio", "pr1"), ...own("coldPressureRatio", "pr2") };
    return make(models.HeatExchanger, fluidAt(cycle, coldOut), { ...duty, ...zones, ...ratios });
  }
  switch (type) {
    case "Source": {
      const flow = take(`${out}.m`, "flow") ?? free;
      const state = has(`${out}.x`)
        ? { vaporFraction: take(`${out}.x`, "vaporFraction") }
        : { T: take(`${out}.T`, "T") ?? free };
      const massFractions = fluid.components.length > 1 ? cycle.streams[out].fluid : { [component]: 1 };
      return make(models.Feed, { flow, massFractions, ...state, P: take(`${out}.p`, "P") ?? free });
    }
    case "CycleCloser":
      return make(models.Circulation, { flows: { [component]: free } });
    case "SimpleHeatExchanger":
      return make(models.Heater, {
        ...first("duty", ...stateOf(out, "T", "vaporFraction"), ["duty", `${name}.Q`]),
        ...(has(`${name}.pr`) ? own("pressureRatio", "pr") : first("P", ["P", `${out}.p`])),
      });
    case "Pump":
    case "Compressor":
    case "Turbine":
      return make({ Pump: models.Pump, Compressor: models.Compressor, Turbine: models.Turbine }[type], {
        ...first(style.pressure, ["ratio", `${name}.pr`], ["P", `${out}.p`], ["power", `${name}.P`]),
        ...own("efficiency", "eta_s"),
        ...(type === "Pump" && { path: "isentropic" }),
      });
    case "Valve":
      return make(models.Valve, first(style.pressure === "P" ? "P" : "pressureDrop", ["P", `${out}.p`]));
    case "Splitter":
      return make(models.Splitter, { fractions: outlets.map(() => free) });
    case "Merge":
      return make(models.Mixer, { inlets: inlets.length, pressure: "equal" });
    case "Drum":
    case "DropletSeparator":
      return make(models.Flash, { duty: q(0, "W"), pressureDrop: q(0, "Pa"), ...(type === "Drum" && { inlets: 2 }) });
    case "DiabaticCombustionChamber":
      return make(models.Combustor, { ...own("pressureRatio", "pr"), ...own("efficiency", "eta") });
    case "Pipe": {
      const geometry = { ...own("length", "L"), ...own("diameter", "D"), ...own("roughness", "ks") };
      return make(models.Pipe, { ...geometry, ...own("ambientT", "Tamb"), ...own("UA", "UA") });
    }
    default:
      throw new Error(`${name} is a ${type}, which has no unit here.`);
  }
}
