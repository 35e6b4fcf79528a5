import { Model } from "@nomata/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineStudy, summarize, sweep } from "../../src/index.ts";
import { readDistribution } from "../../src/studies/sweeps/designs/distributions.ts";
import { threefry } from "../../src/studies/sweeps/designs/random.ts";

const model = Model.steady("ishigami");
const [a, b, c] = ["a", "b", "c"].map((name) => model.parameter(name, 0.5));
const y = model.algebraic("y", 0);
model.equation("y", y, a.sin().mul(c.pow(4).mul(0.1).add(1)).add(b.sin().pow(2).mul(7)));
const study = defineStudy(model, { vary: { a, b, c }, record: { y } });

async function pointsOf(options, ...names: string[]): Promise<number[][]> {
  return (await sweep(study, options).toArray()).map(({ values }) => names.map((name) => values[name].si));
}

describe("a grid", () => {
  it("has every combination, with the last name moving fastest and the rest as they stand", async () => {
    expect(await pointsOf({ grid: { b: [2, 1], a: { from: 0, to: 0.3, points: 2 } } }, "a", "b", "c")).toEqual([
      [0, 2, 0.5],
      [0.3, 2, 0.5],
      [0, 1, 0.5],
      [0.3, 1, 0.5],
    ]);
  });

  it("may fall, in equal ratios", async () => {
    const points = await pointsOf({ grid: { a: { from: 10, to: 0.01, points: 4, spacing: "log" } } }, "a");
    expect(points.flat()).toEqual([10, expect.closeTo(1, 14), expect.closeTo(0.1, 14), 0.01]);
  });

  it("is crossed with listed cases and with the same draws", async () => {
    const sample = { b: { min: 0, max: 1 } };
    const draws = (await pointsOf({ sample, count: 2 }, "b")).flat();
    const points = await pointsOf(
      { cases: [{ a: 1 }, { a: 2 }], sample, count: 2, grid: { c: [3, 4] } },
      "a",
      "b",
      "c",
    );
    expect(points).toEqual([1, 2].flatMap((a) => draws.flatMap((b) => [3, 4].map((c) => [a, b, c]))));
  });

  it("is not stored, however large", async () => {
    const axis = { from: 0, to: 1, points: 1e4 };
    const cases = sweep(study, { grid: { a: axis, b: axis }, sample: { c: { min: 0, max: 1 } }, count: 1e7 });
    expect(cases.total).toBe(1e15);
    expect((await cases[Symbol.asyncIterator]().next()).value).toMatchObject({ index: 0, error: undefined });
  });
});

describe("a sample", () => {
  const unit = { min: 0, max: 1 };

  it("comes from a generator with Random123's known answers", () => {
    expect(threefry([0, 0], 0, 0)).toEqual([0x6b200159, 0x99ba4efe]);
    expect(threefry([0x13198a2e, 0x03707344], 0x243f6a88, 0x85a308d3)).toEqual([0xc4923a9c, 0x483df7a0]);
  });

  it("has one draw of each parameter in each interval", async () => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 300 }), fc.maxSafeInteger(), async (count, seed) => {
      const points = await pointsOf({ sample: { a: unit, b: unit }, count, seed }, "a", "b");
      for (const j of [0, 1]) {
        expect(points.map((point) => Math.floor(point[j] * count)).sort((x, y) => x - y)).toEqual([...points.keys()]);
      }
    });
    await fc.assert(property, { numRuns: 15 });
  });

  it("depends on the seed, and not on what else is drawn", async () => {
    const alone = await pointsOf({ sample: { b: unit }, count: 9, seed: 4 }, "b");
    expect(await pointsOf({ sample: { a: unit, b: unit }, count: 9, seed: 4 }, "b")).toEqual(alone);
    expect(await pointsOf({ sample: { b: unit }, count: 9, seed: 5 }, "b")).not.toEqual(alone);
  });

  it.each(["latinHypercube", "random"])("by %s gives the moments of Ishigami's function", async (method) => {
    const [range, count] = [{ min: -Math.PI, max: Math.PI }, 4000];
    const cases = await sweep(study, { sample: { a: range, b: range, c: range }, count, method }).toArray();
    const { mean, standardDeviation } = summarize(cases, "y");
    const deviation = Math.sqrt(49 / 8 + Math.PI ** 4 / 50 + Math.PI ** 8 / 1800 + 0.5);
    expect(Math.abs(mean.si - 3.5)).toBeLessThan((3 * deviation) / Math.sqrt(count));
    expect(Math.abs(standardDeviation.si / deviation - 1)).toBeLessThan(3 / Math.sqrt(count));
    const correlation =
      cases.reduce((sum, { values }) => sum + values.a.si * values.b.si, 0) / count / (Math.PI ** 2 / 3);
    expect(Math.abs(correlation)).toBeLessThan(3 / Math.sqrt(count));
  });

  it.each([
    [{ min: 2, max: 5 }, [2.000003, 2.3, 3.5, 4.925]],
    [
      { distribution: "logUniform", min: 0.01, max: 10 },
      [0.01000006907779, 0.01995262314969, 0.3162277660168, 8.413951416452],
    ],
    [{ distribution: "triangular", min: 1, mode: 2, max: 5 }, [1.002, 1.632455532034, 2.550510257217, 4.452277442495]],
    [{ distribution: "normal", mean: 3, standardDeviation: 2 }, [-6.506848617646, 0.4368968689108, 3.0, 6.91992796908]],
    [
      { distribution: "normal", mean: 3, standardDeviation: 2, min: 2, max: 9 },
      [2.000003920365, 2.376150177924, 3.790082733562, 7.167005435603],
    ],
    [
      { distribution: "normal", mean: 0, standardDeviation: 1, min: 6 },
      [6.000000162378, 6.017085062661, 6.111565061813, 6.572945909941],
    ],
    [
      { distribution: "logNormal", mean: 4, standardDeviation: 2 },
      [0.3788164675605, 1.952952490433, 3.577708764, 9.030175455476],
    ],
  ])("of %j has SciPy's quantiles", (distribution, expected) => {
    const quantile = readDistribution("a", distribution, a);
    expect([1e-6, 0.1, 0.5, 0.975].map(quantile)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  });

  it("of listed values has each equally often", async () => {
    const points = await pointsOf({ sample: { a: { distribution: "discrete", values: [1, 5, 7] } }, count: 6 }, "a");
    expect(points.flat().sort()).toEqual([1, 1, 5, 5, 7, 7]);
  });
});

it("summarizes as NumPy does, leaving out the failures", async () => {
  const inverse = defineStudy(model, { vary: { a }, record: { inverse: a.pow(-1) } });
  const cases = await sweep(inverse, { grid: { a: [10, 0, 1, 4, 2] } }).toArray();
  const { count, failed, mean, standardDeviation, min, max, quantile } = summarize(cases, "a");
  expect([count, failed, mean.si, min.si, max.si, quantile(0.5).si, quantile(1).si]).toEqual([
    4, 1, 4.25, 1, 10, 3, 10,
  ]);
  expect(standardDeviation.si).toBeCloseTo(4.031128874149275, 13);
  expect(() => quantile(95)).toThrow("from 0 to 1, not 95");
  expect(() => summarize(cases, "y")).toThrow("a case has no y. It has a, inverse.");
  expect(() => summarize(cases.slice(0, 2), "a")).toThrow("needs two solved cases, but has 1 of 2");
  expect(() => summarize(sweep(inverse, { grid: { a: [1] } }), "a")).toThrow("await the sweep's toArray()");
});
