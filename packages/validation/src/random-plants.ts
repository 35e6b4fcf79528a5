/** Seeded plants of random layout: a chain of units with nested and crossing recycles, and thermal loops. */
import type { FlowsheetCase, UnitCase } from "./flowsheet-case.ts";
import type { Draw } from "./plant-variations.ts";

const families = [
  {
    method: "pengRobinson",
    T: [220, 400],
    P: [3e5, 4e6],
    components: ["nitrogen", "methane", "ethane", "propane", "nButane", "nHexane", "nOctane"],
  },
  {
    method: "srk",
    T: [290, 480],
    P: [2e5, 3e6],
    components: ["hydrogen", "methane", "benzene", "toluene", "cyclohexane"],
  },
  { method: "nrtl", T: [325, 385], P: [7e4, 2e5], components: ["methanol", "ethanol", "water", "acetone"] },
];

/** Every component can leave such a plant, since each recycle is split off a stream that goes on, so each has a steady state. */
export function randomPlant(draw: Draw): FlowsheetCase {
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(draw(0, items.length))];
  const { method, components, ...ranges } = pick(families);
  const T = (): number => draw(ranges.T[0], ranges.T[1]);
  const P = draw(ranges.P[0], ranges.P[1]);
  const units: Record<string, UnitCase> = {};
  const connections: [string, string][] = [];
  const add = (unit: UnitCase, from?: string, inlet = "in"): string => {
    const name = `${unit.type}${Object.keys(units).length}`;
    units[name] = unit;
    if (from) connections.push([from, `${name}.${inlet}`]);
    return name;
  };

  const flows = Object.fromEntries(
    components.map((name, i) => [name, i > 1 && draw(0, 1) < 0.2 ? 0 : 10 ** draw(-1, 2)]),
  );
  let stream = `${add({ type: "feed", flows, T: T(), P })}.out`;
  /** Inlets upstream that still wait for a stream from downstream. */
  const waiting: { readonly type: string; readonly name: string }[] = [];

  function closeOne(): void {
    const [{ type, name }] = waiting.splice(Math.floor(draw(0, waiting.length)), 1);
    if (type === "heatExchanger") {
      // Hotter than anything else in the plant, so that heat flows the way the exchanger's ports say.
      const furnace = add({ type: "heater", T: ranges.T[1] + draw(20, 80) }, stream);
      connections.push([`${furnace}.out`, `${name}.hotIn`]);
      stream = `${add({ type: "heater", T: T() }, `${name}.hotOut`)}.out`;
      return;
    }
    const returned = 1 - 10 ** draw(-3, -0.1);
    const fractions = [returned, 1 - returned];
    if (draw(0, 1) < 0.4) {
      const splitter = add({ type: "splitter", fractions }, stream);
      connections.push([`${splitter}.out0`, `${name}.in1`]);
      stream = `${splitter}.out1`;
      return;
    }
    const other = method === "nrtl" ? { vaporFraction: draw(0.1, 0.9) } : { duty: 0 };
    const drum = add({ type: "flash", P, ...(draw(0, 1) < 0.7 ? { T: T() } : other) }, stream);
    const [back, on] = draw(0, 1) < 0.5 ? ["vapor", "liquid"] : ["liquid", "vapor"];
    const splitter = add({ type: "splitter", fractions }, `${drum}.${back}`);
    connections.push([`${splitter}.out0`, `${name}.in1`]);
    stream = `${drum}.${on}`;
  }

  for (let opened = Math.floor(draw(1, 6)); opened > 0; opened--) {
    if (draw(0, 1) < 0.25) {
      const total = Object.values(flows).reduce((a, b) => a + b);
      const name = add({ type: "heatExchanger", UA: total * 10 ** draw(0.5, 2.7) }, stream, "coldIn");
      waiting.push({ type: "heatExchanger", name });
      stream = `${add({ type: "heater", T: T() }, `${name}.coldOut`)}.out`;
    } else {
      const name = add({ type: "mixer", inlets: 2 }, stream, "in0");
      waiting.push({ type: "mixer", name });
      stream = draw(0, 1) < 0.5 ? `${name}.out` : `${add({ type: "heater", T: T() }, `${name}.out`)}.out`;
    }
    if (draw(0, 1) < 0.3) closeOne();
  }
  while (waiting.length > 0) closeOne();
  return { fluids: { process: { method, components } }, units, connections, expected: { streams: {}, units: {} } };
}
