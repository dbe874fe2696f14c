import type { ReactNode } from "react";
import { distinctWarnings, isNote, type Remedy, type Warning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Icon } from "./Icon.tsx";

interface Action {
  label: string;
  run(): void;
}

interface Props {
  tone: "error" | "warning" | "note";
  action?: Action;
  otherAction?: Action;
  onClose?(): void;
  children: ReactNode;
}

const ICONS = { error: "×", warning: "!", note: "i" };

export function Notice({ tone, action, otherAction, onClose, children }: Props): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <span className="badge" role="img" aria-label={tone}>
        {ICONS[tone]}
      </span>
      <p>{children}</p>
      {action && <button onClick={action.run}>{action.label}</button>}
      {otherAction && <button onClick={otherAction.run}>{otherAction.label}</button>}
      {onClose && (
        <button className="icon" aria-label="Dismiss" onClick={onClose}>
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}

export function Warnings({
  warnings,
  apply,
}: {
  warnings: readonly Warning[];
  apply?(changes: Partial<Scenario>): void;
}): ReactNode {
  const actionOf = (remedy?: Remedy): Action | undefined =>
    apply && remedy && { label: remedy.label, run: () => apply(remedy.changes) };
  return distinctWarnings(warnings).map(({ code, message, remedy, otherRemedy }, index) => (
    <Notice
      key={index}
      tone={isNote({ code }) ? "note" : "warning"}
      action={actionOf(remedy)}
      otherAction={actionOf(otherRemedy)}
    >
      {message}
    </Notice>
  ));
}
