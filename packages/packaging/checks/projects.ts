/** Users' projects: empty folders, into which tarballs are installed. */
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { manifestOf, root } from "./repository.ts";
import { run } from "./run.ts";

export const emptyFolder = () => mkdtempSync(join(inject("scratch"), "project-"));

export const tarballOf = (name: string) => join(inject("scratch"), `nomata-${name}-${manifestOf(name).version}.tgz`);

const commands = {
  npm: ["install", "--no-audit", "--no-fund"],
  pnpm: ["add", "--strict-peer-dependencies"],
};

export async function install(manager: keyof typeof commands, names: string[]): Promise<string> {
  const folder = emptyFolder();
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, manager, ...commands[manager], "--prefer-offline", ...names.map(tarballOf));
  return folder;
}

/** Compiles a program against a project's packages, runs it on plain Node, and gives what it printed. */
export async function runProgram(folder: string, program: string): Promise<string> {
  writeFileSync(join(folder, "main.mts"), program);
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  await run(folder, process.execPath, compiler, "--strict", "--module", "nodenext", "--target", "es2023", "main.mts");
  return run(folder, process.execPath, "main.mjs");
}
