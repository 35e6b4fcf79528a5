import { q } from "@nomata/core";
import { linearize, simulate, steadyState, step } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { parts, plant, run } from "../../examples/src/transients/cstr-control.ts";

const [feed, R1] = [plant.unit("feed"), plant.unit("R1")];
const setpoint = 365;
const minutes = (t: number) => q(t, "min");

describe("an exothermic CSTR under a PID", () => {
  it("is stable in closed loop, and held through both upsets", () => {
    expect(linearize(plant, { at: steadyState(plant) }).eigenvalues[0].real).toBeLessThan(-1e-4);
    const course = run();
    for (const { si } of course.series(R1.T).values) expect(Math.abs(si - setpoint)).toBeLessThan(3);
    for (const t of [14, 119, 240]) expect(course.at(minutes(t)).value(R1.T).si).toBeCloseTo(setpoint, 1);
    expect(course.warnings).toEqual([]);
  });

  it("leaves the same state in open loop, at the rate of its one positive eigenvalue, for a cold or a hot one", () => {
    const coolantT = steadyState(plant).value(R1.coolantT);
    R1.coolantT.set(coolantT);
    const from = steadyState(parts);
    expect(from.value(R1.T).si).toBeCloseTo(setpoint, 5);
    const [growth, next] = linearize(parts, { at: from }).eigenvalues.map(({ real }) => real);
    expect(growth).toBeGreaterThan(1e-4);
    expect(next).toBeLessThanOrEqual(0); // the idle controller's integral gives a 0

    for (const sign of [-1, 1]) {
      const inputs = [
        step(feed.T, { at: minutes(1), to: q(300 + sign * 0.01, "K") }),
        step(feed.T, { at: minutes(2), to: q(300, "K") }),
      ];
      const course = simulate(parts, { from, inputs, until: q(24, "h"), rtol: 1e-9 });
      const departure = (folds: number) => course.at(q(folds / growth, "s")).value(R1.T).si - setpoint;
      expect(departure(4) / departure(3)).toBeCloseTo(Math.E, 1);
      expect(sign * (course.final.value(R1.T).si - setpoint)).toBeGreaterThan(15);
    }
  });
});
