/** Joins the search for a column's profile, which works in plain numbers, to the column's model as its hints. */
import { Expr, external, type Procedure, PropertyError, sum, type UnitModel } from "@nomata/core";
import type { Cascade } from "./cascade.ts";
import type { Description, Settings } from "./settings.ts";
import { ProfileSearch } from "./start/search.ts";
import type { Task } from "./start/task.ts";

const always = { always: true };

/** Whether the search found a profile, and why not if it did not. */
export interface Verdict {
  readonly isFound: Expr<"dimensionless">;
  /** An equation that fails at once with the search's reason, if `evidence` of a profile is zero. */
  demand(evidence: Expr): void;
}

/**
 * Hints every unknown of the steady state that has these settings. Where the search finds none, the outlets are hinted
 * with the nearest split that the column can make, on which a recycle can go on filling.
 */
export function hintProfile(model: UnitModel, cascade: Cascade, settings: Settings): Verdict {
  const { column, stages, feed } = cascade;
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
      // A run must not depend on the runs before it.
      const found = (model.mode === "dynamic" ? new ProfileSearch() : search).find(taskOf(column, settings, values));
      objection = found.objection;
      outputs.fill(Number.NaN).set([Number(!objection), ...found.split.flat(), ...(found.profile ?? [])]);
    },
  );
  for (const [i, unknown] of unknowns.entries())
    model.guess<string, string>(unknown, new Expr(results[splitLength + i].node, unknown.dimension), always);
  for (const [k, { port, stage }] of layout.outlets.entries()) {
    const [out, split] = [ports[port], results.slice(k * perOutlet)];
    for (const [i, c] of components.entries()) model.guess(out.flows[c], feed.flows[c].mul(split[i]), always);
    model.guess(out.H, sum(Object.values(out.flows)).mul(split[components.length].withUnit("J/mol")), always);
    model.guess(out.P, settings.pressures[stage], always);
  }
  return {
    isFound,
    demand(evidence) {
      const [verdict] = call("isFeasible", [evidence], 1, ([found], outputs) => {
        if (found === 0 && objection) throw new PropertyError(objection);
        outputs[0] = 1;
      });
      model.equation("feasibility", model.algebraic("isFeasible", 1), verdict);
    },
  };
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
function taskOf({ fluid, layout }: Description, settings: Settings, values: Float64Array): Task {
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
