import { exampleNames } from "../../examples/src/catalog.ts";
import { cycleNames, readCycle } from "../../validation/src/cycles/cycle-files.ts";

/** One thing to time. With a `peer`, that is timed too, and must give the same check value to `agreement`. */
export interface Trial {
  readonly workload: string;
  readonly task: string;
  /** The task of the same workload whose process times this one too. */
  readonly after?: string;
  readonly peer?: { readonly name: string; readonly agreement: number; readonly leastRatio?: number };
}

/** The two integrators control the error of a step, not of the run, so they agree less closely. */
const agreement = (task: string): number => (task.startsWith("dynamic") ? 1e-4 : 1e-6);

function againstCasadi(workload: string, tasks: readonly string[], again: number, first?: number): Trial[] {
  return tasks.map((task) => ({
    workload,
    task,
    peer: { name: "CasADi", agreement: agreement(task), leastRatio: task.endsWith("-first") ? first : again },
  }));
}

/** The Python flowsheet stops when a pass changes little, which is short of its answer. */
const againstPython = (task: string, leastRatio: number): Trial => ({
  workload: "cavett",
  task,
  peer: { name: "Python", agreement: 1e-4, leastRatio },
});

/** The cases that name a check value. The two sides must agree as closely as the case's own file asks. */
const againstTespy = cycleNames.flatMap((name): Trial[] => {
  const { check, tolerance } = readCycle(name);
  const [workload, peer] = [`cycle-${name}`, { name: "TESPy", agreement: tolerance.relative }];
  if (!check) return [];
  return Object.entries({ first: 1, again: 10, cold: 1, repeated: 10 }).map(([task, leastRatio], k) => ({
    workload,
    task,
    after: k > 0 ? "first" : undefined,
    peer: { ...peer, leastRatio },
  }));
});

const examples = exampleNames.flatMap((name): Trial[] => [
  { workload: `example-${name}`, task: "cold" },
  ...["again", "again-slowest"].map((task) => ({ workload: `example-${name}`, task, after: "cold" })),
]);

/** Each kind of flash for each case, all timed by one process. */
const flashesInTurn = (workload: string, cases: readonly string[]): Trial[] =>
  cases
    .flatMap((name) => ["TP", "PH", "bubble"].map((kind) => `${name}-${kind}`))
    .map((task, k, [first]) => ({ workload, task, after: k > 0 ? first : undefined }));

const solves = ["steady", "steady-first", "dynamic", "dynamic-first"];

export const trials: readonly Trial[] = [
  ...againstCasadi("cascade-100", ["jacobian", ...solves], 1.5, 0.6),
  ...againstCasadi("cascade-1000", ["jacobian"], 2),
  ...againstCasadi("cascade-1000", solves, 4, 1.2),
  ...againstCasadi("cascade-10000", ["jacobian"], 2),
  ...againstCasadi("cascade-10000", solves, 3, 1),
  ...againstCasadi("column", ["jacobian", "dynamic", "dynamic-first"], 1.5, 0.6),
  { workload: "flash", task: "cold", peer: { name: "thermo", agreement: 1e-6, leastRatio: 50 } },
  ...["Water", "steam", "CO2", "R134a", "Propane", "Ammonia"].flatMap((fluid) =>
    ["TP", "PH", "PH-boiling"].map((kind) => ({
      workload: "helmholtz",
      task: `${fluid}-${kind}`,
      peer: { name: "CoolProp", agreement: 1e-6, leastRatio: 2 },
    })),
  ),
  ...[2, 5, 10].flatMap((size) => flashesInTurn(`activity-${size}`, ["nrtl", "original", "dortmund"])),
  ...["nrtl", "unifac"].flatMap((method) => flashesInTurn(`liquids-${method}`, ["one", "two"])),
  againstPython("cold", 10),
  againstPython("again", 100),
  ...againstTespy,
  ...["cold", "again"].map((task) => ({ workload: "solvent-loop", task })),
  ...examples,
  { workload: "drums-10", task: "cold" },
  { workload: "drums-100", task: "cold" },
  { workload: "pipes-1000", task: "cold" },
  { workload: "pipes-10000", task: "cold" },
  ...["in-process", "one-thread", "two-threads"].map((task) => ({ workload: "sweep", task })),
  { workload: "import", task: "extra" },
];
