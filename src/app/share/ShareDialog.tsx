import { type ReactNode, useRef, useState } from "react";
import { LONGEST_LINK } from "../../scenario/link.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, quoted } from "../../support/format.ts";
import { Checkbox, Chips, optionsOf } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { StepEditor } from "../present/StepEditor.tsx";
import { addressOf, readAddress } from "../store/address.ts";
import { withRows } from "../store/linkedRows.ts";
import { type Control, CONTROLS, fileFor, useStore } from "../store/state.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { LinkedRows } from "./LinkedRows.tsx";
import { QrCode } from "./QrCode.tsx";
import "./share.css";
import { ScenarioOffer } from "./TakeAway.tsx";

const ALL = Object.keys(CONTROLS) as Control[];

function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<{ text: string; copied: boolean }>();
  const copy = async (): Promise<void> => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, copied: true });
    } catch {
      setOutcome({ text, copied: false });
    }
  };
  return (
    <div className="offer">
      <label className="field wide">
        <b>{label}</b>
        <input ref={field} type="text" readOnly value={text} onFocus={({ target }) => target.select()} />
      </label>
      <button onClick={() => void copy()}>Copy {label.toLowerCase()}</button>
      <p className="fine" aria-live="polite">
        {outcome?.text === text && (outcome.copied ? "Copied." : "It is selected: press Ctrl+C or ⌘C to copy it.")}
      </p>
    </div>
  );
}

/** Takes the place of a link that could be cut short on its way. */
function TooLong({ length, scenario, parts }: { length: number; scenario: Scenario; parts: string[] }): ReactNode {
  return (
    <>
      <Notice tone="error">
        This link would have {count(length)} characters, and one over {count(LONGEST_LINK)} may be cut short on its way.
        Send the scenario file instead{scenario.source.kind === "file" && `, with ${quoted(scenario.source.name)}`}
        {parts.length > 0 && `, or leave out ${parts.join(" or ")}`}.
      </Notice>
      <ScenarioOffer scenario={scenario} />
    </>
  );
}

export default function ShareDialog({ onClose }: DialogProps): ReactNode {
  const state = useStore();
  const { scenario, view, show, steps } = state;
  const { source } = scenario;
  const [chosen, setChosen] = useState(show ?? ALL);
  const [presenting, setPresenting] = useState(false);
  const [rows, setRows] = useState<string>();
  const [scanning, setScanning] = useState(false);
  // A link with steps opens on the first of them.
  const place =
    steps.length > 0
      ? { ...state, ...readAddress(steps[0]), steps, step: 0 }
      : { ...state, view: view === "customers" ? "explore" : view };
  const address = addressOf({
    ...place,
    presenting,
    show: chosen.length < ALL.length ? ALL.filter((name) => chosen.includes(name)) : undefined,
  });
  const link = location.origin + location.pathname + withRows(address, rows);
  if (scanning)
    return (
      <Dialog key="code" title={scenario.story?.title ?? "Scan to open"} onClose={() => setScanning(false)}>
        <QrCode link={link} />
      </Dialog>
    );
  return (
    <Dialog title="Share" onClose={onClose}>
      <p>The link holds every setting and the seed, so it gives the same numbers anywhere.</p>
      {source.kind === "file" && (
        <LinkedRows name={source.name} file={fileFor(source)} rows={rows} onChange={setRows} />
      )}
      {/^(localhost|127\.|\[::1\])/.test(location.hostname) && (
        <Notice tone="warning">
          This page is served from your own computer, so the link opens only here. To reach a class, put the built site
          on any static web host and share from there.
        </Notice>
      )}
      <Chips label="Controls that the link shows" options={optionsOf(CONTROLS)} chosen={chosen} onChange={setChosen} />
      <Checkbox label="Open in presentation mode" checked={presenting} onChange={setPresenting} />
      <StepEditor />
      {link.length > LONGEST_LINK ? (
        <TooLong
          length={link.length}
          scenario={scenario}
          parts={[...(rows ? ["the rows"] : []), ...(steps.length > 0 ? ["some steps"] : [])]}
        />
      ) : (
        <>
          <Copyable label="Link" text={link} />
          <div className="offer">
            <span>For a class with phones, put the link on the projector.</span>
            <button onClick={() => setScanning(true)}>Show QR code</button>
          </div>
          <Copyable
            label="Embed code"
            text={`<iframe src="${link.replaceAll("&", "&amp;")}" title="Fair Pricing Explorer" width="100%" height="800" loading="lazy"></iframe>`}
          />
        </>
      )}
    </Dialog>
  );
}
