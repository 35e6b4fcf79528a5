import { type Expr, evaluate, type Node, type Problem, type Var } from "@nomata/core/internal";
import { ConvergenceError, LimitError } from "../../errors.ts";
import { Budget } from "../../nonlinear/budget.ts";
import { show } from "../../steady/equation-set.ts";
import type { Change } from "../inputs.ts";
import { Impasse } from "../methods/integrator.ts";
import { type GivenOptions, planOf } from "../options.ts";
import { leavesOfState } from "../runs/crossings.ts";
import { type Plan, Simulation } from "../runs/simulation.ts";
import { initialize, type Start, startOf } from "../start/initial-state.ts";
import { DynamicSystem } from "../structure/dynamic-system.ts";
import { EventShift } from "./event-shift.ts";
import { TangentSystem } from "./tangent-system.ts";

/** The relative change over which a hinted start is differenced, centrally. */
const probeChange = 1e-5;

/** A state given as `from` counts as fixed. */
export interface SensitivityRun extends GivenOptions {
  /** By registry index: parameters, initial conditions and guesses. */
  readonly values: ArrayLike<number>;
  /** In seconds, never falling. Those after an event that stops the run get the state at that event. */
  readonly times: readonly number[];
  /** Steps and ramps of parameters, as in `input.changes`, besides those of `inputs`. */
  readonly changes?: readonly Change[];
}

/** At one time: each output's value, and `derivatives[output][k]` by the k-th variable. All in SI. */
export interface Sensitivities {
  readonly values: readonly number[];
  readonly derivatives: readonly (readonly number[])[];
}

/**
 * Expressions along a run, with their derivatives by parameters and initial conditions. The equations are
 * differentiated by each, and the whole is simulated as one system, so the derivatives have their errors controlled too.
 */
export class ForwardSensitivity {
  readonly #original: DynamicSystem;
  readonly #outputs: readonly Node[];
  readonly #by: readonly Var[];
  /** By the parameters that move. `nodes` are the outputs, and then their changes along each tangent. */
  readonly #compiled = new Map<string, { readonly extended: TangentSystem; readonly nodes: readonly Node[] }>();

  /** A differential variable in `by` stands for its initial condition. */
  constructor(problem: Problem, outputs: readonly Expr[], by: readonly Var[]) {
    this.#original = DynamicSystem.of(problem);
    this.#outputs = outputs.map(({ node }) => node);
    this.#by = by;
  }

  /** It touches nothing in the model, and throws a `ConvergenceError` if the run cannot be made. */
  run({ values, times, changes = [], ...given }: SensitivityRun): Sensitivities[] {
    const { problem } = this.#original;
    const own = planOf("sensitivity", problem, given);
    const plan = { ...own, changes: [...own.changes, ...changes].sort((a, b) => a.time - b.time) };
    const { extended, nodes } = this.#compile(plan);
    // Each tangent is for a change as large as its variable, so that it shares the tolerances of the unknowns.
    const sizes = this.#by.map(({ index, nominal }) => Math.abs(values[index]) || nominal);
    const start = this.#start(extended, startOf(problem, given.from, values), values, sizes);
    const escort = new EventShift(extended);
    const simulation = new Simulation(extended.system, { ...extended.extend(plan), start, escort });

    const count = this.#outputs.length;
    const found: Sensitivities[] = [];
    const read = (state: Float64Array): void => {
      const all = evaluate(nodes, leavesOfState(state));
      const derivatives = this.#outputs.map((_, i) => sizes.map((size, k) => all[(k + 1) * count + i] / size));
      found.push({ values: all.slice(0, count), derivatives });
    };
    try {
      simulation.advanceTo(times.at(-1) ?? 0, (segment) => {
        while (times[found.length] < segment.end) read(segment.stateAt(times[found.length]));
        return false;
      });
    } catch (error) {
      if (!(error instanceof Impasse)) throw error;
      const sentence = `${problem.name} cannot go on from ${show(simulation.time, "time")}: ${error.message}`;
      const isLate = error.cause instanceof LimitError && simulation.work.steps < plan.limits.steps;
      throw isLate ? new LimitError(sentence) : new ConvergenceError(sentence, { cause: error.cause });
    } finally {
      simulation.release();
    }
    while (found.length < times.length) read(simulation.state);
    return found;
  }

  #compile({ triggers, changes }: Plan) {
    const assigned = triggers.flatMap(({ assignments }) => assignments.map(({ variable }) => variable));
    const driven = triggers.some(({ margin }) => margin) ? changes.map(({ parameter }) => parameter) : [];
    const moved = [...new Set([...assigned, ...driven])].filter(({ role }) => role === "parameter");
    const key = moved.map(({ index }) => index).join();
    let compiled = this.#compiled.get(key);
    if (!compiled) {
      const extended = new TangentSystem(this.#original, this.#by, moved);
      const changed = extended.tangents.flatMap(({ along }) => this.#outputs.map((node) => along.of(node)));
      compiled = { extended, nodes: [...this.#outputs, ...changed] };
      this.#compiled.set(key, compiled);
    }
    return compiled;
  }

  #start({ system, tangents }: TangentSystem, own: Start, values: ArrayLike<number>, sizes: number[]): Start {
    const original = this.#original;
    const { unknowns, registry } = original.problem;
    const conditions = new Map(own.conditions);
    for (const variable of this.#by.filter(({ role }) => role === "differential")) {
      own.values[variable.index] = values[variable.index];
      conditions.set(variable, values[variable.index]);
    }
    const { choice } = initialize(original, { ...own, conditions }, new Budget());
    const all = new Float64Array(system.problem.registry.size);
    all.set(original.state.subarray(0, registry.size));

    // Hints are no equations, and some run a unit's own solver: a start that follows them is differenced.
    const isHinted = !own.isWarm && unknowns.some((each) => each.role === "differential" && !conditions.has(each));
    for (const [k, variable] of this.#by.entries()) {
      const { index, lower, upper } = variable;
      const placeOf = (index: number): number => (tangents[k].changeOf.get(index) as Var).index;
      if (isHinted) {
        const shift = probeChange * sizes[k];
        const ends = [Math.max(all[index] - shift, lower), Math.min(all[index] + shift, upper)];
        const [low, high] = ends.map((value) => {
          const moved = conditions.has(variable) ? new Map(conditions).set(variable, value) : conditions;
          initialize(original, { ...own, values: own.values.with(index, value), conditions: moved }, new Budget());
          return original.state.slice();
        });
        const scale = sizes[k] / (ends[1] - ends[0]);
        for (const { index } of unknowns) all[placeOf(index)] = (high[index] - low[index]) * scale;
      }
      all[placeOf(index)] = sizes[k];
    }
    // A condition that constraints tie to others cannot change alone.
    const tied = this.#by.flatMap((variable, k) => {
      const change = tangents[k].changeOf.get(variable.index) as Var;
      return variable.role === "differential" ? [[change, sizes[k]] as const] : [];
    });
    return { values: all, conditions: new Map(tied), isWarm: true, choice: system.copyChoice(choice) };
  }
}
