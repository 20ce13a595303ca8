import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const folder = "/some/folder/";
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves a site as the plainest server would: under a sub-path, with no compression and no caching. It logs what it sends. */
export async function serve(site) {
  const sent = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(folder.length) || "index.html";
    const body = pathname.startsWith(folder) ? await readFile(join(site, name)).catch(() => undefined) : undefined;
    sent.push({ method: request.method, url: request.url, bytes: body?.length });
    response.writeHead(body ? 200 : 404, { "Content-Type": types[extname(name)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return { url: `http://127.0.0.1:${server.address().port}${folder}`, sent };
}

/** Starts the browser that CHROMIUM names, or else the one on the path. */
export function launch() {
  const paths = process.env.PATH.split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => paths.map((path) => join(path, name))).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? found;
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
