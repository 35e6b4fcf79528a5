import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";

const isWindows = process.platform === "win32";
const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
const home = process.env.NOMATA_PEERS ?? join(cache, "nomata", "peers");
const python = isWindows ? join(home, "Scripts", "python.exe") : join(home, "bin", "python");
/** The reference cycles were made with this version, and use its names for options. */
const tespyRequirement = "tespy~=0.11.1";

export interface Peers {
  readonly python: string;
  readonly versions: string;
}

const runIn =
  (folder: string) =>
  (command: string, ...args: string[]) =>
    spawnSync(command, args, { cwd: folder, encoding: "utf8" });

/** The peers' own Python environment, outside the checkout and made on first use; or why there is none. */
export function setUpPeers(folder: string): Peers | string {
  const run = runIn(folder);
  const versions = () => run(python, "peers/versions.py");
  if (versions().status !== 0) {
    const created = run(isWindows ? "python" : "python3", "-m", "venv", home);
    if (created.error) return "Python 3 was not found.";
    if (created.status !== 0) return `Python could not make an environment in ${home}.\n${created.stderr}`;
    console.error(`Installing the peers in ${home} (first run only)...`);
    const installed = run(python, "-m", "pip", "install", "--requirement", "peers/requirements.txt");
    if (installed.status !== 0) return `The peers could not be installed.\n${installed.stderr}`;
  }
  const { status, stdout, stderr } = versions();
  return status === 0 ? { python, versions: stdout.trim() } : `The peers do not run.\n${stderr}`;
}

/**
 * The Python that NOMATA_TESPY names, or else that of the other peers, where TESPy is installed on first use; or why
 * there is none. It is installed by itself, so that the other peers still run where pip cannot supply it.
 */
export function setUpTespy(folder: string, others: Peers | string): Peers | string {
  const run = runIn(folder);
  const named = process.env.NOMATA_TESPY;
  if (!named && typeof others === "string") return others;
  const interpreter = named || python;
  const version = () => run(interpreter, "-c", "from importlib.metadata import version; print(version('tespy'))");
  if (!named && version().status !== 0) run(python, "-m", "pip", "install", tespyRequirement);
  const { status, stdout } = version();
  if (status === 0) return { python: interpreter, versions: `TESPy ${stdout.trim()}` };
  return named
    ? `NOMATA_TESPY names ${named}, which is not a Python that has TESPy.`
    : `pip could not install ${tespyRequirement}. Set NOMATA_TESPY to a Python that has it.`;
}
