import type { Dynamic, Plant, Result, Steady } from "@nomata/core";
import { linkTable, nodeTable, type ProgressBar, progressBar, streamTable, unitTable } from "@nomata/report";
import { counted, Measures, networksOf, Table } from "@nomata/report/internal";
import { type Run, simulate, solve } from "@nomata/solvers";
import { applySettings, readTime, refuseUntil, runOf, type SolvingOptions } from "../plants/settings.ts";
import { type Built, readSource, type Watch } from "../plants/source.ts";
import { resultJson, runJson } from "../results/json.ts";
import { requireResultFiles, tellNotes, tellWarnings, writeOutputs } from "../results/outputs.ts";
import { InputError } from "../system/exit-codes.ts";
import { print, printJson, printTable } from "../system/terminal.ts";

const compositions = {
  "molar-flow": "molar flow",
  "mass-flow": "mass flow",
  "mole-fraction": "mole fraction",
  "mass-fraction": "mass fraction",
} as const;

interface Options extends SolvingOptions {
  readonly composition: keyof typeof compositions;
  readonly report?: string;
  readonly xlsx?: string;
  readonly csv?: string;
}

type Solved = { readonly result: Result; readonly run?: never; readonly watch?: never };
type Simulated = { readonly result?: never; readonly run: Run; readonly watch: Watch };

async function compute(built: Built, given: Options, bar: ProgressBar): Promise<Solved | Simulated> {
  const onProgress = bar.update;
  if (built.plant.mode === "steady") {
    refuseUntil(given);
    const timeLimit = readTime("--time-limit", given.timeLimit);
    return { result: solve(built.plant as Plant<Steady>, { timeLimit, onProgress }) };
  }
  if (built.run) {
    if ((given.until ?? given.timeLimit) !== undefined)
      throw new InputError("The module exports its own run, which --until and --time-limit cannot change.");
    return { run: await built.run(onProgress), watch: built.watch ?? {} };
  }
  const { options, watch } = runOf(built, given);
  return { run: simulate(built.plant as Plant<Dynamic>, { ...options, onProgress }), watch };
}

/** The events of a run, and the range of each quantity that it watches. */
function printHistory({ run, watch }: Simulated, { units, digits }: Options): void {
  const measures = new Measures(units);
  const clock = measures.forSpan(run.final.time.si);
  const rows = Object.entries(watch).map(([label, expression]) => {
    const measure = measures.forValue(expression);
    const values = run.series(expression).values.map((value) => measure.of(value));
    const sorted = values.toSorted((a, b) => a - b);
    return [label, measure, values[0], sorted[0], sorted.at(-1), values.at(-1)];
  });
  const numbers = ["Start", "Lowest", "Highest", "End"].map((title) => ({ title, holds: "numbers" as const }));
  if (rows.length > 0)
    printTable(new Table({ columns: [{ title: "Watched" }, { title: "" }, ...numbers], rows, keys: 2, digits }));
  for (const { name, time } of run.events) print(`At ${clock.show(time)}: ${name}`);
  print(`Simulated ${clock.show(run.final.time)}. The tables of streams and units show the end of the run.`);
}

export default async function solveFile(file: string, options: Options): Promise<undefined> {
  requireResultFiles(file, [options.report, options.xlsx, options.csv]);
  const source = await readSource(file);
  tellNotes(source.notes);
  const built = source.build();
  const { assembly } = built.plant;
  if (options.csv && assembly.streams.length === 0)
    throw new InputError("--csv writes the stream table, and this plant has no streams. Use --xlsx or --json.");
  const notes = applySettings(built.plant, options.set);
  tellNotes(notes);

  const bar = progressBar({ label: built.plant.mode === "steady" ? "Solving" : "Simulating" });
  const computed = await compute(built, options, bar).finally(bar.close);
  const { result, run, watch } = computed;
  const [outcome, state] = run ? [run, run.final] : [result, result];
  const { units, digits } = options;
  const style = { units, digits, composition: compositions[options.composition] };

  if (options.json) {
    printJson({ ...(run ? runJson(run, watch) : resultJson(result)), notes: [...source.notes, ...notes] });
  } else {
    if (state.streams.length > 0) printTable(streamTable(state, style));
    if (networksOf(assembly.units).length > 0)
      for (const tableOf of [nodeTable, linkTable]) printTable(tableOf(state, { units, digits }));
    printTable(unitTable(state, { units, digits }));
    // The answers that a DWSIM file stores are for its own values.
    if (result && source.compare && !options.set) print(`${source.compare(result)}\n`);
    if (computed.run) printHistory(computed, options);
    else
      print(outcome.warnings.length > 0 ? `Solved, with ${counted(outcome.warnings.length, "warning")}.` : "Solved.");
  }
  tellWarnings(outcome.warnings);

  const changes = options.set ? [`Solved with ${options.set.join(", ")}.`] : [];
  const about = source.document?.toJSON().description as string | undefined;
  const description = [about ?? [], changes, source.notes].flat().join(" ") || undefined;
  const sheets = { units, composition: style.composition, watch: Object.keys(watch ?? {}).length ? watch : undefined };
  const page = { ...sheets, digits, title: source.title, description };
  await writeOutputs([
    [options.csv, () => streamTable(state, style).toCsv()],
    [options.xlsx, async () => (await import("@nomata/report/excel")).excelWorkbook(outcome, sheets)],
    [options.report, async () => (await import("@nomata/report/html")).htmlReport(outcome, page)],
  ]);
}
