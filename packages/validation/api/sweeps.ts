// Sweeps. Names and dimensions carry from a study to its cases, on the plant of plant.ts.
import assert from "node:assert/strict";
import { q } from "@nomata/core";
import { defineStudy, summarize, sweep } from "@nomata/solvers";
import { plant } from "./plant.ts";

const { T, duty } = plant.unit("H1");
const study = defineStudy(plant, {
  vary: { T },
  record: { duty, outlet: (result) => result.stream("R1.out").T, passes: (result) => result.statistics.passes },
});

const cases = await sweep(study, { grid: { T: { from: q(850, "K"), to: q(900, "K"), points: 3 } } }).toArray();
for (const { values, error } of cases) {
  // @ts-expect-error A case that failed has no duty.
  values.duty.si;
  assert(!error && values.duty.in("MW") > 0 && values.outlet.in("K") > values.T.in("K") && values.passes.in("%") > 0);
}
assert(Math.abs(summarize(cases, "T").mean.in("K") - 875) < 1e-9);

// @ts-expect-error A duty is no temperature.
assert.throws(() => summarize(cases, "duty").mean.in("K"));
// @ts-expect-error The study does not vary P.
assert.throws(() => sweep(study, { grid: { P: [q(1, "bar")] } }));
// @ts-expect-error A temperature is no pressure.
assert.throws(() => sweep(study, { sample: { T: { min: q(1, "bar"), max: q(2, "bar") } }, count: 9 }));
// @ts-expect-error The duty is computed.
assert.throws(() => defineStudy(plant, { vary: { duty }, record: { T } }));
