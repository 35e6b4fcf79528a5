import { readdirSync } from "node:fs";
import { readReference } from "../reference.ts";
import type { CycleCase } from "./cycle-case.ts";

export const cycleNames: readonly string[] = readdirSync(new URL("../../reference/cycles", import.meta.url)).map(
  (file) => file.replace(/\.json$/, ""),
);

export const readCycle = (name: string): CycleCase => readReference(`cycles/${name}`);
