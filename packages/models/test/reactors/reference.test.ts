import { solve } from "@nomata/solvers";
import { expect, it } from "vitest";
import acetone from "../../../validation/reference/flowsheets/acetone-pfr.json";
import glycol from "../../../validation/reference/flowsheets/glycol-cstr.json";
import { expectNear } from "./rigs.ts";

it.each([
  ["acetone-pfr", acetone],
  ["glycol-cstr", glycol],
])("%s matches its reference", async (name, { expected }) => {
  const result = solve((await import(`../../../examples/src/plants/${name}.ts`)).plant);
  const { flows, T } = expected.streams["R1.out"];
  for (const [c, flow] of Object.entries(flows)) expectNear(result.stream("R1.out").flows[c].si, flow, 1e-6);
  expectNear(result.stream("R1.out").T.si, T, 0, 1e-3);
  expectNear(result.unit("R1").duty.si, expected.units.R1.duty, 1e-5);
  expect(result.warnings).toEqual([]);
});
