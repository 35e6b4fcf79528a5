/** The report's tables, cut and framed for a page. */
import type { Result, Snapshot } from "@nomata/core";
import type { Assembly } from "@nomata/core/internal";
import { stepsOf } from "../balances/run-totals.ts";
import type { Measures } from "../measures.ts";
import { isRun, type Run } from "../run.ts";
import { balanceTable } from "../tables/balance-table.ts";
import { type StreamTableOptions, streamTable, type TableOptions } from "../tables/stream-table.ts";
import { Table } from "../tables/table.ts";
import { specificationRows, valueColumns, valueRows } from "../tables/unit-table.ts";
import { type Content, element, Markup } from "../text/markup.ts";
import { columnsOf } from "../text/width.ts";
import { kindInWords } from "../words.ts";

/** Widths in characters: a printed page's, less the row titles, and that of one number with its margins. */
const pageWidth = 150;
const leastWidth = 8;
const margins = 3;

export const framed = (table: Table, kind = ""): Content =>
  element("div", { class: `table ${kind}`.trim() }, new Markup(table.toHtml()));
export const note = (words: string): Content => element("p", { class: "note" }, words);

export function streamTables(state: Snapshot<unknown>, { streams }: Assembly, options: StreamTableOptions): Content {
  const isMixture = streams.some(({ live }) => live.fluid.components.length > 1);
  const {
    units,
    digits,
    transport,
    composition = isMixture ? (["molar flow", "mole fraction"] as const) : undefined,
  } = options;
  const names = streams.map(({ label }) => label);
  const width = names.reduce((total, name) => total + Math.max(columnsOf(name), leastWidth) + margins, 0);
  const size = Math.ceil(names.length / Math.ceil(width / pageWidth));
  const tables: Content[] = [];
  for (let first = 0; first < names.length; first += size) {
    const shown = names.slice(first, first + size);
    tables.push(framed(streamTable(state, { units, digits, transport, composition, streams: shown }), "streams"));
  }
  return tables;
}

export function unitCards(
  state: Snapshot<unknown>,
  { units }: Assembly,
  leftOut: ReadonlySet<string>,
  measures: Measures,
  digits?: number,
): Content {
  const cards = units.flatMap((placed) => {
    if (leftOut.has(placed.name)) return [];
    const rows = valueRows(state, placed, measures, { isBrief: true });
    const heading = element("h3", {}, `${placed.name} `, element("span", {}, kindInWords(placed.unit.kind)));
    const table = new Table({ columns: valueColumns, rows, keys: 1, digits });
    return rows.length > 0 ? element("div", { class: "card" }, heading, new Markup(table.toHtml())) : [];
  });
  return cards.length > 0 && element("div", { class: "cards" }, cards);
}

export function specificationTable(state: Snapshot<unknown>, measures: Measures, digits?: number): Content {
  const rows = specificationRows(state, measures);
  return rows.length > 0 && framed(new Table({ columns: valueColumns, rows, keys: 1, digits }));
}

export function eventTable({ events, final }: Run, measures: Measures, digits?: number): Content {
  const measure = measures.forSpan(final.time.si);
  const columns = [{ title: measure.label("Time"), holds: "numbers" as const }, { title: "Event" }];
  const rows = events.map(({ time, name }) => [measure.of(time), name]);
  return rows.length > 0 && framed(new Table({ columns, rows, keys: 1, digits }));
}

export function balances(outcome: Result<unknown> | Run, { units, digits }: TableOptions): Content {
  if (isRun(outcome) && !stepsOf(outcome)) return note("The run kept only its samples, so it has no totals.");
  const basis = isRun(outcome)
    ? "These are totals over the run. Each gap is relative to what passed through and what was held."
    : "Each gap is relative to what flows through its balance.";
  return [
    framed(balanceTable(outcome, { units, digits })),
    note(`${basis} Enthalpy includes formation where the fluid has it.`),
  ];
}
