import { execFileSync } from "node:child_process";
import { once, type Task } from "../timing.ts";

const importing = ["core", "solvers", "thermo", "models"].map((name) => `import "@nomata/${name}";`).join("");

function launch(script: string): number {
  return once(() => execFileSync(process.execPath, ["--input-type=module", "--eval", script]).length).seconds;
}

export const importTasks: Record<string, Task> = {
  /** What the imports add to an empty script: the median of 15 pairs of launches. */
  extra() {
    const extras = Array.from({ length: 15 }, () => launch(importing) - launch(";"));
    return { seconds: extras.sort((a, b) => a - b)[7] };
  },
};
