import type { Checked, Either } from "../checked.ts";
import { DimensionError, SpecificationError } from "../errors.ts";
import { type Expr, exprOf, type Operand, type Or } from "../expressions/expr.ts";
import { sum } from "../expressions/sum.ts";
import type { Dimension } from "../quantities/dimension.ts";
import type { BalanceKind, ComponentBalance, EnergyBalance, MassBalance, MomentumBalance } from "./equation.ts";
import type { Mode } from "./mode.ts";

const allowed = {
  "mass balance": ["mass flow"],
  "component balance": ["molar flow", "mass flow"],
  "energy balance": ["power"],
  "momentum balance": ["force", "pressure"],
} as const satisfies Record<BalanceKind, readonly Dimension[]>;

export type Term = "input" | "output" | "generation" | "accumulation";

type TermProblem<Kind extends BalanceKind, D extends Dimension, Given extends Dimension> = Dimension extends Given
  ? never
  : Given extends D
    ? never
    : `A term of this ${Kind} cannot be ${Given}.`;

type AddTerm<Kind extends BalanceKind, D extends Dimension, Has extends Term, InTime extends boolean> = <
  B extends Dimension = "dimensionless",
  U extends boolean = false,
>(
  term: Checked<Operand<B, U>, TermProblem<Kind, D, B>>,
) => Balance<Kind, D & NoInfer<B>, Has, Or<InTime, U>>;

type Start<Kind extends BalanceKind> = Balance<Kind, (typeof allowed)[Kind][number], never, false>;

/**
 * accumulation = input - output + generation. A model takes it once it has its input, its output and, in time, its
 * accumulation. A term given twice is added.
 *
 * ```ts
 * tank.balance("holdup", Balance.mass().accumulation(mass.derivative()).input(inflow).output(outflow));
 * ```
 */
export class Balance<Kind extends BalanceKind, D extends Dimension, Has extends Term, InTime extends boolean> {
  readonly kind: Kind;
  readonly #terms: readonly (readonly [Term, Expr])[];

  private constructor(kind: Kind, terms: readonly (readonly [Term, Expr])[] = []) {
    this.kind = kind;
    this.#terms = terms;
  }

  static mass(): Start<MassBalance> {
    return new Balance("mass balance");
  }

  /** In molar flows or in mass flows. */
  static component(): Start<ComponentBalance> {
    return new Balance("component balance");
  }

  static energy(): Start<EnergyBalance> {
    return new Balance("energy balance");
  }

  /** In forces or in pressures. */
  static momentum(): Start<MomentumBalance> {
    return new Balance("momentum balance");
  }

  readonly input = this.adder("input") as AddTerm<Kind, D, Has | "input", InTime>;
  readonly output = this.adder("output") as AddTerm<Kind, D, Has | "output", InTime>;
  readonly generation = this.adder("generation") as AddTerm<Kind, D, Has | "generation", InTime>;
  readonly accumulation = this.adder("accumulation") as AddTerm<Kind, D, Has | "accumulation", InTime>;

  private adder(role: Term): unknown {
    return (operand: Operand, ...more: unknown[]) => {
      if (more.length > 0) throw new SpecificationError(`A balance's ${role} takes one term: call it for each.`);
      const term = exprOf(operand);
      const dimensions: readonly Dimension[] = this.#terms[0] ? [this.#terms[0][1].dimension] : allowed[this.kind];
      if (!dimensions.includes(term.dimension)) {
        const cure = `It must be ${dimensions.join(" or ")}.`;
        throw new DimensionError(`A term of this ${this.kind} cannot be ${term.dimension}. ${cure}`);
      }
      return new Balance(this.kind, [...this.#terms, [role, term]]);
    };
  }

  /** @internal The two sides of its equation, if it is complete for a model of this mode. */
  sides(name: string, mode: Mode): [Expr, Expr] {
    const terms = (...roles: Term[]): Expr[] => this.#terms.flatMap(([role, e]) => (roles.includes(role) ? e : []));
    const needed: Term[] = mode === "dynamic" ? ["input", "output", "accumulation"] : ["input", "output"];
    const missing = needed.find((role) => terms(role).length === 0);
    if (missing) throw new SpecificationError(`${name}: This ${this.kind} has no ${missing}.`);
    if (mode === "steady" && terms("accumulation").length > 0) {
      throw new SpecificationError(`${name}: ${"A steady balance has no accumulation." satisfies NoAccumulation}`);
    }
    const gains = sum(terms("input", "generation"));
    const losses = sum(terms("output"));
    return mode === "steady" ? [losses, gains] : [sum(terms("accumulation")), gains.sub(losses)];
  }
}

type NoAccumulation = "A steady balance has no accumulation.";
type Missing<Kind extends BalanceKind, Has, Needed extends Term> = Needed extends Has
  ? never
  : `This ${Kind} has no ${Needed}.`;

export type BalanceProblem<M extends Mode, Kind extends BalanceKind, Has extends Term> = Either<
  Either<Missing<Kind, Has, "input">, Missing<Kind, Has, "output">>,
  | ([M] extends ["dynamic"] ? Missing<Kind, Has, "accumulation"> : never)
  | ([M, "accumulation"] extends ["steady", Has] ? NoAccumulation : never)
>;
