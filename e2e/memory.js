/* global WebAssembly */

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

/** The page's heap without what the browser adds as it runs: compiled code, and DevTools' log of requests. */
async function dataIn(session) {
  const chunks = [];
  session.on("HeapProfiler.addHeapSnapshotChunk", ({ chunk }) => chunks.push(chunk));
  await session.send("HeapProfiler.takeHeapSnapshot");
  const { snapshot, nodes, strings } = JSON.parse(chunks.join(""));
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, name, size] = ["type", "name", "self_size"].map((field) => fields.indexOf(field));
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    if (types[type][nodes[at + type]] !== "code" && !strings[nodes[at + name]].includes("NetworkResourcesData"))
      bytes += nodes[at + size];
  }
  return bytes;
}

/** Bytes that the page and its worker still hold after a garbage collection, and the size of HiGHS's own memory. */
export async function memoryOf(page) {
  const session = await page.context().newCDPSession(page);
  // Playwright offers no session on a worker, so its messages are relayed through the browser's.
  const relay = await page.context().browser().newBrowserCDPSession();
  const { targetInfo } = await session.send("Target.getTargetInfo");
  const { targetInfos } = await relay.send("Target.getTargets");
  const { targetId } = targetInfos.find(
    ({ type, browserContextId }) => type === "worker" && browserContextId === targetInfo.browserContextId,
  );
  const { sessionId } = await relay.send("Target.attachToTarget", { targetId, flatten: false });
  const inWorker = (method, params) =>
    new Promise((resolve) => {
      relay.once("Target.receivedMessageFromTarget", ({ message }) => resolve(JSON.parse(message).result));
      void relay.send("Target.sendMessageToTarget", {
        sessionId,
        message: JSON.stringify({ id: 1, method, params }),
      });
    });
  const heapOf = async (send) => {
    await send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0, embedderHeapUsedSize = 0 } = await send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize + embedderHeapUsedSize;
  };
  const memory = { page: await heapOf((method) => session.send(method)), worker: await heapOf(inWorker) };
  const solver = await page.workers()[0].evaluate(() => globalThis.solverMemory.buffer.byteLength);
  const pageData = await dataIn(session);
  await relay.send("Target.detachFromTarget", { sessionId });
  await Promise.all([session.detach(), relay.detach()]);
  return { ...memory, pageData, solver };
}
