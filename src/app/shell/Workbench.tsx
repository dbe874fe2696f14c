import { lazy, type ReactNode, type RefObject, useLayoutEffect, useRef, useState } from "react";
import { rivalNames } from "../../engine/amounts.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Enlargeable } from "../charts/Figure.tsx";
import { ChecksLine } from "../checks/CheckList.tsx";
import { Notice } from "../controls/Notice.tsx";
import { sourceName } from "../customers/names.ts";
import { Settings } from "../settings/Settings.tsx";
import { useQuery } from "../store/queries.ts";
import { goTo, sameButDelta, update, useScenario, useShown, useStore } from "../store/state.ts";
import { Boundary } from "./Boundary.tsx";
import { Colophon } from "./Colophon.tsx";
import { Lead } from "./Lead.tsx";
import { SceneLine } from "./Scene.tsx";
import "./workbench.css";

/** How long a result may trail its settings before it is dimmed, in milliseconds. */
const LAG = 200;

/**
 * Marks an element with `data-flowing` while results keep arriving. In a drag each is a frame or two behind the slider,
 * and dimming them all would hide what the drag is meant to show.
 */
function useFlowing(result: unknown, current: boolean): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current!;
    element.toggleAttribute("data-flowing", true);
    const timer = setTimeout(() => element.toggleAttribute("data-flowing", false), LAG);
    return () => clearTimeout(timer);
  }, [result, current]);
  return ref;
}

const Explain = lazy(() => import("../explain/Explain.tsx"));

const customersOf = ({ source, groups, keep, drop, weight }: Scenario): string =>
  JSON.stringify([source, groups, keep, drop, weight]);

/** What the views of a result share: the settings, δ, the summary, the warnings and the evidence. */
export function Workbench({ children }: { children: ReactNode }): ReactNode {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  const { value, current, failure } = snapshot;
  const presenting = useStore((state) => state.presenting);
  const hasSettings =
    useStore(({ show }) => show?.some((control) => control !== "delta" && control !== "views") ?? true) && !presenting;
  // Decide puts δ beneath its recommendation, and lists the checks itself.
  const deciding = useStore(({ view }) => view === "decide");
  const hasExamples = useShown("data");
  const waiting = useStore(({ draft }) => (draft && kindOf(draft.demand).solvable ? draft.source : undefined));
  const explaining = useStore((state) => state.explaining);
  const stage = useFlowing(value, current);
  const [open, setOpen] = useState(false);
  return (
    <div className={hasSettings ? "workbench" : "workbench bare"}>
      {hasSettings && (
        <button
          className="skip"
          onClick={() => document.querySelector<HTMLElement>(".settings select, .settings input")?.focus()}
        >
          Skip to settings
        </button>
      )}
      <div ref={stage} className="stage">
        <SceneLine
          groups={value && customersOf(value.scenario) === customersOf(scenario) ? value.setup.groups : undefined}
        />
        {!deciding && <Lead snapshot={snapshot} />}
        {snapshot.provisional && (
          <Notice tone="note">
            Not final: the dimmed figures are those of a first table that meets the limits.{" "}
            {failure ? "The search for a better one was stopped." : "The search for a better one goes on."}
          </Notice>
        )}
        {scenario.charge && !deciding && !presenting && (
          <Notice
            tone="note"
            fixes={[{ label: "Export these instead", changes: { charge: undefined } }]}
            apply={update}
          >
            The exports hold {rivalNames(scenario)[scenario.charge === "today" ? "today" : "onePrice"]}, and not the
            prices shown here.
          </Notice>
        )}
        {waiting && !presenting && hasSettings && (
          <Notice tone="note" action={{ label: "Finish setting it up", run: () => goTo("customers") }}>
            Your set-up of {sourceName(waiting)} is not in use yet.
          </Notice>
        )}
        {failure?.status === "refused" && (
          <Notice tone="error" fixes={failure.fixes} apply={hasSettings ? update : undefined}>
            {failure.message}
            {value && " The dimmed charts show the last settings that worked."}
          </Notice>
        )}
        {value && !presenting && !failure && !deciding && (
          <div className="stack tight warnings" data-stale={!current || undefined}>
            <ChecksLine snapshot={value} editable={hasSettings} />
          </div>
        )}
        <div className="view">
          <Enlargeable value={true}>{children}</Enlargeable>
        </div>
        {!presenting && !deciding && <Colophon snapshot={snapshot} />}
      </div>
      {explaining && (
        <Boundary>
          <Explain subject={explaining} />
        </Boundary>
      )}
      {hasSettings && (
        <section className="settings" aria-label="Settings" data-open={open || undefined}>
          <button className="fold" aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? "Hide settings" : hasExamples ? "Examples and settings" : "Settings"}
          </button>
          <div className="settings-body">
            <Settings setup={value?.setup} stale={!sameButDelta(value?.scenario, scenario)} />
          </div>
        </section>
      )}
    </div>
  );
}
