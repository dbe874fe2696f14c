import type { ReactNode } from "react";
import { Notice } from "../controls/Notice.tsx";
import { type ExportOutcome, useExport } from "./useExport.ts";

interface Props {
  title: string;
  about: string;
  button: string;
  /** What the file is of. */
  subject: unknown;
  make(): Promise<ExportOutcome | void>;
  children?: ReactNode;
}

/** A file to download, and what there is to say about it afterwards. */
export function ExportButton({ title, about, button, subject, make, children }: Props): ReactNode {
  const { button: handlers, outcome } = useExport(subject, make);
  return (
    <div className="offer" aria-live="polite">
      <div>
        <h3>{title}</h3>
        <p className="fine">{about}</p>
      </div>
      <button title={about} {...handlers}>
        {button}
      </button>
      {children}
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </div>
  );
}
