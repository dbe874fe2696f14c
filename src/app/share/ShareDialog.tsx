import { generate } from "lean-qr";
import { toSvgPath, toSvgSource } from "lean-qr/extras/svg";
import { type ReactNode, useMemo, useState } from "react";
import { create } from "zustand";
import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { LONGEST_LINK } from "../../scenario/link.ts";
import { LARGEST_LINKED_FILE, packFile } from "../../scenario/linkPacking.ts";
import type { FileSource } from "../../scenario/schema.ts";
import { stepOf } from "../../scenario/steps.ts";
import { count, list, plural, quoted } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { Checkbox, Chips, optionsOf, Segmented } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { describeStep, StepEditor } from "../present/StepEditor.tsx";
import { stepOnScreen } from "../present/steps.ts";
import { addressOf } from "../store/address.ts";
import { remembered } from "../store/remembered.ts";
import { type Control, CONTROLS, destination, fileFor, filesNamed, useStore } from "../store/state.ts";
import { Copyable } from "./Copyable.tsx";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { download } from "./download.ts";
import { ScenarioOffer } from "./ScenarioOffer.tsx";
import "./share.css";

/** The most bytes that any QR code holds. A link is ASCII. */
const CAPACITY = 2953;
/** The blank border that a scanner needs, in modules. */
const MARGIN = 4;

/** A link for phones to scan. It is black on white in either theme, since not every scanner reads the reverse. */
function QrCode({ link }: { link: string }): ReactNode {
  const code = useMemo(() => (link.length <= CAPACITY ? generate(link) : undefined), [link]);
  if (!code)
    return (
      <p>
        A QR code holds {count(CAPACITY)} characters, and this link has {count(link.length)}. Hand out the link itself,
        or save fewer steps in it.
      </p>
    );
  const side = code.size + 2 * MARGIN;
  const save = (): void =>
    download("qr-code.svg", [toSvgSource(code, { on: "black", off: "white", scale: 8 })], "image/svg+xml");
  return (
    <div className="qr-code">
      <svg role="img" aria-label="QR code of the link" viewBox={`${-MARGIN} ${-MARGIN} ${side} ${side}`}>
        <path d={toSvgPath(code)} fill="black" shapeRendering="crispEdges" />
      </svg>
      <button onClick={save}>Download QR code</button>
    </div>
  );
}

const ALL = Object.keys(CONTROLS) as Control[];

const useTicks = remembered<{ chosen: Control[]; presenting: boolean }>("sessionStorage", "share");

/** By digest, the packed files that the sender has agreed to send. A reload asks again. */
const useRows = create<Record<string, string | undefined>>(() => ({}));

/** Says whether a link holds a file's rows, and puts them in only when the sender asks. */
function LinkedRows({ source }: { source: FileSource }): ReactNode {
  const { name, digest = "" } = source;
  const [file, sent] = [fileFor(source), useRows((rows) => rows[digest] !== undefined)];
  const [fault, setFault] = useState<string>();
  const pack = async (blob: Blob): Promise<void> => {
    try {
      const bytes = new Uint8Array(await blob.slice(0, LARGEST_LINKED_FILE + 1).arrayBuffer());
      useRows.setState({ [digest]: packFile(bytes) });
    } catch (error) {
      setFault(error instanceof Refusal ? error.message : "The file could not be read. Choose it again.");
    }
  };
  return (
    <div className="stack tight" role="group" aria-label={name}>
      <Notice tone={sent ? "warning" : "note"}>
        {sent
          ? `The link holds every row and column of ${quoted(name)}. Anyone who gets the link can read them, and it cannot be taken back.`
          : `It names ${quoted(name)} and its columns but holds none of its rows. Whoever opens it is asked for the file.`}
      </Notice>
      {file && (
        <Checkbox
          label="Put the file's rows in the link, for anyone who has it to read"
          checked={sent}
          onChange={(wanted) => (wanted ? void pack(file) : useRows.setState({ [digest]: undefined }))}
        />
      )}
      {fault && <Notice tone="error">{fault}</Notice>}
    </div>
  );
}

export default function ShareDialog({ onClose }: DialogProps): ReactNode {
  const state = useStore();
  const { chosen = state.show ?? ALL, presenting = false } = useTicks();
  const packed = useRows();
  const [scanning, setScanning] = useState(false);
  // Until the sender chooses, the link holds the steps only if what is on screen is among them.
  const unsaved = stepOnScreen(state) < 0;
  const [opens = unsaved ? "screen" : "steps", setOpens] = useState<"screen" | "steps">();
  const steps = opens === "steps" ? state.steps : [];
  const screen =
    steps.length > 0 ? undefined : stepOf({ ...state, ...(state.view === "customers" && destination("explore")) });
  const held = screen ? [screen] : steps;
  const files = filesNamed(held);
  const rows = files.flatMap((source) => (fileFor(source) && packed[source.digest!]) ?? []);
  const show = chosen.length < ALL.length ? ALL.filter((name) => chosen.includes(name)) : undefined;
  const link = location.origin + location.pathname + addressOf(screen, { show, presenting, steps, rows });
  const scenario = held.find((step) => step.scenario)?.scenario ?? OPENING_SCENARIO;
  const tooLong = link.length > LONGEST_LINK;
  if (scanning)
    return (
      <Dialog key="code" title={scenario.story?.title ?? "Scan to open"} onClose={() => setScanning(false)}>
        <QrCode link={link} />
      </Dialog>
    );
  return (
    <Dialog title="Share" onClose={onClose}>
      <div className="wash stack tight">
        {state.steps.length > 0 && (
          <Segmented
            label="What the link opens"
            value={opens}
            options={[
              ["screen", "What is on screen"],
              ["steps", `The ${plural(state.steps.length, "saved step")}`],
            ]}
            onChange={(choice) => setOpens(choice)}
          />
        )}
        <p aria-live="polite">
          The link opens {screen ? "this page" : `${plural(steps.length, "step")}, starting with`}:{" "}
          <b>{describeStep(held[0])}</b>
        </p>
        <p className="fine">
          It gives the same numbers anywhere.
          {screen && state.steps.length > 0 && " It holds none of your saved steps."}
          {!screen && unsaved && " What is on screen is not among the steps, so it is left out."}
        </p>
      </div>
      {files.map((source) => (
        <LinkedRows key={source.digest} source={source} />
      ))}
      {/^(localhost|127\.|\[::1\])/.test(location.hostname) && (
        <Notice tone="warning">
          This page is served from your own computer, so the link opens only here. To reach a class, put the built site
          on any static web host and share from there.
        </Notice>
      )}
      <Chips
        label="Controls that the link shows"
        options={optionsOf(CONTROLS)}
        chosen={chosen}
        onChange={(names) => useTicks.setState({ chosen: names })}
      />
      <Checkbox
        label="Open in presentation mode"
        checked={presenting}
        onChange={(wanted) => useTicks.setState({ presenting: wanted })}
      />
      {tooLong ? (
        <Notice tone="error">
          This link would have {count(link.length)} characters, and one over {count(LONGEST_LINK)} may be cut short on
          its way. Send the scenario file instead
          {files.length > 0 && `, with ${list(files.map(({ name }) => quoted(name)))}`}.
        </Notice>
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
      <StepEditor onOpen={onClose} />
      {(tooLong || state.steps.length > 0) && <ScenarioOffer scenario={scenario} steps={tooLong ? steps : undefined} />}
    </Dialog>
  );
}
