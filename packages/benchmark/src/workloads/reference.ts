import { readFileSync } from "node:fs";
import type { Fluid } from "@nomata/core";
import { pengRobinson } from "@nomata/thermo";
import * as compounds from "@nomata/thermo/compounds";

const databank = { ...compounds };

/** A reference case, which the peers read too. Tasks run in the benchmark's own folder. */
export function readCase<Case>(path: string): Case {
  return JSON.parse(readFileSync(`../validation/reference/${path}.json`, "utf8"));
}

export function fluidOf(components: readonly string[]): Fluid {
  return pengRobinson(Object.fromEntries(components.map((id) => [id, databank[id as keyof typeof compounds]])));
}
