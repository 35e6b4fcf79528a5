import { SpecificationError } from "../errors.ts";
import { Expr, type Operand } from "../expressions/expr.ts";
import { timeNode } from "../expressions/node.ts";
import { Plant } from "../flowsheets/plant.ts";
import type { Mode } from "../models/mode.ts";
import { Model, noTime } from "../models/model.ts";
import { isRecord } from "../options/require-keys.ts";
import { describe, Quantity } from "../quantities/quantity.ts";
import { listNames } from "../structure/require-square.ts";

/** More names for a formula. A dot reaches into a record or a stream, as in `inlet.flows.methane`. */
export type Scope = { readonly [name: string]: Operand | object };

const constants = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

/** What the names in a formula stand for: first the scope's, then the model's, and then `t`, `pi` and `e`. */
export class Names {
  readonly #subject: Model | Plant<Mode, unknown>;
  readonly #scope: Scope;

  constructor(subject: Model | Plant<Mode, unknown>, scope: Scope) {
    if (!(subject instanceof Model || subject instanceof Plant)) {
      throw new SpecificationError(`Expected a model or a built flowsheet, not ${describe(subject)}.`);
    }
    if (!isRecord(scope)) throw new SpecificationError(`A scope is an object of named values, not ${describe(scope)}.`);
    this.#subject = subject;
    this.#scope = scope;
  }

  /** What the user gave this name to, if anything. */
  find(name: string): Operand | undefined {
    const subject = this.#subject;
    const [first, ...rest] = name.split(".");
    const found =
      reach(this.#scope, [first, ...rest]) ??
      (subject instanceof Model ? subject.find(name) : subject.registry.find(name));
    if (found !== undefined || subject instanceof Model) return found;
    const { handles, streamAt } = subject.assembly;
    return reach(handles.get(first), rest) ?? reach(streamAt.get(`${first}.${rest[0]}`)?.live, rest.slice(1));
  }

  get(name: string): Operand {
    const value = this.find(name) ?? constants.get(name);
    if (value !== undefined) return value;
    if (name === "t") {
      if (this.#subject.mode === "steady") throw new SpecificationError(noTime);
      return new Expr(timeNode, "time");
    }
    const { variables } = this.#subject instanceof Model ? this.#subject : this.#subject.registry;
    const known = [...Object.keys(this.#scope).map((key) => ({ name: key })), ...variables];
    throw new SpecificationError(`There is no variable named ${name}. The names are ${listNames(known) || "none"}.`);
  }
}

function reach(root: unknown, path: readonly string[]): Operand | undefined {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || key in Object.prototype) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value instanceof Expr || value instanceof Quantity || typeof value === "number" ? value : undefined;
}
