/** Usage: npm run bench -- [--json] [WORKLOAD...] */
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { limitsOf, type Outcome } from "./limits.ts";
import { type Peers, setUpPeers, setUpTespy } from "./peers.ts";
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
const compiling = { absWorkingDir: folder, bundle: true, packages: "external", format: "esm" } as const;
buildSync({
  ...compiling,
  entryPoints: { measure: "src/measure.ts", "sweep-study": "src/workloads/sweep-study.ts" },
  outdir: "dist",
  splitting: true,
});
// An example builds its plant as it is loaded. These two lines time that, without the loading or the imports.
buildSync({
  ...compiling,
  entryPoints: ["../examples/src/plants/*.ts"],
  outdir: "dist/examples",
  banner: { js: "const startOfBuilding = performance.now();" },
  footer: { js: "export const secondsToBuild = (performance.now() - startOfBuilding) / 1000;" },
});

const peers = chosen.some(({ peer }) => peer) ? setUpPeers(folder) : undefined;
const tespy = peers && chosen.some(({ peer }) => peer?.name === "TESPy") ? setUpTespy(folder, peers) : undefined;
if (typeof peers === "string") console.error(`Going on without CasADi, thermo and CoolProp. ${peers}`);
if (typeof tespy === "string") console.error(`Going on without TESPy. ${tespy === peers ? "" : tespy}`);
const isSetUp = (given: Peers | string | undefined): given is Peers => typeof given === "object";

interface Round {
  readonly ours: Measurement;
  readonly theirs?: Measurement;
}

/** A round that takes longer than this, in seconds, is not repeated: its own length evens out the machine's slow spells. */
const longRound = 20;

/** The two sides take turns, so that a slow spell of the machine falls on both. */
function measureRounds({ workload, task, peer }: Trial): Round[] {
  console.error(`${workload} ${task}`);
  const measure = (command: string, script: string): Measurement =>
    JSON.parse(execFileSync(command, [script, workload, task], { cwd: folder, encoding: "utf8" }));
  const other = peer && (peer.name === "TESPy" ? tespy : peers);
  const round = (): Round => ({
    ours: measure(process.execPath, "dist/measure.js"),
    theirs: isSetUp(other) ? measure(other.python, "peers/measure.py") : undefined,
  });
  const started = performance.now();
  const first = round();
  return peer && performance.now() - started < 1000 * longRound ? [first, round(), round()] : [first];
}

const roundsByTask = new Map<string, Round[]>();

/** Each side's time is the median of its rounds. */
function outcomeOf(trial: Trial): Outcome {
  const { workload, task, after } = trial;
  const rounds = roundsByTask.get(`${workload} ${after}`) ?? measureRounds(trial);
  roundsByTask.set(`${workload} ${task}`, rounds);
  const median = (side: keyof Round): Measurement | undefined =>
    rounds
      .flatMap((round) => (after ? round[side]?.later?.[task] : round[side]) ?? [])
      .sort((a, b) => a.seconds - b.seconds)[rounds.length >> 1];
  return { ...trial, ours: median("ours") as Measurement, theirs: median("theirs") };
}

const outcomes = chosen.map(outcomeOf);
const limits = limitsOf(outcomes);
const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
const versions = [peers, tespy].flatMap((each) => (isSetUp(each) ? each.versions : [])).join(", ") || undefined;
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
