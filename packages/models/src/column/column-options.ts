/** A column's options. */
import { type Fluid, SpecificationError } from "@nomata/core";
import type { Checked, Either } from "@nomata/core/internal";
import {
  choice,
  component,
  difference,
  type GroupField,
  group,
  integer,
  list,
  number,
  type Options,
  quantity,
  required,
  type ValidOptions,
} from "@nomata/core/options";
import { read } from "../parts/read.ts";
import { type always, type RulesFor, rulesFor } from "./column-rules.ts";

const pressure = quantity("pressure", { above: 0 });
const efficiency = number({ above: 0, max: 1 });
const molarFlow = quantity("molar flow", { above: 0 });
const productFlow = quantity(["molar flow", "mass flow"], { above: 0 });
const length = quantity("length", { above: 0 });
const volume = quantity("volume", { above: 0 });
const level = number({ min: 0.01, max: 0.99 });
const share = { component: component(), fraction: number({ above: 0, max: 1 }) };
const purity = group({ ...share, basis: choice("mole", "mass") }, required("component", "fraction"));
const recovery = group(share, required("component", "fraction"));

const fields = {
  /** How many, not counting the condenser and the reboiler. Tray 1 is the top one. */
  trays: integer({ min: 1, max: 1000 }),
  /** The tray that the inlet `in` enters. */
  feedTray: integer({ min: 1 }),
  /** The trays that the inlets `in0`, `in1` and so on enter. */
  feedTrays: list(integer({ min: 1 })),
  /** "total" unless given. */
  condenser: choice("total", "partial", "none"),
  /** "partial" unless given. */
  reboiler: choice("partial", "none"),
  /** The outlets `side0`, `side1` and so on. Tray 0 is the condenser, which gives liquid. */
  sideDraws: list(
    group(
      { tray: integer({ min: 0 }), phase: choice("liquid", "vapor"), flow: quantity("molar flow", { min: 0 }) },
      required("tray", "phase", "flow"),
    ),
  ),
  /** The pressure at the top. */
  P: pressure,
  /** The pressure at the bottom less that at the top, shared evenly between the stages. */
  pressureDrop: difference("pressure", { min: 0 }),
  /** Every stage's pressure from the top down, the condenser's and the reboiler's included. */
  pressures: list(pressure),
  /** The Murphree vapour efficiency of every tray: 1 unless given. */
  efficiency,
  /** The same, for each tray from the top down. */
  efficiencies: list(efficiency),

  /** Reflux over distillate, by moles. */
  refluxRatio: number({ above: 0 }),
  refluxFlow: molarFlow,
  /** Heat into the condenser, so negative. */
  condenserDuty: quantity("power", { max: 0 }),
  /** The reboiler's vapour over the bottoms, by moles. */
  boilupRatio: number({ above: 0 }),
  boilupFlow: molarFlow,
  reboilerDuty: quantity("power", { above: 0 }),
  distillateFlow: productFlow,
  bottomsFlow: productFlow,
  /** A component's mole fraction in the product, or its mass fraction with `basis: "mass"`. */
  distillatePurity: purity,
  bottomsPurity: purity,
  /** The share of a component's feed that leaves in the product. */
  distillateRecovery: recovery,
  bottomsRecovery: recovery,

  /** Gives the column holdups in time. Without it, the column is at steady state at every instant. */
  diameter: length,
  /** 0.6 m unless given. */
  traySpacing: length,
  /** 5 cm unless given. */
  weirHeight: length,
  /** 0.7 of the diameter unless given. */
  weirLength: length,
  /** The reflux drum, and the base with the reboiler. */
  drumVolume: volume,
  sumpVolume: volume,
  /** The share of each that its liquid fills: a half unless given. With no level control, it only starts there. */
  drumLevel: level,
  sumpLevel: level,
  /** "ideal" unless given: flows that are not specified hold the levels. With "none", every flow is given. */
  levelControl: choice("ideal", "none"),
};

export type ColumnSchema = GroupField<typeof fields, typeof always>;
export type ColumnOptions = Options<ColumnSchema>;

type SameRecovery<Name extends string> = `Column takes one recovery of ${Name}: the other follows from it.`;

type RecoveryProblem<O> = O extends {
  readonly distillateRecovery: { readonly component: infer Top extends string };
  readonly bottomsRecovery: { readonly component: infer Bottom };
}
  ? "sideDraws" extends keyof O
    ? never
    : {
        [Name in Top]: [Top, Bottom] extends [Name, Name] ? (string extends Name ? never : SameRecovery<Name>) : never;
      }[Top]
  : never;

type SchemaProblem<C extends string, O> = Extract<
  ValidOptions<"Column", GroupField<typeof fields, RulesFor<O>>, C, O>,
  string
>;

export type ValidColumnOptions<C extends string, O> = Checked<O, Either<SchemaProblem<C, O>, RecoveryProblem<O>>>;

export function readColumnOptions(fluid: Fluid, options: unknown): ColumnOptions {
  const schema = group(fields, ...rulesFor(Object(options)));
  const given = read("Column", schema, fluid, options) as ColumnOptions;

  const recovered = given.distillateRecovery?.component;
  if (recovered !== undefined && recovered === given.bottomsRecovery?.component && !given.sideDraws) {
    const sentence: SameRecovery<string> = `Column takes one recovery of ${recovered}: the other follows from it.`;
    throw new SpecificationError(sentence);
  }
  return given;
}
