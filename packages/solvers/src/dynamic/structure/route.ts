import { type Assembly, type PlacedStream, type PlacedUnit, unknownsOf } from "@nomata/core/internal";
import type { DynamicSystem } from "./dynamic-system.ts";

/** One pass through a plant, unit by unit. */
export interface Route {
  /** Each unit's rows and columns, derivatives included, in the order of the pass. */
  readonly shares: readonly { readonly rows: readonly number[]; readonly columns: readonly number[] }[];
  /** The streams that are read before they are written, which close its loops. */
  readonly torn: readonly PlacedStream[];
}

/** Downstream from the units with no inlet, depth first; and then from each that they do not reach. */
export function routeOf({ problem, equationOf, unknownOf }: DynamicSystem): Route {
  const { units, streams } = problem.assembly as Assembly;
  const shares = new Map(units.map((unit) => [unit, { rows: [] as number[], columns: [] as number[] }]));
  const byEquation = units.flatMap((unit) => unit.model.equations.map(() => shares.get(unit)));
  const byUnknown = units.flatMap((unit) => unknownsOf(unit).map(() => shares.get(unit)));
  for (const [row, equation] of equationOf.entries()) byEquation[equation]?.rows.push(row);
  for (const [column, unknown] of unknownOf.entries()) byUnknown[unknown]?.columns.push(column);

  const [seen, finished] = [new Set<PlacedUnit>(), new Map<PlacedUnit, number>()];
  const stack = [...units.filter(({ inlets }) => inlets.length === 0), ...units].reverse();
  while (stack.length > 0) {
    const unit = stack[stack.length - 1];
    seen.add(unit);
    const next = unit.outlets.map(({ target }) => target?.unit).find((reader) => reader && !seen.has(reader));
    if (next) stack.push(next);
    else finished.set(stack.pop() as PlacedUnit, finished.get(unit) ?? finished.size);
  }
  const rank = (unit: PlacedUnit | undefined): number => (unit ? (finished.get(unit) as number) : -1);
  return {
    shares: [...finished.keys()].reverse().flatMap((unit) => shares.get(unit) ?? []),
    torn: streams.filter(({ source, target }) => rank(target?.unit) >= rank(source)),
  };
}
