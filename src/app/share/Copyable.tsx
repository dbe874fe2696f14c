import { type ReactNode, useRef, useState } from "react";

/** A text to hand on. Where the browser allows no copying, as over plain HTTP, it is left selected. */
export function Copyable({ label, text }: { label: string; text: string }): ReactNode {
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
