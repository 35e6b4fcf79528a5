import { columnsOf, wrap } from "../text/width.ts";
import type { TableContent } from "./table.ts";

const gap = 2;
/** Prose is not wrapped into a column narrower than this. */
const narrowest = 24;

/** Lines of cells, the header first, as aligned text in as many blocks as the width needs. */
export function alignText(lines: readonly string[][], { columns, keys }: TableContent, width: number): string {
  const full = lines.filter((cells) => cells.length === columns.length);
  const widths = columns.map((_, j) => full.reduce((most, cells) => Math.max(most, columnsOf(cells[j])), 0));
  const span = (shown: readonly number[]): number => shown.reduce((total, j) => total + widths[j] + gap, -gap);
  const all = [...columns.keys()];
  const last = columns.length - 1;
  const isProse = keys === last && !columns[last].holds;
  if (isProse) widths[last] = Math.min(widths[last], Math.max(width - span(all.slice(0, last)) - gap, narrowest));

  const blocks = [all.slice(0, keys + 1)];
  for (const j of all.slice(keys + 1)) {
    const block = blocks[blocks.length - 1];
    if (span([...block, j]) <= width) block.push(j);
    else blocks.push([...all.slice(0, keys), j]);
  }

  const pad = (cell: string, j: number): string => {
    const room = " ".repeat(Math.max(widths[j] - columnsOf(cell), 0));
    return columns[j].holds ? room + cell : cell + room;
  };
  const write = (shown: readonly number[]): string => {
    const line = (cells: readonly string[]): string => shown.map((j) => pad(cells[j] ?? "", j)).join(" ".repeat(gap));
    const [header, ...rows] = lines.map((cells) => {
      if (cells.length < columns.length) return ["", cells[0]];
      if (!isProse) return [line(cells)];
      return wrap(cells[last], widths[last]).map((part, k) => line((k ? cells.map(() => "") : cells).with(last, part)));
    });
    return [header, "─".repeat(span(shown)), rows]
      .flat(2)
      .map((text) => text.trimEnd())
      .join("\n");
  };
  return blocks.map(write).join("\n\n");
}
