import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { whole } from "../scenario/settings/kinds.ts";
import { refusal } from "../support/refusal.ts";
import { CONTENT_SECURITY_POLICY } from "../worker/contentSecurity.ts";
import { out } from "./print.ts";

/** Browsers keep saved work by port, so the usual one is tried first. */
const USUAL_PORT = 4173;

const listen = (server: Server, port: number): Promise<void> =>
  new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));

/** Files are looked up at each request, since a rebuild replaces them while the server runs. */
function siteListener(folder: string): RequestListener {
  const files = sirv(folder, {
    dev: true,
    etag: true,
    setHeaders: (response) => response.setHeader("Content-Security-Policy", CONTENT_SECURITY_POLICY),
  });
  return (request, response) => {
    const [, first, last] = (/^bytes=(\d{1,15})-([1-9]\d{0,14})?$/.exec(request.headers.range ?? "") ?? []).map(Number);
    if (first > last) return void response.writeHead(416).end();
    // sirv misreads every other form of range, and a server may always answer with the whole file.
    if (first === undefined) delete request.headers.range;
    // A file can go between being found and being read.
    response.on("pipe", (file) => file.on("error", () => response.destroy()));
    try {
      files(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  };
}

export async function serve(flags: { port?: string }): Promise<void> {
  const port = flags.port === undefined ? USUAL_PORT : whole("--port", flags.port, 0, 65535);
  const server = createServer(siteListener(fileURLToPath(new URL("../../site", import.meta.url))));
  await listen(server, port).catch((error: NodeJS.ErrnoException) => {
    if (flags.port === undefined) return listen(server, 0);
    const cause = error.code === "EADDRINUSE" ? "is in use" : "cannot be opened";
    throw refusal("bad-flag", `Port ${port} ${cause}.`, "Choose another from 1024 to 65535, or leave out --port.");
  });
  out(`Fair Pricing Explorer is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)`);
}
