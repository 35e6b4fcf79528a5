import type { StreamState } from "@nomata/core";

const streamsPerTable = 6;

/** Streams side by side, as plain text. */
export function streamTable(streams: readonly StreamState[]): string {
  const components = [...new Set(streams.flatMap(({ molarFlows }) => Object.keys(molarFlows)))];
  const rows: [string, (stream: StreamState) => string][] = [
    ["", ({ name }) => name],
    ["T, K", ({ T, isEmpty }) => (isEmpty ? "-" : T.in("K").toFixed(2))],
    ["P, bar", ({ P }) => P.in("bar").toFixed(3)],
    ["vapor fraction", ({ vaporFraction, isEmpty }) => (isEmpty ? "-" : vaporFraction.toFixed(4))],
    ["flow, mol/s", ({ molarFlow }) => molarFlow.in("mol/s").toFixed(3)],
    ...components.map((name): (typeof rows)[number] => [
      `  ${name}`,
      (s) => s.molarFlows[name]?.in("mol/s").toFixed(3) ?? "",
    ]),
  ];
  const tables: string[] = [];
  for (let first = 0; first < streams.length; first += streamsPerTable) {
    const shown = streams.slice(first, first + streamsPerTable);
    tables.push(
      rows.map(([label, cell]) => label.padEnd(18) + shown.map((s) => cell(s).padStart(13)).join("")).join("\n"),
    );
  }
  return tables.join("\n\n");
}
