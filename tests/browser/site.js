// Serves a built site and opens it in Chromium, for the tests and the benchmark.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SUB_PATH = "/some/where/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html; charset=utf-8", ".css": "text/css", ".js": "text/javascript", ".bin": "application/octet-stream" };

/**
 * Serves `site.folder` under a sub-path on the loopback address.
 * The folder can be changed while it runs, and so can `site.detours`, which gives a name a status and a location of its own.
 * @param {string} folder
 */
export async function serve(folder = join(ROOT, "dist")) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", site.address);
    site.requests.push(`${request.method} ${request.url}`);
    const [status, location] = site.detours[pathname.slice(SUB_PATH.length)] ?? [];
    if (status) return void response.writeHead(status, location ? { location } : {}).end();
    const name = pathname.slice(SUB_PATH.length) || "index.html";
    const body = pathname.startsWith(SUB_PATH) ? await readFile(join(site.folder, name)).catch(() => null) : null;
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const site = {
    folder,
    address: `http://127.0.0.1:${port}${SUB_PATH}`,
    detours: /** @type {Record<string, [number, string?]>} */ ({}),
    requests: /** @type {string[]} */ ([]),
    close: () => server.close().closeAllConnections(),
  };
  return site;
}

export function launchChromium() {
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic", "--disable-component-update"] });
}
