import { Flowsheet, q } from "@nomata/core";
import { Feed } from "@nomata/models";
import { streamTable } from "@nomata/report";
import { htmlReport } from "@nomata/report/html";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { nHexane, nitrogen, water } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";

it("lists each phase's transport properties when asked", async () => {
  const fluid = pengRobinson({ nitrogen, nHexane, water });
  const feed = new Feed(fluid, { flows: fluid.map(() => q(1, "mol/s")), T: q(298.15, "K"), P: q(2, "bar") });
  const result = solve(Flowsheet.steady().add("feed", feed).product("feed").build());
  expect(streamTable(result).toCsv()).not.toContain("Viscosity");
  expect(await htmlReport(result, { transport: true })).toContain("Surface tension");

  const rows = streamTable(result, { units: "SI", transport: true })
    .toCsv()
    .split("\r\n")
    .map((row) => row.split(","));
  const valuesOf = (title) => rows.filter((row) => row[0] === title).map((row) => Number(row[2]));
  const { vapor, liquids } = result.stream("feed");
  expect(valuesOf("Viscosity")).toEqual([vapor, ...liquids].map(({ viscosity }) => viscosity.si));
  expect(valuesOf("Surface tension")).toEqual([expect.closeTo(0.0179, 3), expect.closeTo(0.072, 2)]);
});
