import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { SpecificationError } from "@nomata/core";
import { loadCoolProp } from "@nomata/thermo/coolprop";
import { build as bundle } from "esbuild";
import { afterAll, expect, it } from "vitest";
import { chromiumPath, launchChromium, noChromium, serveFolder } from "../../../../scripts/chromium.ts";
import { build, withBuild } from "./build.ts";

const folder = mkdtempSync(join(tmpdir(), "nomata-coolprop-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function write(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const wasm = build?.replace(/\.m?js$/, ".wasm");
const script = build && readFileSync(build, "utf8");

/** A real build as an ES module. A classic one is wrapped as Emscripten wraps those of CoolProp 7 and 8. */
const esModule = /export default/.test(script)
  ? script
  : `export default async function (Module) {
      const require = globalThis.process && (await import("node:module")).createRequire(import.meta.url);
      const __dirname = ".", module = undefined, process = globalThis.process && { ...globalThis.process, on() {} };
      const ready = new Promise((resolve) => { Module.onRuntimeInitialized = resolve; });
      ${script}
      await ready;
      return Module;
    }`;

const expectWorking = (coolProp) => expect(coolProp.propsSI("T", "P", 1e5, "Q", 0, "Water")).toBeCloseTo(372.7559, 4);

async function bundled(contents, minify = false) {
  const { outputFiles } = await bundle({
    stdin: { contents, resolveDir: import.meta.dirname },
    ...{ bundle: true, minify, write: false, format: "esm", platform: "browser", conditions: ["@nomata/source"] },
  });
  return outputFiles[0].text;
}

it("says where to get a build and how to pass it", async () => {
  for (const source of [
    undefined,
    "",
    join(folder, "absent.js"),
    write("page.js", "<html></html>"),
    async () => ({}),
  ]) {
    const error = await loadCoolProp(source).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SpecificationError);
    expect(error.message).toMatch(/sourceforge.*loadCoolProp\("/);
  }
  await expect(loadCoolProp(7)).rejects.toThrow(/takes a path, a URL/);
});

it("bundles for a browser", async () => {
  expect(await bundled('export * from "@nomata/thermo/coolprop";')).not.toMatch(/from "node:|import\("node:/);
});

it("names its errors when it is minified", async () => {
  const code = await bundled(
    `export { loadCoolProp, CoolPropError } from "@nomata/thermo/coolprop";
     export { PropertyError } from "@nomata/core";`,
    true,
  );
  const { loadCoolProp, CoolPropError, PropertyError } = await import(write("minified.mjs", code));
  expect(CoolPropError.name).not.toBe("CoolPropError"); // the class has lost its own name
  expect(String(new CoolPropError("no state"))).toBe("CoolPropError: CoolProp: no state");
  expect(new PropertyError("no state").name).toBe("PropertyError");
  await expect(loadCoolProp()).rejects.toMatchObject({ name: "SpecificationError" });
});

withBuild("loads from a path and a file URL, and leaves the process as it was", async () => {
  const handlers = process.listenerCount("uncaughtException");
  expectWorking(await loadCoolProp(build));
  expectWorking(await loadCoolProp(pathToFileURL(build)));
  expect([process.listenerCount("uncaughtException"), globalThis.Module]).toEqual([handlers, undefined]);
});

withBuild("loads over HTTP", async () => {
  write("http/coolprop.js", script);
  write("http/coolprop.wasm", readFileSync(wasm));
  const { url, close } = await serveFolder(join(folder, "http"));
  try {
    expectWorking(await loadCoolProp(`${url}coolprop.js?v=1`));
    await expect(loadCoolProp(`${url}absent.js`)).rejects.toThrow(/status 404/);
  } finally {
    close();
  }
});

withBuild("loads an ES module from its path and from its factory", async () => {
  expectWorking(await loadCoolProp(write("module.js", esModule), { wasm }));
  const { default: factory } = await import(pathToFileURL(write("module.mjs", esModule)).href);
  expectWorking(await loadCoolProp(factory, { wasm }));
});

withBuild("rejects a binary that is missing or cut short", async () => {
  await expect(loadCoolProp(write("alone.js", script))).rejects.toThrow(/alone\.wasm/);
  const cut = write("cut.wasm", readFileSync(wasm).subarray(0, 100_000));
  await expect(loadCoolProp(build, { wasm: cut })).rejects.toThrow(SpecificationError);
});

withBuild("loads both kinds of build in a browser", async ({ skip }) => {
  skip(!chromiumPath, noChromium);
  const source = `
    import { q } from "@nomata/core";
    import { loadCoolProp } from "@nomata/thermo/coolprop";
    const boil = async (...source) =>
      (await loadCoolProp(...source)).fluid("Water").flash({ P: q(1, "bar"), vaporFraction: 0 }).T.si.toFixed(4);
    const refuse = async (url) => (await loadCoolProp(url)).fluid("Water").flash({ P: q(1, "bar"), T: q(200, "K") });
    const all = Promise.all([
      boil("lib/coolprop.js"),
      boil("lib/module.js", { wasm: "lib/coolprop.wasm" }),
      refuse(new URL("/lib/coolprop.js", location)).catch((error) => error.name),
    ]);
    document.body.textContent = await all.catch(String);`;
  write("site/index.html", '<body><script type="module" src="main.js"></script>');
  write("site/main.js", await bundled(source, true));
  write("site/lib/coolprop.js", script);
  write("site/lib/module.js", esModule);
  write("site/lib/coolprop.wasm", readFileSync(wasm));
  const [{ url, close }, browser] = await Promise.all([serveFolder(join(folder, "site")), launchChromium()]);
  try {
    const page = await browser.newPage();
    await page.goto(url);
    const text = await page.locator("body", { hasText: /./ }).innerText({ timeout: 100_000 });
    expect(text).toBe("372.7559,372.7559,CoolPropError");
  } finally {
    await browser.close();
    close();
  }
});
