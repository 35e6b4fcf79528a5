/** Packs each built package once for all the checks, in a folder that is out of the workspace's reach. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { published, root } from "./repository.ts";
import { run } from "./run.ts";

export default async function pack({ provide }: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "nomata-")));
  const filters = published.map((name) => `--filter=@nomata/${name}`);
  await run(root, "pnpm", ...filters, "pack", "--config.ignore-scripts=true", "--pack-destination", scratch);
  provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
