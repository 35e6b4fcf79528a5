/** What each of a column's specifications measures, and at which end. `measures.ts` has their expressions. */
import type { Expr } from "@nomata/core";
import type { SpecificationName } from "./column-rules.ts";
import type { Layout } from "./layout.ts";

/** What an end returns to the trays is the reflux or the boil-up. */
type OfReturn = "ratio" | "returnFlow" | "duty";
type OfProduct = "productFlow" | "feedShare" | "purity" | "recovery" | "componentFlow";

export interface Measure {
  readonly name: SpecificationName;
  readonly end: "top" | "bottom" | "vent" | "tray";
  readonly kind: OfReturn | OfProduct | "temperature" | "ventFlow" | "ventFraction" | "decanted";
  /** Of a purity, a recovery or a component's flow. */
  readonly component?: string;
  readonly byMass?: boolean;
  /** Whether reactions make or use its component, so that a product may hold more of it than is fed. */
  readonly reacts?: boolean;
}

export interface Specification extends Measure {
  readonly value: Expr;
}

const declared: Record<SpecificationName, Pick<Measure, "end" | "kind">> = {
  refluxRatio: { end: "top", kind: "ratio" },
  refluxFlow: { end: "top", kind: "returnFlow" },
  condenserDuty: { end: "top", kind: "duty" },
  boilupRatio: { end: "bottom", kind: "ratio" },
  boilupFlow: { end: "bottom", kind: "returnFlow" },
  reboilerDuty: { end: "bottom", kind: "duty" },
  distillateFlow: { end: "top", kind: "productFlow" },
  bottomsFlow: { end: "bottom", kind: "productFlow" },
  distillatePurity: { end: "top", kind: "purity" },
  bottomsPurity: { end: "bottom", kind: "purity" },
  distillateRecovery: { end: "top", kind: "recovery" },
  bottomsRecovery: { end: "bottom", kind: "recovery" },
  distillateToFeed: { end: "top", kind: "feedShare" },
  bottomsToFeed: { end: "bottom", kind: "feedShare" },
  distillateComponentFlow: { end: "top", kind: "componentFlow" },
  bottomsComponentFlow: { end: "bottom", kind: "componentFlow" },
  condenserT: { end: "top", kind: "temperature" },
  reboilerT: { end: "bottom", kind: "temperature" },
  trayT: { end: "tray", kind: "temperature" },
  ventFlow: { end: "vent", kind: "ventFlow" },
  ventFraction: { end: "vent", kind: "ventFraction" },
  ventT: { end: "vent", kind: "temperature" },
  otherLiquidReflux: { end: "top", kind: "decanted" },
};

export const measureOf = (name: SpecificationName): Measure => ({ name, ...declared[name] });

const ofSeparation: readonly Measure["kind"][] = ["purity", "recovery", "componentFlow", "temperature"];

/** Whether it depends on how well the column separates, and not only on its flows. */
export const isOfComposition = ({ kind }: Measure): boolean => ofSeparation.includes(kind);
export const isOfProduct = (measure: Measure): boolean =>
  measure.kind === "productFlow" || measure.kind === "feedShare" || isOfComposition(measure);
export const isOfVent = ({ end }: Measure): boolean => end === "vent";

/** The vent fraction, the reflux ratio and the boil-up ratio, where a column has them. None asks for a negative flow. */
export const ratiosOf = ({ condenser, hasCondenser, hasReboiler }: Layout): Measure[] => [
  ...(condenser === "mixed" ? [measureOf("ventFraction")] : []),
  ...(hasCondenser ? [measureOf("refluxRatio")] : []),
  ...(hasReboiler ? [measureOf("boilupRatio")] : []),
];

/** What a relaxed column is run at. A fixed reflux ratio would let an entrainer drain away, where a decanter keeps it in. */
export const relaxedRatiosOf = (layout: Layout, hasDecanter: boolean): Measure[] =>
  ratiosOf(layout).map((each) => (hasDecanter && each.end === "top" ? measureOf("otherLiquidReflux") : each));

/** The place of an end's product among a column's outlets. */
export const outletAt = ({ end }: Measure): number => (end === "bottom" ? 1 : end === "vent" ? 2 : 0);
