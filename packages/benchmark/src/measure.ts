/** Usage: measure WORKLOAD TASK. Times our side of one task, and prints the measurement as JSON. */
import type { Task } from "./timing.ts";

/**
 * By the first word of a workload's name. The rest is its size, or the name of a case. A process loads only its own
 * workload, so that the others add nothing to its memory.
 */
const families: Record<string, (rest: string) => Promise<Record<string, Task>>> = {
  cascade: async (cells) => {
    const { cascade } = await import("./workloads/cascade.ts");
    return (await import("./workloads/equations.ts")).equationTasks(cascade(Number(cells)));
  },
  column: async () => {
    const { column } = await import("./workloads/column.ts");
    return (await import("./workloads/equations.ts")).equationTasks(column);
  },
  flash: async () => (await import("./workloads/flash.ts")).flashTasks,
  helmholtz: async () => (await import("./workloads/helmholtz.ts")).helmholtzTasks,
  activity: async (size) => (await import("./workloads/activity.ts")).unifacTasks(Number(size)),
  liquids: async (method) => (await import("./workloads/activity.ts")).liquidsTasks(method),
  cavett: async () => (await import("./workloads/plants.ts")).cavettTasks,
  cycle: async (name) => (await import("./workloads/cycles.ts")).cycleTasks(name),
  solvent: async () => (await import("./workloads/solvent-loop.ts")).solventLoopTasks,
  example: async (name) => (await import("./workloads/examples.ts")).exampleTasks(name),
  drums: async (count) => (await import("./workloads/plants.ts")).drumTasks(Number(count)),
  pipes: async (count) => (await import("./workloads/pipe-grid.ts")).pipeGridTasks(Number(count)),
  sweep: async () => (await import("./workloads/sweep.ts")).sweepTasks,
  import: async () => (await import("./workloads/imports.ts")).importTasks,
};

const [workload, task] = process.argv.slice(2);
const [family, ...rest] = workload.split("-");
const measurement = await (await families[family](rest.join("-")))[task]();
console.log(JSON.stringify({ megabytes: process.resourceUsage().maxRSS / 1024, ...measurement }));
