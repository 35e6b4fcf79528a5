/** The terminals of a built plant, and each connection between them as a specification. */
import { SpecificationError } from "../../errors.ts";
import { Expr } from "../../expressions/expr.ts";
import { sum } from "../../expressions/sum.ts";
import { Equation } from "../../models/equation.ts";
import type { FreeValue, Specification } from "../../models/specification.ts";
import type { Var } from "../../models/variable.ts";
import type { Assembly, PlacedUnit } from "../assemble.ts";
import { allEnergyConnections } from "./connections.ts";
import type { EnergyConnection, Terminal, Terminals } from "./terminal.ts";

export interface PlacedTerminal {
  /** "unit.terminal". */
  readonly name: string;
  readonly unit: PlacedUnit;
  readonly terminal: Terminal;
  /** Into the unit. */
  readonly rate: Expr<"power">;
}

export interface PlacedConnection {
  readonly kind: EnergyConnection["kind"];
  readonly from: readonly PlacedTerminal[];
  readonly to: readonly PlacedTerminal[];
}

/** The handle that a terminal names. */
export function handleOf<D extends "power" | "temperature">(
  { name, unit }: Pick<PlacedTerminal, "name" | "unit">,
  key: string | undefined,
  dimension: D,
): Expr<D> {
  const handle: unknown = Reflect.get(unit.handles, String(key));
  if (handle instanceof Expr && handle.dimension === dimension) return handle;
  throw new SpecificationError(
    `${name} cannot be connected: ${unit.name} has no handle ${key} that is a ${dimension}.`,
  );
}

export function placeTerminal({ units }: Assembly, name: string): PlacedTerminal {
  const [owner, key] = name.split(".");
  const unit = units.find((placed) => placed.name === owner) as PlacedUnit;
  const terminal = (unit.unit.terminals as Terminals)[key];
  if (terminal.T !== undefined) handleOf({ name, unit }, terminal.T, "temperature");
  return { name, unit, terminal, rate: handleOf({ name, unit }, terminal.rate, "power") };
}

/** What the sources give, the others take. It is written for a rate that is free, if one is, so that it gives its start. */
export function specifyConnections(assembly: Assembly, freed: readonly FreeValue[]): Specification[] {
  return allEnergyConnections(assembly.wiring).map(({ kind, ...ends }) => {
    const [from, to] = [ends.from, ends.to].map((names) => names.map((name) => placeTerminal(assembly, name)));
    const all = [...to, ...from];
    const freeRateOf = ({ rate }: PlacedTerminal): Var | undefined =>
      freed.find(({ variable }) => (variable as Expr) === rate)?.variable;
    const found = all.find(freeRateOf) ?? all[0];
    const [measured, target] = [found.rate, sum(all.flatMap((each) => (each === found ? [] : each.rate))).neg()];
    const name = `${kind} from ${ends.from.join(", ")} to ${ends.to.join(", ")}`;
    const equation = new Equation(name, "relation", measured, target);
    const subject = { unit: found.unit.name, handle: [found.terminal.rate] };
    return {
      kind: "connection",
      name,
      equation,
      measured,
      target,
      vary: freeRateOf(found),
      subject,
      connection: { kind, from, to },
    };
  });
}
