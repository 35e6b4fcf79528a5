/** Controllers, design specifications, and the signals between them and the plant. */
import { type Adjustment, type Assembly, type Expr, leavesOf, type Var } from "@nomata/core/internal";
import { handlesIn } from "../tables/unit-table.ts";
import type { Item, Pipe, Sheet } from "./sheet.ts";

/** A unit with no ports, or a design specification. */
export interface Instrument {
  readonly tag: string;
  readonly title: string;
}

export type Station = Item | Pipe | Instrument;

export interface Signal {
  readonly from: Station;
  readonly to: Station;
}

export const isInstrument = ({ inlets, outlets }: Item): boolean => inlets.length + outlets.length === 0;

/** An expression over half of the plant would bury the diagram in lines. */
const mostSources = 4;

export function signalsOf(
  assembly: Assembly,
  adjustments: readonly Adjustment[],
  { items, pipes }: Sheet,
): { instruments: Instrument[]; signals: Signal[] } {
  const instruments: Instrument[] = [];
  const byName = new Map<string, Station>();
  for (const item of items) {
    if (!item.unit) continue;
    const isBubble = isInstrument(item);
    if (isBubble) instruments.push({ tag: item.tag, title: `${item.name}: ${item.unit.kind}` });
    byName.set(item.name, isBubble ? instruments[instruments.length - 1] : item);
  }
  /** The unit itself, or the closed module that holds it. */
  const stationOf = (name: string): Station | undefined =>
    byName.get(name) ?? (name.includes("/") ? stationOf(name.slice(0, name.lastIndexOf("/"))) : undefined);

  const owners = new Map<Expr["node"], Station | undefined>();
  for (const { name, model, handles } of adjustments.length > 0 ? assembly.units : []) {
    for (const { node } of [...handlesIn(handles).map(([, handle]) => handle), ...model.variables])
      if (node.kind !== "constant" && !owners.has(node)) owners.set(node, stationOf(name));
  }
  for (const { live, source } of assembly.streams)
    for (const { node } of live.variables) owners.set(node, stationOf(source.name));
  for (const pipe of pipes) for (const { node } of pipe.stream.live.variables) owners.set(node, pipe);

  /** The nearest handles and streams under an expression. */
  const sourcesOf = (...expressions: Expr[]): Station[] => {
    const nodes = new Set(expressions.map(({ node }) => node));
    const found = new Set<Station | undefined>();
    for (const node of nodes) {
      if (owners.has(node)) found.add(owners.get(node));
      else if (node.a) nodes.add(node.a).add(node.b ?? node.a);
      else for (const leaf of leavesOf([node])) found.add(owners.get((leaf.source as Var | undefined)?.node ?? leaf));
    }
    return [...found].filter((station) => station !== undefined).slice(0, mostSources);
  };

  const signals = adjustments.flatMap(({ kind, vary, equation }): Signal[] => {
    const to = owners.get(vary.node);
    if (!to) return [];
    if (kind === "wire") return sourcesOf(equation.right).flatMap((from) => (from === to ? [] : { from, to }));
    const adjuster = { tag: "ADJ", title: `A design specification moves ${vary.name}` };
    instruments.push(adjuster);
    return [
      { from: adjuster, to },
      ...sourcesOf(equation.left, equation.right).map((from) => ({ from, to: adjuster })),
    ];
  });
  const isFirst = ({ from, to }: Signal, k: number): boolean =>
    signals.findIndex((s) => s.from === from && s.to === to) === k;
  return { instruments, signals: signals.filter(isFirst) };
}
