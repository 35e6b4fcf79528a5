import { Model, q } from "@nomata/core";
import { describe, expect, it } from "vitest";
import { defineStudy, simulate, solve, sweep } from "../../src/index.ts";
import { drops, orifice, survey } from "./orifice.ts";

describe("a sweep", () => {
  it("solves each case, records the failures, and leaves the model as it was", async () => {
    const { model, study } = orifice();
    const before = model.registry.getAllValues();
    const progress = [];
    const cases = await sweep(study, { ...survey, onProgress: (each) => progress.push(each) }).toArray();
    for (const { values, error } of cases) {
      const { drop, density, flow } = values;
      if (drop.si < 0) expect([error.name, flow]).toEqual(["ConvergenceError", undefined]);
      else expect(flow.in("L/s")).toBeCloseTo(0.1 * Math.sqrt((2 * drop.si) / density.si), 9);
    }
    const failed = cases.filter(({ error }) => error).length;
    expect([9, 10]).toContain(failed); // 4.8 % of a normal distribution
    expect(progress.map(({ done }) => done)).toEqual([...Array(201).keys()]);
    expect(progress.at(-1)).toEqual({ done: 200, total: 200, failed });
    expect(model.registry.getAllValues()).toEqual(before);
  });

  it("starts each case from a neighbor", async () => {
    const work = async (batchSize?: number): Promise<number> => {
      const cases = await sweep(orifice().study, { grid: drops(400), batchSize }).toArray();
      return cases.reduce((sum, { values }) => sum + values.iterations.si, 0);
    };
    expect(await work()).toBeLessThan(0.75 * (await work(1)));
  });

  it("takes the values that the model has when it is called, though its base case fails", async () => {
    const { model, study, area, drop } = orifice();
    solve(model);
    area.set(q(3, "cm^2"));
    drop.set(q(-1, "bar"));
    const cases = sweep(study, { grid: { drop: [q(2, "bar")] } });
    area.set(q(5, "cm^2"));
    expect((await cases.toArray())[0].values.flow.in("L/s")).toBeCloseTo(6, 9);
  });

  it("records a draw beyond a bound, a limit, and whatever a function does wrong", async () => {
    const { model, study, drop, speed } = orifice();
    const density = { distribution: "normal", mean: q(1, "kg/m^3"), standardDeviation: q(1, "kg/L") };
    const drawn = await sweep(study, { sample: { density }, count: 4 }).toArray();
    expect(drawn.filter(({ error }) => error?.message.startsWith("density must be above 0"))).toHaveLength(2);

    const errorOf = async (options) =>
      (await sweep(defineStudy(model, { vary: { drop }, ...options }), { grid: drops(2) }).toArray())[1].error;
    expect(await errorOf({ record: { speed }, maxIterations: 1 })).toMatchObject({ name: "LimitError" });
    expect(await errorOf({ record: { x: (result) => result.nothing.si } })).toMatchObject({ name: "TypeError" });
    expect((await errorOf({ record: { x: () => "1" } })).message).toContain("must return a number or a quantity");
    expect((await errorOf({ record: { x: () => 0 / 0 } })).message).toBe("x is NaN in this case.");
  });

  it("solves no more than is read", async () => {
    let solved = 0;
    for await (const { index } of sweep(orifice(() => solved++).study, { grid: drops(1e6) })) if (index === 2) break;
    expect(solved).toBe(3);
  });

  it("lets a timer cancel it", async () => {
    const cases = sweep(orifice().study, { grid: drops(1e9), signal: AbortSignal.timeout(20) });
    await expect(cases.toArray()).rejects.toMatchObject({ name: "TimeoutError" });
  });
});

