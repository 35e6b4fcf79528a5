/**
 * Solves every cycle from cold: in each way to write it, and with each Circulation in each stream of its loop. Arguments
 * pick cycles and ways by name.
 *
 *     node --conditions=@nomata/source --import tsx packages/validation/src/cycles/survey.ts [CYCLES] [WAYS]
 */
import { solve } from "@nomata/solvers";
import { type CycleCase, circuitOf, withCloserIn } from "./cycle-case.ts";
import { cycleNames, readCycle } from "./cycle-files.ts";
import { CyclePlant } from "./cycle-plant.ts";
import { styles } from "./cycle-units.ts";

function positionsOf(cycle: CycleCase): [place: string, moved: CycleCase][] {
  const moved = Object.entries(cycle.streams).flatMap(([name, { from }]) => {
    const [closer] = from.split(".");
    const streams = cycle.units[closer].type === "CycleCloser" ? circuitOf(cycle, name) : [];
    return streams.map((stream): [string, CycleCase] => [
      `${closer} in ${stream}`,
      withCloserIn(cycle, closer, stream),
    ]);
  });
  return [["as written", cycle], ...moved.filter(([, each]) => each !== cycle)];
}

const [cycles, ways] = [2, 3].map((k) => new RegExp(process.argv[k] ?? ""));
let [count, failed] = [0, 0];
for (const name of cycleNames.filter((each) => cycles.test(each))) {
  const chosen = Object.entries(styles).filter(([way]) => ways.test(way));
  for (const [k, [place, cycle]] of positionsOf(readCycle(name)).entries()) {
    // The first position is written in every way, and each of the others in one.
    for (const [way, style] of k === 0 ? chosen : [chosen[k % chosen.length]]) {
      let faults: string[];
      try {
        const plant = new CyclePlant(cycle, style);
        faults = plant.mismatches(solve(plant.plant), cycle.expected);
      } catch (error) {
        faults = [(error as Error).message];
      }
      count++;
      if (faults.length > 0) console.log(`${++failed}. ${name}, ${place}, by ${way}: ${faults[0]}`);
    }
  }
}
console.log(`${count - failed} of ${count} match TESPy.`);
