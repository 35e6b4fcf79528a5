/** Makes the search for a column's steady state the source of the guesses for its unknowns. */
import { Expr, external, type Procedure, PropertyError, type UnitModel } from "@nomata/core";
import type { Equation, OwnSearch, RelaxedAims } from "@nomata/core/internal";
import type { Cascade, StageEquation } from "./cascade.ts";
import type { Settings } from "./settings.ts";
import type { Specification } from "./specifications.ts";
import { ProfileSearch } from "./start/search.ts";
import { givensOf, taskOf, valuesOf } from "./start/task.ts";

const always = { always: true };

export interface Start {
  /** 1 if the search found a steady state, and otherwise 0. */
  readonly isFound: Expr<"dimensionless">;
  /** Writes an equation that fails with the search's explanation, if it found nothing and `condition` is zero. */
  failUnless(condition: Expr): Omit<OwnSearch, "relaxation"> & { readonly equation: Equation };
  /** Puts the column's unknowns and outlets among a plant's values at a steady state that ignores its specifications. */
  solveRelaxed(values: Float64Array, aims?: RelaxedAims): void;
  /**
   * The SI values of some of the column's expressions at the first of several sets of specifications that it can meet,
   * or NaN if there is none. The column's own search then starts from that profile.
   */
  measuredAt(choices: readonly (readonly Specification[])[], expressions: readonly Expr[]): readonly Expr[];
}

/**
 * Guesses every unknown of the steady `equations`, at the `settings` from which the column starts. Where the search
 * finds no solution, the outlets get a rough split of the feed, with which a recycle can go on filling.
 */
export function guessProfile(
  model: UnitModel,
  cascade: Cascade,
  equations: readonly StageEquation[],
  settings: Settings,
): Start {
  const { column, unknowns } = cascade;
  const { fluid, layout, ports } = column;
  const { components } = fluid;
  const steady = { cascade, equations, specifications: settings.specifications };
  const givens = givensOf(steady);
  const inputs = givens.map((variable) => cascade.settings.startingValues?.get(variable) ?? variable);

  const search = new ProfileSearch(steady);
  let failure: string | undefined;
  const perOutlet = components.length + 1;
  const splitLength = layout.outlets.length * perOutlet;
  const outputCount = 1 + splitLength + unknowns.length;
  const [isFound, ...results] = call(`${model.name}.startingProfile`, inputs, outputCount, (values, outputs) => {
    // A dynamic run must not depend on the runs before it.
    const found = (model.mode === "dynamic" ? new ProfileSearch(steady) : search).find(taskOf(steady, givens, values));
    failure = found.failure;
    outputs.fill(Number.NaN).set([Number(!failure), ...found.split.flat(), ...(found.unknowns ?? [])]);
  });
  for (const [i, { variable }] of unknowns.entries())
    model.guess<string, string>(variable, new Expr(results[splitLength + i].node, variable.dimension), always);
  for (const [k, { port, stage }] of layout.outlets.entries()) {
    const [out, split] = [ports[port], results.slice(k * perOutlet)];
    for (const [i, c] of components.entries()) model.guess(out.flows[c], split[i].withUnit("mol/s"), always);
    model.guess(out.H, split[components.length].withUnit("W"), always);
    model.guess(out.P, settings.pressures[stage], always);
  }
  return {
    isFound,
    measuredAt(choices, expressions) {
      const keyOf = (choice: readonly Specification[]): string =>
        JSON.stringify(choice.map(({ value: { node }, ...measure }) => [measure, node.kind, node.value]));
      const distinct = [...new Map(choices.map((choice) => [keyOf(choice), choice])).values()];
      const others = distinct.map((specifications) => ({ ...steady, specifications }));
      const searches = others.map((other) => new ProfileSearch(other));
      const read = givensOf({ ...steady, specifications: distinct.flat() });
      return call(`${model.name}.startingProfile`, read, expressions.length, (values, outputs) => {
        outputs.fill(Number.NaN);
        for (const [k, other] of others.entries()) {
          const task = taskOf(other, read, values);
          const found = searches[k].find(task, k < others.length - 1).unknowns;
          if (!found) continue;
          for (const [i, { variable }] of unknowns.entries()) task.values[variable.index] = found[i];
          outputs.set(valuesOf(expressions, task.values));
          search.startFrom(task.values);
          return;
        }
      });
    },
    solveRelaxed(values, aims) {
      const given = Float64Array.from(givens, ({ index }) => values[index]);
      const task = taskOf(steady, givens, given);
      const found = search.findRelaxed(task, aims);
      if (!found?.unknowns) throw new PropertyError("No steady state was found at its reflux and boil-up ratios.");
      for (const [i, { variable }] of unknowns.entries()) values[variable.index] = found.unknowns[i];
      for (const [k, { port, stage }] of layout.outlets.entries()) {
        const { flows, H, P } = ports[port];
        for (const [i, { index }] of [...components.map((c) => flows[c]), H].entries())
          values[index] = found.split[k][i];
        values[P.index] = task.pressures[stage];
      }
    },
    failUnless(condition) {
      // A call remembers its error until an input changes, so it takes those on which the explanation depends. A column
      // with holdups searches only at its start, where this equation must be solved before those of its stages.
      const [isFeasible] = call(
        "isFeasible",
        [condition, ...(condition === isFound ? inputs : [])],
        1,
        ([value], outputs) => {
          if (value === 0 && failure) throw new PropertyError(failure);
          outputs[0] = 1;
        },
      );
      const success = model.algebraic("isFeasible", 1);
      const equation = model.equation("feasibility", success, isFeasible);
      return {
        success,
        equation,
        startFrom: (values) => search.startFrom(values),
        onSetback(listener) {
          search.onSetback = listener;
        },
      };
    },
  };
}

/** A procedure with dimensionless outputs, whose derivatives are zero or not needed. */
function call(
  name: string,
  inputs: readonly Expr[],
  count: number,
  evaluate: Procedure["evaluate"],
): readonly Expr<"dimensionless">[] {
  const outputs = Array<"dimensionless">(count).fill("dimensionless");
  return external({ name, outputs, create: () => ({ evaluate, differentiate() {} }) }, inputs);
}
