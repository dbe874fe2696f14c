import type { ReactNode } from "react";
import { Icon } from "../controls/Icon.tsx";
import { canReset, redo, reset, undo, useHistory } from "../store/history.ts";
import { useStore } from "../store/state.ts";

/** They stay focusable when there is nothing to do, so that the last Undo does not drop the keyboard's place. */
export function HistoryButtons(): ReactNode {
  const canUndo = useHistory(({ past }) => past.length > 0);
  const canRedo = useHistory(({ future }) => future.length > 0);
  const changed = useStore(canReset);
  return (
    <div className="history">
      <button className="icon" aria-label="Undo" title="Undo" aria-disabled={!canUndo} onClick={undo}>
        <Icon name="undo" />
      </button>
      <button className="icon" aria-label="Redo" title="Redo" aria-disabled={!canRedo} onClick={redo}>
        <Icon name="redo" />
      </button>
      <button title="Return to the settings that this began with" aria-disabled={!changed} onClick={reset}>
        Reset
      </button>
    </div>
  );
}
