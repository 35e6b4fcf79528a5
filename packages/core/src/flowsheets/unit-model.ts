import { SpecificationError } from "../errors.ts";
import { type Expr, exprOf, type Operand } from "../expressions/expr.ts";
import type { Mode } from "../models/mode.ts";
import { Model } from "../models/model.ts";
import type { VariableRegistry } from "../models/registry.ts";
import { isRecord } from "../options/require-keys.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { requireDimension } from "../quantities/dimension-checks.ts";
import { describe, type Quantity } from "../quantities/quantity.ts";

/** Looks at a solved state, and returns a sentence if something is amiss. */
export type Inspection = (
  value: <D extends Dimension>(expression: Expr<D>) => Quantity<D>,
) => string | false | undefined;

/** What a unit declares beside its equations, against which a result is verified. */
export interface Ledger {
  readonly energy: Expr[];
  readonly generation: (readonly [component: string, rate: Expr])[];
  /** False if its components are not made of the same atoms in and out, so that only their mass is conserved. */
  conservesElements: boolean;
  readonly warnings: Inspection[];
  readonly requirements: Inspection[];
  /**
   * The one of its requirements that says that all it sends round a loop comes back. In time, a sealed loop's vessels
   * gain and lose, so there it is waived, and the unit stores the difference.
   */
  closure?: Inspection;
}

/**
 * The model in which a unit writes its equations. Before a result is returned, what enters and leaves by the ports
 * is checked against what the unit declares here, whatever its equations say.
 */
export class UnitModel<out M extends Mode = Mode> extends Model<M> {
  /** @internal */
  readonly ledger: Ledger = { energy: [], generation: [], conservesElements: true, warnings: [], requirements: [] };

  /** @internal */
  constructor(name: string, mode: M, registry: VariableRegistry) {
    super(name, mode, registry, name);
  }

  /** Declares heat or work that enters from outside the flowsheet. It writes no equation. */
  receivesEnergy(rate: Expr<"power"> | Quantity<"power">): void {
    this.ledger.energy.push(this.#rate("The energy received", "power", rate));
  }

  /**
   * Declares the net rates at which components are made, negative if they are consumed. It writes no equation.
   * The rates must conserve each element or, with `conserving: "mass"`, only mass.
   */
  generates(
    rates: { readonly [component: string]: Expr<"molar flow"> | undefined },
    { conserving = "elements" }: { readonly conserving?: "elements" | "mass" } = {},
  ): void {
    if (!isRecord(rates)) throw new SpecificationError(`${this.name}: generates needs a rate for each component.`);
    for (const [component, rate] of Object.entries(rates)) {
      if (rate)
        this.ledger.generation.push([component, this.#rate(`The generation of ${component}`, "molar flow", rate)]);
    }
    if (conserving === "mass") this.ledger.conservesElements = false;
  }

  /** A sentence from `inspect` becomes a warning on the result. */
  warn(inspect: Inspection): void {
    this.ledger.warnings.push(this.#inspection("warn", inspect));
  }

  /** A sentence from `inspect` says why the solution is not physical, and the solve fails with it. */
  refuse(inspect: Inspection): void {
    this.ledger.requirements.push(this.#inspection("refuse", inspect));
  }

  #inspection(method: string, inspect: Inspection): Inspection {
    if (typeof inspect === "function") return inspect;
    throw new SpecificationError(`${this.name}: ${method} needs a function of the solution, not ${describe(inspect)}.`);
  }

  #rate(what: string, dimension: Dimension, rate: Operand): Expr {
    const expression = exprOf(rate);
    requireDimension(`${this.name}: ${what}`, dimension, expression.dimension);
    return expression;
  }
}
