import { SpecificationError } from "@nomata/core";
import { listNames, type Var } from "@nomata/core/internal";
import { ConvergenceError } from "../../errors.ts";
import { show } from "../../steady/equation-set.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";

type Conditions = ReadonlyMap<Var, number>;

/** The error for a condition that the equations, and the other conditions, have moved. */
export function conflict(system: DynamicSystem, conditions: Conditions, moved: Var): SpecificationError {
  const { name, index, dimension } = moved;
  const { equations, others } = tiedTo(system, conditions, [system.problem.unknowns.indexOf(moved)]);
  const rest = others.filter(({ variable }) => variable !== moved);
  return new SpecificationError(
    `The initial conditions conflict: ${name} is ${show(conditions.get(moved) as number, dimension)}, but must be ` +
      `${show(system.state[index], dimension)} to satisfy ${listNames(equations)}` +
      `${rest.length > 0 ? ` with ${listNames(rest)}` : ""}.`,
  );
}

/** The error for a failed start, if what failed is a constraint on conditions. */
export function unmetConstraint(system: DynamicSystem, conditions: Conditions, cause: Error): Error | undefined {
  if (!(cause instanceof ConvergenceError)) return undefined;
  const row = system.problem.equations.findIndex(({ name }) => name === cause.equations[0]?.equation);
  if (!(system.offsets.equations[row] > 0)) return undefined;
  const { equations, others } = tiedTo(system, conditions, unknownsIn(system, row));
  if (others.length === 0) return undefined;
  const sentence = `The initial conditions conflict: ${listNames(equations)} cannot hold with ${listNames(others)}.`;
  return new SpecificationError(sentence, { cause });
}

function unknownsIn({ set, unknownOf }: DynamicSystem, row: number): number[] {
  const { rowStarts, columns } = set.system.pattern;
  return Array.from(columns.subarray(rowStarts[row], rowStarts[row + 1]), (column) => unknownOf[column]);
}

/** The constraints that chain some unknowns to others, nearest first, and the conditions among those. */
function tiedTo(system: DynamicSystem, conditions: Conditions, start: readonly number[]) {
  const { problem, offsets } = system;
  const all = problem.equations.map((_, row) => row);
  const holds = (row: number): boolean => unknownsIn(system, row).some((j) => reached.has(j));
  const reached = new Set(start);
  const waiting = new Set(all.filter((row) => offsets.equations[row] > 0));
  const rows: number[] = [];
  for (let found = [...waiting].filter(holds); found.length > 0; found = [...waiting].filter(holds)) {
    for (const row of found) {
      rows.push(row);
      waiting.delete(row);
      for (const j of unknownsIn(system, row)) reached.add(j);
    }
  }
  // With coupled derivatives the constraint is hidden in a combination of the variable's own equations.
  if (rows.length === 0) rows.push(...all.filter(holds));
  const others = [...reached]
    .map((j) => problem.unknowns[j])
    .filter((variable) => conditions.has(variable))
    .map((variable) => ({
      variable,
      name: `${variable.name} = ${show(conditions.get(variable) as number, variable.dimension)}`,
    }));
  return { equations: rows.map((row) => problem.equations[row]), others };
}
