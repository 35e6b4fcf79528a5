import type { UnitModel } from "@nomata/core";
import type { Equation, Relaxation } from "@nomata/core/internal";
import { Cascade, writeEquations } from "./cascade.ts";
import { steadyContents } from "./dynamic/outflows.ts";
import { Vessels } from "./dynamic/vessels.ts";
import { describeColumnStart } from "./free-specifications.ts";
import { handlesOf, type Inventory } from "./handles.ts";
import { scaledMeasure, scaledMiss, sidesOf, weightOf } from "./measures.ts";
import { type Description, declareSettings } from "./settings.ts";
import { relaxedRatiosOf } from "./specifications.ts";
import { guessProfile, type Start } from "./starting-profile.ts";
import { warnOfLowFeeds, warnOfStages } from "./warnings.ts";

/** The MESH equations of every stage (material, equilibrium, summation, heat), and the specifications. */
export function steadyColumn(model: UnitModel, column: Description): object {
  const settings = declareSettings(model, column);
  const cascade = new Cascade(model, column, settings);

  const equations = cascade.steadyEquations();
  writeEquations(model, equations);
  const specified = settings.specifications.map((each) => model.equation(each.name, ...sidesOf(cascade, each)));
  cascade.writeOutlets(model);

  warnOfLowFeeds(model, cascade);
  // The test takes a flash for each stage, which a dynamic run would repeat at every step.
  if (model.mode === "steady") warnOfStages(model, cascade);
  const start = guessProfile(model, cascade, equations, settings);
  const { equation, ...own } = start.failUnless(start.isFound);
  const search = { ...own, relaxation: () => relaxationOf(cascade, start, [...specified, equation]) };
  const handles = handlesOf(cascade, column.given.diameter && inventoryOf(model, cascade));
  describeColumnStart(model, cascade, { ...start, search }, handles);
  return handles;
}

/** An absorber has no specifications to relax. */
function relaxationOf(cascade: Cascade, start: Start, equations: readonly Equation[]): Relaxation | undefined {
  const { specifications } = cascade.settings;
  if (specifications.length === 0) return undefined;
  return {
    equations,
    ratios: relaxedRatiosOf(cascade.column.layout, !!cascade.condensate.otherLiquid).map((ratio) =>
      scaledMeasure(cascade, ratio),
    ),
    misses: specifications.map((each) => scaledMiss(cascade, each)),
    weights: specifications.map(weightOf),
    solve: start.solveRelaxed,
  };
}

function inventoryOf(model: UnitModel, cascade: Cascade): Inventory {
  const vessels = new Vessels(model, cascade);
  const contents = steadyContents(cascade, vessels, cascade.drawFlows).map((held, j) => vessels.contents(j, held));
  return vessels.inventory(contents);
}
