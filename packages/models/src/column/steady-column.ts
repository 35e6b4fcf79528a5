import type { UnitModel } from "@nomata/core";
import { Cascade } from "./cascade.ts";
import { steadyContents } from "./dynamic/outflows.ts";
import { Vessels } from "./dynamic/vessels.ts";
import { handlesOf, sidesOf } from "./measures.ts";
import { type Description, declareSettings } from "./settings.ts";
import { hintProfile } from "./starting-profile.ts";
import { warnOfLowFeeds, warnOfSecondLiquid } from "./warnings.ts";

/** The MESH equations of every stage (material, equilibrium, summation, heat), and the specifications. */
export function steadyColumn(model: UnitModel, column: Description): object {
  const settings = declareSettings(model, column);
  const cascade = new Cascade(model, column, settings);

  for (const [j, { name }] of cascade.stages.entries()) {
    const [entering, leaving] = [cascade.entering(j), cascade.leaving(j)];
    for (const c of column.fluid.components)
      model.equation(`${name} ${c} balance`, leaving.flows[c], entering.flows[c]);
    cascade.equilibrate(model, j);
    model.equation(`${name} energy balance`, leaving.H, entering.H);
  }
  for (const specification of settings.specifications)
    model.equation(specification.name, ...sidesOf(cascade, specification));
  cascade.deliver(model);
  warnOfLowFeeds(model, cascade);
  // In time it would be asked at every step.
  if (model.mode === "steady") warnOfSecondLiquid(model, cascade);
  const verdict = hintProfile(model, cascade, settings);
  verdict.demand(verdict.isFound);
  if (!column.given.diameter) return handlesOf(cascade);

  const vessels = new Vessels(model, cascade);
  const contents = steadyContents(cascade, vessels, settings.drawFlows).map((held, j) => vessels.contents(j, held));
  return handlesOf(cascade, vessels.inventory(contents));
}
