import { q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { fluidOf, readReference } from "../src/reference.ts";

describe.each([
  ["natural-gas", 1e-5],
  ["natural-gas-near-critical", 2e-4],
  ["absent-and-trace", 1e-5],
  ["ethanol-water", 1e-5],
  ["hydrogen-aromatics-srk", 1e-5],
])("%s", (name, tolerance) => {
  const table = readReference(`thermo/${name}`);
  const fluid = fluidOf(table);
  const composition = Object.fromEntries(table.components.map((c, i) => [c, table.z[i]]));

  function expectMatch(state, row) {
    const at = `${row.T} K, ${row.P} Pa`;
    expect([state.vapor, state.liquid].filter(Boolean).length, at).toBe(row.phases);
    expect(Math.abs(state.enthalpy.si - row.h), at).toBeLessThan(0.1);
    expect(Math.abs(state.molarVolume.si / row.molarVolume - 1), at).toBeLessThan(1e-5);
    if (row.phases === 1) return;
    expect(Math.abs(state.vaporFraction - row.vaporFraction), at).toBeLessThan(tolerance);
    for (const [i, c] of table.components.entries()) {
      expect(Math.abs(state.liquid.composition[c] - row.x[i]), at).toBeLessThan(tolerance);
      expect(Math.abs(state.vapor.composition[c] - row.y[i]), at).toBeLessThan(tolerance);
    }
  }

  it("matches every row as a PT flash", () => {
    for (const row of table.rows) expectMatch(fluid.flash({ T: q(row.T, "K"), P: q(row.P, "Pa"), composition }), row);
  });

  it("matches every row as a PH flash", () => {
    for (const row of table.rows) {
      const state = fluid.flash({ P: q(row.P, "Pa"), enthalpy: q(row.h, "J/mol"), composition });
      expect(Math.abs(state.T.si - row.T)).toBeLessThan(0.002);
      expectMatch(state, row);
    }
  });
});
