import { StructureError } from "../errors.ts";
import type { Equation } from "../models/equation.ts";
import type { Var } from "../models/variable.ts";
import { dulmageMendelsohn } from "./dulmage-mendelsohn.ts";
import type { Matching } from "./matching.ts";
import type { Pattern } from "./pattern.ts";

/** Up to `limit` names, for a message. */
export function listNames(items: readonly { readonly name: string }[], limit = 8): string {
  const shown = items.slice(0, limit).map(({ name }) => name);
  return items.length > limit ? `${shown.join(", ")} and ${items.length - limit} more` : shown.join(", ");
}

/** Refuses equations that cannot each be paired with one unknown, naming the parts at fault. */
export function requireSquare(
  owner: string,
  equations: readonly Equation[],
  unknowns: readonly Var[],
  pattern: Pattern,
  matching: Matching,
): void {
  if (matching.size === equations.length && matching.size === unknowns.length) return;
  const { over, under } = dulmageMendelsohn(pattern, matching);
  const lines = [`${owner} is not well specified.`];
  if (over.rows.length > 0) {
    const excess = over.rows.length - over.columns.length;
    lines.push(`Over-specified: remove ${excess} of the equations ${listNames(over.rows.map((i) => equations[i]))}.`);
  }
  if (under.columns.length > 0) {
    const lack = under.columns.length - under.rows.length;
    lines.push(`Under-specified: fix ${lack} of the variables ${listNames(under.columns.map((j) => unknowns[j]))}.`);
  }
  throw new StructureError(lines.join("\n"));
}
