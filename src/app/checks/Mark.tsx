import type { ReactNode } from "react";
import type { Check } from "../../engine/checks/check.ts";

export type Status = Check["status"] | "warning" | "note";

const NOTE = "M8 4.6v.1M8 7.4v4";
const MARKS: Record<Status, [name: string, path: string]> = {
  passed: ["Passed", "M4.8 8.3l2.2 2.2 4.2-4.6"],
  failed: ["Failed", "M8 4.4v4.2M8 11.4v.1"],
  unknown: ["Not made", "M5.2 8h5.6"],
  warning: ["Warning", NOTE],
  note: ["Note", NOTE],
};

/** It is drawn inline, so that a saved report keeps it. */
export function Mark({ status }: { status: Status }): ReactNode {
  const [name, path] = MARKS[status];
  return (
    <svg className="mark" data-status={status} viewBox="0 0 16 16" role="img" aria-label={name}>
      <circle cx="8" cy="8" r="7.2" />
      <path d={path} />
    </svg>
  );
}
