import { loadExample } from "@nomata/examples";
import { defineStudy } from "@nomata/solvers";

export const { plant } = await loadExample("toluene-loop");
export const vary = { furnace: plant.unit("H1").T, drum: plant.unit("F1").T };
export const record = { duty: plant.unit("H1").duty, benzene: plant.stream("F2.liquid").flows.benzene };

export default defineStudy(plant, { vary, record });
