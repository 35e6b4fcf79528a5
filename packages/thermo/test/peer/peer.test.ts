import { q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { ideal, nrtl, pengRobinson, phaseEnvelope, srk, uniquac, wilson } from "../../src/index.ts";
import { compoundsOf } from "../fixtures.ts";
import peer from "./flashes.json" with { type: "json" };

const methods = { pengRobinson, srk, ideal, nrtl, wilson, uniquac };

describe.each(peer.tables)("$name by $method", ({ method, composition, nonCondensable, rows }) => {
  const fluid = methods[method](compoundsOf(composition), nonCondensable ? { nonCondensable } : {});

  function expectMatch(state, row) {
    const expectNear = (name, value, wanted, allowed) =>
      expect.soft(Math.abs(value - wanted), `${name} at ${row.T} K, ${row.P} Pa`).toBeLessThan(allowed);
    const { vapor, liquid, warnings } = state;
    const hasTwoLiquids = warnings.some((warning) => warning.includes("second liquid"));
    expectNear("phases", [vapor, liquid, hasTwoLiquids].filter(Boolean).length, row.phases, 0.5);
    expectNear("T", state.T.si, row.T, 1e-4);
    expectNear("h", state.enthalpy.si, row.h, 0.05);
    for (const [i, c] of fluid.components.entries()) {
      expectNear(`f of ${c}`, (vapor ?? liquid).fugacities[c].si / row.f[i], 1, 1e-5);
      if (vapor && liquid) expectNear(`y of ${c}`, vapor.composition[c], row.y[i], 1e-6);
    }
    if (vapor && liquid) expectNear("vapor fraction", state.vaporFraction, row.beta, 1e-5);
    if (row.s === undefined) return;
    expectNear("s", state.entropy.si, row.s, 2e-4);
    expectNear("v", state.molarVolume.si / row.v, 1, 1e-5);
    if (vapor || !hasTwoLiquids) expectNear("cp", (vapor ?? liquid).heatCapacity.si / row.cp, 1, 1e-5);
  }

  it("matches Python's thermo from T, enthalpy or entropy", () => {
    for (const row of rows) {
      const given = { P: q(row.P, "Pa"), composition };
      expectMatch(fluid.flash({ ...given, T: q(row.T, "K") }), row);
      expectMatch(fluid.flash({ ...given, enthalpy: q(row.h, "J/mol") }), row);
      if (row.s !== undefined) expectMatch(fluid.flash({ ...given, entropy: q(row.s, "J/(mol*K)") }), row);
    }
  });
});

it.each(peer.critical)("finds the critical point of $composition", ({ composition, T, P }) => {
  const { critical } = phaseEnvelope(pengRobinson(compoundsOf(composition)), { composition });
  expect(Math.abs(critical.T.si - T)).toBeLessThan(0.002);
  expect(Math.abs(critical.P.si / P - 1)).toBeLessThan(2e-5);
});
