import { readFileSync } from "node:fs";
import { join } from "node:path";
import { docs } from "./places.ts";

export interface Chapter {
  readonly title: string;
  /** Paths are from `docs`. */
  readonly pages: readonly { readonly title: string; readonly path: string }[];
}

/** The manual's one list of pages: under each second-level heading of its index, the links in a table's first column. */
export function contents(): Chapter[] {
  const [, ...sections] = readFileSync(join(docs, "index.md"), "utf8").split(/^## /m);
  return sections
    .map((section) => ({
      title: section.split(/\r?\n/)[0],
      pages: [...section.matchAll(/^\| *\[(.+?)\]\((.+?\.md)\)/gm)].map(([, title, path]) => ({ title, path })),
    }))
    .filter(({ pages }) => pages.length > 0);
}
