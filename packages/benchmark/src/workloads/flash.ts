import { q } from "@nomata/core";
import { repeated, type Task } from "../timing.ts";
import { fluidOf, readCase } from "./reference.ts";

interface Table {
  readonly components: readonly string[];
  readonly z: readonly number[];
  readonly rows: readonly { readonly T: number; readonly P: number }[];
}

/** 100 states of a natural gas. `fluid.flash` keeps nothing from one call to the next, so each starts cold. */
export const flashTasks: Record<string, Task> = {
  cold() {
    const { components, z, rows } = readCase<Table>("thermo/natural-gas");
    const gas = fluidOf(components);
    const composition = Object.fromEntries(components.map((id, i) => [id, z[i]]));
    const { seconds, check } = repeated(() => {
      let volume = 0;
      for (const { T, P } of rows) volume += gas.flash({ T: q(T, "K"), P: q(P, "Pa"), composition }).molarVolume.si;
      return volume;
    });
    return { seconds: seconds / rows.length, check };
  },
};
