import { loadExample } from "@nomata/examples";
import { solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { plantOf } from "../src/flowsheet-case.ts";
import { flowsheetNames, readReference } from "../src/reference.ts";

function expectMatch(result, { units, expected }) {
  const within = (what, got, wanted, tolerance) =>
    expect(Math.abs(got - wanted), `${what}: ${got}, not ${wanted}`).toBeLessThanOrEqual(tolerance);
  const feed = Object.values(units)
    .flatMap((unit) => Object.values(unit.flows ?? {}))
    .reduce((a, b) => a + b);
  for (const [name, { flows, T, P, vaporFraction }] of Object.entries(expected.streams)) {
    const stream = result.stream(name);
    const flowOf = (c) => (stream.flows[c] ?? stream.flows[c.toLowerCase()]).si;
    for (const [c, flow] of Object.entries(flows)) within(`${name} ${c}`, flowOf(c), flow, 1e-4 * flow + 1e-7 * feed);
    expect(stream.isEmpty).toBe(T === undefined);
    if (T === undefined) continue;
    within(`${name} T`, stream.T.si, T, 0.02);
    within(`${name} P`, stream.P.si, P, 0.5); // the reference gives whole pascals
    within(`${name} vapor fraction`, stream.vaporFraction, vaporFraction, 1e-4);
  }
  for (const [name, values] of Object.entries(expected.units)) {
    for (const [key, value] of Object.entries(values))
      within(`${name} ${key}`, result.unit(name)[key].si, value, 2e-4 * Math.abs(value) + 5);
  }
  for (const gap of Object.values(result.balances.overall)) expect(gap).toBeLessThan(1e-9);
}

describe.each(flowsheetNames)("%s", (name) => {
  const reference = readReference(`flowsheets/${name}`);

  it.each(["newton", "wegstein", "broyden"])("matches from no guesses by %s", (method) => {
    expectMatch(solve(plantOf(reference), { method }), reference);
  });

  it("matches as the typed example", async () => {
    expectMatch(solve((await loadExample(name)).plant), reference);
  });
});
