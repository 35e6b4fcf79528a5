/** Starts one of CoolProp's Emscripten builds: a classic script up to 6.8, and an ES module from 7.0. */
import { SpecificationError } from "@nomata/core";
import { describe } from "@nomata/core/internal";
import type { CoolPropModule } from "./library.ts";

/** The path or URL of `coolprop.js`; the default export of an ES-module build; or a module that has started. */
export type CoolPropSource = string | URL | ((settings: object) => unknown) | CoolPropModule;

declare const WebAssembly: {
  instantiate(bytes: Uint8Array, imports: object): Promise<{ instance: object; module: object }>;
};

const advice =
  "Download coolprop.js and coolprop.wasm (6.6 to 8) from the JavaScript folder of a release at " +
  "https://sourceforge.net/projects/coolprop/files/CoolProp/, keep them side by side, " +
  'and pass the path or URL of the first: loadCoolProp("vendor/coolprop.js").';

/** Node's modules are asked for at run time, so that a bundler for browsers never sees them. */
const node = (): NodeJS.Process | undefined => (globalThis.process?.versions?.node ? globalThis.process : undefined);

function locate(place: string | URL): URL {
  const host = node();
  if (host && typeof place === "string" && !/^(https?|file):/i.test(place)) {
    return host.getBuiltinModule("node:url").pathToFileURL(place);
  }
  const page = globalThis as { document?: { baseURI: string }; location?: { href: string } };
  return new URL(place, page.document?.baseURI ?? page.location?.href);
}

async function read(url: URL): Promise<Uint8Array> {
  const host = node();
  if (host && url.protocol === "file:") return host.getBuiltinModule("node:fs/promises").readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

const isStarted = (module: unknown): module is CoolPropModule =>
  typeof (module as CoolPropModule | undefined)?.PropsSI === "function" &&
  typeof (module as CoolPropModule).get_global_param_string === "function";

/** Runs a classic script with no globals of its own. It gives what the script exports, if anything. */
function runScript(text: string, Module: object): unknown {
  const host = node();
  // Some builds would otherwise add a handler of uncaught exceptions to the user's process.
  const process = host && { versions: host.versions, release: host.release, argv: [], on() {} };
  const module = { exports: {} };
  const scope = {
    ...{ Module, module, exports: module.exports, require: host?.getBuiltinModule, process },
    ...{ __dirname: ".", __filename: "coolprop.js" },
    setInterval: undefined, // its only timer reports a slow start, and after a failed one would keep Node alive for good
  };
  new Function(...Object.keys(scope), text)(...Object.values(scope));
  return module.exports;
}

async function importFactory(text: string, url: URL): Promise<unknown> {
  let specifier = url.href;
  if (node()) {
    // Node imports nothing over HTTP, and may take a .js file for CommonJS. The build needs a file URL to `require`.
    const base = JSON.stringify(url.protocol === "file:" ? url : locate("coolprop.js"));
    specifier = `data:text/javascript,${encodeURIComponent(text.replace(/\bimport\.meta\.url\b/g, () => base))}`;
  }
  return (await import(/* @vite-ignore */ /* webpackIgnore: true */ specifier)).default;
}

/** Instantiating the binary here turns a bad one into a rejection, where Emscripten's own would be unhandled. */
function start(launch: (settings: object) => unknown, binary: Uint8Array | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const settings: Record<string, unknown> = { onAbort: reject };
    if (binary) {
      settings.instantiateWasm = (imports: object, receive: (instance: object, module: object) => void): object => {
        WebAssembly.instantiate(binary, imports)
          .then(({ instance, module }) => receive(instance, module))
          .catch(reject);
        return {};
      };
    }
    Promise.resolve(launch(settings)).then(resolve, reject);
  });
}

async function startFile(url: URL, wasm: string | URL | undefined): Promise<unknown> {
  const text = new TextDecoder().decode(await read(url));
  if (!text.includes("onRuntimeInitialized")) throw new Error("it is not the script of an Emscripten build");
  const beside = new URL(url);
  beside.pathname = beside.pathname.replace(/(\.[cm]?js)?$/, ".wasm");
  const binary = await read(wasm === undefined ? beside : locate(wasm));
  if (/\bexport\s*(default\b|\{)/.test(text)) {
    return start((await importFactory(text, url)) as (settings: object) => unknown, binary);
  }
  const launch = (settings: object): Promise<unknown> =>
    new Promise((resolve) => {
      const exported = runScript(text, Object.assign(settings, { onRuntimeInitialized: () => resolve(settings) }));
      if (typeof exported === "function") resolve(exported(settings));
    });
  return start(launch, binary);
}

export async function loadModule(source: CoolPropSource | undefined, wasm?: string | URL): Promise<CoolPropModule> {
  if (isStarted(source)) return source;
  if (!source)
    throw new SpecificationError(`loadCoolProp needs a build of CoolProp, which Nomata does not ship. ${advice}`);
  const isPlace = typeof source === "string" || source instanceof URL;
  if (!isPlace && typeof source !== "function") {
    throw new SpecificationError(
      `loadCoolProp takes a path, a URL, a module factory or a module that has started, not ${describe(source)}.`,
    );
  }
  try {
    const module = isPlace
      ? await startFile(locate(source), wasm)
      : await start(source, wasm === undefined ? undefined : await read(locate(wasm)));
    if (!isStarted(module)) throw new Error("the module has no PropsSI");
    return module;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const what = isPlace ? source : "the factory";
    throw new SpecificationError(`CoolProp could not be loaded from ${what}: ${reason}. ${advice}`, { cause });
  }
}
