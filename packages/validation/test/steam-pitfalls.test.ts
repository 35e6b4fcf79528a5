import { Flowsheet, q } from "@nomata/core";
import { Feed, Heater, Mixer } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson, steam } from "@nomata/thermo";
import { water } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";

const fluid = steam();
const feed = (flow, T) => new Feed(fluid, { flows: { water: q(flow, "kg/s") }, T: q(T, "K"), P: q(1, "bar") });
const mix = (hot, cold) =>
  solve(
    Flowsheet.steady()
      .add("hot", hot)
      .add("cold", cold)
      .add("M", new Mixer(fluid, { inlets: 2 }))
      .connect("hot", "M.in0")
      .connect("cold", "M.in1")
      .product("M")
      .build(),
  );

it("keeps the enthalpy of steam that meets a tiny inlet", () => {
  const result = mix(feed(2, 400), feed(2e-7, 300));
  expect(Math.abs(result.stream("M.out").enthalpy.si / result.stream("hot.out").enthalpy.si - 1)).toBeLessThan(1e-6);
});

it("mixes water and steam to a boiling pure fluid", () => {
  const out = mix(feed(1, 400), feed(1, 300)).stream("M.out");
  expect(out.T.si).toBeCloseTo(372.756, 3);
  expect(out.vaporFraction).toBeCloseTo(0.44477, 5);
});

it("refuses to pass steam to a fluid with another zero of enthalpy", () => {
  const heater = new Heater(pengRobinson({ water }), { T: q(500, "K") });
  const connect = () =>
    Flowsheet.steady().add("F", feed(1, 400)).add("H", heater).connect("F", "H").product("H").build();
  expect(connect).toThrow(/different zeros|another compound/);
});
