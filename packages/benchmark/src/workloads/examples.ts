import { pathToFileURL } from "node:url";
import { NomataError, type Plant, q, type Steady, type Var } from "@nomata/core";
import { solve } from "@nomata/solvers";
import { median, once, type Task } from "../timing.ts";

/** An example as main.ts compiles it, with the time that its own code took to run. */
interface Built {
  readonly plant: Plant<Steady>;
  readonly secondsToBuild: number;
}

/** The most inputs of one plant that are tried, and the solves that are timed for each. */
const [mostInputs, solvesEach] = [12, 5];

/** The parameters that are given and not zero, or an even spread of them if there are many. */
function inputsOf(plant: Plant<Steady>): Var[] {
  const [given, solved] = [plant.registry.getAllValues(), solve(plant)];
  const inputs = plant.registry.variables.filter(
    (each) => each.role === "parameter" && given[each.index] !== 0 && solved.value(each).si === given[each.index],
  );
  const stride = Math.ceil(inputs.length / mostInputs);
  return inputs.filter((_, k) => k % stride === 0);
}

/** The median time to solve as one input moves down by 1 % and back, in turn. None if the plant refuses that value. */
function timeToSolveAgain(plant: Plant<Steady>, input: Var): number[] {
  const [value, unit] = solve(plant).toJSON().parameters[input.name];
  const solveAt = (share: number): number => {
    input.set(q(share * value, unit) as unknown as number);
    return solve(plant).statistics.iterations;
  };
  try {
    return [median(Array.from({ length: solvesEach }, (_, k) => once(() => solveAt(k % 2 ? 1 : 0.99)).seconds))];
  } catch (error) {
    if (error instanceof NomataError) return [];
    throw error;
  } finally {
    solveAt(1);
  }
}

/** Builds and solves an example for a second, at least three times. Then changes each of its inputs in turn. */
export const exampleTasks = (name: string): Record<string, Task> => ({
  async cold() {
    const times: number[] = [];
    let built: Built;
    const end = performance.now() + 1000;
    do {
      // Each query makes Node run the module again.
      built = await import(`${pathToFileURL(`dist/examples/${name}.js`)}?${times.length}`);
      times.push(built.secondsToBuild + once(() => solve(built.plant).statistics.iterations).seconds);
    } while (times.length < 3 || performance.now() < end);
    const { plant } = built;
    const again = inputsOf(plant).flatMap((input) => timeToSolveAgain(plant, input));
    const later = { again: { seconds: median(again) }, "again-slowest": { seconds: Math.max(...again) } };
    return { seconds: median(times), later };
  },
});
