/** For tests in a real browser: the system's Chromium, and a folder served to it on loopback. */
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const names = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

/** The one that NOMATA_CHROMIUM names, or else one on the PATH, or else Playwright's own. */
export const chromiumPath = process.env.NOMATA_CHROMIUM || [...onPath, chromium.executablePath()].find(existsSync);

/** The reason to give: `beforeEach(({ skip }) => skip(!chromiumPath, noChromium))`. */
export const noChromium = "Chromium is not on the PATH, nor named by NOMATA_CHROMIUM";

export const launchChromium = (): Promise<Browser> => chromium.launch({ executablePath: chromiumPath });

const types: Readonly<Record<string, string>> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

export interface Served {
  /** The folder's address, ending in a slash. */
  readonly url: string;
  close(): void;
}

/** Serves `folder` at the path `base` of a free port, with `headers` on every answer. */
export async function serveFolder(folder: string, { base = "/", headers = {} } = {}): Promise<Served> {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "/", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const body = path.startsWith(base) && (await readFile(join(folder, path.slice(base.length))).catch(() => false));
    response.writeHead(body ? 200 : 404, {
      "content-type": types[extname(path)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(body || undefined);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`;
  return { url, close: () => server.close().closeAllConnections() };
}
