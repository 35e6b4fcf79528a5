import { Flowsheet, q } from "@nomata/core";
import { solve } from "@nomata/solvers";
import { ideal } from "@nomata/thermo";
import { ethyleneGlycol, ethyleneOxide, water } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";
import { CSTR, Feed } from "../../src/index.ts";

const fluid = ideal({ ethyleneOxide, water, ethyleneGlycol });

function adiabaticTank(feedT) {
  const flows = { ethyleneOxide: q(10, "mol/s"), water: q(90, "mol/s") };
  const rate = { k0: q(6e7, "1/s"), Ea: q(75, "kJ/mol"), orders: { ethyleneOxide: 1 } };
  const reactions = [{ stoichiometry: { ethyleneOxide: -1, water: -1, ethyleneGlycol: 1 }, rate }];
  return Flowsheet.steady()
    .add("feed", new Feed(fluid, { flows, T: q(feedT, "K"), P: q(40, "bar") }))
    .add("R", new CSTR(fluid, { phase: "liquid", volume: q(2, "m^3"), duty: q(0, "W"), reactions }))
    .connect("feed", "R")
    .product("R")
    .build();
}

it("a tank that is solved again gives the steady state of a new one, on each side of ignition", () => {
  const plant = adiabaticTank(300);
  const rises = [300, 305, 310, 320, 380, 320, 310, 305, 300].map((feedT) => {
    plant.unit("feed").T.set(q(feedT, "K"));
    const { T } = solve(plant).stream("R");
    expect(T.si).toBeCloseTo(solve(adiabaticTank(feedT)).stream("R").T.si, 7);
    return T.si - feedT;
  });
  expect(Math.min(...rises)).toBeLessThan(10);
  expect(Math.max(...rises)).toBeGreaterThan(80);
});
