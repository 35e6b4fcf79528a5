import type { Result } from "@nomata/core";
import type { Closure, PlacedStream, PlacedUnit } from "@nomata/core/internal";
import { assemblyOf, readMeasures, refuse } from "../arguments.ts";
import type { TableOptions } from "./stream-table.ts";
import { type Cell, type Column, digitsOption, Table } from "./table.ts";

/** Mass and energy in and out of the plant and of each unit, with the relative gaps that the solver verified. */
export function balanceTable(result: Result<unknown>, options: TableOptions = {}): Table {
  const assembly = assemblyOf("balanceTable", result);
  if (!result.balances) refuse("balanceTable", "a steady result of solve", result);
  const measures = readMeasures("balanceTable", options, { digits: digitsOption });
  const [mass, power] = [measures.for("mass flow"), measures.for("power")];
  const total = (terms: readonly { si: number }[]): { si: number } => ({ si: terms.reduce((a, b) => a + b.si, 0) });

  const row = (name: string, units: readonly PlacedUnit[], closure: Closure): Cell[] => {
    const inside = new Set<PlacedUnit | undefined>(units);
    const crossing = (streams: PlacedStream[], end: (stream: PlacedStream) => PlacedUnit | undefined) =>
      streams.filter((stream) => !inside.has(end(stream))).map((stream) => result.stateOf(stream));
    const ends = [
      crossing(
        units.flatMap(({ inlets }) => inlets),
        ({ source }) => source,
      ),
      crossing(
        units.flatMap(({ outlets }) => outlets),
        ({ target }) => target?.unit,
      ),
    ];
    const [entering, leaving] = ends.map((streams) => power.of(total(streams.map(({ H }) => H))));
    const received = units.flatMap(({ model }) => model.ledger.energy.map((rate) => result.value(rate)));
    const masses = ends.map((streams) => mass.of(total(streams.map(({ massFlow }) => massFlow))));
    const gaps = [closure.components, closure.elements, closure.energy];
    return [name, ...masses, entering, power.of(total(received)), leaving, ...gaps];
  };

  const { overall, units } = result.balances;
  const closed = assembly.units.filter(({ name }) => Object.hasOwn(units, name));
  const flows = ["Mass in", "Mass out", "Enthalpy in", "Heat and work", "Enthalpy out"];
  const gaps = ["Component gap", "Element gap", "Energy gap"];
  return new Table({
    columns: [
      { title: "Around" },
      ...flows.map((title): Column => ({ title, holds: "numbers" })),
      ...gaps.map((title): Column => ({ title, holds: "numbers", digits: 2 })),
    ],
    keys: 1,
    digits: options.digits,
    rows: [
      [undefined, mass, mass, power, power, power, ...gaps.map(() => "relative")],
      row("The plant", closed, overall),
      ...closed.map((unit) => row(unit.name, [unit], units[unit.name])),
    ],
  });
}
