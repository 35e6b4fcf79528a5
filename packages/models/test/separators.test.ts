import { q } from "@nomata/core";
import { ComponentSeparator, Feed, Flash } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane, nHexane, propane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, rig } from "./rig.ts";

const fluid = pengRobinson({ methane, propane, nHexane });
const source = feed(fluid, { methane: 4, propane: 3, nHexane: 3 }, 320, 12);
const drum = (options, from = source) => solve(rig(new Flash(fluid, options), from));
const conditions = { T: K(310), P: bar(10) };

describe("Flash", () => {
  it("has the same solution under each pair of specifications", () => {
    const first = drum(conditions).unit("U");
    const all = { ...conditions, duty: first.duty, vaporFraction: first.vaporFraction.si };
    for (const a in all) {
      for (const b in all) {
        if (a >= b) continue;
        const other = drum({ [a]: all[a], [b]: all[b] }).unit("U");
        for (const key in all) expectNear(other[key], first[key], 1e-6);
      }
    }
  });

  it("splits a binary on given K-values as the closed form does", () => {
    const percent = fc.integer({ min: 1, max: 99 }).map((n) => n / 100);
    fc.assert(
      fc.property(percent, percent, percent, (z, a, b) => {
        const values = { methane: 1 / a ** 2, propane: 7, nHexane: b ** 3 };
        const [up, down] = [values.methane - 1, values.nHexane - 1];
        const beta = Math.min(Math.max(-(z * up + (1 - z) * down) / (up * down), 0), 1);
        const result = drum({ ...conditions, K: values }, feed(fluid, { methane: z, nHexane: 1 - z }, 320, 12));
        expectNear(result.stream("U.vapor").flow, beta, 1e-9);
      }),
      { numRuns: 40 },
    );
  });

  it("repeats the rigorous flash when given its K-values, from T or from the duty", () => {
    const first = drum(conditions);
    const values = fluid.map((c) => first.stream("U.vapor").composition[c] / first.stream("U.liquid").composition[c]);
    expectNear(drum({ ...conditions, K: values }).unit("U").duty, first.unit("U").duty, 1e-7);
    expectNear(drum({ P: conditions.P, duty: first.unit("U").duty, K: values }).unit("U").T, 310, 1e-7);
  });

  it("keeps a component with K = 0 out of the vapour", () => {
    const result = drum({ ...conditions, K: { methane: 20, propane: 1.2, nHexane: 0 } });
    expect(result.stream("U.vapor").flows.nHexane.si).toBe(0);
    expectNear(
      result.stream("U.vapor").composition.propane,
      1.2 * result.stream("U.liquid").composition.propane,
      1e-12,
    );
  });

  it("refuses K-values that are incomplete, or that leave a specification nothing to set", () => {
    const values = { methane: 20, propane: 1, nHexane: 0.1 };
    expect(() => new Flash(fluid, { ...conditions, K: { methane: 2 } })).toThrow("Flash.K needs a value for propane.");
    expect(() => new Flash(fluid, { P: bar(1), vaporFraction: 0.5, K: values })).toThrow(
      /with K takes none of vaporFraction/,
    );
    expect(() => new Flash(fluid, { T: K(300), duty: kW(0), K: values })).toThrow(/with K takes exactly 1 of T, duty/);
  });
});

it("separates by recoveries, and finds the heat that the outlets' states need", () => {
  const options = { recoveries: { methane: 1, propane: 0.25 }, topP: bar(3), bottomVaporFraction: 0 };
  const plant = rig(new ComponentSeparator(fluid, options), source);
  const result = solve(plant);
  const top = fluid.flash({ T: K(320), P: bar(3), composition: { methane: 4 / 4.75, propane: 0.75 / 4.75 } });
  const bottom = fluid.flash({
    vaporFraction: 0,
    P: bar(12),
    composition: { propane: 2.25 / 5.25, nHexane: 3 / 5.25 },
  });
  expect(result.stream("U.top").flows.nHexane).toEqual(q(0, "mol/s"));
  expectNear(result.unit("U").bottomT, bottom.T, 1e-9);
  expectNear(
    result.unit("U").duty,
    4.75 * top.enthalpy.si + 5.25 * bottom.enthalpy.si - result.stream("feed0").H.si,
    1e-8,
  );
  plant.unit("U").recoveries.nHexane.set(0.1);
  expectNear(solve(plant).stream("U.top").flows.nHexane, 0.3, 1e-12);
});

it("warns that a temperature does not give the outlets of a boiling pure fluid their phase", () => {
  const boiling = new Feed(fluid, { flows: { propane: q(1, "mol/s") }, P: bar(10), vaporFraction: 0.5 });
  const warningsOf = (from) => solve(rig(new ComponentSeparator(fluid, { recoveries: { propane: 1 } }), from)).warnings;
  expect(warningsOf(boiling).map(({ message }) => message)).toEqual([expect.stringMatching(/needs topVaporFraction/)]);
  expect(warningsOf(source)).toEqual([]);
});
