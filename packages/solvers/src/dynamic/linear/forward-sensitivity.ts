import { Differentiator } from "@nomata/autodiff/internal";
import {
  constantNode,
  Equation,
  Expr,
  evaluate,
  type Node,
  type Problem,
  type Snapshot,
  type Var,
  VariableRegistry,
} from "@nomata/core/internal";
import { ConvergenceError } from "../../errors.ts";
import { Budget } from "../../nonlinear/budget.ts";
import { show } from "../../steady/equation-set.ts";
import type { Change } from "../inputs.ts";
import { Impasse } from "../methods/integrator.ts";
import { planOf } from "../options.ts";
import { leavesOfState } from "../runs/crossings.ts";
import { Simulation } from "../runs/simulation.ts";
import { initialize, type Start, startOf } from "../start/initial-state.ts";
import { DynamicSystem } from "../structure/dynamic-system.ts";

/** The relative change over which a hinted start is differenced, centrally. */
const probeChange = 1e-5;

export interface SensitivityRun {
  /** By registry index: parameters, initial conditions and guesses. */
  readonly values: ArrayLike<number>;
  /** In seconds, never falling. */
  readonly times: readonly number[];
  readonly rtol: number;
  /** Steps and ramps of parameters, in order of time, as in `input.changes`. */
  readonly changes?: readonly Change[];
  /** A state to start from. It counts as fixed. */
  readonly from?: Snapshot<unknown>;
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
  readonly #base: DynamicSystem;
  readonly #by: readonly Var[];
  readonly #system: DynamicSystem;
  /** For each of `by`: a parameter for its size, and the change in each unknown as it moves by that much. */
  readonly #tangents: readonly { readonly size: Var; readonly changes: readonly Var[] }[];
  /** The outputs, and then their changes along each tangent. */
  readonly #outputs: readonly Node[];

  /** A differential variable in `by` stands for its initial condition. */
  constructor(problem: Problem, outputs: readonly Expr[], by: readonly Var[]) {
    // The problem's own variables keep their places in a registry that has room for more.
    const registry = new VariableRegistry();
    const declare = (role: Var["role"], nominal = 1, name = ""): Var =>
      registry.create(role, `${name}#${registry.size}`, 0, { nominal });
    for (const { role } of problem.registry.variables) declare(role);

    const equations = [...problem.equations];
    const nodes = outputs.map(({ node }) => node);
    this.#tangents = by.map((variable) => {
      const size = declare("parameter");
      const changes = problem.unknowns.map(({ role, nominal, name }) =>
        declare(role === "differential" ? role : "algebraic", nominal, `the sensitivity of ${name} `),
      );
      const changeOf = new Map(problem.unknowns.map(({ index }, j) => [index, changes[j]]));
      if (!changeOf.has(variable.index)) changeOf.set(variable.index, size);
      const along = new Differentiator(({ kind, value }) =>
        kind === "time" ? undefined : changeOf.get(value)?.[kind === "variable" ? "node" : "derivativeNode"],
      );
      for (const { name, difference, unit } of problem.equations) {
        const [left, right] = [along.of(difference.node), constantNode(0)].map(
          (node) => new Expr(node, "dimensionless"),
        );
        equations.push(new Equation(`${name}, differentiated by ${variable.name}`, "relation", left, right, unit));
      }
      nodes.push(...outputs.map(({ node }) => along.of(node)));
      return { size, changes };
    });
    const unknowns = [...problem.unknowns, ...this.#tangents.flatMap(({ changes }) => changes)];
    this.#base = DynamicSystem.of(problem);
    this.#by = by;
    this.#system = DynamicSystem.of({ ...problem, registry, equations, unknowns, guesses: [], assembly: undefined });
    this.#outputs = nodes;
  }

  /** It touches nothing in the model, and throws a `ConvergenceError` if the run cannot be made. */
  run(given: SensitivityRun): Sensitivities[] {
    const { times, rtol, changes = [] } = given;
    const { problem } = this.#system;
    const start = this.#start(given);
    const simulation = new Simulation(this.#system, { ...planOf("simulate", problem, { rtol }), start, changes });
    const count = this.#outputs.length / (1 + this.#by.length);
    const found: Sensitivities[] = [];
    const read = (state: Float64Array): void => {
      const all = evaluate(this.#outputs, leavesOfState(state));
      const values = all.slice(0, count);
      const derivatives = values.map((_, i) =>
        this.#tangents.map(({ size }, k) => all[(k + 1) * count + i] / state[size.index]),
      );
      found.push({ values, derivatives });
    };
    try {
      simulation.advanceTo(times.at(-1) ?? 0, (segment) => {
        while (times[found.length] < segment.end) read(segment.stateAt(times[found.length]));
        return false;
      });
    } catch (error) {
      if (!(error instanceof Impasse)) throw error;
      const sentence = `${problem.name} cannot go on from ${show(simulation.time, "time")}: ${error.message}`;
      throw new ConvergenceError(sentence, { cause: error.cause });
    }
    simulation.release();
    while (found.length < times.length) read(simulation.state);
    return found;
  }

  #start({ values, from }: SensitivityRun): Start {
    const base = this.#base;
    const { unknowns, registry } = base.problem;
    const own = startOf(base.problem, from, values);
    const conditions = new Map(own.conditions);
    for (const variable of this.#by) {
      if (variable.role !== "differential") continue;
      own.values[variable.index] = values[variable.index];
      conditions.set(variable, values[variable.index]);
    }
    const { choice } = initialize(base, { ...own, conditions }, new Budget());
    const all = new Float64Array(this.#system.problem.registry.size);
    all.set(base.state.subarray(0, registry.size));

    const isHinted = !own.isWarm && unknowns.some((each) => each.role === "differential" && !conditions.has(each));
    for (const [k, variable] of this.#by.entries()) {
      const { index, nominal, lower, upper } = variable;
      const { size, changes } = this.#tangents[k];
      all[size.index] = Math.abs(all[index]) || nominal;
      if (isHinted) {
        const shift = probeChange * all[size.index];
        const ends = [Math.max(all[index] - shift, lower), Math.min(all[index] + shift, upper)];
        const [low, high] = ends.map((value) => {
          const moved = conditions.has(variable) ? new Map(conditions).set(variable, value) : conditions;
          initialize(base, { ...own, values: own.values.with(index, value), conditions: moved }, new Budget());
          return base.state.slice();
        });
        const scale = all[size.index] / (ends[1] - ends[0]);
        for (const [j, { index }] of unknowns.entries()) all[changes[j].index] = (high[index] - low[index]) * scale;
      } else if (conditions.has(variable)) all[changes[unknowns.indexOf(variable)].index] = all[size.index];
    }
    // Each tangent has the states of the problem itself, where its structure is the same.
    const { variables } = this.#system.offsets;
    const isAlike = variables.every((order, j) => order === base.offsets.variables[j % choice.length]);
    const states = isAlike ? variables.map((_, j) => choice[j % choice.length]) : undefined;
    return { values: all, conditions: new Map(), isWarm: true, choice: states };
  }
}
