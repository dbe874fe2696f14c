import { createElement, lazy, type ReactNode, useEffect, useLayoutEffect } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { quoted } from "../../support/format.ts";
import { Notice } from "../controls/Notice.tsx";
import { Explore } from "../explore/Explore.tsx";
import { OpenedPlan } from "../plan/OpenedPlan.tsx";
import { onClicker } from "../present/steps.ts";
import { workOffline } from "../store/offline.ts";
import { retry, useBusy, useStopped, useStudying } from "../store/queries.ts";
import { explainPrice, fileFor, openDialog, say, useStore, VIEWS } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { Activity } from "./Activity.tsx";
import { Boundary } from "./Boundary.tsx";
import { FileIntake } from "./FileIntake.tsx";
import { Header } from "./Header.tsx";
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
  const view = useStore((state) => state.view);
  const missing = useStore(({ scenario: { source }, files }) =>
    source.kind === "file" && !fileFor(source, files) ? source.name : undefined,
  );
  const prompt = useStore((state) => state.prompt);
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
  const message = useStore((state) => state.message);
  const stopped = useStopped();
  const failed = stopped?.status === "failed";
  return (
    <div className="messages" aria-live="polite">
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
  useEffect(() => {
    if (busy) return undefined;
    // Only once the first result is up, so that storing the site does not compete with it.
    const timer = setTimeout(workOffline, 300);
    return () => clearTimeout(timer);
  }, [busy]);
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

function App(): ReactNode {
  const dialog = useStore((state) => state.dialog);
  const view = useStore((state) => state.view);
  const presenting = useStore((state) => state.presenting);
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
        <FileIntake />
        <OpenedPlan />
        <Boundary key={dialog}>{dialog && createElement(DIALOGS[dialog], { onClose: () => openDialog() })}</Boundary>
      </Main>
    </>
  );
}

export function mount(element: HTMLElement): void {
  addEventListener("keydown", onEscape);
  addEventListener("keydown", onClicker);
  flushSync(() => createRoot(element).render(<App />));
}
