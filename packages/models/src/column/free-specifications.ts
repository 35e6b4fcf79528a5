/** What a column offers a plant that makes its own start, for those of its specifications that are free. */
import { Expr, type LiveStream, q, sum, type UnitModel } from "@nomata/core";
import { describeStart, type KnownValue, type OwnSearch } from "@nomata/core/internal";
import type { Cascade } from "./cascade.ts";
import type { SpecificationName } from "./column-rules.ts";
import { valueOfMeasure } from "./measures.ts";
import { isOfProduct, isOfVent, measureOf, type Specification } from "./specifications.ts";
import type { Start } from "./starting-profile.ts";

/** The share of the feed at which a free side draw starts. A tray seldom has less than this to give. */
const modestDraw = 0.1;
/** A free reflux temperature starts this far below the feed's bubble point, which is above the condensate's. */
const modestSubcooling = q(30, "K");
/** Reflux and boil-up ratios at which most columns run: an ordinary one, and one that separates nearly all it can. */
const modestRatios = [2, 20];

const ofEnds = ["refluxRatio", "refluxFlow", "condenserDuty", "boilupRatio", "boilupFlow", "reboilerDuty"] as const;
const ofProducts = ["distillateFlow", "bottomsFlow"] as const;

/**
 * Each free specification is offered the value that it has in a column which is sure to run. If the plant specifies
 * something that could have been one of the column's own options, such as a product's purity, that column meets it.
 */
export function describeColumnStart(
  model: UnitModel,
  cascade: Cascade,
  start: Start & { readonly search: OwnSearch },
  handles: object,
): void {
  describeStart(model, (known) => {
    const { specifications, drawFlows, refluxT, pressures } = cascade.settings;
    const isFree = ({ value }: Specification): boolean => value.node.kind === "variable" && known(value) !== value;
    const [free, given] = [specifications.filter(isFree), specifications.filter((each) => !isFree(each))];
    let values: readonly Expr[] | undefined;
    const valueAt = (k: number): Expr => {
      const stated = [...given, ...statedBy(known, cascade, handles, free)];
      const choices = [stated, given].flatMap((some) => modestRatios.map((ratio) => completed(cascade, some, ratio)));
      values ??= start.measuredAt(
        choices,
        free.map((each) => valueOfMeasure(cascade, each)),
      );
      return values[k];
    };
    const drawn = ({ dimension }: Expr, draw: LiveStream): Expr => {
      const { fluid } = cascade.column;
      const fed = (c: string): Expr =>
        cascade.feed.flows[c].mul(dimension === "mass flow" ? fluid.molarMass(c).si : 1).si;
      return (
        known(dimension === "mass flow" ? draw.massFlow : draw.molarFlow) ??
        sum(fluid.components.map(fed)).mul(modestDraw)
      );
    };
    const condensing = (): Expr<"temperature"> =>
      cascade.column.fluid.equilibrium(cascade.feed.flows, { P: pressures[0], vaporFraction: 0 }).T;
    const draws = cascade.column.layout.draws.map(({ port }) => cascade.column.ports[port]);
    return {
      search: start.search,
      offers: [
        [refluxT, () => condensing().sub(modestSubcooling)],
        ...drawFlows.map((flow, k) => [flow, () => drawn(flow, draws[k])] as const),
        ...free.map(({ value }, k) => [value, () => valueAt(k)] as const),
      ],
    };
  });
}

/** The plant's specifications of this column's handles and products, as the column's own would be written. */
function statedBy(
  known: KnownValue,
  cascade: Cascade,
  handles: object,
  free: readonly Specification[],
): Specification[] {
  const { layout, ports, fluid } = cascade.column;
  const { profile, ...named } = handles as Record<string, Expr> & { profile: Profile };
  const found: Specification[] = [];
  const take = (name: SpecificationName, handle: Expr | undefined, more: Partial<Specification> = {}): void => {
    const value = known(handle);
    if (value && value !== handle) found.push({ ...measureOf(name), ...more, value });
  };
  for (const { value, ...measure } of free) take(measure.name, value, measure);
  for (const name of [...ofEnds, ...ofProducts]) if (!free.some((each) => each.name === name)) take(name, named[name]);
  const takeProduct = (end: "distillate" | "bottoms", stream: LiveStream, stage: number, isLiquid: boolean): void => {
    take(`${end}Flow`, stream.molarFlow);
    take(`${end}Flow`, stream.massFlow, { byMass: true });
    for (const component of fluid.components) {
      const of = { component, reacts: cascade.reactions !== undefined };
      take(`${end}Purity`, stream.moleFractions[component], of);
      take(`${end}Purity`, stream.massFractions[component], { ...of, byMass: true });
      take(`${end}Purity`, profile[isLiquid ? "x" : "y"][component][stage], of);
      take(`${end}ComponentFlow`, stream.molarFlows[component], of);
      take(`${end}ComponentFlow`, stream.massFlows[component], { ...of, byMass: true });
    }
  };
  takeProduct("distillate", ports.distillate, 0, layout.outlets[0].phase === "liquid");
  takeProduct("bottoms", ports.bottoms, layout.stages.length - 1, true);
  if (layout.hasReboiler) for (const T of [ports.bottoms.T, profile.T.at(-1)]) take("reboilerT", T);
  const isFreed = ({ name }: Specification): boolean => free.some((each) => each.name === name);
  // The column may not take them all, and those that state a free option are the surest to say what it should be.
  return [...found.filter(isFreed), ...found.filter((each) => !isFreed(each))];
}

type Profile = Record<"x" | "y", Record<string, readonly Expr[]>> & { readonly T: readonly Expr[] };

/** As many of some specifications as the column takes, with modest ones for any that it still lacks. */
function completed({ settings, column }: Cascade, some: readonly Specification[], ratio: number): Specification[] {
  const modest = (name: SpecificationName, value: number): Specification => ({
    ...measureOf(name),
    value: Expr.of(value),
  });
  const vent = settings.specifications.some(isOfVent) ? [some.find(isOfVent) ?? modest("ventFraction", 0.1)] : [];
  const count = settings.specifications.length - vent.length;
  const returned = modest(column.layout.hasCondenser ? "refluxRatio" : "boilupRatio", ratio);
  const halved = modest("distillateToFeed", 0.5);
  const chosen: Specification[] = [];
  for (const each of some) if (!isOfVent(each) && !chosen.some((other) => repeats(each, other))) chosen.push(each);
  if (chosen.every(isOfProduct)) chosen.push(returned);
  // A decanter sets the reflux, which leaves the boil-up.
  chosen.push(chosen.some(({ kind }) => kind === "decanted") ? modest("boilupRatio", ratio) : halved);
  return [...vent, ...chosen.slice(0, count)];
}

/** Whether a column cannot take both: they have one name, or are both product flows, or both say how much is boiled. */
function repeats(a: Specification, b: Specification): boolean {
  const both = (is: (each: Specification) => boolean): boolean => is(a) && is(b);
  return (
    a.name === b.name ||
    both(({ kind }) => kind === "productFlow" || kind === "feedShare") ||
    both(({ kind, name }) => kind === "duty" || name === "boilupFlow")
  );
}
