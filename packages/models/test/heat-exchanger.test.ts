// The answers on water are from CoolProp 8.0.0, with ∫ dQ / ΔT over 40,000 steps where there are zones.
import { q } from "@nomata/core";
import { Feed, HeatExchanger, Heater } from "@nomata/models";
import { ramp, simulate, solve } from "@nomata/solvers";
import { ideal, pengRobinson, steam } from "@nomata/thermo";
import { argon, carbonDioxide, hydrogen, methane, nButane, nHexane, propane } from "@nomata/thermo/compounds";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { bar, expectNear, feed, K, kW, plantOf, rig } from "./rig.ts";

const water = steam();
const gas = ideal({ argon });
const mixture = pengRobinson({ methane, propane, nButane, nHexane });
const stream = (flow, T, P) => feed(water, { water: flow }, T, P);
const plant = (feeds, options) =>
  rig(new HeatExchanger(...feeds.map(({ outlets }) => outlets[0].fluid), options), feeds);
const run = (feeds, options) => solve(plant(feeds, options)).unit("U");
const UA = (value) => q(value, "W/K");

const liquids = [stream(100, 360, 3), stream(150, 290, 3)];
const condenser = [stream(10, 500, 5), stream(100, 330, 10)];
const boiler = [stream(300, 520, 60), stream(20, 350, 10)];
const partial = [feed(mixture, { methane: 3, propane: 3, nButane: 2, nHexane: 2 }, 420, 15), stream(60, 290, 3)];

