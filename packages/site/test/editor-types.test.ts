/** The playground's compiler, with its options and its declaration files and no others, outside of a browser. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { typescriptVersion } from "monaco-editor/languages/features/typescript/lib/typescriptServicesMetadata";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { runsInBrowser } from "../build/markdown.ts";
import { docs } from "../build/places.ts";
import { library } from "../build/playground.ts";
import type { Library } from "../playground/messages.ts";
import { compilerOptions, declarationFiles, sentenceOf } from "../playground/page/types.ts";
import { allSamples } from "./samples/find.ts";

/** By their paths. They are checked together, which costs far less than one at a time. */
let programs = new Map<string, string>();
const files = new Map<string, string>();
let known: Library;
let service: ts.LanguageService;

beforeAll(async () => {
  known = await library();
  for (const { filePath, content } of declarationFiles(known)) files.set(filePath, content);
  const readFile = (path: string) =>
    path.startsWith("file:") ? (programs.get(path) ?? files.get(path)) : ts.sys.readFile(path);
  service = ts.createLanguageService({
    getCompilationSettings: () => compilerOptions(known),
    getScriptFileNames: () => [...programs.keys()],
    getScriptVersion: (path) => programs.get(path) ?? "",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFile(path) ?? ""),
    getCurrentDirectory: () => "",
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    fileExists: (path) => files.has(path),
    readFile,
  });
}, 300_000);

function problemsOf(codes: readonly string[]): string[][] {
  programs = new Map(codes.map((code, k) => [`file:///${k}.ts`, code]));
  const sentence = ({ messageText }: ts.Diagnostic) => sentenceOf(ts.flattenDiagnosticMessageText(messageText, "\n"));
  return [...programs.keys()].map((path) => service.getSemanticDiagnostics(path).map(sentence));
}

const tutorial = allSamples().find(({ name }) => name.startsWith("docs/tutorial.md"))?.code ?? "";
const firstSteps = tutorial.slice(0, tutorial.indexOf("const plant"));

test("this is the compiler that Monaco has", () => {
  expect(ts.version).toBe(typescriptVersion);
});

test("every example compiles, and every sample that links to the playground", { timeout: 300_000 }, () => {
  const linked = allSamples().filter(({ name, code }) => name.startsWith("docs/") && runsInBrowser(code));
  expect(linked.length).toBeGreaterThan(known.examples.length);
  const all = [...known.examples, ...linked];
  const problems = problemsOf(all.map(({ code }) => code));
  expect(all.flatMap(({ name }, k) => problems[k].map((text) => `${name}: ${text}`))).toEqual([]);
});

test("the tutorial's mistakes give the sentences that it lists", () => {
  const page = readFileSync(join(docs, "tutorial.md"), "utf8");
  const listed = page.slice(page.indexOf("## 3."), page.indexOf("## 4.")).match(/(?<=\| )[^|]+\.(?= \|$)/gm);
  const mistakes = [
    firstSteps.replace('Valve(gas, { P: q(30, "bar") })', 'Valve(gas, { P: q(30, "degC") })'),
    firstSteps.replace(', pressureDrop: q(0, "bar")', ""),
    firstSteps.replace('"drum.vapor", "drum.liquid"', '"drum.vapor"'),
  ];
  expect(problemsOf(mistakes).map(([first]) => first)).toEqual(listed);
});

test("the ports that are offered are those that are open", () => {
  const typed = `${firstSteps}parts.connect("`;
  const program = "file:///typing.ts";
  programs = new Map([[program, `${typed}");`]]);
  const offered = service.getCompletionsAtPosition(program, typed.length, {})?.entries.map(({ name }) => name);
  expect(offered).toEqual(expect.arrayContaining(["drum.vapor", "drum.liquid"]));
  expect(offered).not.toContain("valve.out");
});
