/** A redis-server of the test's own, on a free port of the loopback interface. */
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

export const host = "127.0.0.1";

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, host);
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Resolves once the process has printed `text`. */
export function printed(child: ChildProcess, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
      if (output.includes(text)) resolve();
    });
    child.once("exit", () => reject(new Error(`The process ended before it printed "${text}":\n${output}`)));
  });
}

export async function kill(child: ChildProcess): Promise<void> {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

/** It keeps nothing on disk. */
export async function startRedis(port: number, password: string, folder: string): Promise<ChildProcess> {
  const options = ["--bind", host, "--port", `${port}`, "--requirepass", password, "--dir", folder, "--save", ""];
  const server = spawn("redis-server", options);
  await printed(server, "Ready to accept connections");
  return server;
}
