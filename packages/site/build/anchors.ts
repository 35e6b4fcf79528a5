import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** The links of a built site to headings that do not exist. VitePress itself checks only that their pages do. */
export function deadAnchors(folder: string, base: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".html"));
  const pages = new Map(paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")]));
  const ids = new Map([...pages].map(([path, html]) => [path, new Set(html.match(/(?<= id=")[^"]+/g))]));
  return [...pages].flatMap(([path, html]) =>
    [...html.matchAll(/ href="([^":#]*)#([^"=]+)"/g)].flatMap(([, page, id]) => {
      const linked = page.startsWith(base) ? page.slice(base.length) : posix.join(posix.dirname(path), page);
      const target = page === "" ? path : posix.normalize(linked.replace(/(^|\/)$/, "$1index.html"));
      return ids.get(target)?.has(decodeURIComponent(id)) ? [] : `${path} links to ${target}#${id}`;
    }),
  );
}
