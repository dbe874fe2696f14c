import type { ReactNode } from "react";
import { ruleTitle } from "../../model/distance.ts";
import { optionsOf } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { stepBy } from "../present/steps.ts";
import { canReset, redo, reset, undo, useHistory } from "../store/history.ts";
import { goTo, openDialog, useScenarioWithoutDelta, useShown, useStore, VIEWS } from "../store/state.ts";
import "./header.css";

/** They stay focusable when there is nothing to do, so that the last Undo does not drop the keyboard's place. */
function HistoryButtons(): ReactNode {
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

function Stepper(): ReactNode {
  const [count, step] = [useStore(({ steps }) => steps.length), useStore((state) => state.step)];
  if (count === 0) return null;
  return (
    <div className="stepper" role="group" aria-label="Saved steps">
      <button className="icon" aria-label="Previous step" disabled={!step} onClick={() => stepBy(-1)}>
        <Icon name="back" />
      </button>
      <span aria-live="polite">{step === undefined ? `${count} saved` : `Step ${step + 1} of ${count}`}</span>
      <button className="icon" aria-label="Next step" disabled={step === count - 1} onClick={() => stepBy(1)}>
        <Icon name="next" />
      </button>
    </div>
  );
}

export function Header(): ReactNode {
  const view = useStore((state) => state.view);
  const presenting = useStore((state) => state.presenting);
  const [showsViews, showsData] = [useShown("views"), useShown("data")];
  const { rule, absolute } = useScenarioWithoutDelta();
  // The rule is named for an audience, which cannot see the settings.
  const ruleInForce = `Rule: ${ruleTitle(rule)}${absolute ? ", with δ as an absolute limit" : ""}`;
  const present = (): void =>
    useStore.setState({ presenting: !presenting, view: view === "customers" ? "explore" : view });
  return (
    <header className="top">
      <h1>Fair Pricing Explorer</h1>
      {showsViews && !presenting && (
        <nav aria-label="Views">
          {optionsOf(VIEWS)
            .filter(([name]) => name !== "customers" || showsData)
            .map(([name, title]) => (
              <a
                key={name}
                // The slash marks it as a route. Without one, a link scrolled out of sight passes for a broken skip link.
                href={`#/${name}`}
                aria-current={name === view ? "page" : undefined}
                onClick={(event) => {
                  if (event.metaKey || event.ctrlKey || event.shiftKey) return;
                  event.preventDefault();
                  goTo(name);
                }}
              >
                {title}
              </a>
            ))}
        </nav>
      )}
      {presenting && view !== "learn" && <span className="fine">{ruleInForce}</span>}
      <div className="actions">
        <Stepper />
        {!presenting && view !== "learn" && <HistoryButtons />}
        <button className={presenting ? undefined : "present"} onClick={present}>
          {presenting ? "Stop presenting" : "Present"}
        </button>
        {!presenting && <button onClick={() => openDialog("share")}>Share</button>}
        {!presenting && <button onClick={() => openDialog("export")}>Export</button>}
      </div>
    </header>
  );
}
