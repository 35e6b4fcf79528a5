import { compile } from "@nomata/autodiff";
import { type Dynamic, type Expr, Model, q, type Steady, type Var } from "@nomata/core";
import { simulate, solve } from "@nomata/solvers";
import { once, repeated, type Task } from "../timing.ts";

export type Plain = Expr<"dimensionless", false>;

/** Writes one set of equations into a steady model or a dynamic one. */
export interface Writer {
  state(name: string, initial: number): Var<"algebraic" | "differential", "dimensionless">;
  algebraic(name: string, guess: number): Plain;
  /** The state changes at this rate each second; at steady state, the rate is zero. */
  rate(state: Var, rate: Plain): void;
  equation(name: string, left: Plain, right: Plain | number): void;
}

export interface Equations {
  /** In seconds. */
  readonly horizon: number;
  /** Returns the variable whose final value is the check. */
  write(writer: Writer): Plain;
}

function steadyModel({ write }: Equations): [Model<Steady>, Plain] {
  const model = Model.steady("workload");
  const watched = write({
    state: (name, initial) => model.algebraic(name, initial),
    algebraic: (name, guess) => model.algebraic(name, guess),
    rate: (state, rate) => model.equation(state.name, rate, 0),
    equation: (name, left, right) => model.equation(name, left, right),
  });
  return [model, watched];
}

function dynamicModel({ write }: Equations): [Model<Dynamic>, Plain] {
  const model = Model.dynamic("workload");
  const watched = write({
    state: (name, initial) => model.differential(name, initial),
    algebraic: (name, guess) => model.algebraic(name, guess),
    rate: (state, rate) => model.equation(state.name, (state as Var<"differential">).derivative().si, rate),
    equation: (name, left, right) => model.equation(name, left, right),
  });
  return [model, watched];
}

/** Each builds the model, and returns a solve of it from its first values. */
const solvers = {
  steady(equations: Equations): () => number {
    const [model, watched] = steadyModel(equations);
    const start = model.registry.getAllValues();
    return () => {
      model.registry.setAllValues(start);
      return solve(model).value(watched).si;
    };
  },
  dynamic(equations: Equations): () => number {
    const [model, watched] = dynamicModel(equations);
    const until = q(equations.horizon, "s");
    // The peer also returns only the final state.
    return () => simulate(model, { until, rtol: 1e-6, atol: 1e-8, sample: { at: [until] } }).final.value(watched).si;
  },
};

export function equationTasks(equations: Equations): Record<string, Task> {
  return {
    jacobian() {
      const compiled = compile(steadyModel(equations)[0]);
      const x = Float64Array.from(compiled.unknowns, (unknown) => unknown.get().si);
      const { seconds } = repeated(() => compiled.linearize(x).residuals[0]);
      return { seconds, check: compiled.linearize(x).jacobian.values.reduce((total, v) => total + Math.abs(v), 0) };
    },
    steady: () => repeated(solvers.steady(equations)),
    "steady-first": () => once(() => solvers.steady(equations)()),
    dynamic: () => repeated(solvers.dynamic(equations)),
    "dynamic-first": () => once(() => solvers.dynamic(equations)()),
  };
}
