import { readdirSync, readFileSync } from "node:fs";
import type { Fluid } from "@nomata/core";
import type { Compound } from "@nomata/thermo";
import * as thermo from "@nomata/thermo";
import * as databank from "@nomata/thermo/compounds";

/** A file of the reference folder, such as "thermo/natural-gas". */
export function readReference<Content>(name: string): Content {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));
}

export const flowsheetNames: readonly string[] = readdirSync(new URL("../reference/flowsheets", import.meta.url)).map(
  (file) => file.replace(/\.json$/, ""),
);

export interface FluidCase {
  readonly method: string;
  readonly components: readonly string[];
}

const byId = new Map(Object.values(databank).map((compound) => [compound.id, compound]));

export function fluidOf({ method, components }: FluidCase): Fluid {
  if (method === "coolProp") return thermo.steam({ component: components[0] }); // the same formulation, IAPWS-95
  const make = (thermo as unknown as Record<string, (compounds: Record<string, Compound>) => Fluid>)[method];
  return make(Object.fromEntries(components.map((id) => [id, byId.get(id) as Compound])));
}
