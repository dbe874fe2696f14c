import { Fragment, isValidElement, type ReactElement, type ReactNode } from "react";
import type { KeyFigure } from "../../engine/decide/rateTable.ts";
import type { Part } from "../../engine/document.ts";
import { TableView } from "../charts/DataTable.tsx";
import "./parts.css";

function drawn(part: Part): ReactNode {
  if (!part) return null;
  if (typeof part === "string") return <p>{part}</p>;
  if ("rows" in part) return <TableView {...part} stacks />;
  if ("verdict" in part) return <p className="finding">{part.verdict}</p>;
  if ("fine" in part) return part.fine && <p className="fine">{part.fine}</p>;
  const items = part.map((item) => <li key={item}>{item}</li>);
  return items.length > 0 && <ul className="points">{items}</ul>;
}

/** Draws a document, for the page and the report alike. Charts and the like may stand among its parts. */
export function Parts({ of }: { of: (Part | ReactElement)[] }): ReactNode {
  return of.map((part, at) => <Fragment key={at}>{isValidElement(part) ? part : drawn(part as Part)}</Fragment>);
}

/** A row of large figures, each with a few words beneath. */
export function KeyFigures({ figures }: { figures: KeyFigure[] }): ReactNode {
  return (
    <dl className="findings">
      {figures.map(({ title, figure, text }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>
            <b>{figure}</b> <p className="fine">{text}</p>
          </dd>
        </div>
      ))}
    </dl>
  );
}
