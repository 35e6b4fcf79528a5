import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compile, compilers, home, node, patience, project } from "./compilers.ts";
import { guarantees, setting } from "./setting.ts";

const rowsOf = (text: string) =>
  [...text.matchAll(/^\| `(.+)` +\| (.+?) +\|$/gm)].map(([, code, sentence]) => ({ code, sentence }));
const [early, late] = guarantees.split("\n## When it runs").map(rowsOf);

/** Other forms of each kind: a line of code, and under it the sentence. */
const folderOfForms = join(home, "test/types/mistakes");
const forms = readdirSync(folderOfForms)
  .flatMap((name) =>
    readFileSync(join(folderOfForms, name), "utf8")
      .trim()
      .split(/(?:\r?\n){2}/),
  )
  .map((entry) => entry.split(/\r?\n/))
  .map(([code, sentence]) => ({ code, sentence }));

const all = [...early, ...forms, ...late];
const firstLine = setting.split("\n").length + 1;
const program = `${setting}export const attempts = [\n${all.map(({ code }) => `() => ${code},`).join("\n")}\n];`;
const attempt = "(run) => { try { run(); return 'nothing was thrown'; } catch (error) { return error.message; } }";
const script = `${program}\nconsole.log(JSON.stringify(attempts.map(${attempt})));`;
const folder = project({ "mistakes.ts": program, "script.js": script });

/** The first line of the first error on each line of the program, by compiler. */
const errors = new Map<string, Map<number, string>>();
let thrown: string[];

beforeAll(async () => {
  for (const version of compilers) {
    const found = [...(await compile(version, folder)).output.matchAll(/\((\d+),\d+\): error (.*)/g)];
    errors.set(version, new Map(found.reverse().map(([, line, text]) => [Number(line), text])));
  }
  const { output, failed } = await node([join(folder, "script.js")]);
  if (failed) throw new Error(output);
  thrown = JSON.parse(output);
}, patience);

test("the setting compiles, and the page's tables are read", () => {
  for (const found of errors.values()) expect([...found].filter(([line]) => line < firstLine)).toEqual([]);
  expect(early.length).toBeGreaterThan(40);
  expect(late.length).toBeGreaterThan(10);
});

test.each([...early, ...forms])("does not compile, and throws: $code", (mistake) => {
  const i = all.indexOf(mistake);
  for (const [version, found] of errors) {
    expect.soft(found.get(firstLine + i) ?? "it compiles", `TypeScript ${version}`).toContain(mistake.sentence);
  }
  expect(thrown[i], "from JavaScript").toContain(mistake.sentence);
});

test.each(late)("compiles, and throws: $code", (mistake) => {
  const i = all.indexOf(mistake);
  for (const found of errors.values()) expect(found.get(firstLine + i)).toBeUndefined();
  expect(thrown[i]).toContain(mistake.sentence);
});
