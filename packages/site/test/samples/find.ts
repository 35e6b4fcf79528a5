import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../build/places.ts";

export interface Sample {
  /** The page, from the repository's root, and the line of the opening fence. */
  readonly name: string;
  /** The code, pushed down so that its lines have the numbers that they have on the page. */
  readonly code: string;
}

/** The pages that are written by hand, as paths from `docs`. */
export function manualPages(): string[] {
  return readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".md") && !/^(\.vitepress|api|node_modules)\//.test(path))
    .sort();
}

export function samplesOf(page: string, text: string): Sample[] {
  const blocks = text.matchAll(/^ *(`{3,}|~{3,})(.*)\r?\n([\s\S]*?)^ *\1\s*?$/gm);
  const samples: Sample[] = [];
  for (const { 2: info, 3: code, index } of blocks) {
    if (!/^\s*(ts|typescript)\b/.test(info) || /\bfragment\b/.test(info)) continue;
    const line = text.slice(0, index).split("\n").length;
    const start = (/\bcontinued\b/.test(info) && samples.pop()) || { name: `${page}:${line}`, code: "" };
    samples.push({ ...start, code: start.code + "\n".repeat(line + 1 - start.code.split("\n").length) + code });
  }
  return samples;
}

/** The manual's pages and the READMEs, from the repository's root. */
export function allPages(): string[] {
  const readmes = readdirSync(join(root, "packages")).map((name) => `packages/${name}/README.md`);
  const pages = ["README.md", "CONTRIBUTING.md", ...readmes, ...manualPages().map((page) => `docs/${page}`)];
  return pages.filter((page) => existsSync(join(root, page)));
}

export const allSamples = (): Sample[] =>
  allPages().flatMap((page) => samplesOf(page, readFileSync(join(root, page), "utf8")));
