/** Cavett's plant, with the temperatures of its drums varied. Each thread loads this module. */
import { defineStudy } from "@nomata/solvers";
import { cavett } from "./plants.ts";

const plant = cavett();

export default defineStudy(plant, {
  vary: { T1: plant.unit("F1").T, T2: plant.unit("F2").T, T3: plant.unit("F3").T, T4: plant.unit("F4").T },
  record: { gas: plant.stream("F1.vapor").flow, oil: plant.stream("F4.liquid").massFlow, duty: plant.unit("F2").duty },
});
