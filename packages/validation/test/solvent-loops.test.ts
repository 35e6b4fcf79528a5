import { Flowsheet, q } from "@nomata/core";
import { ComponentSeparator, Feed, Heater, MakeUp, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal } from "@nomata/thermo";
import { benzene, nDecane, toluene } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { opened, withAdjust, withFreeSupply, withMakeUp, withSupply } from "../src/solvent-loops/forms.ts";
import { solventPlants } from "../src/solvent-loops/plants.ts";
import { solveCounting } from "../src/solvent-loops/work.ts";

describe.each([
  "ethanol with glycol",
  "gas dried with TEG",
  "acetic acid dried with an outside decanter",
  "isopropanol with cyclohexane",
])("%s", (name) => {
  const plant = solventPlants[name];
  const { component, flow } = plant.makeUp;

  it("makes up what its products lose, in every form, for at most five times the open plant's work", () => {
    const closed = solveCounting(withMakeUp(plant));
    const open = solveCounting(opened(plant, closed.result));
    const lost = plant.products.split(" ").reduce((sum, each) => sum + open.result.stream(each).flows[component].si, 0);
    expect(closed.result.unit("M1").makeUpFlow.si / lost).toBeCloseTo(1, 5);
    expect(closed.work).toBeLessThanOrEqual(5 * open.work);
    for (const form of [withAdjust(plant, 0), withAdjust(plant, 10 * flow), withFreeSupply(plant)]) {
      const { result, work } = solveCounting(form);
      expect(result.stream("supply").flow.si / lost).toBeCloseTo(1, 5);
      expect(work).toBeLessThanOrEqual(5 * open.work);
    }
  });
});

it("fills a loop whose flow is specified by mass, as a ratio, or at a column", () => {
  const plant = solventPlants["ethanol with glycol"];
  const adjusted = (until, equals) =>
    solve(withSupply(plant, "1 kmol/h", { adjustments: [{ vary: "supply.flows.glycol", until, equals }] }));
  expect(adjusted("E1.out.massFlow", "5 t/h").stream("E1").massFlow.in("t/h")).toBeCloseTo(5, 8);
  expect(adjusted("E1.out.flow / feed.out.flow", 0.9).stream("E1").flow.in("kmol/h")).toBeCloseTo(90, 7);
  expect(adjusted("C2.bottomsFlow", "70 kmol/h").stream("P1").flow.in("kmol/h")).toBeCloseTo(70, 7);
});

describe("a loop whose inventory nothing determines", () => {
  const fluid = ideal({ benzene, toluene, oil: nDecane });
  const [T, P] = [q(300, "K"), q(3, "bar")];
  const loop = (separator, [product, returned]) =>
    Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows: { benzene: q(3, "mol/s"), toluene: q(1, "mol/s") }, T, P }))
      .add("M1", new Mixer(fluid, { inlets: 2 }))
      .add("S1", separator)
      .connect("feed", "M1.in0")
      .connect("M1", "S1")
      .connect(`S1.${returned}`, "M1.in1")
      .product(`S1.${product}`)
      .build();
  const keepingOil = (share) =>
    loop(new ComponentSeparator(fluid, { recoveries: { benzene: 1, toluene: share, oil: 0 } }), ["top", "bottom"]);

  it("is refused if it is empty, and a solvent could neither enter nor leave", () => {
    expect(() => solve(keepingOil(1))).toThrow(
      "Nothing determines how much oil circulates in the loop through M1, S1: none enters, and none can leave. " +
        "State the flow that circulates, with a MakeUp in the loop.",
    );
  });

  it("warns if something else circulates", () => {
    const result = solve(keepingOil(0.5));
    expect(result.stream("S1.bottom").flows.toluene.si).toBeCloseTo(1, 9);
    expect(result.warnings).toMatchObject([{ at: "M1", code: "undetermined-inventory" }]);
  });

  it("names the solvent that a failing plant lacks", () => {
    expect(() => solve(withSupply(solventPlants["gas dried with TEG"], "0 kmol/h"))).toThrow(
      /No TEG enters the loop through .*contactor.*\nState the flow that circulates, with a MakeUp/,
    );
  });
});

it("solves a loop that only its MakeUp feeds", () => {
  const fluid = ideal({ toluene });
  const sheet = (pressure) =>
    Flowsheet.steady()
      .add("H1", new Heater(fluid, { T: q(350, "K"), ...pressure }))
      .add("S1", new Splitter(fluid, { fractions: [0.02, 0.98] }))
      .add("M1", new MakeUp(fluid, { component: "toluene", flow: q(50, "mol/s"), T: q(290, "K") }))
      .connect("H1", "S1")
      .connect("S1.out1", "M1")
      .connect("M1", "H1")
      .product("S1.out0");
  expect(solve(sheet({ P: q(2, "bar") }).build()).unit("M1").makeUpFlow.si).toBeCloseTo(1, 9);
  expect(() => solve(sheet({}).build())).toThrow("sets its pressure");
});
