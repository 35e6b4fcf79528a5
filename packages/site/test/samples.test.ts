/** Every `ts` block of the manual and the READMEs. For one page's: `npx vitest run samples -t docs/steam.md`. */
import { type ChildProcess, fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { root } from "../build/places.ts";
import { falseClaims } from "./samples/claims.ts";
import { allSamples, samplesOf } from "./samples/find.ts";
import type { Outcome } from "./samples/runner.ts";

describe("the samples", () => {
  const samples = allSamples().map((sample) => ({ ...sample, file: `${sample.name.replace(/\W/g, "-")}.ts` }));
  const faulty = { file: "faulty.ts", code: '\n\nconst n: string = 2;\nconsole.log(n); // 3\nthrow new Error("No.");' };
  let folder: string;
  let complaints: string[];
  let runner: ChildProcess | undefined;

  beforeAll(() => {
    const cache = join(root, "packages/site/.cache"); // inside the package, to find what it depends on
    mkdirSync(cache, { recursive: true });
    folder = mkdtempSync(join(cache, "samples-"));
    for (const { file, code } of [...samples, faulty]) writeFileSync(join(folder, file), code);
    const compilerOptions = { noEmit: true, noUnusedLocals: false, erasableSyntaxOnly: false };
    const config = { extends: join(root, "tsconfig.base.json"), compilerOptions };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const compiler = [join(root, "node_modules/typescript/bin/tsc"), "--pretty", "false"];
    const { stdout, stderr, status } = spawnSync(process.execPath, compiler, { cwd: folder, encoding: "utf8" });
    complaints = status === 0 ? [] : `${stdout}${stderr}`.trim().split(/\n(?=\S)/);
  }, 300_000);

  afterAll(() => {
    runner?.kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });

  /** One process serves them all, until a sample ends it or outlasts its test. */
  async function run(file: string, signal: AbortSignal): Promise<Outcome> {
    const execArgv = ["--conditions=@nomata/source", "--import", "tsx"];
    if (!runner?.connected || runner.killed)
      runner = fork(join(import.meta.dirname, "samples/runner.ts"), { execArgv });
    const child = runner;
    signal.addEventListener("abort", () => child.kill());
    const over = new AbortController();
    child.send(join(folder, file));
    const ended = once(child, "exit", over).then(([code]) => [{ printed: {}, error: `It ended with code ${code}.` }]);
    const [outcome] = await Promise.race([once(child, "message", over), ended]);
    over.abort();
    return outcome;
  }

  test("are found, and the compiler has no complaint outside them", () => {
    expect(samples.map(({ name }) => name.split(":")[0])).toEqual(
      expect.arrayContaining(["README.md", "docs/solving.md", "docs/units/flash.md"]),
    );
    expect(complaints.filter((text) => ![...samples, faulty].some(({ file }) => text.startsWith(file)))).toEqual([]);
  });

  test("would be caught in a wrong type, a wrong figure or an error", async ({ signal }) => {
    expect(complaints).toContainEqual(expect.stringContaining("faulty.ts(3,7): error TS2322"));
    const { printed, error } = await run(faulty.file, signal);
    expect(falseClaims(faulty.code, printed)).toEqual(["Line 4 claims 3, but prints 2"]);
    expect(error).toContain("Error: No.");
  });

  for (const { name, file, code } of samples) {
    test(`${name} compiles, runs and prints what it says`, async ({ signal }) => {
      expect(complaints.filter((text) => text.startsWith(file))).toEqual([]);
      const { printed, error } = await run(file, signal);
      expect(error).toBeUndefined();
      expect(falseClaims(code, printed)).toEqual([]);
    });
  }
});

test("a page's samples are its ts blocks that are not fragments, at their own lines", () => {
  const page = ["```sh", "a", "```", "```ts fragment", "b", "```", "", "- item", "  ```ts", "  c", "  ```"].join("\n");
  expect(samplesOf("page.md", page)).toEqual([{ name: "page.md:9", code: `${"\n".repeat(9)}  c\n` }]);
});

test("a continued block is the rest of the one before it", () => {
  const page = ["```ts", "a", "```", "text", "```ts continued", "b", "```"].join("\n");
  expect(samplesOf("page.md", page)).toEqual([{ name: "page.md:1", code: "\na\n\n\n\nb\n" }]);
});

test.each([
  ["2.93", "2.928", true],
  ["2.92", "2.928", false],
  ["2.92...", "2.928", true],
  ["[0.25, 0.75]", "[ 0.25, 0.7 ]", false],
  ["3.27e-5 Pa s", "0.0000327012", true],
  ["3.27e-5 Pa s", "0.0000329", false],
  ["-8 false", "8 false", false],
  ["12", "NaN", false],
  ["about 3", "4", true],
])("the comment %s against the output %s holds: %s", (comment, output, holds) => {
  expect(falseClaims(`console.log(x); // ${comment}`, { 1: output })).toHaveLength(holds ? 0 : 1);
});
