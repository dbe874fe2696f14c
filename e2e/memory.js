/* global WebAssembly */
import { EventEmitter, once } from "node:events";

function keepSolverMemory() {
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (...input) => {
    const made = await instantiateStreaming(...input);
    globalThis.solverMemory = Object.values(made.instance.exports).find((value) => value instanceof WebAssembly.Memory);
    return made;
  };
}

/** Call before the page opens. DevTools does not report WebAssembly memory, so the worker is made to keep it in reach. */
export const watchSolverMemory = (page) =>
  page.context().route("**/engine.worker-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${keepSolverMemory})();${await response.text()}` });
  });

/** Playwright offers no session on a worker, so this one's messages are relayed through the browser's. */
async function workerSession(page, pageSession) {
  const relay = await page.context().browser().newBrowserCDPSession();
  const { targetInfo } = await pageSession.send("Target.getTargetInfo");
  const { targetInfos } = await relay.send("Target.getTargets");
  const { targetId } = targetInfos.find(
    ({ type, browserContextId }) => type === "worker" && browserContextId === targetInfo.browserContextId,
  );
  const { sessionId } = await relay.send("Target.attachToTarget", { targetId, flatten: false });
  const events = new EventEmitter();
  relay.on("Target.receivedMessageFromTarget", ({ message }) => {
    const { method = "reply", params, result } = JSON.parse(message);
    events.emit(method, params ?? result);
  });
  return Object.assign(events, {
    async send(method) {
      const reply = once(events, "reply");
      await relay.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id: 1, method }) });
      return (await reply)[0];
    },
    async detach() {
      await relay.send("Target.detachFromTarget", { sessionId });
      await relay.detach();
    },
  });
}

/** The browser's own: compiled code, and its caches and logs. */
const BROWSERS = ["code", "native", "hidden"];

/**
 * The bytes that a heap snapshot's scripts keep alive. A WeakMap's table does not count, though its live entries do:
 * it stays as large as it once had to be between two collections.
 */
function liveBytes({ snapshot: { meta }, nodes, edges, strings }) {
  const [type, name, size, edgeCount] = ["type", "name", "self_size", "edge_count"].map((field) =>
    meta.node_fields.indexOf(field),
  );
  const [edgeName, target] = ["name_or_index", "to_node"].map((field) => meta.edge_fields.indexOf(field));
  let [bytes, edge] = [0, 0];
  for (let at = 0; at < nodes.length; at += meta.node_fields.length) {
    const [kind, title] = [meta.node_types[type][nodes[at + type]], strings[nodes[at + name]]];
    if (!BROWSERS.includes(kind) || title.endsWith("JSArrayBufferData")) bytes += nodes[at + size];
    for (let left = nodes[at + edgeCount]; left > 0; left--, edge += meta.edge_fields.length) {
      if (kind === "object" && title === "WeakMap" && strings[edges[edge + edgeName]] === "table")
        bytes -= nodes[edges[edge + target] + size];
    }
  }
  return bytes;
}

async function heapOf(session) {
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize = 0, embedderHeapUsedSize = 0 } = await session.send("Runtime.getHeapUsage");
  const chunks = [];
  session.on("HeapProfiler.addHeapSnapshotChunk", ({ chunk }) => chunks.push(chunk));
  await session.send("HeapProfiler.takeHeapSnapshot");
  return { whole: usedSize + backingStorageSize + embedderHeapUsedSize, live: liveBytes(JSON.parse(chunks.join(""))) };
}

/** After a garbage collection: the page's and the worker's heaps and HiGHS's memory in bytes, and the page's DOM nodes. */
export async function memoryOf(page) {
  const session = await page.context().newCDPSession(page);
  const inWorker = await workerSession(page, session);
  const [ofPage, ofWorker] = [await heapOf(session), await heapOf(inWorker)];
  const { nodes } = await session.send("Memory.getDOMCounters");
  const solver = await page.workers()[0].evaluate(() => globalThis.solverMemory.buffer.byteLength);
  await Promise.all([session.detach(), inWorker.detach()]);
  return {
    page: ofPage.whole,
    pageData: ofPage.live,
    nodes,
    worker: ofWorker.whole,
    workerData: ofWorker.live - solver,
    solver,
  };
}
