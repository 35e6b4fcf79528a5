import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const site = fileURLToPath(new URL("..", import.meta.url));
export const root = join(site, "../..");
export const docs = join(root, "docs");
/** What the site serves as it stands. */
export const assets = join(site, ".cache/public");

/** What users can import. */
export interface Entry {
  readonly specifier: string;
  /** From `packages`. */
  readonly source: string;
}

interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly exports: Readonly<Record<string, { readonly "@nomata/source"?: string }>>;
}

/** Every entry of the published packages, with those that are only for each other. */
export const entries: readonly Entry[] = readdirSync(join(root, "packages"), { withFileTypes: true })
  .filter((folder) => folder.isDirectory())
  .flatMap(({ name: folder }) => {
    const manifest: Manifest = JSON.parse(readFileSync(join(root, "packages", folder, "package.json"), "utf8"));
    return Object.entries(manifest.private ? {} : manifest.exports).flatMap(([path, { "@nomata/source": source }]) =>
      source ? { specifier: manifest.name + path.slice(1), source: folder + source.slice(1) } : [],
    );
  });

export const publicEntries = entries.filter(({ specifier }) => !specifier.endsWith("/internal"));

const nodeOnly = ["@nomata/solvers/threads", "@nomata/solvers/redis"];
export const browserEntries = publicEntries.filter(({ specifier }) => !nodeOnly.includes(specifier));
