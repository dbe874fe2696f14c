import type { ReactNode } from "react";
import type { KeyFigure } from "../../engine/decide/rateTable.ts";
import "./tables.css";

/** A row of large figures, each with a few words beneath. */
export function KeyFigures({ figures }: { figures: KeyFigure[] }): ReactNode {
  return (
    <dl className="findings">
      {figures.map(({ title, figure, text }) => (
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
