import { solve } from "@nomata/solvers";
import { type CycleCase, settingsOf } from "../../../validation/src/cycles/cycle-case.ts";
import { CyclePlant } from "../../../validation/src/cycles/cycle-plant.ts";
import { styles } from "../../../validation/src/cycles/cycle-units.ts";
import { median, repeated, type Task } from "../timing.ts";
import { readCase } from "./reference.ts";

/** That of all the process's threads, so with the compiling and the garbage collection that Node does on the side. */
function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * The steps of peers/cycles.py. In CPU time, a new process builds the plant and solves it ("first"), and then solves it
 * 20 times more, each time with one specification moved by up to 1 % ("again"). In wall time, the same process then
 * does each of the two over and over ("cold" and "repeated").
 */
export const cycleTasks = (name: string): Record<string, Task> => ({
  first() {
    const given = readCase<Required<CycleCase>>(`cycles/${name}`);
    const build = (): CyclePlant => new CyclePlant(given, styles.options);
    const check = (cycle: CyclePlant): number => cycle.read(solve(cycle.plant), given.check);
    const started = cpuSeconds();
    const cycle = build();
    let result = solve(cycle.plant);
    const first = { seconds: cpuSeconds() - started, check: cycle.read(result, given.check) };
    const base = settingsOf(given).get(given.nudge) as number;
    let nudges = 0;
    const nudge = (): CyclePlant => {
      cycle.set({ [given.nudge]: base * (1 + 0.005 * ((++nudges % 5) - 2)) });
      return cycle;
    };
    const times = Array.from({ length: 20 }, () => {
      const start = cpuSeconds();
      result = solve(nudge().plant);
      return cpuSeconds() - start;
    });
    const later = {
      again: { seconds: median(times), check: cycle.read(result, given.check) },
      cold: repeated(() => check(build())),
      repeated: repeated(() => check(nudge())),
    };
    return { ...first, later };
  },
});
