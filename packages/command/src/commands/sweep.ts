import { progressBar } from "@nomata/report";
import { counted, Measures, Table } from "@nomata/report/internal";
import { type SweepCase, type SweepOptions, sweep } from "@nomata/solvers";
import { type RequestedStudy, type StudyRequest, studyOf } from "../plants/study.ts";
import { valuesJson } from "../results/json.ts";
import { requireResultFiles, tellNotes, tellWarnings, writeOutputs } from "../results/outputs.ts";
import { exitCodes, InputError } from "../system/exit-codes.ts";
import { entryUrl } from "../system/installation.ts";
import { printJson, printTable, tell } from "../system/terminal.ts";

interface Options extends Omit<StudyRequest, "file"> {
  readonly threads?: number;
  readonly csv?: string;
  readonly xlsx?: string;
  readonly plot?: string;
}

/** Each thread reads the file again, and makes the same study of it. */
async function threadsFor(request: StudyRequest, threads: number): Promise<SweepOptions["runner"]> {
  const { onThreads } = await import("@nomata/solvers/threads");
  const url = entryUrl("thread-study");
  url.searchParams.set("request", JSON.stringify(request));
  return onThreads(url, { threads });
}

/** Ctrl-C ends the sweep after the case in hand, and keeps those that are finished. */
async function solveCases(
  { study, grid }: RequestedStudy,
  runner: SweepOptions["runner"],
): Promise<{ cases: SweepCase[]; total: number }> {
  const control = new AbortController();
  const interrupt = (): void => control.abort();
  const bar = progressBar({ label: "Sweep" });
  const all = sweep(study, { grid, runner, signal: control.signal, onProgress: bar.update });
  const cases: SweepCase[] = [];
  process.once("SIGINT", interrupt);
  try {
    for await (const each of all) cases.push(each);
  } catch (error) {
    if (!control.signal.aborted) throw error;
  } finally {
    process.off("SIGINT", interrupt);
    bar.close();
  }
  return { cases: cases.sort((a, b) => a.index - b.index), total: all.total };
}

function tableOf({ columns }: RequestedStudy, cases: readonly SweepCase[], { units, digits }: Options): Table {
  const system = new Measures(units);
  const measured = [...columns].map(([name, expression]) => ({ name, measure: system.forValue(expression) }));
  const remarkOn = ({ error, warnings }: SweepCase): string =>
    error ? "failed" : [...new Set(warnings.map(({ code }) => code))].join(", ");
  return new Table({
    columns: [
      { title: "Case" },
      ...measured.map(({ name, measure }) => ({ title: measure.label(name), holds: "numbers" as const })),
      { title: "Remarks" },
    ],
    rows: cases.map((each) => [
      String(each.index + 1),
      ...measured.map(({ name, measure }) => each.values[name] && measure.of(each.values[name])),
      remarkOn(each),
    ]),
    keys: 1,
    digits,
  });
}

/** The command counts cases from 1. */
async function workbookOf(cases: readonly SweepCase[], { units }: Options): Promise<Uint8Array> {
  const { excelWorkbook } = await import("@nomata/report/excel");
  return excelWorkbook(
    cases.map((each) => ({ ...each, index: each.index + 1 })),
    { units },
  );
}

async function plotOf(requested: RequestedStudy, cases: readonly SweepCase[], { units }: Options): Promise<string> {
  const { sweepPlot } = await import("@nomata/report/plots");
  const varied = Object.keys(requested.grid);
  const y = [...requested.columns.keys()].filter((name) => !varied.includes(name));
  return sweepPlot(cases, { x: varied.at(-1), by: varied.at(-2), y, units });
}

export default async function sweepFile(file: string, options: Options): Promise<number> {
  requireResultFiles(file, [options.csv, options.xlsx, options.plot]);
  if (options.plot && options.vary.length > 2) throw new InputError("--plot can show at most two of --vary.");
  if (options.threads && file === "-") throw new InputError("--threads needs a file, since each thread reads it.");
  const request = { ...options, file };
  const requested = await studyOf(request);
  tellNotes(requested.notes);
  const runner = options.threads ? await threadsFor(request, options.threads) : undefined;
  const { cases, total } = await solveCases(requested, runner);

  if (options.json) {
    const listed = cases.map(({ index, values, warnings, error }) => ({
      ...{ case: index + 1, values: valuesJson(values), warnings, error },
    }));
    printJson({ total, cases: listed, notes: requested.notes });
  } else printTable(tableOf(requested, cases, options));
  tellWarnings(
    cases.flatMap(({ index, warnings }) =>
      warnings.map((each) => ({ ...each, at: `${each.at} in case ${index + 1}` })),
    ),
  );
  const failures = cases.flatMap(({ index, error }) => (error ? `Case ${index + 1} failed: ${error.message}` : []));
  for (const failure of failures) tell(failure);

  // The files of an earlier, whole sweep are not replaced by part of one.
  if (cases.length < total) {
    tell(`Interrupted after ${cases.length} of ${counted(total, "case")}. No file was written.`);
    return exitCodes.interrupted;
  }
  await writeOutputs([
    [options.csv, () => tableOf(requested, cases, options).toCsv()],
    [options.xlsx, () => workbookOf(cases, options)],
    [failures.length < total ? options.plot : undefined, () => plotOf(requested, cases, options)],
  ]);
  return failures.length > 0 ? exitCodes.noSolution : exitCodes.success;
}
