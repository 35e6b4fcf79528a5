/** The quantities of a column that may be specified, as expressions and on the scales that its start uses. */
import { Expr, leastFlow, q, sum } from "@nomata/core";
import type { Flow } from "../parts/holdup.ts";
import type { Cascade } from "./cascade.ts";
import { isOfComposition, type Measure, outletAt, type Specification } from "./specifications.ts";

/** A typical heat of vaporisation, in J/mol, which puts duties on the scale of flows. It does not affect a solution. */
export const typicalHeat = 3e4;
/** A change in a stage's temperature, in K, that is about as hard to make as a factor of e in a flow. */
const typicalSpan = 5;
/** A decanter's other liquid counts as at least this share of the condensate, so that it has a logarithm. */
const leastLiquid = 1e-12;

interface Parts {
  readonly numerator: Expr;
  /** Of a ratio or a fraction. */
  readonly denominator?: Expr;
  /** Of a fraction: the terms of the denominator less the numerator, whose sum keeps its digits when it is a trace. */
  readonly remainder?: readonly Expr[];
}

function partsOf(cascade: Cascade, measure: Measure): Parts {
  const { stages, products, feed, vent, condensate, column } = cascade;
  const { end, kind, component = "", byMass, reacts } = measure;
  const { fluid, layout } = column;
  const isBottom = end === "bottom";
  const { L, V, T, duty } =
    stages[end === "tray" ? (layout.measuredStage as number) : isBottom ? stages.length - 1 : 0];
  const hasEnd = isBottom ? layout.hasReboiler : layout.hasCondenser;
  const [returned, product] = isBottom ? [V, L] : [L, vent ? V.add(vent) : V];
  const returnFlow = hasEnd ? returned : Expr.of(q(0, "mol/s"));
  const own = products[outletAt(measure)];
  const amount = (c: string, { flows }: Flow = own): Expr => (byMass ? flows[c].mul(fluid.molarMass(c)) : flows[c]);
  const total = (flow: Flow): Expr => sum(fluid.components.map((c) => amount(c, flow)));
  const elsewhere = (): Expr[] | undefined =>
    reacts ? undefined : products.flatMap((other) => (other === own ? [] : amount(component, other)));
  switch (kind) {
    case "ratio":
      return { numerator: returnFlow, denominator: product };
    case "returnFlow": {
      const molarMass = isBottom ? cascade.molarMassOf(stages.length - 1, "vapor") : cascade.molarMassOf(0, "liquid");
      return { numerator: byMass ? returnFlow.mul(molarMass) : returnFlow };
    }
    case "duty":
      return { numerator: (hasEnd && duty) || Expr.of(q(0, "W")) };
    case "productFlow":
    case "ventFlow":
      return { numerator: total(own) };
    case "feedShare":
      return { numerator: total(own), denominator: total(feed) };
    case "purity": {
      const remainder = fluid.components.filter((c) => c !== component).map((c) => amount(c));
      return { numerator: amount(component), denominator: total(own), remainder };
    }
    case "recovery":
      return { numerator: amount(component), denominator: amount(component, feed), remainder: elsewhere() };
    case "componentFlow":
      return { numerator: amount(component), remainder: elsewhere() };
    case "temperature":
      return { numerator: T };
    case "ventFraction":
      return { numerator: vent as Expr, denominator: product, remainder: [V] };
    case "decanted":
      return {
        numerator: V,
        denominator: (condensate.otherLiquid as Expr<"molar flow">).max(L.add(V).mul(leastLiquid)),
      };
  }
}

/** The two sides of a specification's equation. */
export function sidesOf(cascade: Cascade, specification: Specification): readonly [Expr, Expr] {
  const { numerator, denominator } = partsOf(cascade, specification);
  const { kind, value } = specification;
  // What a decanter does not return of its other liquid is the distillate.
  const factor = kind === "decanted" ? Expr.of(1).sub(value.si) : value;
  return [numerator, denominator ? factor.mul(denominator) : factor];
}

/**
 * A measure on the scale on which it is most nearly linear: the logarithm of a flow or a ratio; the log-odds of a
 * fraction, so that each nine of a purity is the same distance; and a duty over the heat that would boil the feed.
 */
