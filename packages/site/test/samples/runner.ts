/** A process that runs each sample that it is sent, in an empty folder, and answers with an `Outcome`. */
import { mkdirSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { format, inspect } from "node:util";

export interface Outcome {
  /** What each line printed, by its number. */
  readonly printed: Record<number, string>;
  readonly error?: string;
}

Error.stackTraceLimit = 30;

async function run(file: string): Promise<Outcome> {
  const printed: Outcome["printed"] = {};
  console.log = (...values: unknown[]) => {
    const line = Number.parseInt(new Error().stack?.split(`${basename(file)}:`)[1] ?? "0", 10);
    printed[line] = `${printed[line] ?? ""}${format(...values)}\n`;
  };
  mkdirSync(`${file}.files`);
  process.chdir(`${file}.files`);
  try {
    await import(pathToFileURL(file).href);
    return { printed };
  } catch (error) {
    return { printed, error: error instanceof Error ? error.stack : inspect(error) };
  }
}

process.on("message", async (file: string) => process.send?.(await run(file)));
