import { createElement, lazy, type ReactNode, useEffect, useLayoutEffect } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { ruleTitle } from "../../model/distance.ts";
import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { quoted } from "../../support/format.ts";
import { optionsOf } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { Notice } from "../controls/Notice.tsx";
import { Explore } from "../explore/Explore.tsx";
import { OpenedPlan } from "../plan/OpenedPlan.tsx";
import { onClicker, stepBy } from "../present/steps.ts";
import { canReset, redo, reset, undo, useHistory } from "../store/history.ts";
import { workOffline } from "../store/offline.ts";
import { retry, useBusy, useStopped, useStudying } from "../store/queries.ts";
import { explainPrice, fileFor, goTo, openDialog, say, useParts, useShown, useStore, VIEWS } from "../store/state.ts";
import { useStill } from "../store/timing.ts";
import { chooseFile, openFile, takeDropsAndPastes } from "../store/upload.ts";
import { Activity } from "./Activity.tsx";
import { Boundary } from "./Boundary.tsx";
import "./layout.css";
import "./screens.css";
import { Workbench } from "./Workbench.tsx";

const RESULT_VIEWS = {
  explore: Explore,
  compare: lazy(() => import("../compare/Compare.tsx")),
  decide: lazy(() => import("../decide/Decide.tsx")),
};
const Customers = lazy(() => import("../customers/Customers.tsx"));
const Learn = lazy(() => import("../learn/Learn.tsx"));
const DIALOGS = {
  share: lazy(() => import("../share/ShareDialog.tsx")),
  export: lazy(() => import("../share/ExportDialog.tsx")),
  paper: lazy(() => import("../learn/Gallery.tsx")),
  own: lazy(() => import("../share/ExampleEditor.tsx")),
};

/** They stay focusable when there is nothing to do, so that the last Undo does not drop the keyboard's place. */
function HistoryButtons(): ReactNode {
  const { past, future } = useHistory();
  const changed = useStore(canReset);
  return (
    <div className="history">
      <button className="icon" aria-label="Undo" title="Undo" aria-disabled={past.length === 0} onClick={undo}>
        <Icon name="undo" />
      </button>
      <button className="icon" aria-label="Redo" title="Redo" aria-disabled={future.length === 0} onClick={redo}>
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

function Header(): ReactNode {
  const { view, presenting } = useParts("view", "presenting");
  const [showsViews, showsData] = [useShown("views"), useShown("data")];
  const [rule, absolute] = [useStore(({ scenario }) => scenario.rule), useStore(({ scenario }) => scenario.absolute)];
  // The rule is named for an audience, which cannot see the settings.
  const ruleInForce = `Rule: ${ruleTitle(rule)}${absolute ? ", with δ as an absolute limit" : ""}`;
  const present = (): void =>
    useStore.setState({ presenting: !presenting, view: view === "customers" ? "explore" : view });
  const tab = ([name, title]: [keyof typeof VIEWS, string]): ReactNode => {
    const follow = (event: React.MouseEvent): void => {
      if (event.metaKey || event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      goTo(name);
    };
    if (name === "customers" && !showsData) return null;
    // The slash marks it as a route. Without one, a link scrolled out of sight passes for a broken skip link.
    return (
      <a key={name} href={`#/${name}`} aria-current={name === view ? "page" : undefined} onClick={follow}>
        {title}
      </a>
    );
  };
  return (
    <header className="top">
      <h1>Fair Pricing Explorer</h1>
      {showsViews && !presenting && <nav aria-label="Views">{optionsOf(VIEWS).map(tab)}</nav>}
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

function MissingFile({ name }: { name: string }): ReactNode {
  return (
    <section className="card stack prompt">
      <h2>These settings need the file {quoted(name)}</h2>
      <p>They came without its rows. Choose your copy of that file; it stays in this browser.</p>
      <div className="row">
        <button className="primary" onClick={chooseFile}>
          Choose the file…
        </button>
        <button onClick={() => useStore.setState({ scenario: OPENING_SCENARIO })}>Open an example instead</button>
      </div>
    </section>
  );
}

function CurrentView(): ReactNode {
  const { view, prompt } = useParts("view", "prompt");
  const missing = useStore(({ scenario: { source }, files }) =>
    source.kind === "file" && !fileFor(source, files) ? source.name : undefined,
  );
  const restoring = useStore(({ busyTasks }) => missing !== undefined && busyTasks > 0);
  if (view === "learn" || view === "customers")
    return (
      <>
        {prompt && <h2 className="wash">{prompt}</h2>}
        <Boundary key={view}>{view === "learn" ? <Learn /> : <Customers />}</Boundary>
      </>
    );
  if (missing !== undefined) return !restoring && <MissingFile name={missing} />;
  const View = RESULT_VIEWS[view];
  return (
    <Workbench>
      <Boundary key={view}>
        <View />
      </Boundary>
    </Workbench>
  );
}

function Messages(): ReactNode {
  const { message } = useParts("message");
  const stopped = useStopped();
  const failed = stopped?.status === "failed";
  return (
    <div className="stack tight messages" aria-live="polite">
      {message && (
        <Notice tone={message.tone} action={message.action} onClose={() => say()}>
          {message.text}
        </Notice>
      )}
      {stopped && (
        <Notice tone={failed ? "error" : "note"} action={{ label: failed ? "Try again" : "Resume", run: retry }}>
          {stopped.message}
        </Notice>
      )}
    </div>
  );
}

function Main({ children }: { children: ReactNode }): ReactNode {
  const [busy, studying] = [useBusy(), useStudying()];
  // Only once the first result is up, so that storing the site does not compete with it.
  const idle = useStill(busy, 300) && !busy;
  useEffect(() => void (idle && workOffline()), [idle]);
  return (
    <main aria-busy={busy}>
      {children}
      {busy ? <Activity /> : studying && <Activity key="study" task="Working out how sure" />}
    </main>
  );
}

/** Escape closes an explanation, then shrinks an enlarged chart, and then ends a presentation. */
function onEscape({ key }: KeyboardEvent): void {
  if (key !== "Escape" || document.querySelector(":popover-open, dialog[open]")) return;
  if (document.querySelector(".explanation")) return explainPrice();
  useStore.setState(document.querySelector("[data-enlarged]") ? { enlarged: undefined } : { presenting: false });
}

function onFileChosen({ target }: React.ChangeEvent<HTMLInputElement>): void {
  void openFile(...(target.files ?? []));
  // So that choosing the same file again is a change too.
  target.value = "";
}

function App(): ReactNode {
  const { dialog, view, presenting } = useParts("dialog", "view", "presenting");
  useEffect(() => {
    document.title = `${VIEWS[view]} · Fair Pricing Explorer`;
    scrollTo(0, 0);
  }, [view]);
  useLayoutEffect(() => void document.documentElement.classList.toggle("presenting", presenting), [presenting]);
  return (
    <>
      <Header />
      <Main>
        <Messages />
        <CurrentView />
        <input type="file" multiple hidden aria-label="Customer file or saved scenario" onChange={onFileChosen} />
        <OpenedPlan />
        <Boundary key={dialog}>{dialog && createElement(DIALOGS[dialog], { onClose: () => openDialog() })}</Boundary>
      </Main>
    </>
  );
}

export function mount(element: HTMLElement): void {
  addEventListener("keydown", onEscape);
  addEventListener("keydown", onClicker);
  takeDropsAndPastes();
  flushSync(() => createRoot(element).render(<App />));
}
