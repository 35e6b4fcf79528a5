import { Model, q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { readExperiment } from "../../src/data.ts";
import { estimate, LimitError, sensitivity, steadyState, step } from "../../src/index.ts";

/** A first-order lag, whose answers are known in closed form. */
function lag() {
  const model = Model.dynamic("lag");
  const [u, gain] = [model.parameter("u", q(1, "m")), model.parameter("gain", 2)];
  const tau = model.parameter("tau", q(10, "s"), { above: q(0, "s") });
  const x = model.differential("x", q(0, "m"));
  model.equation("lag", x.derivative().mul(tau), u.mul(gain).sub(x));
  const run = (times, values, more = {}) => ({
    times: times.map((time) => q(time, "s")),
    measured: [{ variable: x, values, unit: "m" }],
    ...more,
  });
  /** The data of these tests come from a gain of 3 and a lag of 4 s. */
  const expectTruth = (data) => {
    const before = model.registry.getAllValues();
    const fit = estimate(model, { fit: [gain, tau], ...data });
    expect([fit.value(gain).si, fit.value(tau).si]).toEqual(near([3, 4], 5));
    expect(fit.warnings).toEqual([]);
    expect(fit.iterations).toBeLessThanOrEqual(12);
    expect(model.registry.getAllValues()).toEqual(before);
    return fit;
  };
  return { model, u, gain, tau, x, run, expectTruth };
}
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const rise = (t) => (t > 0 ? 1 - Math.exp(-t / 4) : 0);
const times = [0, 1, 2, 4, 6, 8, 12];

describe("sensitivity in time", () => {
  it("is that of the closed form, by parameters and initial conditions, at times in any order", () => {
    const { model, gain, tau, x } = lag();
    const rows = sensitivity(model, { of: x, to: { gain, tau, x }, at: [q(0.5, "min"), q(0, "s"), q(5, "s")] });
    for (const [k, t] of [30, 0, 5].entries()) {
      const decay = Math.exp(-t / 10);
      expect([rows[k].gain.in("m"), rows[k].tau.in("m/s"), rows[k].x.si]).toEqual(
        near([1 - decay, -0.02 * t * decay, decay]),
      );
    }
  });

  it("follows inputs, from a steady state that is fixed or that moves with the parameter", () => {
    const { model, u, gain, x } = lag();
    const options = { of: x, to: gain, at: q(15, "s"), inputs: [step(u, { at: q(5, "s"), to: q(2, "m") })] };
    const stepped = 1 - Math.exp(-1);
    expect(sensitivity(model, { ...options, from: steadyState(model) }).si).toBeCloseTo(
      1 - Math.exp(-1.5) + stepped,
      6,
    );
    expect(sensitivity(model, { ...options, from: "steady" }).si).toBeCloseTo(1 + stepped, 6);
  });

  it("needs a time, which a steady model refuses", () => {
    const { model, gain, x } = lag();
    expect(() => sensitivity(model, { of: x, to: gain })).toThrow("sensitivity needs at");
    expect(() => sensitivity(model, { of: x, to: gain, at: 5 })).toThrow("sensitivity.at must be time");
    const steady = Model.steady("still");
    const p = steady.parameter("p", 1);
    expect(() => sensitivity(steady, { of: p, to: p, at: 5 })).toThrow("takes no at, since the model is steady");
  });
});

describe("estimate in time", () => {
  it("fits several runs, each with its own conditions, gaps and order", () => {
    const { u, x, run, expectTruth } = lag();
    const conditions = [
      { variable: x, value: q(5, "m") },
      { variable: u, value: q(0, "m") },
    ];
    const falling = run([8, 2, 2, 5], [5 - 5 * rise(8), 5 - 5 * rise(2), 5 - 5 * rise(2), undefined], { conditions });
    const fit = expectTruth({
      experiments: [
        run(
          times,
          times.map((t) => 3 * rise(t)),
        ),
        falling,
      ],
    });
    expect(fit.residuals.at(-1)).toMatchObject({ experiment: "experiment 2", row: 3, name: "x", time: q(2, "s") });
  });

  it("holds an input from row to row, or joins its values", () => {
    const { u, run, expectTruth } = lag();
    const held = [{ parameter: u, values: [0, 0, 2, undefined, 1, 1, 1], unit: "m" }];
    expectTruth(
      run(
        times,
        times.map((t) => 6 * rise(t - 2) - 3 * rise(t - 6)),
        { inputs: held },
      ),
    );
    const joined = [{ parameter: u, values: times.with(3, undefined), unit: "m", between: "linear" }];
    expectTruth(
      run(
        times,
        times.map((t) => 3 * (t - 4 * rise(t))),
        { inputs: joined },
      ),
    );
  });

  it("fits an initial condition, and follows events", () => {
    const { model, u, tau, x, run } = lag();
    const events = [{ at: q(0, "s"), set: [{ variable: u, to: q(0, "m") }] }];
    const fit = estimate(model, {
      fit: [x, tau],
      ...run(
        times,
        times.map((t) => 7 - 7 * rise(t)),
        { events },
      ),
    });
    expect([fit.value(x).si, fit.value(tau).si]).toEqual(near([7, 4], 5));
  });

  it("fits a logged step test from its file, starting at rest", () => {
    const { u, x, expectTruth } = lag();
    const rows = times.map(
      (t) => `01.05.2024 08:00:${`${t}`.padStart(2, "0")};${t < 2 ? 100 : 200};${3 + 3 * rise(t - 2)}`,
    );
    const file = ["Time;Setting [cm];Position [m]", ...rows].join("\r\n").replace(/(?<=;\d)\./g, ",");
    expectTruth({
      ...readExperiment(file, { time: "time", inputs: { setting: u }, measured: { position: x } }),
      from: "steady",
    });
  });

  it("names parameters that a run cannot tell apart", () => {
    const { model, u, gain, tau, run } = lag();
    const fit = estimate(model, {
      fit: [u, gain, tau],
      ...run(
        times,
        times.map((t) => +(3 * rise(t)).toFixed(2)),
      ),
    });
    expect(fit.unidentifiable).toEqual([u, gain]);
  });

  it("names what is wrong with a run, and stops at the caller's limit", () => {
    const { model, u, gain, run } = lag();
    const refuses = (data, message) => expect(() => estimate(model, { fit: [gain], ...data })).toThrow(message);
    const inputs = (values) => ({ inputs: [{ parameter: u, values, unit: "m" }] });
    refuses(run([1], [1], { times: undefined }), "needs times");
    refuses(run([-1], [1]), "times[0] must be a finite time of 0 or more");
    refuses(run([1, 1], [1, 1], inputs([1, 2])), "Rows 1 and 2 of the data give u two values at one time.");
    refuses(run([1], [1], inputs([undefined])), "No row of the data has both a time and u.");
    refuses(run([1], [1], { integration: { maxSteps: 2 } }), /cannot start.*In the data: lag cannot go on/s);
    refuses(run([1], [1], { timeLimit: q(0, "s") }), LimitError);
  });
});
