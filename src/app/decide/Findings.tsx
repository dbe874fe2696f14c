import type { ReactNode } from "react";
import type { Finding } from "../../engine/decide/rateTable.ts";
import "./tables.css";

/** A row of large figures, each with a few words beneath. */
export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  return (
    <dl className="findings">
      {findings.map(({ title, figure, text }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>
            <b>{figure}</b> <span className="fine">{text}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
