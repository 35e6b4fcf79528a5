import { readdirSync } from "node:fs";
import type { Dynamic, Expr, Plant, Steady } from "@nomata/core";
import type { Run, SimulateOptions } from "@nomata/solvers";

/** What each file of `plants/` exports. */
export interface Example {
  readonly about: string;
  readonly plant: Plant<Steady>;
}

/** What each file of `transients/` exports. */
export interface Transient {
  readonly about: string;
  readonly plant: Plant<Dynamic>;
  /** What to plot, by label. */
  readonly watch: Readonly<Record<string, Expr>>;
  run(onProgress?: SimulateOptions["onProgress"]): Run;
}

function namesIn(folder: string): string[] {
  const files = readdirSync(new URL(`./${folder}/`, import.meta.url));
  return files.flatMap((file) => /^([\w-]+)\.ts$/.exec(file)?.[1] ?? []).sort();
}

const load = (folder: string, name: string) =>
  import(/* @vite-ignore */ new URL(`./${folder}/${name}.ts`, import.meta.url).href);

/** What `npm start -- NAME` runs. To add an example, add its file to one of the folders. */
export const exampleNames: readonly string[] = namesIn("plants");
export const transientNames: readonly string[] = namesIn("transients");

export const loadExample = (name: string): Promise<Example> => load("plants", name);
export const loadTransient = (name: string): Promise<Transient> => load("transients", name);
