import { Flowsheet, free, q } from "@nomata/core";
import { loadExample } from "@nomata/examples";
import { documentOf, readFlowsheet } from "@nomata/files";
import { Column, Feed, Flash } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { nrtl, pengRobinson } from "@nomata/thermo";
import { ethanol, methane, nHexane, propane, water } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";

const mol = (flow) => q(flow, "mol/s");
const through = (feed, unit) => Flowsheet.steady().add("feed", feed).add("U", unit).connect("feed", "U");

const gas = pengRobinson({ methane, propane, nHexane });
const flows = { methane: mol(5), propane: mol(3), nHexane: mol(2) };
const drum = (T) =>
  through(new Feed(gas, { flows, T: q(27, "degC"), P: q(20, "bar") }), new Flash(gas, { T, P: q(20, "bar") }))
    .product("U.vapor", "U.liquid")
    .name("U.vapor", "Fuel gas");

const spirit = nrtl({ ethanol, water });
const still = () =>
  through(
    new Feed(spirit, { flows: { ethanol: mol(35), water: mol(65) }, vaporFraction: 0, P: q(1, "bar") }),
    new Column(spirit, { trays: 30, feedTray: 24, P: q(1, "bar"), refluxRatio: free, distillateFlow: mol(30) }),
  ).product("U.distillate", "U.bottoms");

/** An example plant with its document's units changed, and some specifications. */
async function example(name, change = () => {}, specifications = {}) {
  const document = structuredClone(documentOf((await loadExample(name)).plant).toJSON());
  change(document.units);
  return readFlowsheet({ ...document, specifications: { ...document.specifications, ...specifications } }).build();
}
const adjusted = (plant, pick, equals) => plant.adjust({ ...pick(plant), equals });

/** The iterations that a solve reports, with those of its units' procedures, and its error. */
function workOf(plant) {
  let work = 0;
  try {
    solve(plant, { onProgress: () => void work++ });
    return { work };
  } catch ({ message }) {
    return { work, message };
  }
}

/** Preparing a plant and verifying its result take about as long as this many iterations. */
const fixedWork = 15;

it.each([
  [
    "a drum",
    (flow) =>
      drum(free)
        .specify("U.vapor", { flow: mol(flow) })
        .build(),
    7,
    12,
    /than 10 mol/,
  ],
  [
    "an adjusted drum",
    (flow) =>
      adjusted(
        drum(q(320, "K")).build(),
        (at) => ({ vary: at.unit("U").T, until: at.stream("U.vapor").flow }),
        mol(flow),
      ),
    7,
    12,
    /than 10 mol/,
  ],
  [
    "a cycle",
    (power) => example("rankine", ({ LP }) => (LP.efficiency = "free"), { LP: { power: `${power} MW` } }),
    -21,
    -30,
    /than -23\.4\d* MW.*LP.efficiency is held at its bound of 1/s,
  ],
  [
    "a cycle with four free values",
    (duty) =>
      example("supercritical-co2", ({ turbine }) => (turbine.efficiency = "free"), { heater: { duty: `${duty} MW` } }),
    240,
    150,
    /net power: it came no nearer to 100 MW than 82\.\d* MW.*turbine.efficiency is held at its bound of 1/s,
  ],
  [
    "a recycle with a reactor",
    (flow) =>
      example("toluene-loop", ({ R1 }) => (R1.reactions[0].conversion = "free"), {
        "F2.liquid": { molarFlows: { benzene: `${flow} mol/s` } },
      }),
    28,
    40,
    /than 34\.\d* mol.*held at its bound of 1/s,
  ],
  [
    "an adjusted recycle",
    async (flow) =>
      adjusted(
        await example("toluene-loop"),
        (at) => ({ vary: at.unit("F1").T, until: at.stream("F2.liquid").flows.benzene }),
        mol(flow),
      ),
    25,
    30,
    /than 26\.2\d* mol/,
  ],
  [
    "a column",
    (x) =>
      still()
        .specify("U.distillate", { moleFractions: { ethanol: x } })
        .build(),
    0.83,
    0.95,
    /than 0\.8\d/,
  ],
])(
  "refuses a target out of the reach of %s within five times the work of one in reach",
  async (_, plantFor, met, unmet, nearest) => {
    const [feasible, refused] = [workOf(await plantFor(met)), workOf(await plantFor(unmet))];
    expect(feasible.message).toBeUndefined();
    expect(refused.message).toMatch(nearest);
    expect(refused.work + fixedWork).toBeLessThanOrEqual(5 * (feasible.work + fixedWork));
  },
);

it("gives an unmet specification in the user's own units and names", () => {
  const { message } = workOf(
    drum(free)
      .specify("Fuel gas", { flow: q(43.2, "kmol/h") })
      .build(),
  );
  expect(message).toMatch(/ended at U.T = [\d.]+ degC/);
  expect(message).toMatch(/stalls is Fuel gas.flow: it came no nearer to 43.2 kmol\/h than 36 kmol\/h/);
  expect(message).toMatch(/specify Fuel gas.flow is off by -7.2 kmol\/h/);
});

it("gives the nearest temperature of a heat pump's source that is to leave hotter than it enters, at 12 degC", async () => {
  const { message } = workOf(await example("heat-pump", undefined, { "evaporator.hotOut": { T: "15 degC" } }));
  expect(message).toMatch(/stalls is evaporator.hotOut.T: it came no nearer to 15 degC than (11\.99\d*|12) degC/);
});
