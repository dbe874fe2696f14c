/** Bytes that the page and its worker still hold after a garbage collection, and the size of HiGHS's own memory. */
export async function memoryOf(page) {
  const session = await page.context().newCDPSession(page);
  const attached = new Promise((resolve) =>
    session.on(
      "Target.attachedToTarget",
      ({ sessionId, targetInfo }) => targetInfo.type === "worker" && resolve(sessionId),
    ),
  );
  await session.send("Target.setAutoAttach", { autoAttach: true, waitForDebuggerOnStart: false, flatten: false });
  const sessionId = await attached;
  const inWorker = (method, params) =>
    new Promise((resolve) => {
      session.once("Target.receivedMessageFromTarget", ({ message }) => resolve(JSON.parse(message).result));
      void session.send("Target.sendMessageToTarget", {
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
  const prototype = await inWorker("Runtime.evaluate", { expression: "WebAssembly.Memory.prototype" });
  const { objects } = await inWorker("Runtime.queryObjects", { prototypeObjectId: prototype.result.objectId });
  const functionDeclaration = "function () { return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0); }";
  const { result } = await inWorker("Runtime.callFunctionOn", { objectId: objects.objectId, functionDeclaration });
  await session.detach();
  return { ...memory, solver: result.value };
}
