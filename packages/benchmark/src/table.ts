import type { Limit, Outcome } from "./limits.ts";

const figures = (value: number): string => `${+value.toPrecision(3)}`;

function duration(seconds: number): string {
  if (seconds < 1e-3) return `${figures(seconds * 1e6)} µs`;
  return seconds < 1 ? `${figures(seconds * 1e3)} ms` : `${figures(seconds)} s`;
}

/** A Markdown table, padded to read well in a terminal. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, j) => Math.max(title.length, ...rows.map((row) => row[j].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, j) => cell.padEnd(widths[j])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

const verdict = (target: number | undefined, isMet: (target: number) => boolean): string =>
  target === undefined ? "" : `${figures(target)}, ${isMet(target) ? "met" : "missed"}`;

export function timesTable(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map(({ workload, task, peer, ours, theirs }) => {
    const own = [workload, task, duration(ours.seconds)];
    if (!peer || !theirs) return [...own, "", "", ""];
    const ratio = theirs.seconds / ours.seconds;
    const target = verdict(peer.leastRatio, (least) => ratio >= least);
    return [...own, `${peer.name} ${duration(theirs.seconds)}`, figures(ratio), target];
  });
  return table(["Workload", "Task", "Nomata", "Peer", "Times as fast", "At least"], rows);
}

export function limitsTable(limits: readonly Limit[]): string {
  const rows = limits.map(({ what, value, atMost, atLeast }) => [
    what,
    figures(value),
    verdict(atMost, (most) => value <= most),
    verdict(atLeast, (least) => value >= least),
  ]);
  return table(["Measure", "Nomata", "At most", "At least"], rows);
}
