import { refuseExtra, refuseExtraButIndex } from "../arguments.ts";
import type { Checked, Either } from "../checked.ts";
import { SpecificationError } from "../errors.ts";
import { holding } from "../expressions/contents.ts";
import { Expr, exprOf, type Operand } from "../expressions/expr.ts";
import { leavesOf, type Node, timeNode } from "../expressions/node.ts";
import { requireLike } from "../expressions/sense.ts";
import { Placeholder } from "../options/free.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { type ExpectedProblem, requireDimension } from "../quantities/dimension-checks.ts";
import { describe, type Value } from "../quantities/quantity.ts";
import { Balance, type BalanceProblem, type Term } from "./balance.ts";
import { type BalanceKind, Equation, type EquationKind, type SidesProblem } from "./equation.ts";
import type { Dynamic, Mode, Steady } from "./mode.ts";
import type { Problem } from "./problem.ts";
import { type VariableOptions, VariableRegistry } from "./registry.ts";
import { type Algebraic, type Differential, type Parameter, type Role, Var } from "./variable.ts";

const noDifferential = "A steady model has no differential variable: use Model.dynamic.";
export const noTime = "A steady model cannot hold time or a derivative: use Model.dynamic.";

export type TimeProblem<M extends Mode, InTime> = [InTime] extends [true]
  ? [M] extends [Steady]
    ? typeof noTime
    : never
  : never;
type OnlyDynamic<M extends Mode, Sentence> = Checked<Model<M>, [M] extends [Steady] ? Sentence : never>;

/** A hint for where a solver should start a variable. */
export interface Guess {
  readonly variable: Var;
  readonly value: Expr;
  /** Whether it applies before a warm solve too. */
  readonly always?: boolean;
}

/**
 * Variables and the named equations between them.
 *
 * ```ts
 * const model = Model.steady("orifice");
 * const drop = model.parameter("drop", q(0.4, "bar"));
 * const speed = model.algebraic("speed", q(1, "m/s"));
 * model.equation("bernoulli", speed.pow(2).mul(q(998, "kg/m^3")).div(2), drop);
 * ```
 */
export class Model<out M extends Mode = Mode> {
  readonly name: string;
  readonly mode: M;
  readonly registry: VariableRegistry;
  /** @internal */
  readonly guesses: Guess[] = [];
  /** @internal The parameters that were declared with the value of an option that is `free`, by that value. */
  readonly placeholders = new Map<Value, Var>();
  /** @internal The model or plant whose equations it began with. */
  adopted: Problem | undefined;
  /** The name of the unit that it describes, which prefixes the names that it declares. */
  readonly #unit: string | undefined;
  readonly #variables: Var[] = [];
  readonly #equations: Equation[] = [];
  readonly #equationNames = new Set<string>();

  protected constructor(name: string, mode: M, registry: VariableRegistry, unit?: string) {
    if (typeof name !== "string") throw new SpecificationError(`A model needs a name, not ${describe(name)}.`);
    if (!(registry instanceof VariableRegistry)) {
      throw new SpecificationError(`${name} takes a VariableRegistry, not ${describe(registry)}.`);
    }
    this.name = name;
    this.mode = mode;
    this.registry = registry;
    this.#unit = unit;
  }

  /** A model may take a registry that already holds variables, and use them. */
  static steady(name: string, registry: VariableRegistry = new VariableRegistry()): Model<Steady> {
    return new Model(name, "steady", registry);
  }

  static dynamic(name: string, registry: VariableRegistry = new VariableRegistry()): Model<Dynamic> {
    return new Model(name, "dynamic", registry);
  }

  get equations(): readonly Equation[] {
    return this.#equations;
  }

  /** The variables that it declared. */
  get variables(): readonly Var[] {
    return this.#variables;
  }

  /** Time since the start of a simulation. */
  get time(): Expr<"time", true> {
    return new Expr(timeNode, "time");
  }

  parameter<D extends Dimension = "dimensionless">(
    name: string,
    value: Value<D>,
    options?: VariableOptions<NoInfer<D>>,
  ): Var<Parameter, NoInfer<D>> {
    refuseExtra("parameter", 3, arguments);
    return this.#declare("parameter", name, value, options);
  }

  /** An unknown. Its value is only a guess. */
  algebraic<D extends Dimension = "dimensionless">(
    name: string,
    guess: Value<D>,
    options?: VariableOptions<NoInfer<D>>,
  ): Var<Algebraic, NoInfer<D>> {
    refuseExtra("algebraic", 3, arguments);
    return this.#declare("algebraic", name, guess, options);
  }

  /** An unknown with a derivative. Its value is the initial condition. */
  differential<Is extends Mode, D extends Dimension = "dimensionless">(
    this: OnlyDynamic<Is, typeof noDifferential>,
    name: string,
    initial: Value<D>,
    options?: VariableOptions<NoInfer<D>>,
  ): Var<Differential, NoInfer<D>> {
    refuseExtra("differential", 3, arguments);
    const model = this as Model;
    if (model.mode === "steady") throw new SpecificationError(`${name}: ${noDifferential}`);
    return model.#declare("differential", name, initial, options);
  }

