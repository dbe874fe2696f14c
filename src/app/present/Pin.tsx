import type { ReactNode } from "react";
import type { Snapshot } from "../../engine/queries.ts";
import { againstPinned } from "../../engine/teaching/pinned.ts";
import { Icon } from "../controls/Icon.tsx";
import { type Query, useQuery } from "../store/queries.ts";
import { fileFor, useStore } from "../store/state.ts";

/** The pinned result, unless its file is not at hand. */
export function usePinned(): Snapshot | undefined {
  const scenario = useStore(({ pinned, files }) =>
    pinned?.source.kind !== "file" || fileFor(pinned.source, files) ? pinned : undefined,
  );
  const { value, current } = useQuery("snapshot", scenario, "pinned snapshot");
  return current ? value : undefined;
}

export function PinButton({ ready }: { ready: boolean }): ReactNode {
  const pinned = useStore((state) => state.pinned !== undefined);
  const toggle = (): void => useStore.setState(({ scenario }) => ({ pinned: pinned ? undefined : scenario }));
  return (
    <button
      className="pin"
      title="Keep this result as a ghost while the settings change"
      disabled={!ready && !pinned}
      onClick={toggle}
    >
      <Icon name="pin" /> <span>{pinned ? "Unpin" : "Pin"}</span>
    </button>
  );
}

/** How the result differs from the pinned one. */
export function PinnedDifferences({ snapshot: { value, current } }: { snapshot: Query<Snapshot> }): ReactNode {
  const pinned = usePinned();
  return (
    pinned &&
    value && (
      <p className="against-pinned" data-stale={!current || undefined}>
        <Icon name="pin" /> {againstPinned(value, pinned)}
      </p>
    )
  );
}
