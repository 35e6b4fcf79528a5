import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";

const isWindows = process.platform === "win32";
const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
const home = process.env.NOMATA_PEERS ?? join(cache, "nomata", "peers");
const python = isWindows ? join(home, "Scripts", "python.exe") : join(home, "bin", "python");

export interface Peers {
  readonly python: string;
  readonly versions: string;
}

/** The peers' own Python environment, outside the checkout and made on first use; or why there is none. */
export function setUpPeers(folder: string): Peers | string {
  const run = (command: string, ...args: string[]) => spawnSync(command, args, { cwd: folder, encoding: "utf8" });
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
