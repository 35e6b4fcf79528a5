import { type Plant, q, type Steady, type Var } from "@nomata/core";
import { solve } from "@nomata/solvers";
import { withMakeUp } from "../../../validation/src/solvent-loops/forms.ts";
import { solventPlants } from "../../../validation/src/solvent-loops/plants.ts";
import { repeated, type Task } from "../timing.ts";

/** Ethanol dried with glycol: an extractive column, a recovery column and the solvent's loop. */
const build = (): Plant<Steady> => withMakeUp(solventPlants["ethanol with glycol"]);
const productFlow = (plant: Plant<Steady>): number => solve(plant).stream("C1.distillate").flow.si;

export const solventLoopTasks: Record<string, Task> = {
  cold: () => repeated(() => productFlow(build())),
  /** The water in the feed moves by 1 %, up and down in turn. */
  again() {
    const plant = build();
    const water = plant.registry.find("feed.flows.water") as Var<"parameter", "molar flow">;
    const base = solve(plant).value(water).si;
    let isRaised = false;
    return repeated(() => {
      isRaised = !isRaised;
      water.set(q(isRaised ? 1.01 * base : base, "mol/s"));
      return productFlow(plant);
    });
  },
};
