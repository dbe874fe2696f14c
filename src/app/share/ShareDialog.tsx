import { generate } from "lean-qr";
import { toSvgDataURL } from "lean-qr/extras/svg";
import { type ReactNode, useRef, useState } from "react";
import { create } from "zustand";
import { lessonAt, LESSONS } from "../../lessons/lessons.ts";
import { panelOf } from "../../lessons/paper.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import { OPENING_SCENARIO, titleOf } from "../../scenario/examples.ts";
import { LONGEST_LINK } from "../../scenario/link.ts";
import { LARGEST_LINKED_FILE, packFile } from "../../scenario/linkPacking.ts";
import type { FileSource } from "../../scenario/schema.ts";
import { LONGEST_PROMPT, MOST_STEPS, type Step, stepOf } from "../../scenario/steps.ts";
import { brief, count, list, plural, quoted } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { Checkbox, Chips, optionsOf, Segmented } from "../controls/Choice.tsx";
import { Icon, type IconName } from "../controls/Icon.tsx";
import { Notice } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { moveStep, openStep, removeStep, rewordStep, saveStep, stepOnScreen } from "../present/steps.ts";
import { addressOf } from "../store/address.ts";
import { remembered } from "../store/remembered.ts";
import { type Control, CONTROLS, destination, fileFor, filesNamed, useStore, VIEWS } from "../store/state.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { ScenarioOffer } from "./Export.tsx";
import "./share.css";

/** Names a step's example, its view and its rule, or its lesson. */
function describeStep({ view, page, scenario, pinned, enlarged }: Step): string {
  const lesson = view === "learn" ? lessonAt(page ?? "") : undefined;
  if (lesson) return `Lesson ${lesson.number}: ${LESSONS[lesson.number].title}`;
  const place = view === "learn" && page ? `The ${page.replace("-", " ")}` : VIEWS[view];
  if (!scenario) return place;
  const rule = `${RULE_TITLES[scenario.rule]}, δ = ${brief(scenario.delta)}`;
  const title = panelOf(scenario, page)?.title ?? titleOf(scenario);
  return [title, place, enlarged, rule, pinned && "with a pinned result"].filter(Boolean).join(" · ");
}

const PROMPT = {
  maxLength: LONGEST_PROMPT,
  placeholder: "A question or a task, shown above the charts",
  autoCapitalize: "sentences",
  spellCheck: true,
};

/** Where an instructor writes a prompt, and saves, edits and orders the steps of a class. */
function StepEditor({ onOpen }: { onOpen(): void }): ReactNode {
  const state = useStore();
  const { prompt, steps } = state;
  const onScreen = stepOnScreen(state);
  const tool = (icon: IconName, label: string, run: () => void, possible = true): ReactNode => (
    <button
      className={`icon ${icon}`}
      aria-label={label}
      title={label}
      aria-disabled={!possible}
      onClick={() => possible && run()}
    >
      <Icon name={icon} />
    </button>
  );
  const move = (at: number, to: number): void => {
    moveStep(at, to);
    // The rows stay where they are, so the focus has to follow the step.
    document.querySelectorAll<HTMLElement>(`.step-editor .${to < at ? "back" : "next"}`)[to].focus();
  };
  const open = (at: number): void => {
    openStep(at);
    onOpen();
  };
  return (
    <div className="offer step-editor">
      <label className="field wide">
        <b>Your prompt</b>
        <TextField
          {...PROMPT}
          value={prompt ?? ""}
          onText={(text) => useStore.setState({ prompt: text || undefined })}
        />
      </label>
      <button disabled={steps.length >= MOST_STEPS} onClick={() => saveStep(steps.length)}>
        Save as step {steps.length + 1}
      </button>
      <p className="fine">
        {steps.length === 0
          ? "Save what is on screen, change the page, and come back to save the next. In Present, a clicker moves through the steps."
          : "To change a step, open it, change the page, and come back to replace it with what is then on screen."}
      </p>
      <ol aria-label="Steps" hidden={steps.length === 0}>
        {steps.map((step, at) => (
          <li key={at} aria-current={at === onScreen || undefined}>
            <TextField
              {...PROMPT}
              aria-label={`Prompt of step ${at + 1}`}
              value={step.prompt ?? ""}
              onText={(text) => rewordStep(at, text || undefined)}
            />
            {tool("back", `Move step ${at + 1} up`, () => move(at, at - 1), at > 0)}
            {tool("next", `Move step ${at + 1} down`, () => move(at, at + 1), at < steps.length - 1)}
            {tool("close", `Remove step ${at + 1}`, () => removeStep(at))}
            <p className="fine">
              {describeStep(step)}{" "}
              <button className="link" aria-label={`Open step ${at + 1}`} onClick={() => open(at)}>
                Open
              </button>{" "}
              <button
                className="link"
                aria-label={`Replace step ${at + 1}`}
                aria-disabled={at === onScreen}
                onClick={() => saveStep(at)}
              >
                Replace
              </button>
            </p>
          </li>
        ))}
      </ol>
    </div>
  );
}

/** The most bytes that any QR code holds. A link is ASCII. */
const CAPACITY = 2953;

/** A link for phones to scan. It is black on white in either theme, since not every scanner reads the reverse. */
function QrCode({ link }: { link: string }): ReactNode {
  const image = link.length <= CAPACITY && toSvgDataURL(generate(link), { on: "black", off: "white", scale: 8 });
  return image ? (
    <>
      <img className="qr-code" src={image} alt="QR code of the link" />
      <a href={image} download="qr-code.svg">
        Download QR code
      </a>
    </>
  ) : (
    `A QR code holds ${count(CAPACITY)} characters, and this link has ${count(link.length)}. Hand out the link itself, or save fewer steps in it.`
  );
}

/** A text to hand on. Where the browser allows no copying, as over plain HTTP, it is left selected. */
function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<{ of: string; note: string }>();
  const copy = async (): Promise<void> => {
    field.current!.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ of: text, note: "Copied." });
    } catch {
      setOutcome({ of: text, note: "It is selected: press Ctrl+C or ⌘C to copy it." });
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
        {outcome?.of === text && outcome.note}
      </p>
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
      {(tooLong || state.steps.length > 0) && (
        <ScenarioOffer scenario={scenario} steps={tooLong ? steps : state.steps} />
      )}
    </Dialog>
  );
}
