import { Flowsheet, port, q, Unit } from "@nomata/core";
import { Compressor, Feed, Heater, Mixer } from "@nomata/models";
import { diagnose, sensitivity, solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { carbonDioxide, methane } from "@nomata/thermo/compounds";
import { describe, expect, test } from "vitest";

const gas = pengRobinson({ methane, carbonDioxide });
const permeances = { methane: 1e-9, carbonDioxide: 2e-8 };
const [T, P, lowP] = [q(330, "K"), q(40, "bar"), q(1.5, "bar")];
const feed = new Feed(gas, { flow: q(10, "mol/s"), composition: { methane: 0.8, carbonDioxide: 0.2 }, T, P });

/** Ways in which a user may write the same membrane, none with a hint. */
const styles = {
  "with the stream's mole fractions": { fraction: (stream, c) => stream.composition[c] },
  "with quotients that start as 0/0": { fraction: (stream, c) => stream.flows[c].div(stream.flow) },
  "with an equation on T": { fraction: (stream, c) => stream.composition[c], onT: true },
};

const membrane = (size: number, { fraction, onT = false }) =>
  new Unit({
    kind: "Membrane",
    inlets: [port("in", gas)],
    outlets: [port("retentate", gas), port("permeate", gas)],
    equations(model, { in: inlet, retentate, permeate }) {
      const area = model.parameter("area", q(size, "m^2"));
      for (const c of gas.components) {
        const drive = fraction(retentate, c).mul(retentate.P).sub(fraction(permeate, c).mul(permeate.P));
        model.equation(`${c} flux`, permeate.flows[c], drive.mul(area).mul(q(permeances[c], "mol/(m^2*s*Pa)")));
        model.equation(`${c} balance`, retentate.flows[c].add(permeate.flows[c]), inlet.flows[c]);
      }
      const { enthalpy } = gas.equilibrium(permeate.flows, { T: inlet.T, P: lowP });
      if (onT) model.equation("T", permeate.T, inlet.T);
      else model.equation("T", permeate.H, permeate.flow.mul(enthalpy));
      model.equation("energy", retentate.H.add(permeate.H), inlet.H);
      model.equation("permeate pressure", permeate.P, lowP);
      model.equation("retentate pressure", retentate.P, inlet.P);
      return { area };
    },
  });

/** Backwards from the retentate's fraction of carbon dioxide, the permeate's is the root of a quadratic. */
function closedForm(x: number) {
  const [alpha, r] = [permeances.carbonDioxide / permeances.methane, lowP.si / P.si];
  const b = 1 + (alpha - 1) * (r + x);
  const y = (b - Math.sqrt(b ** 2 - 4 * r * (alpha - 1) * alpha * x)) / (2 * r * (alpha - 1));
  const flow = (10 * (0.2 - x)) / (y - x);
  return { y, flow, area: (flow * y) / (permeances.carbonDioxide * (x * P.si - y * lowP.si)) };
}

describe.each(Object.entries(styles))("a membrane written %s", (_, style) => {
  const alone = (size: number) =>
    Flowsheet.steady()
      .add("feed", feed)
      .add("M", membrane(size, style))
      .connect("feed", "M")
      .product("M.retentate", "M.permeate")
      .build();

  test.each([0.1999, 0.19, 0.15, 0.1, 0.05, 0.03])("leaves a fraction of %d, as the closed form does", (x) => {
    const { y, flow, area } = closedForm(x);
    const result = solve(alone(area));
    expect(result.stream("M.retentate").composition.carbonDioxide).toBeCloseTo(x, 9);
    expect(result.stream("M.permeate").composition.carbonDioxide).toBeCloseTo(y, 9);
    expect(result.stream("M.permeate").flow.si).toBeCloseTo(flow, 8);
    expect(result.stream("M.permeate").T.si).toBeCloseTo(T.si, 6);
  });

  test("has exact derivatives", () => {
    const plant = alone(closedForm(0.1).area);
    const slope = sensitivity(plant, { of: plant.stream("M.permeate").flow, to: plant.unit("M").area });
    const [a, b] = [closedForm(0.1 - 1e-6), closedForm(0.1 + 1e-6)];
    expect(slope.si / ((a.flow - b.flow) / (a.area - b.area))).toBeCloseTo(1, 7);
  });

  test("converges in a recycle, which the flowsheet and the diagnosis list", () => {
    const sheet = Flowsheet.steady()
      .add("feed", feed)
      .add("mix", new Mixer(gas, { inlets: 2 }))
      .add("M1", membrane(150, style))
      .add("M2", membrane(300, style))
      .add("K", new Compressor(gas, { P, efficiency: 0.8 }))
      .add("cooler", new Heater(gas, { T }))
      .connect("feed", "mix.in0")
      .connect("mix", "M1")
      .connect("M1.retentate", "M2")
      .connect("M2.permeate", "K")
      .connect("K", "cooler")
      .connect("cooler", "mix.in1")
      .product("M1.permeate", "M2.retentate");
    const units = ["mix", "M1", "M2", "K", "cooler"];
    expect([...sheet.units.keys()]).toEqual(["feed", ...units]);
    expect(sheet.connections).toHaveLength(6);
    expect(sheet.connections).toContainEqual({ from: "cooler.out", to: "mix.in1" });
    expect(diagnose(sheet.build()).loops).toEqual([{ units, tears: ["cooler.out"] }]);

    const result = solve(sheet.build());
    for (const name of ["M1", "M2"]) {
      const { y } = closedForm(result.stream(`${name}.retentate`).composition.carbonDioxide);
      expect(result.stream(`${name}.permeate`).composition.carbonDioxide).toBeCloseTo(y, 9);
    }
    expect(result.stream("M1.permeate").flow.si + result.stream("M2.retentate").flow.si).toBeCloseTo(10, 8);
  });
});
