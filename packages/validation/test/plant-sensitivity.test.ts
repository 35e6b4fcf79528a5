import { sensitivity, solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";
import { plantOf } from "../src/flowsheet-case.ts";
import { flowsheetNames, readReference } from "../src/reference.ts";

/** For each plant: a parameter to free, and the stream and property that it then holds. */
const specifications = {
  "acetone-pfr": ["R1.volume", "R1.out", "T"],
  cavett: ["F1.T", "F1.vapor", "flow"],
  "ethanol-column": ["E1.UA", "E1.coldOut", "T"],
  "gas-compression": ["D2.T", "D2.liquid", "flow"],
  "glycol-cstr": ["R1.coolantT", "R1.out", "T"],
  "propane-chiller": ["K1.efficiency", "K1.out", "T"],
  rankine: ["HP.P", "HP.out", "T"],
  "toluene-loop": ["H1.T", "R1.out", "T"],
};

/** Every stream's T, P, H and flow, by every parameter that can move both ways. */
function expectFiniteDifferences(plant, freed) {
  const { registry } = plant;
  const base = solve(plant);
  const start = registry.getAllValues();
  const of = base.streams.flatMap(({ name }) => ["T", "P", "H", "flow"].map((key) => plant.stream(name)[key]));
  const to = registry.variables.filter((variable) => {
    const { role, index, lower, upper } = variable;
    return role === "parameter" && variable !== freed && start[index] > lower && start[index] < upper;
  });
  const exact = sensitivity(plant, { of, to });
  const here = of.map((output) => base.value(output).si);

  let compared = 0;
  for (const [k, { name, index, nominal }] of to.entries()) {
    const size = Math.abs(start[index]) || nominal;
    const [ups, downs] = [1e-5 * size, -1e-5 * size].map((step) => {
      registry.setAllValues(start.with(index, start[index] + step));
      const moved = solve(plant);
      return of.map((output, i) => (moved.value(output).si - here[i]) / step);
    });
    for (const [i, up] of ups.entries()) {
      const scale = Math.abs(up) + Math.abs(downs[i]) + (0.1 * Math.abs(here[i])) / size;
      // On a kink, as where two inlets of a mixer are at one pressure, there is no derivative to compare.
      if (Math.abs(up - downs[i]) > 1e-3 * scale) continue;
      expect(Math.abs(exact[i][k].si - (up + downs[i]) / 2), `output ${i} by ${name}`).toBeLessThanOrEqual(
        1e-6 * scale,
      );
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(0.9 * of.length * to.length);
}

describe.each(flowsheetNames)("%s has the sensitivities of finite differences", (name) => {
  const build = () => plantOf(readReference(`flowsheets/${name}`));

  it("as it stands", () => expectFiniteDifferences(build()));

  it("under a design specification", () => {
    const plant = build();
    const [parameter, stream, property] = specifications[name];
    const [vary, until] = [plant.registry.find(parameter), plant.stream(stream)[property]];
    const equals = solve(plant).value(until).mul(1.001);
    expectFiniteDifferences(plant.adjust({ vary, until, equals }), vary);
  });
});
