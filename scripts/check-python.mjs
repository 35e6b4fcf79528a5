// Lints the Python that runs other software for comparison, and checks its format; `--write` formats it.
// Ruff runs as WebAssembly, so this needs no Python.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const settings = { "line-length": 120, lint: { select: ["E4", "E7", "E9", "F", "B", "UP"] } };
const ruff = new Workspace(settings, PositionEncoding.Utf16);
const listing = ["ls-files", "--cached", "--others", "--exclude-standard", "*.py"];

for (const path of execFileSync("git", listing, { encoding: "utf8" }).split("\n").filter(Boolean)) {
  const source = readFileSync(path, "utf8");
  const formatted = ruff.format(source);
  const faults = ruff
    .check(formatted)
    .map(({ start_location, code, message }) => `${start_location.row}: ${code} ${message}`);
  if (process.argv.includes("--write")) writeFileSync(path, formatted);
  else if (formatted !== source) faults.push("1: not formatted; run npm run format");
  for (const fault of faults) console.error(`${path}:${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