describe("answers", () => {
  it("takes the log mean of the ends, in either arrangement", () => {
    expectNear(run(liquids, { UA: UA(5932.715) }).duty, 250e3, 1e-6);
    expectNear(run(liquids, { UA: UA(7045.444), arrangement: "cocurrent" }).duty, 250e3, 1e-6);
    expectNear(run(liquids, { U: q(593.2715, "W/(m^2*K)"), area: q(10, "m^2") }).duty, 250e3, 1e-6);
    expectNear(run(liquids, { U: q(593.2715, "W/(m^2*K)"), duty: kW(250) }).area, 10, 1e-6);
  });

  it("follows condensing and boiling with zones", () => {
    expectNear(run(condenser, { duty: kW(480), zones: 200 }).UA, 10162.39, 1e-4);
    expectNear(run(condenser, { duty: kW(480), zones: 1 }).UA, 10162.39, 5e-3);
    const drops = { hotPressureDrop: bar(0.5), coldPressureDrop: bar(1) };
    expectNear(run(condenser, { duty: kW(480), zones: 200, ...drops }).UA, 10332.26, 1e-4);
    expectNear(run(boiler, { duty: kW(920), zones: 200 }).UA, 17465.52, 1e-4);
  });

  it("follows effectiveness and NTU at a constant heat capacity", () => {
    const cp = 2.5 * 8.314462618;
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 99 }),
        fc.integer({ min: -30, max: 30 }),
        fc.boolean(),
        (percent, size, isCocurrent) => {
          const [r, ntu] = [percent / 100, 10 ** (size / 10)];
          const decay = Math.exp(-ntu * (isCocurrent ? 1 + r : 1 - r));
          const feeds = [feed(gas, { argon: r }, 500, 1), feed(gas, { argon: 1 }, 300, 1)];
          const got = run(feeds, { UA: UA(ntu * r * cp), arrangement: isCocurrent ? "cocurrent" : "countercurrent" });
          expectNear(got.effectiveness, (1 - decay) / (isCocurrent ? 1 + r : 1 - r * decay), 1e-4);
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe.each([
  ["liquids", liquids, { UA: UA(9000) }],
  ["cocurrent liquids", liquids, { UA: UA(4000) }, { arrangement: "cocurrent" }],
  ["a condenser", condenser, { UA: UA(9000) }, { zones: 4, hotPressureDrop: bar(0.3) }],
  ["a boiler", boiler, { UA: UA(15_000) }, { zones: 3, coldPressureDrop: bar(0.5) }],
  ["a mixture that condenses", partial, { UA: UA(6000) }, { zones: 8 }],
])("%s", (_, feeds, rating, shared = {}) => {
  it("has the same solution under each specification", () => {
    const first = run(feeds, { ...rating, ...shared });
    const isWet = (side) => first[`${side}OutVaporFraction`].si % 1 !== 0;
    const outlets = ["hot", "cold"].map((side) => `${side}Out${isWet(side) ? "VaporFraction" : "T"}`);
    for (const name of ["duty", "approach", ...outlets]) {
      const value = first[name].dimension === "dimensionless" ? first[name].si : first[name];
      const other = run(feeds, { [name]: value, ...shared });
      for (const key of Object.keys(first)) expectNear(other[key], first[key], 1e-6);
    }
  });

  it.each([1e6, 1e9, 1e14])("pinches, and no more, at a UA of %d W/K", (size) => {
    const result = solve(plant(feeds, { ...shared, UA: UA(size), ...(shared.zones && { zones: 20 }) }));
    expect(result.unit("U").approach.si).toBeLessThan(1e-3);
    expect(result.stream("U.hotOut").T.si).toBeGreaterThan(result.stream("feed1").T.si - 1e-6);
    expect(result.stream("U.coldOut").T.si).toBeLessThan(result.stream("feed0").T.si + 1e-6);
    expect(result.statistics.iterations).toBeLessThan(15);
  });
});

it("is smooth through equal end differences", () => {
  const cp = 2.5 * 8.314462618;
  const at = (excess) =>
    run([feed(gas, { argon: 1 + excess }, 400, 1), feed(gas, { argon: 1 }, 300, 1)], { UA: UA(cp) });
  expectNear(at(0).meanTemperatureDifference, 50, 1e-4);
  // At an NTU of 1, the effectiveness rises by 1/8 for each unit of the excess.
  for (const step of [1e-7, 1e-5, 1e-3, 3e-3])
    expectNear((at(step).duty.si - at(-step).duty.si) / (2 * step), 12.5 * cp, 1e-3);
});

describe("a cross", () => {
  it("is named at an end", () => {
    expect(() => run(liquids, { hotOutT: K(280) })).toThrow(
      /hotOutT needs .* cross .* hot stream reaches the cold inlet's 290 K/,
    );
    expect(() => run(liquids, { coldOutT: K(350) })).toThrow(/coldOutT needs .* cross/);
    expect(() => run(liquids, { duty: kW(1e6) })).toThrow(/duty needs .* cross/);
    expect(() => run(liquids, { hotOutT: K(300), arrangement: "cocurrent" })).toThrow(/cross at the hot outlet's end/);
  });

  it("is named inside, at a dew point or where a heat capacity peaks", () => {
    const feeds = [stream(10, 500, 1), stream(70, 300, 10)];
    expect(() => run(feeds, { hotOutT: K(330) })).toThrow(/hotOutT makes the temperatures cross inside.* 372.76 K/);
    expect(() => run(feeds, { UA: UA(1e4) })).toThrow(/UA makes the temperatures cross inside.*zones/);
    const dense = [feed(pengRobinson({ carbonDioxide }), { carbonDioxide: 10 }, 390, 80), stream(23, 290, 3)];
    expect(() => run(dense, { hotOutT: K(295) })).toThrow(/cross inside/);
    expectNear(run(dense, { approach: K(5) }).approach, 5, 1e-9);
  });

  it("is not mistaken for other impossible specifications", () => {
    expect(() => run(liquids, { hotOutT: K(370) })).toThrow(/hotOutT needs .* from the cold stream to the hot/);
    expect(() => run(liquids, { approach: K(80) })).toThrow(/approach, 80 K, is more/);
    expect(() => run([liquids[0], stream(0, 290, 3)], { hotOutT: K(350) })).toThrow(/cold side is empty/);
  });
});

it("warns if a change of phase puts the log mean of the ends far off, unless it has zones", () => {
  const warningsOf = (feeds, options) => solve(plant(feeds, options)).warnings.map(({ message }) => message);
  expect(warningsOf(condenser, { duty: kW(480) })).toEqual([
    expect.stringMatching(/nearer 47\.\d+ K .* give it zones/),
  ]);
  expect(warningsOf(condenser, { duty: kW(480), zones: 1 })).toEqual([]);
  expect(warningsOf(liquids, { duty: kW(250) })).toEqual([]);
});

it("runs backwards, with a warning, if the cold side is the hotter", () => {
  const result = solve(plant(liquids.toReversed(), { UA: UA(5932.715) }));
  expectNear(result.unit("U").duty, -250e3, 1e-6);
  expect(result.warnings[0].message).toMatch(/from the cold side to the hot/);
  expect(run([stream(5, 300, 1), stream(9, 300, 1)], { UA: UA(1e3) }).duty.si).toBeCloseTo(0, 5);
});

it.each([{ UA: UA(9000) }, { UA: UA(1e9), zones: 20 }, { approach: K(10) }])(
  "empties a side and fills it again: %o",
  (options) => {
    for (const name of ["feed0", "feed1"]) {
      const rigged = plant(condenser, options);
      const flow = rigged.unit(name).flows.water;
      const [first, full] = [solve(rigged).unit("U").duty, flow.get()];
      flow.set(q(0, "mol/s"));
      expect(Math.abs(solve(rigged).unit("U").duty.si)).toBe(0);
      flow.set(full);
      expectNear(solve(rigged).unit("U").duty, first, 1e-8);
    }
  },
);

it("has one answer at any scale", () => {
  const at = (scale) =>
    run([stream(10 * scale, 500, 5), stream(100 * scale, 330, 10)], { UA: UA(9000 * scale), zones: 2 });
  for (const scale of [1e-9, 1e5]) expectNear(at(scale).hotOutT, at(1).hotOutT, 1e-8);
});

it("condenses against a boiling stream", () => {
  const saturated = (P, vaporFraction) =>
    new Feed(water, { flows: { water: q(100, "mol/s") }, P: bar(P), vaporFraction });
  expectNear(run([saturated(5, 1), saturated(1, 0)], { UA: UA(1000) }).duty, 1000 * (424.981 - 372.756), 1e-4);
});

it("converges a feed that is heated by its own effluent, under each specification", () => {
  const loop = (options) =>
    solve(
      plantOf(
        {
          feed: partial[0],
          cooler: new Heater(mixture, { T: K(300) }),
          U: new HeatExchanger(mixture, mixture, { zones: 5, ...options }),
          furnace: new Heater(mixture, { T: K(600), pressureDrop: bar(1) }),
        },
        ["feed cooler", "cooler U.coldIn", "U.coldOut furnace", "furnace U.hotIn"],
      ),
    ).unit("U");
  const first = loop({ UA: UA(5000) });
  for (const name of ["duty", "approach", "hotOutT", "coldOutT"])
    expectNear(loop({ [name]: first[name] }).UA, 5000, 1e-6);
});

describe("the cost of looking for a cross", () => {
  /** Two streams of a hydrogen mixture, which has no bubble point, and the pairs that it is flashed at. */
  function watched() {
    const fluid = pengRobinson({ hydrogen, nHexane });
    const createFlasher = fluid.propertyMethod.createFlasher.bind(fluid.propertyMethod);
    const spies = [];
    vi.spyOn(fluid.propertyMethod, "createFlasher").mockImplementation(() => {
      const flasher = createFlasher();
      spies.push(vi.spyOn(flasher, "solve"));
      return flasher;
    });
    const feeds = [feed(fluid, { hydrogen: 9, nHexane: 1 }, 600, 150), feed(fluid, { hydrogen: 12 }, 300, 150)];
    return { fluid, feeds, flashes: () => spies.flatMap(({ mock }) => mock.calls) };
  }

  it("has no search for a bubble point that the streams do not come near", () => {
    const { feeds, flashes } = watched();
    expect(run(feeds, { UA: UA(500), zones: 4 }).hotOutVaporFraction.si).toBe(1);
    expect(flashes().filter(([pair]) => pair === "PV")).toEqual([]);
  });

  it("is a few flashes a step in time", () => {
    const { fluid, feeds, flashes } = watched();
    const exchanger = new HeatExchanger(fluid, fluid, { UA: UA(1000), hotVolume: q(0.1, "m^3") });
    const units = { hot: feeds[0], cold: feeds[1], T1: exchanger };
    const inTime = plantOf(units, ["hot T1.hotIn", "cold T1.coldIn"], "dynamic");
    const inputs = [ramp(inTime.unit("hot").T, { start: q(0, "s"), end: q(1, "min"), to: K(620) })];
    const { steps } = simulate(inTime, { until: q(2, "min"), inputs }).statistics;
    expect(flashes().length / steps).toBeLessThan(25);
  });
});
