/** A column's options. Which specifications it takes depends on the ends that it has. */
import { type Fluid, SpecificationError } from "@nomata/core";
import type { Checked, Either } from "@nomata/core/internal";
import {
  atMostOne,
  choice,
  component,
  difference,
  exactly,
  type GroupField,
  group,
  integer,
  list,
  number,
  type Options,
  quantity,
  type Rule,
  required,
  type ValidOptions,
} from "@nomata/core/options";
import { read } from "../parts/read.ts";

const pressure = quantity("pressure", { above: 0 });
const efficiency = number({ above: 0, max: 1 });
const molarFlow = quantity("molar flow", { above: 0 });
const productFlow = quantity(["molar flow", "mass flow"], { above: 0 });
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
};

const ofCondenser = ["refluxRatio", "refluxFlow", "condenserDuty"] as const;
const ofReboiler = ["boilupRatio", "boilupFlow", "reboilerDuty"] as const;
const ofProducts = [
  ...(["distillateFlow", "bottomsFlow", "distillatePurity", "bottomsPurity"] as const),
  ...(["distillateRecovery", "bottomsRecovery"] as const),
] as const;
export const specificationNames = [...ofCondenser, ...ofReboiler, ...ofProducts] as const;
export type SpecificationName = (typeof specificationNames)[number];

function without<const End extends string, const Keys extends readonly string[]>(
  end: End,
  keys: Keys,
): Rule<Keys, 0, `with no ${End} takes none of`> {
  return { keys, counts: [0], phrase: `with no ${end} takes none of` };
}

const always = [
  required("trays"),
  exactly(1, "feedTray", "feedTrays"),
  exactly(1, "P", "pressures"),
  atMostOne("pressureDrop", "pressures"),
  atMostOne("efficiency", "efficiencies"),
  atMostOne("distillateFlow", "bottomsFlow"),
  // Each of these sets the flow of vapour, so two of them all but say one thing twice.
  atMostOne("condenserDuty", "boilupFlow", "reboilerDuty"),
] as const;

/** A condenser and a reboiler each bring one degree of freedom. */
const rules = {
  both: [...always, exactly(2, ...specificationNames)],
  condenser: [...always, without("reboiler", ofReboiler), exactly(1, ...ofCondenser, ...ofProducts)],
  reboiler: [...always, without("condenser", ofCondenser), exactly(1, ...ofReboiler, ...ofProducts)],
  neither: [...always, without("condenser and no reboiler", specificationNames)],
} as const;

export type ColumnSchema = GroupField<typeof fields, typeof always>;
export type ColumnOptions = Options<ColumnSchema>;

/** Whether a column has an end: `boolean` where the compiler cannot tell, which leaves the count to the run time. */
type Has<O, End extends string> = End extends keyof O ? (O[End] extends infer Kind ? IsPresent<Kind> : never) : true;
type IsPresent<Kind> = Kind extends "none" ? false : string extends Kind ? boolean : true;

interface RulesByEnds {
  "true true": typeof rules.both;
  "true false": typeof rules.condenser;
  "false true": typeof rules.reboiler;
  "false false": typeof rules.neither;
}

type RulesFor<O> =
  boolean extends Has<O, "condenser">
    ? typeof always
    : boolean extends Has<O, "reboiler">
      ? typeof always
      : RulesByEnds[`${Has<O, "condenser">} ${Has<O, "reboiler">}` & keyof RulesByEnds];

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
  const { condenser, reboiler } = Object(options) as ColumnOptions;
  const withCondenser = reboiler === "none" ? rules.condenser : rules.both;
  const withNone = reboiler === "none" ? rules.neither : rules.reboiler;
  const schema = group(fields, ...(condenser === "none" ? withNone : withCondenser));
  const given = read("Column", schema, fluid, options) as ColumnOptions;

  const recovered = given.distillateRecovery?.component;
  if (recovered !== undefined && recovered === given.bottomsRecovery?.component && !given.sideDraws) {
    const sentence: SameRecovery<string> = `Column takes one recovery of ${recovered}: the other follows from it.`;
    throw new SpecificationError(sentence);
  }
  return given;
}
