import { Flowsheet, q, Unit } from "@nomata/core";
import { ControlValve, Flash, PID, Tank } from "@nomata/models";
import { simulate, step } from "@nomata/solvers";
import { steam } from "@nomata/thermo";
import { describe, expect, it } from "vitest";
import { bar, expectNear, feed, K, kW, plantOf, s } from "./rig.ts";

const none = q(0, "mol/s");
const water = steam();

describe("PID", () => {
  const tuning = { setpoint: 0, action: "reverse", gain: 2, min: -100, max: 100 };
  /** A controller round a first-order lag of 10 s. */
  function loop(options) {
    const process = new Unit({
      kind: "Lag",
      inlets: [],
      outlets: [],
      dynamics(model) {
        const [u, y] = [model.parameter("u", 0), model.differential("y", 0)];
        model.equation("lag", y.derivative().mul(s(10)), u.sub(y));
        return { u, y };
      },
    });
    const plant = plantOf({ process, C: new PID({ ...tuning, ...options }) }, [], "dynamic");
    const [{ u, y }, C] = [plant.unit("process"), plant.unit("C")];
    return { plant: plant.wire(y, C.measurement).wire(C.output, u), y, C };
  }

  it("leaves an offset with no integral, and follows the closed form with one", () => {
    for (const [options, exact] of [
      [{}, (2 / 3) * (1 - Math.exp(-0.3 * 7))],
      [{ integralTime: s(10) }, 1 - Math.exp(-0.2 * 7)],
    ]) {
      const { plant, y } = loop({ ...options, setpoint: 1 });
      expectNear(simulate(plant, { until: s(7), rtol: 1e-8 }).final.value(y), exact, 1e-6);
    }
  });

  it("differentiates the measurement through its filter, and not the setpoint", () => {
    const plant = plantOf({ C: new PID({ ...tuning, action: "direct", derivativeTime: s(5) }) }, [], "dynamic");
    const C = plant.unit("C");
    const after = (parameter) =>
      simulate(plant, { until: s(2), rtol: 1e-8, inputs: [step(parameter, { at: s(1), to: 1 })] }).final.value(
        C.output,
      );
    expectNear(after(C.measurement), 2 + 20 * Math.exp(-2), 1e-5);
    expectNear(after(C.setpoint), -2, 1e-9);
  });

  it("stays within its limits, and leaves one at once however long it was there", () => {
    const { plant, y, C } = loop({ setpoint: 5, integralTime: s(10), min: 0, max: 1, bias: 0 });
    const run = simulate(plant, { until: s(1010), rtol: 1e-8, inputs: [step(C.setpoint, { at: s(1000), to: 0.8 })] });
    expect(run.at(s(999)).value(C.output).si).toBe(1);
    expectNear(run.final.value(y), 0.8 + 0.2 * Math.exp(-2), 1e-5);
  });

  it("checks its dimensions and limits", () => {
    const heater = { setpoint: K(350), action: "reverse", gain: q(2, "kW/K"), min: kW(0), max: kW(50) };
    expect(() => new PID({ ...heater, gain: 2 })).toThrow(
      "PID.gain must be thermal conductance, but is dimensionless.",
    );
    expect(() => new PID({ ...heater, max: 1 })).toThrow("PID.max must be power, but is dimensionless.");
    expect(() => new PID({ ...heater, max: kW(-1) })).toThrow(/PID.max must be above/);
    expect(() => new PID({ ...heater, gain: q(-2, "kW/K") })).toThrow(/PID.gain must be above 0/);
    expect(() => new PID({ ...heater, bias: kW(60) })).toThrow(/PID.bias must be at most/);
    const plant = plantOf({ C: new PID(heater) }, [], "dynamic");
    expect(() => plant.wire(bar(1), plant.unit("C").measurement)).toThrow(/Cannot wire pressure and temperature/);
  });
});

it("keeps what exists only in time out of a steady flowsheet", () => {
  const volume = q(1, "m^3");
  for (const unit of [
    new PID({ setpoint: 0, action: "direct", gain: 1, min: 0, max: 1 }),
    new ControlValve(water, { Cv: 1, P: bar(1) }),
    new Tank(water, { volume, flow: none }),
    new Flash(water, { duty: kW(0), P: bar(1), volume, liquidFlow: none }),
  ]) {
    expect(() => Flowsheet.steady().add("U", unit)).toThrow("U only makes sense in time");
  }
});

describe("ControlValve", () => {
  function draining(valve) {
    const initial = { composition: { water: 1 }, T: K(300) };
    const tank = new Tank(water, { volume: q(8, "m^3"), height: q(4, "m"), P: bar(1), level: 1, initial, flow: none });
    const units = {
      feed: feed(water, { water: 0 }, 300, 1),
      tank,
      LV: new ControlValve(water, { Cv: 100, P: bar(1), ...valve }),
    };
    const plant = plantOf(units, ["feed tank", "tank LV"], "dynamic");
    return [plant.wire(plant.unit("LV").flow, plant.unit("tank").flow), plant];
  }
  /** By Torricelli's law, the root of the level falls steadily. A Cv of 100 is 100 gpm of water at 60 °F for 1 psi. */
  const levelAfter = (time) =>
    (1 - (q(100, "gpm").si * Math.sqrt((999 * 9.80665 * 4) / q(1, "psi").si) * time) / 16) ** 2;

  it("drains a tank as Torricelli says, and stops when it is empty", () => {
    const run = simulate(draining({})[0], { until: s(2000) });
    expectNear(run.at(s(500)).unit("tank").level, levelAfter(500), 1e-4);
    expect(run.final.unit("tank").level.si).toBeLessThan(0.002);
  });

  it.each([{}, { timeConstant: s(4) }])("opens from shut, and shuts again: %o", (lag) => {
    const [plant] = draining({ opening: 0, ...lag });
    const { opening } = plant.unit("LV");
    const events = [
      { at: s(100), set: [{ variable: opening, to: 1 }] },
      { at: s(400), set: [{ variable: opening, to: 0 }] },
    ];
    const run = simulate(plant, { until: s(1000), events });
    expectNear(run.final.unit("tank").level, levelAfter(300), 1e-4);
    expectNear(run.at(s(104)).unit("LV").position, lag.timeConstant ? 1 - Math.exp(-1) : 1, 1e-4);
  });

  it("warns if its flow is not wired", () => {
    expect(simulate(draining({})[1], { until: s(1) }).warnings[0].message).toMatch(/not wired/);
  });
});
