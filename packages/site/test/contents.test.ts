import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import Slugger from "github-slugger";
import { createMarkdownRenderer } from "vitepress";
import { expect, onTestFinished, test } from "vitest";
import { deadAnchors } from "../build/anchors.ts";
import { contents } from "../build/contents.ts";
import { playgroundLinks, repositoryLinks } from "../build/markdown.ts";
import { docs, root } from "../build/places.ts";
import { allPages, manualPages } from "./samples/find.ts";

test("docs/index.md, and so the sidebar, lists every page once", () => {
  const listed = contents().flatMap(({ pages }) => pages.map(({ path }) => path));
  expect([...listed, "index.md"].sort()).toEqual(manualPages());
});

test("as plain Markdown, the links of the manual and the READMEs lead to files and headings that exist", () => {
  const prose = (file: string) => readFileSync(file, "utf8").replace(/^ *```[\s\S]*?^ *```/gm, "");
  const headings = (file: string, slugger = new Slugger()) =>
    (prose(file).match(/(?<=^#+ ).+/gm) ?? []).map((heading) => slugger.slug(heading));
  const links = allPages().flatMap((page) =>
    [...prose(join(root, page)).matchAll(/\]\(([^):#\s]*)(?:#([^)]+))?\)/g)].map(([link, path, heading]) => {
      const file = path ? join(root, dirname(page), path) : join(root, page);
      return { page, link, isLive: existsSync(file) && (!heading || headings(file).includes(heading)) };
    }),
  );
  expect(links.length).toBeGreaterThan(manualPages().length);
  expect(links.filter(({ isLive }) => !isLive)).toEqual([]);
});

test("in the built site, a link to a heading that does not exist is found", () => {
  const folder = mkdtempSync(join(tmpdir(), "nomata-site-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "units"));
  const links = ["#own", "#gone", "./../#top", "/base/index.html#top", "./../index.html#own", "https://a.example/#b"];
  writeFileSync(join(folder, "index.html"), '<h1 id="top">');
  writeFileSync(join(folder, "units/a.html"), `<h1 id="own">${links.map((link) => `<a href="${link}">`).join("")}`);
  expect(deadAnchors(folder, "/base/")).toEqual([
    "units/a.html links to units/a.html#gone",
    "units/a.html links to index.html#own",
  ]);
});

async function rendered(text: string): Promise<string> {
  const md = await createMarkdownRenderer(docs, { config: (md) => md.use(repositoryLinks).use(playgroundLinks) });
  return md.render(text, { path: join(docs, "units/a.md"), relativePath: "units/a.md" });
}

test("a link to another file of the repository names the file, which must exist", async () => {
  expect(await rendered("[terms](../../LICENSE.txt)")).toContain('title="In the repository: LICENSE.txt">terms</abbr>');
  expect(await rendered("[steam](../steam.md)")).toContain('href="./../steam.html"');
  await expect(rendered("[terms](../../COPYING)")).rejects.toThrow("has a dead link: ../../COPYING");
});

test("only whole programs that run in a browser link to the playground", async () => {
  const start = 'import { q } from "@nomata/core";\n';
  const blocks = [`ts\n${start}`, `ts fragment\n${start}`, "ts continued\nq;\n", 'ts\nimport fs from "node:fs";\n'];
  const html = await rendered(blocks.map((block) => `\`\`\`${block}\`\`\`\n`).join("\n"));
  const fields = html.match(/(?<=href="\.\.\/playground\.html#)[^"]+/g) ?? [];
  expect(fields.map((field) => new URLSearchParams(field).get("code"))).toEqual([start, `${start}\nq;\n`]);
});
