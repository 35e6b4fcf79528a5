/** The study of the tests, which threads and worker processes load too. */
import { Model, q } from "@nomata/core";
import { defineStudy } from "../../src/index.ts";

/** It has no solution for a drop below zero. `visit` sees each solved case's drop, in Pa. */
export function orifice(visit: (drop: number) => void = () => {}) {
  const model = Model.steady("orifice");
  const drop = model.parameter("drop", q(0.5, "bar"));
  const density = model.parameter("density", q(1000, "kg/m^3"), { above: q(0, "kg/m^3") });
  const area = model.parameter("area", q(1, "cm^2"));
  const speed = model.algebraic("speed", q(1, "m/s"), { min: q(0, "m/s") });
  model.equation("bernoulli", speed.pow(2).mul(density).div(2), drop);
  const study = defineStudy(model, {
    vary: { drop, density },
    record: {
      flow: speed.mul(area),
      iterations(result) {
        visit(result.value(drop).si);
        return result.statistics.iterations;
      },
    },
  });
  return { model, drop, density, area, speed, study };
}

export const drops = (points: number, from = 0.1) => ({ drop: { from: q(from, "bar"), to: q(2, "bar"), points } });

/** Some of its draws fail. */
export const survey = {
  sample: {
    drop: { distribution: "normal", mean: q(0.5, "bar"), standardDeviation: q(0.3, "bar") },
    density: { min: q(700, "kg/m^3"), max: q(1200, "kg/m^3") },
  },
  count: 200,
  seed: 7,
};

/** A drop that ends the thread or the process which solves it. */
export const fatalDrop = q(77, "bar");

export default orifice((drop) => drop === fatalDrop.si && process.exit(1)).study;
