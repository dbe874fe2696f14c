import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };
const PACKET = 32_768;

/** A host on this machine that sends gzipped files as if down one shared line. DevTools' throttling misses workers. */
export async function slowHost(folder, { bitsPerSecond, latency }) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const files = new Map(
    names.map((name) => [`/${name.replaceAll("\\", "/")}`, gzipSync(readFileSync(join(folder, name)))]),
  );
  let lineFreeAt = 0;
  const server = createServer(async (request, response) => {
    const path = request.url === "/" ? "/index.html" : request.url;
    const body = files.get(path);
    await sleep(latency);
    if (!body) return void response.writeHead(404).end();
    response.writeHead(200, {
      "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
      "Content-Encoding": "gzip",
    });
    for (let at = 0; at < body.length; at += PACKET) {
      const packet = body.subarray(at, at + PACKET);
      lineFreeAt = Math.max(lineFreeAt, performance.now()) + (8000 * packet.length) / bitsPerSecond;
      await sleep(lineFreeAt - performance.now());
      response.write(packet);
    }
    response.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
