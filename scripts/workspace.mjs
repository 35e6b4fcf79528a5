// The root's npm scripts. Each does its own set-up, so a bare clone needs nothing but Node.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { carried } from "./nomata/contents.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const pinned = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).packageManager;
const pnpmHome = join(root, ".pnpm-home", pinned);
const binaries = [join(pnpmHome, "node_modules", ".bin"), join(root, "node_modules", ".bin")];

// npm hands its own settings to scripts, where pnpm would take them for its own. When `prepare` runs for a git
// dependency, they are those of the user's install, which may be global or leave out development tools.
const npmsOwn =
  /^(path|node_env|npm_config_(local_prefix|user_agent|global|location|force|omit|only|production|dry_run))$/i;
const inherited = Object.entries(process.env).filter(([name]) => !npmsOwn.test(name));
const env = {
  ...Object.fromEntries(inherited),
  PATH: [...binaries, process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: "1",
};

/** Runs a command, and ends this script if it fails. A quiet command shows its output only then. */
function run(command, args, { quiet = false } = {}) {
  const shell = process.platform === "win32"; // where npm's commands are batch files
  const words = shell ? args.map((arg) => `"${arg}"`) : args;
  const result = spawnSync(command, words, { cwd: root, env, shell, stdio: quiet ? "pipe" : "inherit" });
  if (result.status === 0) return;
  if (quiet) console.error(`${result.stdout ?? ""}${result.stderr ?? ""}`);
  if (result.error) console.error(`Could not run ${command}: ${result.error.message}`);
  process.exit(result.status ?? 1);
}

function install(flags) {
  if (!existsSync(join(root, "node_modules"))) console.error("Installing the workspace (first run only)...");
  if (!existsSync(binaries[0])) run("npm", ["install", "--prefix", pnpmHome, "--no-save", pinned], { quiet: true });
  run("pnpm", ["install", "--config.confirmModulesPurge=false", ...flags], { quiet: true });
}

const build = (...filter) => run("turbo", ["run", "build", ...filter], { quiet: true });

/** Makes the root the package `nomata`. */
function assemble() {
  build();
  run("node", ["scripts/nomata/assemble.mjs"]);
}

const tasks = {
  build: assemble,
  prepack: assemble,
  prepare: assemble,
  start(args) {
    build("--filter=@nomata/examples...");
    run("node", ["--import", "tsx", "packages/examples/src/main.ts", ...args]);
  },
  test(args) {
    assemble();
    run("vitest", ["run", ...args]);
  },
  bench(args) {
    build("--filter=@nomata/benchmark...");
    run("node", ["--import", "tsx", "packages/benchmark/src/main.ts", ...args]);
  },
  docs(args) {
    run("node", ["--conditions=@nomata/source", "--import", "tsx", "packages/site/build/main.ts", ...args]);
  },
  check() {
    run("biome", ["ci", "--error-on-warnings"]);
    run("node", ["scripts/check-python.mjs"]);
    run("tsc", ["--project", "tsconfig.json"]);
    run("tsc", ["--project", "packages/site"]);
    run("tsc", ["--project", "packages/editor"]);
  },
  checkPackages(args) {
    assemble();
    run("vitest", ["run", "--root", "packages/packaging", ...args]);
  },
  pack() {
    assemble();
    rmSync(join(root, "tarballs"), { recursive: true, force: true });
    const filters = carried.flatMap(({ manifest }) => (manifest.private ? [] : `--filter=${manifest.name}`));
    run(
      "pnpm",
      ["--filter=nomata", ...filters, "pack", "--config.ignore-scripts=true", "--pack-destination=tarballs"],
      { quiet: true },
    );
    for (const name of readdirSync(join(root, "tarballs"))) console.log(join("tarballs", name));
  },
  manifest() {
    run("node", ["scripts/nomata/write-manifest.mjs"]);
    install(["--no-frozen-lockfile"]);
  },
  wasm(args) {
    run("node", ["packages/packaging/wasm/write.mjs", ...args]);
  },
  format() {
    run("biome", ["check", "--write"]);
    run("node", ["scripts/check-python.mjs", "--write"]);
  },
};

const [task, ...args] = process.argv.slice(2);
// npm builds a git dependency by `prepare`. pnpm does so by `prepack`, and runs `prepare` in every install of the workspace.
if (task === "prepare" && process.env.npm_config_user_agent?.startsWith("pnpm/")) process.exit();
// The tools of the site and of the packaging checks are most of the install, and these tasks do without them.
const isLight = ["start", "build", "bench", "pack", "prepare", "prepack"].includes(task);
install(["--frozen-lockfile", ...(isLight ? ["--filter=!@nomata/site", "--filter=!@nomata/packaging"] : [])]);
tasks[task](args);
