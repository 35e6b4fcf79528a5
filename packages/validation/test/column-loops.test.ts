/** Recycles whose columns cannot meet their specifications with what the first passes bring them. */
import { Flowsheet, q } from "@nomata/core";
import { documentOf, readFlowsheet } from "@nomata/files";
import { Column, Feed, Heater, Pump } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { ideal, nrtl } from "@nomata/thermo";
import { benzene, ethanol, tetrahydrofuran, toluene, water } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { plant as air } from "../../examples/src/plants/air-separation.ts";
import { plant as drying } from "../../examples/src/plants/ethanol-drying.ts";
import { solveCounting } from "../src/solvent-loops/work.ts";

const P = q(1, "atm");
const purity = (component, fraction) => ({ component, fraction });

describe("a tall column that is built as two", () => {
  const fluid = ideal({ benzene, toluene });
  const flows = { benzene: q(3, "mol/s"), toluene: q(7, "mol/s") };
  const plant = (more = {}) =>
    Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows, P, vaporFraction: 0 }))
      .add(
        "lower",
        new Column(fluid, {
          trays: 14,
          feedTrays: [1, 7],
          P,
          condenser: "none",
          bottomsPurity: purity("benzene", 0.02),
        }),
      )
      .add(
        "upper",
        new Column(fluid, { trays: 8, feedTray: 8, P, refluxRatio: 4, bottomsPurity: purity("benzene", 0.8), ...more }),
      )
      .add("condenser", new Heater(fluid, { vaporFraction: 0 }))
      .connect("feed", "lower.in1")
      .connect("lower.distillate", "condenser")
      .connect("condenser", "upper")
      .connect("upper.bottoms", "lower.in0")
      .product("upper.distillate", "lower.bottoms")
      .build();

  it("solves, though the upper one's bottoms must be richer than any vapour that the feed alone gives", () => {
    const { result, work } = solveCounting(plant());
    const top = result.stream("upper.distillate");
    expect(result.stream("upper.bottoms").moleFractions.benzene).toBeCloseTo(0.8, 9);
    expect(top.flow.si).toBeCloseTo((3 - 10 * 0.02) / (top.moleFractions.benzene - 0.02), 8);
    expect(work).toBeLessThan(330);
  });

  it("gives the same answer by every method, and with a column that is sized", () => {
    const recycled = (result) => result.stream("upper.bottoms").flow.si;
    const expected = recycled(solve(plant()));
    for (const method of ["wegstein", "broyden"]) expect(recycled(solve(plant(), { method }))).toBeCloseTo(expected, 6);
    expect(recycled(solve(plant({ sizing: { traySpacing: q(0.6, "m") } })))).toBeCloseTo(expected, 6);
  });
});

describe("a pressure swing", () => {
  const fluid = nrtl({ THF: tetrahydrofuran, water });
  const flows = { THF: q(20, "mol/s"), water: q(80, "mol/s") };
  const plant = (low, high) =>
    Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows, P, vaporFraction: 0 }))
      .add("low", new Column(fluid, { trays: 14, feedTrays: [11, 7], P, ...low }))
      .add("pump", new Pump(fluid, { P: q(7, "bar"), efficiency: 0.7 }))
      .add("high", new Column(fluid, { trays: 14, feedTray: 6, P: q(7, "bar"), ...high }))
      .connect("feed", "low.in0")
      .connect("low.distillate", "pump")
      .connect("pump", "high")
      .connect("high.distillate", "low.in1")
      .product("low.bottoms", "high.bottoms")
      .build();
  const purities = [purity("water", 0.999), purity("THF", 0.999)];

  it.each([
    ["refluxRatio", "reboilerDuty"],
    ["reboilerDuty", "bottomsPurity"],
    ["distillatePurity", "bottomsPurity"],
  ])("comes back to its design from the %s and the %s of both columns", (...names) => {
    const design = solve(plant(...purities.map((bottomsPurity) => ({ refluxRatio: 0.6, bottomsPurity }))));
    const specifications = ["low", "high"].map((unit, k) => {
      const met = {
        refluxRatio: 0.6,
        reboilerDuty: design.unit(unit).reboilerDuty,
        distillatePurity: purity("THF", design.stream(`${unit}.distillate`).moleFractions.THF),
        bottomsPurity: purities[k],
      };
      return Object.fromEntries(names.map((name) => [name, met[name]]));
    });
    const { result, work } = solveCounting(plant(...specifications));
    expect(result.stream("pump").flow.si / design.stream("pump").flow.si).toBeCloseTo(1, 5);
    expect(work).toBeLessThan(200);
  });
});

