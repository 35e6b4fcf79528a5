import { solve } from "@nomata/solvers";
import { type CycleCase, settingsOf } from "../../../validation/src/cycles/cycle-case.ts";
import { CyclePlant } from "../../../validation/src/cycles/cycle-plant.ts";
import { styles } from "../../../validation/src/cycles/cycle-units.ts";
import { median, type Task } from "../timing.ts";
import { readCase } from "./reference.ts";

/** That of all the process's threads, so with the compiling and the garbage collection that Node does on the side. */
function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * The steps of peers/cycles.py, in CPU time: a new process builds the plant and solves it, and then solves it 20 times
 * more, each time with one specification moved by up to 1 %.
 */
export const cycleTasks = (name: string): Record<string, Task> => ({
  first() {
    const given = readCase<Required<CycleCase>>(`cycles/${name}`);
    const started = cpuSeconds();
    const cycle = new CyclePlant(given, styles.options);
    let result = solve(cycle.plant);
    const first = { seconds: cpuSeconds() - started, check: cycle.read(result, given.check) };
    const base = settingsOf(given).get(given.nudge) as number;
    const times = Array.from({ length: 20 }, (_, i) => {
      const start = cpuSeconds();
      cycle.set({ [given.nudge]: base * (1 + 0.005 * (((i + 1) % 5) - 2)) });
      result = solve(cycle.plant);
      return cpuSeconds() - start;
    });
    return { ...first, later: { again: { seconds: median(times), check: cycle.read(result, given.check) } } };
  },
});
