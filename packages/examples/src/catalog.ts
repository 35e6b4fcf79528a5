import { readdirSync } from "node:fs";
import type { Plant, Steady } from "@nomata/core";

/** What each file of `plants/` exports. */
export interface Example {
  readonly about: string;
  readonly plant: Plant<Steady>;
}

const folder = new URL("./plants/", import.meta.url);

/** What `npm start -- NAME` runs. */
export const exampleNames: readonly string[] = readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));

export function loadExample(name: string): Promise<Example> {
  return import(/* @vite-ignore */ new URL(`${name}.ts`, folder).href);
}
