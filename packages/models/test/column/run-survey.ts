/** node --conditions=@nomata/source --import tsx packages/models/test/column/run-survey.ts [first seed] [seeds] */
import { families, survey } from "./survey.ts";

const [first = 0, seeds = 20] = process.argv.slice(2).map(Number);
const rows = Object.keys(families).map((family) => {
  const start = process.cpuUsage();
  const outcomes = Array.from({ length: seeds }, (_, i) => survey(family, first + i, 3));
  const failures = outcomes.flatMap((outcome) => outcome.failures);
  const solved = outcomes.reduce((total, outcome) => total + outcome.solved, 0);
  for (const failure of failures) console.log(failure);
  const each = process.cpuUsage(start).user / 1000 / (solved + failures.length);
  return { family, solved, failed: failures.length, "CPU ms each": Math.round(each) };
});
console.table(rows);
