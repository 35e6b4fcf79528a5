/** What is read off a column: the quantities that may be specified, and its profile. */
import { Expr, q, sum } from "@nomata/core";
import { type Cascade, leastFlow } from "./cascade.ts";
import type { Inventory } from "./dynamic/vessels.ts";
import type { Measure, Specification } from "./settings.ts";

/** A measure as a numerator and, for a ratio, a denominator. */
function partsOf(cascade: Cascade, { name, component = "", byMass }: Measure): readonly [Expr, Expr?] {
  const { top, bottom, products, feed, column } = cascade;
  const { fluid, layout } = column;
  const { flows } = products[name.startsWith("distillate") ? 0 : 1];
  const amount = (c: string): Expr => (byMass ? flows[c].mul(fluid.molarMass(c)) : flows[c]);
  const reflux = layout.hasCondenser ? top.L : Expr.of(q(0, "mol/s"));
  const boilup = layout.hasReboiler ? bottom.V : Expr.of(q(0, "mol/s"));
  switch (name) {
    case "refluxRatio":
      return [reflux, top.V];
    case "refluxFlow":
      return [reflux];
    case "condenserDuty":
      return [(layout.hasCondenser && top.duty) || Expr.of(q(0, "W"))];
    case "boilupRatio":
      return [boilup, bottom.L];
    case "boilupFlow":
      return [boilup];
    case "reboilerDuty":
      return [(layout.hasReboiler && bottom.duty) || Expr.of(q(0, "W"))];
    case "distillateFlow":
    case "bottomsFlow":
      return [sum(fluid.components.map(amount))];
    case "distillatePurity":
    case "bottomsPurity":
      return [amount(component), sum(fluid.components.map(amount))];
    case "distillateRecovery":
    case "bottomsRecovery":
      return [flows[component], feed.flows[component]];
  }
}

/** The two sides of a specification's equation. */
export function sidesOf(cascade: Cascade, specification: Specification): readonly [Expr, Expr] {
  const [numerator, denominator] = partsOf(cascade, specification);
  return [numerator, denominator ? specification.value.mul(denominator) : specification.value];
}

const alwaysMeasured = [
  ...(["refluxRatio", "refluxFlow", "condenserDuty", "boilupRatio", "boilupFlow", "reboilerDuty"] as const),
  ...(["distillateFlow", "bottomsFlow"] as const),
];

export function handlesOf(cascade: Cascade, inventory?: Inventory): object {
  const { stages, column, settings } = cascade;
  const measured = alwaysMeasured.map((name) => {
    const [numerator, denominator] = partsOf(cascade, { name });
    return [name, denominator ? numerator.div(denominator.max(leastFlow)) : numerator];
  });
  const isTotal = column.layout.condenser === "total";
  const profile = {
    T: stages.map(({ T }) => T),
    P: stages.map(({ P }) => P),
    liquidFlow: stages.map(({ L }) => L),
    vaporFlow: stages.map(({ V }, j) => (j === 0 && isTotal ? Expr.of(q(0, "mol/s")) : V)),
    x: column.fluid.map((c) => stages.map(({ x }) => x[c])),
    y: column.fluid.map((c) => stages.map(({ y }) => y[c])),
    ...(inventory && { level: inventory.levels }),
  };
  return { ...Object.fromEntries(measured), ...settings.handles, ...inventory?.handles, profile };
}
