/** Usage: npm run bench -- [--json] [WORKLOAD...] */
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { limitsOf, type Outcome } from "./limits.ts";
import { setUpPeers } from "./peers.ts";
import { type Trial, trials } from "./plan.ts";
import { limitsTable, timesTable } from "./table.ts";
import type { Measurement } from "./timing.ts";

const { values: flags, positionals: names } = parseArgs({
  options: { json: { type: "boolean" } },
  allowPositionals: true,
});
const isNamed = ({ workload }: Trial, name: string): boolean => workload === name || workload.startsWith(`${name}-`);
const stranger = names.find((name) => !trials.some((trial) => isNamed(trial, name)));
if (stranger) {
  const known = new Set(trials.map(({ workload }) => workload));
  console.error(`There is no workload named ${stranger}. There are: ${[...known].join(", ")}.`);
  process.exit(2);
}
const chosen = trials.filter((trial) => names.length === 0 || names.some((name) => isNamed(trial, name)));

// Our side runs as plain JavaScript on the built packages, as a user's program would.
const folder = fileURLToPath(new URL("..", import.meta.url));
buildSync({
  absWorkingDir: folder,
  entryPoints: { measure: "src/measure.ts", "sweep-study": "src/workloads/sweep-study.ts" },
  outdir: "dist",
  bundle: true,
  packages: "external",
  format: "esm",
});
const peers = chosen.some(({ peer }) => peer) ? setUpPeers(folder) : "No workload that was chosen has one.";
if (typeof peers === "string") console.error(`Timing only Nomata's side, with no peers. ${peers}`);

function measure(command: string, script: string, { workload, task }: Trial): Measurement {
  return JSON.parse(execFileSync(command, [script, workload, task], { cwd: folder, encoding: "utf8" }));
}

/** The two sides take turns, so that a slow spell of the machine falls on both. Each time is the median of its rounds. */
function measureBoth(trial: Trial): Outcome {
  console.error(`${trial.workload} ${trial.task}`);
  const rounds = Array.from({ length: trial.peer ? 3 : 1 }, () => ({
    ours: measure(process.execPath, "dist/measure.js", trial),
    theirs: trial.peer && typeof peers !== "string" ? measure(peers.python, "peers/measure.py", trial) : undefined,
  }));
  const median = <M extends Measurement | undefined>(all: M[]): M =>
    all.sort((a, b) => (a?.seconds ?? 0) - (b?.seconds ?? 0))[all.length >> 1];
  return { ...trial, ours: median(rounds.map(({ ours }) => ours)), theirs: median(rounds.map(({ theirs }) => theirs)) };
}

const outcomes = chosen.map(measureBoth);
const limits = limitsOf(outcomes);
const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
const versions = typeof peers === "string" ? undefined : peers.versions;
if (flags.json) {
  const ratios = outcomes.map((row) => ({ ...row, ratio: row.theirs && row.theirs.seconds / row.ours.seconds }));
  console.log(JSON.stringify({ machine, peers: versions, outcomes: ratios, limits }, undefined, 2));
} else {
  console.log(`\n${machine}; ${versions ?? "no peers"}\n\n${timesTable(outcomes)}`);
  if (limits.length > 0) console.log(`\n${limitsTable(limits)}`);
}

for (const { workload, task, peer, ours, theirs } of outcomes) {
  if (!peer || !theirs || Math.abs(Number(ours.check) / Number(theirs.check) - 1) <= peer.agreement) continue;
  console.error(`${workload} ${task}: the answers differ. Nomata has ${ours.check}, and ${peer.name} ${theirs.check}.`);
  process.exitCode = 1;
}