describe("a sweep in time", () => {
  const model = Model.dynamic("tank");
  const feed = model.parameter("feed", q(0, "mol/L"));
  const lag = model.parameter("lag", q(1, "min"));
  const c = model.differential("c", q(1, "mol/L"));
  model.equation("balance", c.derivative().mul(lag), feed.sub(c));
  const until = q(2, "min");

  it("varies parameters and initial conditions, and records the end or any part of the run", async () => {
    const record = { end: c, early: (run) => run.at(q(1, "min")).value(c) };
    const study = defineStudy(model, { vary: { lag, start: c }, record, until, rtol: 1e-9 });
    const grid = { lag: [q(1, "min"), q(4, "min")], start: [q(2, "mol/L"), q(3, "mol/L")] };
    for (const { values } of await sweep(study, { grid }).toArray()) {
      expect(values.end.div(values.start).si).toBeCloseTo(Math.exp(-120 / values.lag.si), 7);
      expect(values.early.div(values.start).si).toBeCloseTo(Math.exp(-60 / values.lag.si), 7);
    }
    expect(simulate(model, { until }).final.value(c).in("mol/L")).toBeCloseTo(Math.exp(-2), 4);
  });

  it("starts each case at its own steady state", async () => {
    const events = [{ at: q(1, "min"), set: [{ variable: feed, to: q(0, "mol/L") }] }];
    const study = defineStudy(model, { vary: { feed }, record: { c }, until, from: "steady", events });
    for (const { values } of await sweep(study, { grid: { feed: [q(2, "mol/L"), q(5, "mol/L")] } }).toArray()) {
      expect(values.c.div(values.feed).si).toBeCloseTo(Math.exp(-1), 4);
    }
  });

  it("refuses options that no case could run with", () => {
    const define = (options) => () => defineStudy(model, { vary: { start: c }, record: { lag }, ...options });
    expect(define({})).toThrow("defineStudy needs vary, record, until");
    expect(define({ until, method: "rk4" })).toThrow("rk4 needs a step");
    expect(define({ until, from: simulate(model, { until }).final })).toThrow("cannot vary the start of c");
  });
});

describe("refusals come before any case is solved", () => {
  const { model, study, drop, speed } = orifice();
  const [low, high] = [q(1, "bar"), q(2, "bar")];
  const draw = (distribution) => ({ sample: { drop: distribution }, count: 2 });

  it.each([
    [{}, "takes at least 1 of grid, sample, cases"],
    [{ grid: {} }, "sweep.grid must not be empty"],
    [{ grid: { dorp: [low] } }, "does not vary dorp. It varies drop, density."],
    [{ grid: { drop: [] } }, "sweep.grid.drop must not be empty"],
    [{ grid: { drop: [low, q(1, "K")] } }, "sweep.grid.drop[1] must be pressure"],
    [{ grid: { density: [q(0, "kg/m^3")] } }, "sweep.grid.density[0] must be above 0"],
    [{ grid: { drop: { from: low, to: high, points: 1 } } }, "points must be at least 2"],
    [{ grid: { drop: { from: q(0, "Pa"), to: high, points: 3, spacing: "log" } } }, "cannot reach or cross 0"],
    [{ grid: drops(2), cases: [{ drop: low }] }, "drop in more than one of"],
    [{ grid: drops(2), seed: 1 }, "with seed needs sample"],
    [{ grid: drops(2), runner: "threads" }, "what onThreads or onRedis gives"],
    [{ cases: [{ drop: low }, { density: q(1, "kg/L") }] }, "sweep.cases[1] has density, but the first has drop"],
    [{ sample: { drop: { min: low, max: high } } }, "with sample needs count"],
    [draw({ min: high, max: low }), "min must be below its max"],
    [draw({ mean: low, standardDeviation: low }), "has no option mean"],
    [draw({ distribution: "beta" }), "must be one of uniform"],
    [draw({ distribution: "triangular", min: low, mode: q(3, "bar"), max: high }), "mode must be from"],
    [draw({ distribution: "normal", mean: low, standardDeviation: q(1, "barg") }), "barg"],
    [draw({ distribution: "normal", mean: low, standardDeviation: q(0, "Pa") }), "finite and above 0"],
    [draw({ distribution: "normal", mean: low, standardDeviation: q(1, "Pa"), min: high }), "next to none"],
  ])("of options %#", (options, message) => {
    expect(() => sweep(study, options)).toThrow(message);
  });

  it("of studies", () => {
    const define = (vary, record) => () => defineStudy(model, { vary, record });
    expect(define({ speed }, { drop })).toThrow("defineStudy.vary.speed must be a parameter");
    expect(define([drop], { speed })).toThrow("defineStudy.vary must be an object, with a name for each");
    expect(define({ drop, again: drop }, { speed })).toThrow("names drop twice");
    expect(define({ drop }, { drop: speed })).toThrow("drop in both vary and record");
    expect(define({ drop }, { speed: orifice().speed })).toThrow("belongs to another model");
    expect(() => sweep(model, { grid: drops(2) })).toThrow("make one with defineStudy");
    const grown = orifice();
    grown.model.algebraic("more", 0);
    expect(() => sweep(grown.study, { grid: drops(2) })).toThrow("has grown since its study was defined");
  });
});