export function scaledMeasure(cascade: Cascade, measure: Measure): Expr {
  const { numerator, denominator, remainder } = partsOf(cascade, measure);
  if (measure.kind === "duty") return numerator.si.div(typicalDuty(cascade));
  if (measure.kind === "temperature") return numerator.si.div(typicalSpan);
  const divisor = remainder ? sum([Expr.of(0), ...remainder.map(({ si }) => si)]) : (denominator?.si ?? Expr.of(1));
  return numerator.si.log().sub(divisor.log());
}

/**
 * How far a measure is above its specification, on the scale of `scaledMeasure`. A component's flow is taken in plain
 * logarithms, and a duty beside its own size too, since a recycle may have brought far too little feed for either.
 */
export function scaledMiss(cascade: Cascade, specification: Specification): Expr {
  const { kind, value } = specification;
  const { numerator } = partsOf(cascade, specification);
  if (kind === "duty") return numerator.si.sub(value.si).div(typicalDuty(cascade).add(value.si.abs()));
  if (kind === "temperature") return numerator.si.sub(value.si).div(typicalSpan);
  if (kind === "componentFlow") return numerator.si.div(value.si).log();
  if (kind === "decanted") return scaledMeasure(cascade, specification).sub(Expr.of(1).sub(value.si).log());
  const odds = wholeOf(specification) ? value.si.div(Expr.of(1).sub(value.si)) : value.si;
  return scaledMeasure(cascade, specification).sub(odds.log());
}

const typicalDuty = ({ feed }: Cascade): Expr => sum(Object.values(feed.flows)).si.mul(typicalHeat);

/** `whole` is the feed of the component whose flow is measured, in the measure's own basis. */
type Scaled = Measure & { readonly whole?: number };

/** The most that a measure can be, if its scale is the log-odds of its share of that. */
export function wholeOf({ kind, reacts, whole }: Scaled): number | undefined {
  if (kind === "purity" || kind === "ventFraction") return 1;
  return reacts ? undefined : kind === "recovery" ? 1 : whole;
}

/** Puts an SI value on the scale of `scaledMeasure`. */
export function toScale(measure: Scaled, value: number, feedFlow: number): number {
  if (measure.kind === "duty") return value / (feedFlow * typicalHeat);
  if (measure.kind === "temperature") return value / typicalSpan;
  if (measure.kind === "decanted") return Math.log1p(-value);
  const whole = wholeOf(measure);
  return Math.log(whole === undefined ? value : value / (whole - value));
}

export function fromScale(measure: Scaled, scaled: number, feedFlow: number): number {
  if (measure.kind === "duty") return scaled * feedFlow * typicalHeat;
  if (measure.kind === "temperature") return scaled * typicalSpan;
  if (measure.kind === "decanted") return -Math.expm1(scaled);
  const whole = wholeOf(measure);
  return whole === undefined ? Math.exp(scaled) : whole / (1 + Math.exp(-scaled));
}

/**
 * How much a miss counts beside others. A flow follows the ratios with no limit in the way, so a search should not give it
 * up for a little more purity. One of the ratios itself can be held almost exactly.
 */
export function weightOf(measure: Measure): number {
  if (["ratio", "ventFraction", "decanted"].includes(measure.kind)) return 100;
  return isOfComposition(measure) ? 1 : 10;
}

/** The value on the scale of `scaledMeasure` at which a measure has some `scaledMiss` of a target. NaN if none has. */
export function scaleAtMiss(target: Scaled & { readonly value: number }, miss: number, feedFlow: number): number {
  if (target.kind === "componentFlow") return toScale(target, target.value * Math.exp(miss), feedFlow);
  const goal = toScale(target, target.value, feedFlow);
  return goal + (target.kind === "duty" ? miss * (1 + Math.abs(goal)) : miss);
}

/** A measure's value, for a handle. */
export function valueOfMeasure(cascade: Cascade, measure: Measure): Expr {
  const { numerator, denominator } = partsOf(cascade, measure);
  const value = denominator ? numerator.div(denominator.max(leastFlow)) : numerator;
  return measure.kind === "decanted" ? Expr.of(1).sub(value.si).max(0) : value;
}
