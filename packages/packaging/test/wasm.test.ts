import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile, folders, generatedPath } from "../wasm/compile.mjs";
import { toAssemblyScript } from "../wasm/to-assemblyscript.mjs";

it.each(folders)("the WebAssembly of %s is that of its sources", async (folder) => {
  const stored = readFileSync(generatedPath(folder), "utf8").replaceAll("\r\n", "\n");
  expect((await compile(folder)) === stored, "Run `npm run wasm`.").toBe(true);
});

it("refuses a loop that it cannot take in pairs", () => {
  const loop = (body) => `function f() {\n// simd\nfor (let i = 0; i < n; i++) ${body}\n}`;
  expect(() => toAssemblyScript(loop("if (a[i] > 0) a[i] = 0;"))).toThrow(
    'Line 3: "if (a[i] > 0) a[i] = 0;" has no form',
  );
  expect(() => toAssemblyScript(loop("a[i] = Math.exp(a[i]);"))).toThrow('"Math.exp(a[i])" has no form');
  expect(() => toAssemblyScript(loop("a[i] = b[places[i]];"))).toThrow('"b[places[i]]" has no form');
});
