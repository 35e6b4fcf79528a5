import { Flowsheet, q } from "@nomata/core";
import { Compressor, ConversionReactor, Feed, Flash, Heater, Mixer, Splitter, Valve } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { loadCoolProp } from "@nomata/thermo/coolprop";
import { beforeEach, describe, expect, it } from "vitest";

const build = process.env.NOMATA_COOLPROP;
const coolProp = build && (await loadCoolProp(build));
beforeEach(({ skip }) => skip(!build, "NOMATA_COOLPROP does not name a build of CoolProp"));

describe("flowsheets on CoolProp", () => {
  it.each(["R134a", "R410A"])("compresses, condenses and lets down %s as CoolProp's own flashes do", (name) => {
    const fluid = coolProp.fluid({ refrigerant: name });
    const result = solve(
      Flowsheet.steady()
        .add("feed", new Feed(fluid, { flows: { refrigerant: q(2, "mol/s") }, P: q(3, "bar"), vaporFraction: 1 }))
        .add("K", new Compressor(fluid, { P: q(12, "bar"), efficiency: 0.8 }))
        .add("C", new Heater(fluid, { vaporFraction: 0 }))
        .add("V", new Valve(fluid, { P: q(3, "bar") }))
        .add("D", new Flash(fluid, { P: q(3, "bar"), duty: q(0, "W") }))
        .connect("feed", "K")
        .connect("K", "C")
        .connect("C", "V")
        .connect("V", "D")
        .product("D.vapor", "D.liquid")
        .build(),
    );
    const get = (...inputs) => coolProp.propsSI(...inputs, name);
    const [h, s] = ["Hmolar", "Smolar"].map((key) => get(key, "P", 3e5, "Q", 1));
    expect(result.unit("K").power.si).toBeCloseTo((2 * (get("Hmolar", "P", 12e5, "Smolar", s) - h)) / 0.8, 2);
    const flashed = get("Q", "P", 3e5, "Hmolar", get("Hmolar", "P", 12e5, "Q", 0));
    expect(result.stream("D.vapor").flows.refrigerant.si).toBeCloseTo(2 * flashed, 6);
  });

  it.each(["Water", "IF97::Water"])("converges a boiling recycle of %s by Newton's method", (name) => {
    const fluid = coolProp.fluid({ water: name });
    const plant = Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows: { water: q(1, "mol/s") }, P: q(5, "bar"), T: q(300, "K") }))
      .add("M", new Mixer(fluid, { inlets: 2 }))
      .add("H", new Heater(fluid, { duty: q(30, "kW") }))
      .add("S", new Splitter(fluid, { fractions: [0.9, 0.1] }))
      .connect("feed", "M.in0")
      .connect("M", "H")
      .connect("H", "S")
      .connect("S.out0", "M.in1")
      .product("S.out1")
      .build();
    const get = (...inputs) => coolProp.propsSI(...inputs, name);
    const [cold, bubble, dew] = [
      ["T", 300],
      ["Q", 0],
      ["Q", 1],
    ].map((input) => get("Hmass", "P", 5e5, ...input));
    const wanted = (cold + 30e3 / 0.018015268 - bubble) / (dew - bubble);
    expect(solve(plant, { method: "newton" }).stream("S.out1").vaporFraction).toBeCloseTo(wanted, 8);
  });

  it("separates a mixture after a valve", () => {
    const fluid = coolProp.fluid(["Methane", "Propane"]);
    const flows = { Methane: q(1, "mol/s"), Propane: q(1, "mol/s") };
    const result = solve(
      Flowsheet.steady()
        .add("feed", new Feed(fluid, { flows, P: q(30, "bar"), T: q(240, "K") }))
        .add("V", new Valve(fluid, { P: q(20, "bar") }))
        .add("D", new Flash(fluid, { P: q(20, "bar"), vaporFraction: 0.4 }))
        .connect("feed", "V")
        .connect("V", "D")
        .product("D.vapor", "D.liquid")
        .build(),
    );
    // From native CoolProp 8.0.0.
    expect(result.stream("D.vapor").flows.Methane.si).toBeCloseTo(0.8 * 0.93898837, 6);
    expect(result.stream("D.liquid").T.si).toBeCloseTo(228.859009, 4);
  });

  it("refuses a reaction, since there are no enthalpies of formation", () => {
    const fluid = coolProp.fluid({ normal: "n-Butane", iso: "IsoButane" });
    const reactions = [{ stoichiometry: { normal: -1, iso: 1 }, key: "normal", conversion: 0.5 }];
    expect(() => new ConversionReactor(fluid, { reactions, T: q(400, "K") })).toThrow(/formation/);
  });
});
