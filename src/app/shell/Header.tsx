import type { ReactNode } from "react";
import { ruleTitle } from "../../model/distance.ts";
import { optionsOf } from "../controls/Choice.tsx";
import { Stepper } from "../present/Stepper.tsx";
import { goTo, useScenarioWithoutDelta, useShown, useStore, VIEWS } from "../store/state.ts";
import "./header.css";
import { HistoryButtons } from "./HistoryButtons.tsx";

export type DialogName = "share" | "export";

/** The rule, for an audience that cannot see the settings. */
function RuleInForce(): ReactNode {
  const { rule, absolute } = useScenarioWithoutDelta();
  return (
    <span className="fine">
      Rule: {ruleTitle(rule)}
      {absolute && ", with δ as an absolute limit"}
    </span>
  );
}

export function Header({ onOpen }: { onOpen(dialog: DialogName): void }): ReactNode {
  const view = useStore((state) => state.view);
  const presenting = useStore((state) => state.presenting);
  const [showsViews, showsData] = [useShown("views"), useShown("data")];
  const hasSteps = useStore(({ steps }) => steps.length > 0);
  const present = (): void =>
    useStore.setState({
      presenting: !presenting,
      ...(view === "customers" && { view: "explore" }),
    });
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
      {presenting && view !== "learn" && <RuleInForce />}
      <div className="actions">
        {hasSteps && <Stepper />}
        {!presenting && view !== "learn" && <HistoryButtons />}
        <button className={presenting ? undefined : "present"} onClick={present}>
          {presenting ? "Stop presenting" : "Present"}
        </button>
        {!presenting && <button onClick={() => onOpen("share")}>Share</button>}
        {!presenting && <button onClick={() => onOpen("export")}>Export</button>}
      </div>
    </header>
  );
}