/** An example plant, after some changes to its document. */
function changed(plant, change) {
  const document = JSON.parse(JSON.stringify(documentOf(plant)));
  change(document);
  return readFlowsheet(document).build();
}

describe("an entrainer's loop", () => {
  it("solves with four times the entrainer, which the first passes send out with the bottoms", () => {
    const { result, work } = solveCounting(
      changed(drying, ({ units }) => Object.assign(units.entrainer, { flow: "100 kmol/h" })),
    );
    const lost = ["C1", "C2"].reduce((sum, name) => sum + result.stream(`${name}.bottoms`).flows.cyclohexane.si, 0);
    expect(result.stream("C1.bottoms").moleFractions.cyclohexane).toBeCloseTo(1e-4, 10);
    expect(result.unit("entrainer").makeUpFlow.si / lost).toBeCloseTo(1, 5);
    expect(work).toBeLessThan(1150);
  }, 30_000);

  it("solves from its reboiler's duty, which is more than the feed alone could take up", () => {
    const result = solve(
      changed(drying, ({ units }) => {
        delete units.C1.bottomsPurity;
        units.C1.reboilerDuty = "3721.3 kW";
      }),
    );
    // The first row of the example's table, which was found from the purity.
    expect(result.stream("C1.bottoms").moleFractions.cyclohexane).toBeCloseTo(1e-3, 4);
  }, 30_000);
});

it("starts a free product flow at its specified value, though the column's duty is linked too", () => {
  const { result, work } = solveCounting(
    changed(air, (document) => {
      document.units.LP.bottomsFlow = "free";
      document.specifications = { "LP.bottoms": { flow: "2 mol/s" } };
    }),
  );
  expect(result.unit("LP").bottomsFlow.si).toBeCloseTo(2, 8);
  expect(work).toBeLessThan(90);
});

it("starts a free temperature after a column from the stream that the column gives", () => {
  const { UA } = solve(air).unit("main");
  const result = solve(
    changed(air, (document) => {
      document.units.subcooler.hot.reflux.T = "free";
      document.specifications = { main: { UA: `${UA.si} W/K` } };
    }),
  );
  expect(result.stream("subcooler.refluxOut").T.si).toBeCloseTo(85, 4);
});

it("goes on from a column's last profile when a trace joins its feed", () => {
  const fluid = ideal({ benzene, toluene, ethanol });
  const flows = { benzene: q(5, "mol/s"), toluene: q(5, "mol/s"), ethanol: q(0, "mol/s") };
  const plant = (ethanol) =>
    Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows: { ...flows, ethanol }, P, vaporFraction: 0 }))
      .add(
        "C1",
        new Column(fluid, { trays: 20, feedTray: 10, P, refluxRatio: 2, bottomsPurity: purity("benzene", 1e-3) }),
      )
      .connect("feed", "C1")
      .product("C1.distillate", "C1.bottoms")
      .build();
  const [trace, warm] = [q(1e-6, "mol/s"), plant(flows.ethanol)];
  solve(warm);
  warm.unit("feed").flows.ethanol.set(trace);
  const [again, cold] = [warm, plant(trace)].map(solveCounting);
  const left = ({ result }) => result.stream("C1.bottoms").flows.ethanol.si;
  expect(left(again) / left(cold)).toBeCloseTo(1, 8);
  expect(again.work).toBeLessThan(0.6 * cold.work);
});

describe("a specification that no column meets", () => {
  const fluid = nrtl({ ethanol, water });
  const flows = { ethanol: q(3, "mol/s"), water: q(7, "mol/s") };
  const plant = (specifications) =>
    Flowsheet.steady()
      .add("feed", new Feed(fluid, { flows, P, vaporFraction: 0 }))
      .add("C1", new Column(fluid, { trays: 20, feedTray: 15, P, ...specifications }))
      .connect("feed", "C1")
      .product("C1.distillate", "C1.bottoms")
      .build();

  it.each([
    [{ refluxRatio: 3 }],
    [{ bottomsPurity: purity("water", 0.99) }],
    [{ distillateFlow: q(2, "mol/s") }],
    [{ boilupRatio: 2 }],
    [{ reboilerDuty: q(500, "kW") }],
  ])("is refused once two starts have led to a limit of operation, beside %o", (other) => {
    let work = 0;
    const beyondAzeotrope = plant({ ...other, distillatePurity: purity("ethanol", 0.95) });
    expect(() => solve(beyondAzeotrope, { onProgress: () => void work++ })).toThrow("The nearest has");
    expect(work).toBeLessThan(380);
  });
});
