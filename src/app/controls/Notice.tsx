import type { ReactNode } from "react";
import { distinctWarnings, type Fix, isNote, type Warning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Icon } from "./Icon.tsx";

interface Props {
  tone: "error" | "warning" | "note";
  action?: { label: string; run(): void };
  /** Fixes that change settings, each as a button that hands its changes to `apply`. */
  fixes?: readonly Fix[];
  apply?(changes: Partial<Scenario>): void;
  onClose?(): void;
  children: ReactNode;
}

const ICONS = { error: "×", warning: "!", note: "i" };

export function Notice({ tone, action, fixes = [], apply, onClose, children }: Props): ReactNode {
  const buttons = fixes.filter(({ priceTest }) => apply && !priceTest);
  return (
    <div className={`row notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <span className="badge" role="img" aria-label={tone}>
        {ICONS[tone]}
      </span>
      <p>{children}</p>
      {action && <button onClick={action.run}>{action.label}</button>}
      {buttons.map(({ label, changes }) => (
        <button key={label} onClick={() => apply!(changes)}>
          {label}
        </button>
      ))}
      {onClose && (
        <button className="icon" aria-label="Dismiss" onClick={onClose}>
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}

export function Warnings({ warnings, apply }: { warnings: readonly Warning[] } & Pick<Props, "apply">): ReactNode {
  return distinctWarnings(warnings).map(({ code, message, fixes }, index) => (
    <Notice key={index} tone={isNote({ code }) ? "note" : "warning"} fixes={fixes} apply={apply}>
      {message}
    </Notice>
  ));
}
