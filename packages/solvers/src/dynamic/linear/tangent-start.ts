import type { Snapshot, Var } from "@nomata/core/internal";
import { Budget } from "../../nonlinear/budget.ts";
import { initialize, type Start, startOf } from "../start/initial-state.ts";
import { RestFinder } from "../steady/rest-finder.ts";
import { comeToRest } from "../steady/steady-state.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";
import type { TangentSystem } from "./tangent-system.ts";

/** The relative change over which a start is differenced, centrally, where no equations give it. */
const probeChange = 1e-5;

export interface Origin {
  /** By registry index: parameters, initial conditions and guesses. */
  readonly values: ArrayLike<number>;
  /** A state to start from, which counts as fixed; or, with `startsAtRest`, to search from. */
  readonly from?: Snapshot<unknown>;
  /** Whether the run starts from the steady state at `values`, which moves with the parameters. */
  readonly startsAtRest?: boolean;
  /** Differential variables that start at their entry of `values`, whatever would give them a start otherwise. */
  readonly conditions?: readonly Var[];
}

/** Where a system starts, and how that start changes as each tangent's variable does by its entry of `sizes`. */
export function tangentStart({ system, tangents }: TangentSystem, origin: Origin, sizes: readonly number[]): Start {
  const original = system.original as DynamicSystem;
  const { problem, state } = original;
  const given = Float64Array.from(origin.values);
  const own = tangents.map(({ variable }) => variable).filter(({ role }) => role === "differential");
  const held = [...own, ...(origin.conditions ?? [])];

  function startAt(values: Float64Array) {
    const first = startOf(problem, origin.from, values);
    const conditions = new Map(origin.startsAtRest ? [] : first.conditions);
    if (origin.startsAtRest) {
      first.values.set(comeToRest(problem, first, new Budget()).set.system.values.subarray(0, values.length));
    }
    for (const variable of held) {
      first.values[variable.index] = values[variable.index];
      conditions.set(variable, values[variable.index]);
    }
    const earlier = origin.startsAtRest || held.length > 0 ? undefined : first.earlier;
    const start = { ...first, conditions, earlier, isWarm: first.isWarm || origin.startsAtRest === true };
    const isHinted = start.isWarm
      ? earlier !== undefined && original.isConstrained
      : problem.unknowns.some((x) => x.role === "differential" && !conditions.has(x));
    const { choice } = initialize(original, start, new Budget());
    return { choice, isHinted, reached: state.slice(0, values.length) };
  }

  const { choice, isHinted, reached } = startAt(given);
  const all = new Float64Array(system.problem.registry.size);
  const placeOf = (k: number, index: number): number => (tangents[k].changeOf.get(index) as Var).index;
  const seed = (): void => {
    for (const [k, { variable }] of tangents.entries()) all[placeOf(k, variable.index)] = sizes[k];
  };
  all.set(reached);
  seed();

  // An isolated state of rest has exact derivatives. Hints are no equations, and some run a unit's own solver.
  const finder = origin.startsAtRest && held.length === 0 ? RestFinder.of(system.problem) : undefined;
  if (finder?.directly(all, new Budget())) all.set(finder.set.system.values.subarray(0, all.length));
  else if (isHinted || origin.startsAtRest) {
    for (const [k, { variable }] of tangents.entries()) {
      const { index, lower, upper } = variable;
      const shift = probeChange * sizes[k];
      const ends = [Math.max(given[index] - shift, lower), Math.min(given[index] + shift, upper)];
      const [low, high] = ends.map((value) => startAt(given.with(index, value)).reached);
      const scale = sizes[k] / (ends[1] - ends[0]);
      for (const { index } of problem.unknowns) all[placeOf(k, index)] = (high[index] - low[index]) * scale;
    }
    seed();
  }

  // A condition that constraints tie to others cannot change alone, and this is what says so.
  const conditions = new Map<Var, number>();
  for (const [k, { variable, changeOf }] of tangents.entries()) {
    if (variable.role === "differential") conditions.set(changeOf.get(variable.index) as Var, sizes[k]);
  }
  return { values: all, conditions, isWarm: true, choice: system.copyChoice(choice) };
}
