import { type ReactNode, useState } from "react";
import { Notice } from "../controls/Notice.tsx";
import { whileBusy } from "../store/state.ts";

export interface ExportOutcome {
  tone: "note" | "warning" | "error";
  text: string;
}

interface Props {
  title: string;
  about: string;
  button: string;
  /** What the file is of. What was said of a file is dropped once this changes. */
  subject: unknown;
  make(): Promise<ExportOutcome | void>;
  children?: ReactNode;
}

/** A file to download, and what there is to say about it afterwards. */
export function ExportButton({ title, about, button, subject, make, children }: Props): ReactNode {
  const [running, setRunning] = useState(false);
  const [made, setMade] = useState<{ subject: unknown; outcome?: ExportOutcome }>();
  const run = async (): Promise<void> => {
    setRunning(true);
    const outcome = await whileBusy(make()).catch((error: Error): ExportOutcome => ({
      tone: "error",
      text: error.message,
    }));
    setMade({ subject, outcome: outcome || undefined });
    setRunning(false);
  };
  const outcome = made?.subject === subject && made?.outcome;
  return (
    <div className="offer" aria-live="polite">
      <div>
        <h3>{title}</h3>
        <p className="fine">{about}</p>
      </div>
      <button aria-disabled={running} onClick={() => running || void run()}>
        {button}
      </button>
      {children}
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </div>
  );
}
