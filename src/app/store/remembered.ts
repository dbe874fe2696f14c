import { create, type StoreApi, type UseBoundStore } from "zustand";

export const STORAGE_PREFIX = "fair-pricing-explorer.";

const stores: StoreApi<object>[] = [];

/** For what the page can do without, where storage is blocked, full or damaged. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * A small store that outlasts a reload. One in local storage is shared by all tabs. Where the browser allows no storage,
 * it lasts until the page is closed.
 */
export function remembered<Value extends object>(
  storage: "localStorage" | "sessionStorage",
  name: string,
): UseBoundStore<StoreApi<Partial<Value>>> {
  const key = STORAGE_PREFIX + name;
  const stored = (): Partial<Value> => ({ ...attempt(() => JSON.parse(window[storage].getItem(key)!) as Value) });
  const save = (value: object): void =>
    Object.keys(value).length > 0
      ? window[storage].setItem(key, JSON.stringify(value))
      : window[storage].removeItem(key);
  const store = create(stored);
  // What came from another tab is not written back, since that tab may have moved on by now.
  let received: Partial<Value> | undefined;
  store.subscribe((value) => value === received || attempt(() => save(value)));
  addEventListener("storage", (event) => event.key === key && store.setState((received = stored()), true));
  stores.push(store);
  return store;
}

/** Removes all that the page keeps in local and session storage, also for those of its parts that are not loaded. */
export function forgetStored(): void {
  for (const store of stores) store.setState({}, true);
  for (const storage of [localStorage, sessionStorage])
    for (const key of Object.keys(storage)) if (key.startsWith(STORAGE_PREFIX)) storage.removeItem(key);
}
