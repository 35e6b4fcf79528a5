/** Usage: survey-plants.ts [COUNT] [FIRST_SEED] */
import { surveyPlants } from "./plant-survey.ts";

const [count = 500, firstSeed = 0] = process.argv.slice(2).map(Number);
for (const family of ["variations", "layouts"] as const) {
  const { converged, infeasible, failures, worstClosure, mostPasses } = surveyPlants(family, count, firstSeed);
  for (const failure of failures) console.log(`${family}, ${failure}`);
  console.log(
    `${count} ${family}: ${converged} converged, ${infeasible} infeasible and refused, ${failures.length} failed. ` +
      `Worst closure ${worstClosure.toExponential(1)}; at most ${mostPasses} passes.`,
  );
}
