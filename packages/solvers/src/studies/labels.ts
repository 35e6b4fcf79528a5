import { Expr } from "@nomata/core";
import { type Node, type Problem, Var } from "@nomata/core/internal";

/** The name by which a user knows an expression, if it is a variable, a unit's handle or a property of a stream. */
export function nameOf(expression: Expr, { assembly }: Problem): string | undefined {
  if (expression instanceof Var) return expression.name;
  for (const { name, handles } of assembly?.units ?? []) {
    for (const [key, handle] of Object.entries(handles)) {
      if (handle instanceof Expr && isAlike(handle.node, expression.node)) return `${name}.${key}`;
    }
  }
  for (const { name, live } of assembly?.streams ?? []) {
    const { T, vaporFraction, flow, massFlow, composition } = live;
    const fractions = Object.entries(composition).map(([c, x]) => [`composition.${c}`, x] as const);
    for (const [key, property] of [...Object.entries({ T, vaporFraction, flow, massFlow }), ...fractions]) {
      if (isAlike(property.node, expression.node)) return `${name}.${key}`;
    }
  }
  return undefined;
}

/** A stream builds some of its properties anew each time that they are read. */
function isAlike(a: Node | undefined, b: Node | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.kind !== b.kind || a.value !== b.value || a.source !== b.source) return false;
  return isAlike(a.b, b.b) && isAlike(a.a, b.a);
}
