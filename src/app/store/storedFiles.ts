import { clear, createStore, del, entries, get, set } from "idb-keyval";

// Uploaded files are kept in IndexedDB, by digest. A tab holds a shared lock on each file that it uses, and a file is
// deleted only under the exclusive lock, so no tab can delete what another has open.

const store = createStore("fair-pricing-explorer", "files");

/** How many files stay although no open tab uses them. A tab that the browser put to sleep holds no locks. */
const SPARE_FILES = 3;

/** Browsers offer locks only on HTTPS and on the local machine. */
const locks = "locks" in navigator ? navigator.locks : undefined;
const lockName = (digest: string): string => `fair-pricing-file-${digest}`;

/** For each file that this tab holds, what lets it go. */
const held = new Map<string, () => Promise<unknown>>();
const storedByThisTab = new Set<string>();

let last: Promise<unknown> = Promise.resolve();
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = last.then(work);
  last = result.catch(() => undefined);
  return result;
}

async function hold(digest: string): Promise<void> {
  if (!locks || held.has(digest)) return;
  await new Promise<void>((granted, refused) => {
    const keep = (release: () => void): void => {
      held.set(digest, () => (release(), freed));
      granted();
    };
    const freed = locks.request(lockName(digest), { mode: "shared" }, () => new Promise<void>(keep)).catch(refused);
  });
}

async function releaseAllBut(kept: string[]): Promise<void> {
  for (const [digest, release] of held) {
    if (kept.includes(digest)) continue;
    held.delete(digest);
    await release();
  }
}

export const loadFile = (digest: string): Promise<Blob | undefined> =>
  inTurn(async () => {
    await hold(digest);
    const stored = await get<Blob | ArrayBuffer>(digest, store);
    return stored instanceof ArrayBuffer ? new Blob([stored]) : stored;
  });

export const storeFile = (digest: string, blob: Blob): Promise<void> =>
  inTurn(async () => {
    await hold(digest);
    if (await get(digest, store)) return;
    // A File carries the time at which it was made, and is stored without passing through the page's memory. WebKit's
    // private mode takes only the bytes.
    await set(digest, new File([blob], digest), store).catch(async () => set(digest, await blob.arrayBuffer(), store));
    storedByThisTab.add(digest);
  });

/** Deletes what this tab stored and has since replaced, and the oldest of the other files that no tab uses. */
export const deleteUnusedFiles = (inUse: string[]): Promise<void> =>
  inTurn(async () => {
    await releaseAllBut(inUse);
    const newestFirst = (await entries<string, Partial<File>>(store))
      .filter(([digest]) => !inUse.includes(digest))
      .sort(([, a], [, b]) => (b.lastModified ?? 0) - (a.lastModified ?? 0));
    let spared = 0;
    for (const [digest] of newestFirst) {
      const remove = async (): Promise<void> => {
        if ((locks && storedByThisTab.delete(digest)) || ++spared > SPARE_FILES) await del(digest, store);
      };
      await (locks ? locks.request(lockName(digest), { ifAvailable: true }, (lock) => lock && remove()) : remove());
    }
  });

export const deleteAllFiles = (): Promise<void> =>
  inTurn(async () => {
    await releaseAllBut([]);
    storedByThisTab.clear();
    await clear(store);
  });
