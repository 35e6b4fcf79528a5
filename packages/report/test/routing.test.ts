/** However a plant is connected, its diagram can be followed. */
import { q } from "@nomata/core";
import { Column, Feed, Flash, HeatExchanger, Heater, Mixer, Splitter } from "@nomata/models";
import { flowDiagram } from "@nomata/report/diagram";
import fc from "fast-check";
import { expect, it } from "vitest";
import { gas, sheet } from "./plants.ts";
import { readDiagram } from "./reading.ts";

const [T, P] = [q(300, "K"), q(5, "bar")];
const feed = new Feed(gas, { flows: { methane: q(1, "mol/s") }, T, P });
const kinds = [
  new Heater(gas, { T }),
  new Flash(gas, { T, P }),
  new Mixer(gas, { inlets: 3 }),
  new Splitter(gas, { fractions: [0.2, 0.3, 0.5] }),
  new HeatExchanger(gas, gas, { UA: q(1, "kW/K") }),
  new Column(gas, { trays: 8, feedTray: 4, P, refluxRatio: 2, boilupRatio: 2 }),
];

/** Each inlet takes any open outlet of another unit, or else a feed. */
function wired(choices) {
  const members = Object.fromEntries(choices.map(([kind], k) => [`U${k}`, kinds[kind]]));
  const open = Object.entries(members).flatMap(([name, { outlets }]) => outlets.map((port) => `${name}.${port.name}`));
  const connections = Object.entries(members).flatMap(([name, { inlets }], k) =>
    inlets.map((inlet, j) => {
      const others = open.filter((outlet) => !outlet.startsWith(`${name}.`));
      const from = k > 0 && open.length > 1 && others[choices[k][1][j] % (others.length + 1)];
      if (from) open.splice(open.indexOf(from), 1);
      else members[`F${k}${j}`] = feed;
      return [from || `F${k}${j}`, `${name}.${inlet.name}`];
    }),
  );
  return sheet(members, connections);
}

it("routes pipes square, clear of symbols, and never along each other", async () => {
  const choice = fc.tuple(fc.nat(kinds.length - 1), fc.array(fc.nat(99), { minLength: 3, maxLength: 3 }));
  const check = async (choices) => {
    const { pipes, units } = readDiagram(await flowDiagram(wired(choices)));
    const stretches = Object.entries(pipes).flatMap(([name, points]) =>
      points.slice(1).map((to, k) => {
        const [xs, ys] = [0, 1].map((axis) => [points[k][axis], to[axis]].sort((a, b) => a - b));
        return { name, xs, ys };
      }),
    );
    const shared = (a, b) => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
    const faults = stretches.flatMap(({ name, xs, ys }, k) => [
      ...(xs[0] !== xs[1] && ys[0] !== ys[1] ? [`${name} slants`] : []),
      ...Object.entries(units)
        .filter(([, { at }]) => [xs, ys].every((span, axis) => shared(span, [at[axis] - 6, at[axis] + 6]) >= 0))
        .map(([unit]) => `${name} crosses ${unit}`),
      ...stretches
        .slice(0, k)
        .filter((other) => {
          const [across, along] = [shared(xs, other.xs), shared(ys, other.ys)].sort((a, b) => a - b);
          return other.name !== name && across > -3 && along > 1;
        })
        .map((other) => `${name} runs along ${other.name}`),
    ]);
    expect(faults).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(fc.array(choice, { minLength: 3, maxLength: 7 }), check), {
    numRuns: 12,
    endOnFailure: true,
  });
});
