import { q } from "@nomata/core";
import { sweep } from "@nomata/solvers";
import type { Measurement, Task } from "../timing.ts";

const count = 10_000;
const temperatures = { min: q(300, "K"), max: q(325, "K") };
const sample = { T1: temperatures, T2: temperatures, T3: temperatures, T4: temperatures };

/** The time includes starting the threads, and their building and compiling of the plant. */
async function timeSweep(threads?: number): Promise<Measurement> {
  // Loaded only now, so that the other workloads' processes hold neither this plant nor Piscina.
  const module = new URL("./sweep-study.js", import.meta.url);
  const { default: study }: typeof import("./sweep-study.ts") = await import(module.href);
  const { onThreads } = await import("@nomata/solvers/threads");

  const start = performance.now();
  const runner = threads === undefined ? undefined : onThreads(module, { threads });
  let [done, total, megabytesHalfway] = [0, 0, 0];
  for await (const { index, values, error } of sweep(study, { sample, count, runner })) {
    if (error) throw new Error(`Case ${index} failed: ${error.message}`);
    total += values.gas.si;
    if (++done === count / 2) megabytesHalfway = process.resourceUsage().maxRSS / 1024;
  }
  return { seconds: (performance.now() - start) / 1000, check: total / count, megabytesHalfway };
}

export const sweepTasks: Record<string, Task> = {
  "in-process": () => timeSweep(),
  "one-thread": () => timeSweep(1),
  "two-threads": () => timeSweep(2),
};
