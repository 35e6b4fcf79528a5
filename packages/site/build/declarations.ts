import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entries, root, site } from "./places.ts";

/** The declaration files of the published packages, as their builds write them, by their paths from `packages`. */
export function declarations(): Record<string, string> {
  mkdirSync(join(site, ".cache"), { recursive: true });
  const outDir = mkdtempSync(join(site, ".cache/declarations-"));
  try {
    return emitInto(outDir);
  } finally {
    rmSync(outDir, { recursive: true });
  }
}

function emitInto(outDir: string): Record<string, string> {
  const rootDir = join(root, "packages");
  const config = {
    extends: join(root, "tsconfig.base.json"),
    compilerOptions: { declaration: true, emitDeclarationOnly: true, noCheck: true, rootDir, outDir },
    files: entries.map(({ source }) => join(rootDir, source)),
  };
  writeFileSync(join(outDir, "tsconfig.json"), JSON.stringify(config));
  execFileSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], { cwd: outDir, stdio: "inherit" });
  const paths = readdirSync(outDir, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".d.ts"));
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(outDir, path), "utf8")]),
  );
}