  /** A variable by its name. The compiler does not know its role or its dimension, so those are checked at run time. */
  variable(name: string): Var {
    refuseExtraButIndex("variable", arguments);
    const variable = this.find(name);
    if (!variable) throw new SpecificationError(`${this.name} has no variable named ${name}.`);
    return variable;
  }

  /** @internal */
  find(name: string): Var | undefined {
    return this.registry.find(this.#qualify(name));
  }

  /** Adds the equation `left = right`. */
  equation<
    Is extends Mode,
    A extends Dimension = "dimensionless",
    T extends boolean = false,
    B extends Dimension = "dimensionless",
    U extends boolean = false,
  >(
    this: Model<Is>,
    name: string,
    left: Checked<Operand<A, T>, TimeProblem<Is, T>>,
    right: Checked<Operand<B, U>, Either<SidesProblem<A, B>, TimeProblem<Is, U>>>,
  ): Equation<"relation"> {
    refuseExtra("equation", 3, arguments);
    return this.#add(name, "relation", left as Operand, right as Operand);
  }

  balance<Is extends Mode, Kind extends BalanceKind, D extends Dimension, Has extends Term, InTime extends boolean>(
    this: Model<Is>,
    name: string,
    balance: Checked<Balance<Kind, D, Has, InTime>, Either<BalanceProblem<Is, Kind, Has>, TimeProblem<Is, InTime>>>,
  ): Equation<Kind> {
    refuseExtra("balance", 2, arguments);
    const terms = balance as Balance<Kind, D, Has, InTime>;
    if (!(terms instanceof Balance)) {
      throw new SpecificationError(`${name} needs a balance, such as Balance.mass(), not ${describe(terms)}.`);
    }
    return this.#add(name, terms.kind, ...terms.sides(this.#qualify(name), this.mode));
  }

  /**
   * A hint: on a cold start, `variable` starts at `value`, evaluated once the unit's inlets are known. Hints apply
   * in the order given, so one may use another. With `always`, the hint is better than the last solution, and applies
   * before every solve of its unit.
   */
  guess<D extends Dimension, B extends Dimension = "dimensionless">(
    variable: Var<Algebraic | Differential, D>,
    value: Checked<Operand<B>, ExpectedProblem<"The guess", D, B>>,
    { always = false }: { readonly always?: boolean } = {},
  ): void {
    refuseExtra("guess", 3, arguments);
    if (!(variable instanceof Var) || (variable.role as Role) === "parameter") {
      throw new SpecificationError(`${this.name}: A guess is for an algebraic or a differential variable.`);
    }
    const guess = { variable, value: exprOf(value as Operand), always };
    requireDimension(`${variable.name}: The guess`, variable.dimension, guess.value.dimension);
    requireLike(`${variable.name}: The guess`, variable, guess.value);
    this.guesses.push(guess);
  }

  /** @internal */
  adopt(problem: Problem): void {
    this.adopted = problem;
    for (const guess of problem.guesses) this.guesses.push(guess);
    for (const variable of problem.unknowns) this.#variables.push(variable);
    for (const equation of problem.equations) {
      this.#equations.push(equation);
      this.#equationNames.add(equation.name);
    }
  }

  #qualify(name: string): string {
    if (typeof name !== "string" || name === "")
      throw new SpecificationError(`Expected a name, not ${describe(name)}.`);
    return this.#unit === undefined ? name : `${this.#unit}.${name}`;
  }

  #declare<R extends Role, D extends Dimension>(role: R, name: string, value: Value, options?: object): Var<R, D> {
    const variable = this.registry.create(role, this.#qualify(name), value, options);
    variable.unit = this.#unit;
    variable.isComputed = role === "algebraic" && this.#unit !== undefined;
    this.#variables.push(variable);
    if (role === "parameter" && value instanceof Placeholder && !this.placeholders.has(value))
      this.placeholders.set(value, variable);
    return variable as Var<R, D>;
  }

  #add<Kind extends EquationKind>(localName: string, kind: Kind, left: Operand, right: Operand): Equation<Kind> {
    const name = this.#qualify(localName);
    if (this.#equationNames.has(name)) throw new SpecificationError(`There is already an equation named ${name}.`);
    const equation = new Equation(name, kind, left, right, this.#unit);
    requireOwn(name, equation.difference, this.registry, this.mode);
    this.#equationNames.add(name);
    this.#equations.push(equation);
    return equation;
  }
}

/** Refuses an expression that holds another model's variable or, at steady state, time. */
export function requireOwn(what: string, expression: Expr, registry: VariableRegistry, mode: Mode): void {
  const { node } = expression;
  const { contents } = node;
  if (contents.registry !== registry || (mode === "steady" && contents.holds & holding.time))
    refuseStrangers(what, node, registry, mode);
}

function refuseStrangers(what: string, node: Node, registry: VariableRegistry, mode: Mode): void {
  for (const leaf of leavesOf([node])) {
    if (leaf.kind !== "variable" && mode === "steady") throw new SpecificationError(`${what}: ${noTime}`);
    const variable = leaf.source as Var | undefined;
    if (variable && variable.registry !== registry) {
      throw new SpecificationError(`${what}: ${variable.name} belongs to another model.`);
    }
  }
}
