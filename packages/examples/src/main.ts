import { solve } from "@nomata/solvers";
import { exampleNames, loadExample } from "./catalog.ts";
import { streamTable } from "./stream-table.ts";

const name = process.argv[2] ?? "cavett";
if (!exampleNames.includes(name)) {
  console.error(`There is no example named ${name}. The examples are:`);
  for (const known of exampleNames) console.error(`  ${known.padEnd(20)}${(await loadExample(known)).about}`);
  process.exit(1);
}

const { about, plant } = await loadExample(name);
const { streams, warnings, balances, statistics } = solve(plant);

console.log(`${about}\n\n${streamTable(streams)}\n`);
for (const { at, message } of warnings) console.log(`Warning, ${at}: ${message}`);
const closures = Object.entries(balances.overall).map(([kind, gap]) => `${kind} ${gap.toExponential(1)}`);
console.log(`Balance closure, relative: ${closures.join(", ")}`);
console.log(
  `Solved with no guesses in ${(1000 * statistics.seconds).toFixed(0)} ms (${statistics.passes} recycle passes).`,
);
