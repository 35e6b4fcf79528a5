import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium, noChromium, serveFolder } from "../../../scripts/chromium.ts";
import { emptyFolder, install } from "./projects.ts";
import { libraries, read, root } from "./repository.ts";

const plant = read(root, "packages/validation/api/plant.ts");
let project: string;

beforeAll(async () => {
  project = await install("pnpm", [...libraries, "nomata"]);
  writeFileSync(join(project, "assert.js"), 'export default (holds) => { if (!holds) throw Error("Wrong result"); };');
});

/** A program as a user's bundler gives it to a browser. It fails if anything asks for a module of Node's. */
async function bundle(contents: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, loader: "ts", resolveDir: project },
    absWorkingDir: project,
    alias: { "node:assert/strict": "./assert.js" },
    platform: "browser",
    format: "esm",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    logLevel: "error",
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

// The target is 85 kB, which is not met. This ceiling keeps the bundle from growing unnoticed.
test("the plant bundles in 166 kB gzipped", async ({ annotate }) => {
  const size = gzipSync((await bundle(plant)).code).length;
  await annotate(`${size} bytes gzipped`);
  expect(size).toBeLessThanOrEqual(166_000);
});

test("the plant is no larger from the package nomata", async () => {
  const [scoped, whole] = await Promise.all([bundle(plant), bundle(plant.replaceAll("@nomata/", "nomata/"))]);
  expect(whole.inputs.filter((path) => !/node_modules\/nomata\//.test(path))).toEqual(["assert.js", "<stdin>"]);
  // A minifier's choice of names moves the size a little.
  expect(whole.code.length).toBeLessThan(1.01 * scoped.code.length);
});

test("the plant's bundle has no mathjs, no integrator's results and only its own compounds", async () => {
  const { code, inputs } = await bundle(plant);
  expect(code).not.toContain("The run ends at");
  expect(inputs.filter((path) => !/node_modules\/@nomata\//.test(path))).toEqual(["assert.js", "<stdin>"]);
  const compounds = [...code.matchAll(/\bid:"(\w+)",name:/g)].map(([, id]) => id);
  expect(compounds.sort()).toEqual(["benzene", "hydrogen", "methane", "toluene"]);
  expect(code, "the data's credit").toContain("Harry Kooijman and Ross Taylor");
});

// Documents need mathjs and a JSON parser.
test.each(libraries.filter((name) => name !== "files"))(
  "the root entry of %s bundles for a browser with no other library",
  async (name) => {
    const { inputs } = await bundle(`export * from "@nomata/${name}";`);
    expect(inputs.filter((path) => !/node_modules\/@nomata\//.test(path))).toEqual(["<stdin>"]);
  },
);

test("the plant solves in a page whose policy forbids eval, as it does in one that allows it", async ({ skip }) => {
  skip(!chromiumPath, noChromium);
  const report = `
    let mayEval = true;
    try { new Function(""); } catch { mayEval = false; }
    console.log(JSON.stringify({ mayEval, T: result.stream("R1.out").T.si }));`;
  const site = emptyFolder();
  writeFileSync(join(site, "plant.js"), (await bundle(plant + report)).code);
  const html = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="plant.js"></script>';
  writeFileSync(join(site, "index.html"), html);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  async function solveUnder(policy: string) {
    const served = await serveFolder(site, { headers: { "content-security-policy": policy } });
    onTestFinished(served.close);
    const page = await browser.newPage();
    const printed = new Promise<string>((resolve, reject) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", reject);
    });
    const [text] = await Promise.all([printed, page.goto(served.url, { waitUntil: "commit" })]);
    return JSON.parse(text);
  }
  const generated = await solveUnder("script-src 'self' 'unsafe-eval'");
  expect(generated).toEqual({ mayEval: true, T: expect.closeTo(928.75, 1) });
  expect(await solveUnder("script-src 'self'")).toEqual({ mayEval: false, T: expect.closeTo(generated.T, 6) });
});
