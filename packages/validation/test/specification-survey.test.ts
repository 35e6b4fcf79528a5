import { Flowsheet, free, q } from "@nomata/core";
import { loadExample } from "@nomata/examples";
import { Column, ConversionReactor, CSTR, Feed, Flash, Heater, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, nrtl } from "@nomata/thermo";
import {
  benzene,
  ethanol,
  isobutane,
  mXylene,
  nButane,
  oXylene,
  pXylene,
  toluene,
  water,
} from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { candidatesOf } from "../src/specification-survey/candidates.ts";
import { runTrial } from "../src/specification-survey/survey.ts";

it("gives example plants back from values of their own answers, and names what is ill posed", async () => {
  const misses = [];
  for (const name of ["gas-compression", "toluene-loop", "rankine", "propane-chiller", "heat-pump"]) {
    const candidates = candidatesOf((await loadExample(name)).plant);
    const trials = Array.from({ length: 8 }, (_, seed) => runTrial(candidates, seed));
    expect(trials.some(({ outcome }) => outcome === "same answer")).toBe(true);
    misses.push(...trials.filter(({ isRight }) => !isRight));
  }
  expect(misses).toEqual([]);
});

it.each([
  ["a drum that is dry at the first start", "gas-compression", 16, "same answer"],
  ["a recuperator that cannot work at the first start", "supercritical-co2", 35, "same answer"],
  ["an effectiveness whose limiting stream is not known at first", "ammonia-heat-pump", 5003, "same answer"],
  ["a flooded evaporator whose own equations repeat at the first solution", "ammonia-heat-pump", 5058, "same answer"],
  ["a cooler with a free temperature before a compressor", "supercritical-co2", 345, "same answer"],
  ["a search that runs away to an efficiency of 1", "supercritical-co2", 402, "another, with a warning"],
  ["a reactor's feed that is first found a thousand times too large", "glycol-cstr", 7048, "another, with a warning"],
  ["a valve that could meet its target by raising the pressure", "propane-chiller", 20, "another, with a warning"],
  ["a temperature that a valve gives at two pressures", "toluene-loop", 78, "another, with a warning"],
  ["two feeds to a column that lie on each side of a sharp turn", "ethanol-column", 5003, "another, with a warning"],
  ["two feeds to a column that lie far apart", "ethanol-column", 170, "another, with a warning"],
  ["a column's feed whose first start leaves a pump at its limit", "ethanol-column", 226, "another, with a warning"],
  ["a reactive column in which continuation ends unsolved", "methyl-acetate", 137, "same answer"],
  ["a column's product that is far smaller than its start", "air-separation", 4002, "same answer"],
])("solves for %s", async (_, name, seed, outcome) => {
  const trial = runTrial(candidatesOf((await loadExample(name)).plant), seed);
  expect(["same answer", outcome]).toContain(trial.outcome);
});

it.each([142, 5015])("names an approach that only repeats an exchanger's own end difference: %i", async (seed) => {
  const trial = runTrial(candidatesOf((await loadExample("supercritical-co2")).plant), seed);
  expect(trial).toMatchObject({ outcome: "named", description: expect.stringContaining("approach does not respond") });
});

const [mol, K, P] = [(flow) => q(flow, "mol/s"), (T) => q(T, "K"), q(1, "atm")];
const through = (feed, unit) => Flowsheet.steady().add("feed", feed).add("U", unit).connect("feed", "U");
function workOf(plant) {
  let work = 0;
  try {
    solve(plant, { onProgress: () => void work++ });
    return { work };
  } catch ({ message }) {
    return { work, message };
  }
}

