import { type ReactNode, useId } from "react";
import { SHAPE_NAMES } from "../../engine/inspect/text.ts";
import { ROLES, type Shape } from "../../scenario/mapping.ts";
import type { SampleName } from "../../scenario/schema.ts";

/** The kinds of file. Each has a simulated sample, and a picture: a header and two rows. */
export const KINDS: Record<Shape, { title: string; sample: SampleName; picture: string[] }> = {
  fit: { title: "Past offers", sample: "shop", picture: ["price bought", "10 yes", "25 no"] },
  valuation: { title: "Willingness to pay", sample: "valuations", picture: ["would\u00a0pay", "18", "20–30"] },
  predicted: {
    title: "Predicted demand",
    sample: "predicted",
    picture: ["at\u00a010 at\u00a020", "0.8 0.3", "0.6 0.1"],
  },
  charged: { title: "Prices charged only", sample: "charged", picture: ["paid", "420", "465"] },
  formula: { title: "Demand parameters", sample: "parameters", picture: ["a c", "2.1 5.3", "1.4 4.0"] },
};

/** A tiny spreadsheet of one kind of file, with what its owner would say of it. */
export function KindPicture({ shape }: { shape: Shape }): ReactNode {
  const rows = KINDS[shape].picture.map((row, at) => [["group", "A", "B"][at], ...row.split(" ")]);
  return (
    <>
      <span className="picture" aria-hidden style={{ gridTemplateColumns: `repeat(${rows[0].length}, auto)` }}>
        {rows.flatMap((row, r) =>
          row.map((cell, c) => (r ? <span key={`${r} ${c}`}>{cell}</span> : <b key={c}>{cell}</b>)),
        )}
      </span>
      <b>{SHAPE_NAMES[shape]}</b>
    </>
  );
}

export function KindChoice({ shape, onChange }: { shape?: string; onChange(shape: Shape): void }): ReactNode {
  const id = useId();
  return (
    <div className="stack tight" role="radiogroup" aria-labelledby={id}>
      <h3 id={id}>{ROLES.shape.question}</h3>
      <div className="columns kinds" data-chosen={shape}>
        {(Object.keys(KINDS) as Shape[]).map((kind) => (
          <label key={kind} className="card">
            <input type="radio" name={id} checked={kind === shape} onChange={() => onChange(kind)} />
            <KindPicture shape={kind} />
          </label>
        ))}
      </div>
    </div>
  );
}
