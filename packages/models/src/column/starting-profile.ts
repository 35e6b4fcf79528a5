/** Joins the search for a column's profile, which works in plain numbers, to the column's model as its hints. */
import { Expr, external, type Procedure, PropertyError, sum, type UnitModel } from "@nomata/core";
import type { Cascade } from "./cascade.ts";
import { ProfileSearch } from "./start/search.ts";
import type { Task } from "./start/task.ts";

/**
 * Hints every unknown. Where the search finds no profile, the column fails at once with the search's reason, and its
 * outlets are hinted with the nearest split that it can make, on which a recycle can go on filling.
 */
export function hintProfile(model: UnitModel, cascade: Cascade): void {
  const { column, settings, stages, feed } = cascade;
  const { fluid, layout, ports } = column;
  const { components } = fluid;
  const unknowns = [
    ...stages.flatMap(({ x, y, T, L, V }) => [...components.map((c) => x[c]), ...components.map((c) => y[c]), T, L, V]),
    ...stages.flatMap(({ duty }) => duty ?? []),
  ];
  const inputs = [
    ...layout.feeds.flatMap(({ port }) => [...components.map((c) => ports[port].flows[c]), ports[port].H]),
    ...settings.pressures,
    ...settings.efficiencies.map((efficiency) => efficiency ?? 1),
    ...settings.drawFlows,
    ...settings.specifications.map(({ value }) => value),
  ];

  const search = new ProfileSearch();
  let objection: string | undefined;
  const perOutlet = components.length + 1;
  const splitLength = layout.outlets.length * perOutlet;
  const [isFound, ...results] = call(
    "startingProfile",
    inputs,
    1 + splitLength + unknowns.length,
    (values, outputs) => {
      const found = search.find(taskOf(cascade, values));
      objection = found.objection;
      outputs.fill(Number.NaN).set([Number(!objection), ...found.split.flat(), ...(found.profile ?? [])]);
    },
  );
  const [verdict] = call("isFeasible", [isFound], 1, ([found], outputs) => {
    if (!found) throw new PropertyError(objection);
    outputs[0] = 1;
  });
  model.equation("feasibility", model.algebraic("isFeasible", 1), verdict);

  for (const [i, unknown] of unknowns.entries())
    model.guess<string, string>(unknown, new Expr(results[splitLength + i].node, unknown.dimension), { always: true });
  for (const [k, { port, stage }] of layout.outlets.entries()) {
    const [out, split] = [ports[port], results.slice(k * perOutlet)];
    for (const [i, c] of components.entries()) model.guess(out.flows[c], feed.flows[c].mul(split[i]));
    model.guess(out.H, sum(Object.values(out.flows)).mul(split[components.length].withUnit("J/mol")));
    model.guess(out.P, settings.pressures[stage]);
  }
}

/** A procedure of plain numbers whose derivatives nothing needs. */
function call(
  name: string,
  inputs: readonly (Expr | number)[],
  count: number,
  evaluate: Procedure["evaluate"],
): readonly Expr<"dimensionless">[] {
  const outputs = Array<"dimensionless">(count).fill("dimensionless");
  return external({ name, outputs, create: () => ({ evaluate, differentiate() {} }) }, inputs);
}

/** Reads the procedure's inputs, in their order. */
function taskOf({ column: { fluid, layout }, settings }: Cascade, values: Float64Array): Task {
  let position = 0;
  const next = (): number => values[position++];
  return {
    fluid,
    layout,
    feeds: layout.feeds.map(({ stage }) => ({
      stage,
      flows: fluid.components.map(() => Math.max(next(), 0)),
      H: next(),
    })),
    pressures: layout.stages.map(next),
    efficiencies: layout.stages.map(next),
    drawFlows: layout.draws.map(next),
    targets: settings.specifications.map((specification) => ({ ...specification, value: next() })),
  };
}
