import { CompiledSystem } from "@nomata/autodiff/internal";
import { q } from "@nomata/core";
import { problemOf } from "@nomata/core/internal";
import {
  ComponentSeparator,
  Compressor,
  Flash,
  HeatExchanger,
  Heater,
  Pipe,
  Pump,
  Turbine,
  Valve,
} from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane, nHexane } from "@nomata/thermo/compounds";
import { describe, expect, it } from "vitest";
import { bar, feed, K, kW, rig } from "./rig.ts";

const fluid = pengRobinson({ methane, nHexane });
const values = { methane: 20, nHexane: 0.05 };
const line = { length: q(50, "m"), diameter: q(80, "mm"), elevation: q(5, "m") };
const drops = { hotPressureDrop: bar(0.5), coldPressureDrop: bar(0.3) };
const units = Object.entries({
  "Pump by power": new Pump(fluid, { power: kW(0), efficiency: 0.7 }),
  "Compressor by ratio": new Compressor(fluid, { ratio: 2, efficiency: 0.7 }),
  "polytropic Turbine": new Turbine(fluid, { P: bar(6), polytropicEfficiency: 0.7 }),
  "Valve by Cv": new Valve(fluid, { Cv: 40, opening: 0.8, characteristic: "equalPercentage" }),
  Pipe: new Pipe(fluid, { ...line, viscosity: q(0.1, "cP") }),
  Heater: new Heater(fluid, { vaporFraction: 0.7 }),
  "Flash by T and duty": new Flash(fluid, { T: K(440), duty: kW(0) }),
  "Flash on K-values": new Flash(fluid, { P: bar(8), duty: kW(0), K: values }),
  ComponentSeparator: new ComponentSeparator(fluid, { recoveries: { methane: 0.9, nHexane: 0.1 } }),
  "HeatExchanger by UA": new HeatExchanger(fluid, fluid, { UA: q(5, "kW/K") }),
  "HeatExchanger with zones": new HeatExchanger(fluid, fluid, { UA: q(5, "kW/K"), zones: 3, ...drops }),
  "HeatExchanger by approach": new HeatExchanger(fluid, fluid, { approach: K(20) }),
  "HeatExchanger by outlet": new HeatExchanger(fluid, fluid, { hotOutT: K(400) }),
});

function solved(unit, scale) {
  const feeds = unit.inlets.map((_, i) => feed(fluid, { methane: 4 * scale, nHexane: 6 * scale }, 445 - 140 * i, 10));
  const plant = rig(unit, feeds);
  const result = solve(plant);
  const { registry, equations, unknowns } = problemOf(plant);
  const system = new CompiledSystem(
    registry.size,
    equations.map(({ difference }) => difference.node),
    unknowns.map(({ node }) => node),
  );
  system.values.set(registry.values);
  system.all.linearize();
  return { result, system, equations, unknowns };
}

describe.each(units)("%s", (_, unit) => {
  it("turns nothing into exactly nothing, with finite derivatives and handles", () => {
    const { result, system } = solved(unit, 0);
    for (const { flow, H } of result.streams) expect([Math.abs(flow.si), Math.abs(H.si)]).toEqual([0, 0]);
    expect(system.jacobian.every(Number.isFinite)).toBe(true);
    for (const { si = 0 } of Object.values(result.unit("U"))) expect(Number.isFinite(si)).toBe(true);
    expect(result.warnings).toEqual([]);
  });

  it("has the derivatives that finite differences give", () => {
    const { system, equations, unknowns } = solved(unit, 1);
    const { pattern, slots, values } = system;
    const jacobian = system.jacobian.slice();
    const size = (column) => Math.abs(values[slots[column]]) || unknowns[column].nominal;
    for (const [row, { name }] of equations.entries()) {
      for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++) {
        const column = pattern.columns[p];
        const [x, step] = [values[slots[column]], 1e-6 * size(column)];
        const [low, high] = [x - step, x + step, x].map((value) => {
          values[slots[column]] = value;
          system.all.evaluate();
          return system.residuals[row];
        });
        const noise = 1e-11 * system.termSize(row) + 1e-9;
        const miss = Math.abs(high - low - 2 * step * jacobian[p]);
        expect(miss, `${name} by ${unknowns[column].name}`).toBeLessThan(1e-4 * Math.abs(high - low) + noise);
      }
    }
  });
});
