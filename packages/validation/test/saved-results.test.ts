import { q } from "@nomata/core";
import { solve } from "@nomata/solvers";
import { expect, it } from "vitest";
import { plantOf } from "../src/flowsheet-case.ts";
import { flowsheetNames, readReference } from "../src/reference.ts";

const toluene = readReference("flowsheets/toluene-loop");
const result = solve(plantOf(toluene));
const text = JSON.stringify(result, null, 2);

function changed(edit) {
  const copy = structuredClone(toluene);
  edit(copy);
  return plantOf(copy);
}

it.each([
  ["the result", result],
  ["its JSON", text],
  ["its JSON as Windows saves it", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["what that parses to", JSON.parse(text)],
])("a new plant starts warm from %s", (_, start) => {
  const again = solve(plantOf(toluene), { start });
  expect(again.statistics.passes).toBe(1);
  expect(again.stream("R1.out").T.si).toBeCloseTo(result.stream("R1.out").T.si, 8);
});

// These files stand for what users have stored. Never write them again: if one stops fitting, add a migration.
it.each(flowsheetNames)("%s, as format version 1 stored it, opens whole", (name) => {
  const start = readReference(`saved-v1/${name}`);
  const again = solve(plantOf(readReference(`flowsheets/${name}`)), { start });
  const { variables } = again.toJSON();
  expect(again.statistics.passes).toBeLessThanOrEqual(2);
  for (const [key, [value, unit]] of Object.entries(start.variables)) {
    expect(variables[key][1], key).toBe(unit);
    expect(Math.abs(variables[key][0] - value), key).toBeLessThanOrEqual(1e-8 * Math.max(Math.abs(value), 1));
  }
});

it("keeps the plant's own parameters, and its order of components", () => {
  const plant = changed((copy) => copy.fluids.process.components.reverse());
  plant.unit("F1").T.set(q(300, "K"));
  expect(solve(plant, { start: text }).stream("F1.vapor").T.si).toBeCloseTo(300, 8);
});

it("is only a start: a file with wrong values still gives the right answer", () => {
  const saved = JSON.parse(text);
  for (const entry of Object.values(saved.variables)) entry[0] = -1e9;
  expect(solve(plantOf(toluene), { start: saved }).stream("R1.out").T.si).toBeCloseTo(result.stream("R1.out").T.si, 7);
});

it.each([
  [(c) => c.fluids.process.components.push("ethane"), /lacks the variable gas.out.flows.ethane/],
  [
    (c) => Object.assign(c.units, { V1: { type: "heater", T: 300 } }),
    /V1 is a Heater, but in the saved result it is a Valve/,
  ],
  [
    (c) => Object.assign(c.connections, { 0: ["gas.out", "M1.in1"], 1: ["toluene.out", "M1.in0"] }),
    /gas.out enters M1.in1, but in the saved result it enters M1.in0/,
  ],
  [(c) => [c.connections.pop(), delete c.units.F2], /only the saved result has the unit F2/],
])("a file that does not fit is refused, naming the difference: %#", (edit, message) => {
  expect(() => solve(changed(edit), { start: text })).toThrow(message);
});

it.each([
  [text.slice(0, 500), /is not JSON/],
  ["null", /"format" is "nomata-result"/],
  [text.replace('"version": 1', '"version": 2'), /version 2.*upgrade/],
  [text.replace('"variables"', '"values"'), /has no "variables"/],
  [text.replace(/("gas.out.P": \[\s*)\d+/, '$1"high"'), /no number and unit for gas.out.P/],
])("a damaged file is refused, naming the cause: %#", (start, message) => {
  expect(() => solve(plantOf(toluene), { start })).toThrow(message);
});
