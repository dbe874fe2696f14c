import { lazy, type ReactNode, useMemo, useState } from "react";
import { rivalNames } from "../../engine/amounts.ts";
import { surplusNotice } from "../../engine/certainty/fitText.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { caveatOf } from "../../engine/notices.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { EXAMPLES, findExample } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Enlargeable } from "../charts/Figure.tsx";
import { ChecksLine } from "../checks/CheckList.tsx";
import { Icon } from "../controls/Icon.tsx";
import { Notice } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { sourceName } from "../customers/names.ts";
import { Settings } from "../settings/Settings.tsx";
import { type Query, useQuery } from "../store/queries.ts";
import { explainPrice, goTo, sameButDelta, update, useParts, useScenario, useShown, useStore } from "../store/state.ts";
import { useStill } from "../store/timing.ts";
import { Boundary } from "./Boundary.tsx";
import { Lead } from "./Lead.tsx";
import { SceneLine } from "./Scene.tsx";

/** How long a result may trail its settings before it is dimmed, in milliseconds. */
const LAG = 200;

const Explain = lazy(() => import("../explain/Explain.tsx"));

const customersOf = ({ source, groups, keep, drop, weight }: Scenario): string =>
  JSON.stringify([source, groups, keep, drop, weight]);

/** The way to more detail, what the prices do not promise, and what the solver has proved. */
function Colophon({ snapshot: { value, current, complete } }: { snapshot: Query<Snapshot> }): ReactNode {
  const { view, detail } = useParts("view", "detail");
  const exploring = view === "explore";
  const [warned, setWarned] = useState(false);
  const explains = useShown("views");
  const detailed = detail || !exploring;
  const example = detailed && value && findExample(value.scenario);
  // The time taken is left out of a result that came with the page.
  const unconfirmed = current && !complete && value?.milliseconds === 0 && value.result.constrained;
  return (
    <footer className="stack tight fine colophon">
      <div className="row">
        {exploring && (
          <button className="unfold" aria-expanded={detail} onClick={() => useStore.setState({ detail: !detail })}>
            More detail <Icon name="next" />
          </button>
        )}
        <button className="unfold" aria-expanded={warned} onClick={() => setWarned(!warned)}>
          What parity does not promise <Icon name="next" />
        </button>
        {unconfirmed && <span>Solved when this page was built, and not yet confirmed here.</span>}
        {value && <span data-stale={!current || undefined}>{tieNotice(value.result)}</span>}
      </div>
      {warned && (
        <p>
          {caveatOf(value?.setup ?? {})}{" "}
          {explains && (
            <button className="link" onClick={() => explainPrice({})}>
              Compare like customers
            </button>
          )}
        </p>
      )}
      {value && detailed && !unconfirmed && (
        <p data-stale={!current || undefined}>
          {example && EXAMPLES[example].notice} {surplusNotice(value.result)}{" "}
          {solverEvidence(value.scenario, value.result, value.milliseconds)}
          <GlossaryTerm name="the proven gap" /> <a href="./licences.txt">Licences</a>
        </p>
      )}
    </footer>
  );
}

const focusSettings = (): void => document.querySelector<HTMLElement>(".settings select, .settings input")?.focus();

/** What the views of a result share: the settings, δ, the summary, the warnings and the evidence. */
export function Workbench({ children }: { children: ReactNode }): ReactNode {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  const { value, current, failure } = snapshot;
  const { view, presenting, explaining, show, draft } = useParts("view", "presenting", "explaining", "show", "draft");
  const hasSettings = !presenting && (show?.some((control) => control !== "delta" && control !== "views") ?? true);
  // Decide puts δ beneath its recommendation, and lists the checks itself.
  const deciding = view === "decide";
  // In a drag each result is a frame or two behind the slider, and dimming them all would hide what it is meant to show.
  const lastChange = useMemo(() => ({ value, current }), [value, current]);
  const flowing = !useStill(lastChange, LAG);
  const sameCustomers = value && customersOf(value.scenario) === customersOf(scenario);
  return (
    <div className={hasSettings ? "workbench" : "workbench bare"}>
      {hasSettings && (
        <button className="skip" onClick={focusSettings}>
          Skip to settings
        </button>
      )}
      <div className="stack stage" data-flowing={flowing || undefined}>
        <SceneLine groups={sameCustomers ? value.setup.groups : undefined} />
        {!deciding && <Lead snapshot={snapshot} />}
        {snapshot.provisional && (
          <Notice tone="note">
            Not final: the dimmed figures are those of a first table that meets the limits.{" "}
            {failure ? "The search for a better one was stopped." : "The search for a better one goes on."}
          </Notice>
        )}
        {scenario.charge && !deciding && !presenting && (
          <Notice tone="note" action={{ label: "Export these instead", run: () => update({ charge: undefined }) }}>
            The exports hold {rivalNames(scenario)[scenario.charge === "today" ? "today" : "onePrice"]}, and not the
            prices shown here.
          </Notice>
        )}
        {draft && kindOf(draft.demand).solvable && hasSettings && (
          <Notice tone="note" action={{ label: "Finish setting it up", run: () => goTo("customers") }}>
            Your set-up of {sourceName(draft.source)} is not in use yet.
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
      {hasSettings && <Settings setup={value?.setup} stale={!sameButDelta(value?.scenario, scenario)} />}
    </div>
  );
}