describe("a column whose specifications are free", () => {
  const still = (fluid, flows, options) =>
    through(
      new Feed(fluid, { flows, P, vaporFraction: 0 }),
      new Column(fluid, { trays: 30, feedTray: 15, P, ...options }),
    ).product("U.distillate", "U.bottoms");

  it("meets purities of its products as it meets its own options, for little more work", () => {
    const sheet = (options) => still(ideal({ benzene, toluene }), { benzene: mol(40), toluene: mol(60) }, options);
    const own = () =>
      sheet({
        distillatePurity: { component: "benzene", fraction: 0.9999 },
        bottomsPurity: { component: "benzene", fraction: 1e-4 },
      }).build();
    const specified = () =>
      sheet({ refluxRatio: free, reboilerDuty: free })
        .specify("U.distillate", { moleFractions: { benzene: 0.9999 } })
        .specify("U.bottoms", { moleFractions: { benzene: 1e-4 } })
        .build();
    expect(solve(specified()).unit("U").refluxRatio.si).toBeCloseTo(solve(own()).unit("U").refluxRatio.si, 6);
    expect(workOf(specified()).work).toBeLessThan(2 * workOf(own()).work);
  });

  it("is refused past an azeotrope, with the purity that it reached", () => {
    const plant = still(
      nrtl({ ethanol, water }),
      { ethanol: mol(35), water: mol(65) },
      { refluxRatio: free, distillateFlow: mol(30) },
    )
      .specify("U.distillate", { moleFractions: { ethanol: 0.95 } })
      .build();
    expect(workOf(plant).message).toMatch(/no nearer to 0.95 than 0.8/);
  });
});

describe("a stirred tank in which A gives B, and B gives C", () => {
  const fluid = ideal({ A: oXylene, B: mXylene, C: pXylene });
  const step = (from, to, k) => ({
    stoichiometry: { [from]: -1, [to]: 1 },
    rate: { k0: q(k, "1/s"), Ea: q(0, "J/mol"), orders: { [from]: 1 } },
  });
  const tank = (volume) =>
    through(
      new Feed(fluid, { flows: { A: mol(10) }, T: K(350), P }),
      new CSTR(fluid, { phase: "liquid", volume, T: K(350), reactions: [step("A", "B", 2e-3), step("B", "C", 2e-3)] }),
    ).product("U");

  it("warns that two volumes give one yield", () => {
    // The yield is x / (1 + x)^2 with x = k times the residence time, which is 0.24 at x = 2/3 and at x = 3/2.
    const result = solve(
      tank(free)
        .specify("U.out", { flows: { B: mol(2.4) } })
        .build(),
    );
    const [{ code, message }] = result.warnings;
    const volumes = [...message.matchAll(/U.volume = ([\d.]+)/g)].map(([, value]) => Number(value));
    expect(code).toBe("several-solutions");
    expect(Math.max(...volumes) / Math.min(...volumes)).toBeCloseTo(9 / 4, 1);
  });

  it("does not warn of a target that has one answer", () => {
    expect(
      solve(
        tank(free)
          .specify("U.out", { flows: { A: mol(3) } })
          .build(),
      ).warnings,
    ).toEqual([]);
  });
});

it("names specifications that repeat each other, though a component is absent", () => {
  const fluid = ideal({ nButane, isobutane, benzene });
  const reactions = [{ stoichiometry: { nButane: -1, isobutane: 1 }, key: "nButane", conversion: free }];
  const plant = through(
    new Feed(fluid, { flows: { nButane: free }, T: K(400), P }),
    new ConversionReactor(fluid, { reactions, T: K(400) }),
  )
    .product("U")
    .specify("U.out", { moleFractions: { nButane: 0.3, isobutane: 0.7 } })
    .build();
  expect(() => solve(plant)).toThrow("repeat or contradict each other");
});

it.each([0, 1])("keeps the feed's pressure in a recycle that loses none, at the mixer's inlet %i", (inlet) => {
  const fluid = ideal({ benzene, toluene });
  const plant = Flowsheet.steady()
    .add("feed", new Feed(fluid, { flows: { benzene: mol(4), toluene: mol(6) }, T: K(300), P: free }))
    .add("M1", new Mixer(fluid, { inlets: 2 }))
    .add("H1", new Heater(fluid, { T: K(390) }))
    .add("F1", new Flash(fluid, { duty: q(0, "W"), pressureDrop: q(0, "Pa") }))
    .add("S1", new Splitter(fluid, { fractions: [0.6, 0.4] }))
    .connect("feed", `M1.in${1 - inlet}`)
    .connect("M1", "H1")
    .connect("H1", "F1")
    .connect("F1.liquid", "S1")
    .connect("S1.out0", `M1.in${inlet}`)
    .product("F1.vapor", "S1.out1")
    .specify("F1.liquid", { P: q(1.8, "bar") })
    .build();
  expect(solve(plant).stream("feed").P.in("bar")).toBeCloseTo(1.8, 9);
});
