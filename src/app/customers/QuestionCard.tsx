import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { ColumnInfo, Replies } from "../../engine/inspect/inspection.ts";
import type { Question } from "../../engine/inspect/text.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Select } from "../controls/Choice.tsx";
import { askOnce, failureOf } from "../store/queries.ts";
import { say, useStore } from "../store/state.ts";
import { adopt } from "../store/upload.ts";

interface Props {
  draft: Scenario;
  first: Question;
  columns: ColumnInfo[];
}

/** Asks one question at a time. Each reply brings a fresh proposal, which may have another question. */
export function QuestionCard({ draft, first, columns }: Props): ReactNode {
  const [steps, setSteps] = useState<{ question: Question; replies: Replies }[]>([]);
  const { question, replies } = steps.at(-1) ?? { question: first, replies: {} };
  const [other, setOther] = useState("");
  const heading = useRef<HTMLHeadingElement>(null);
  const id = useId();
  useEffect(() => heading.current?.focus({ preventScroll: true }), [steps]);
  const reply = async (value: string): Promise<void> => {
    setOther("");
    const { source, seed } = draft;
    const next = { ...replies, [question.role]: value };
    const found = await askOnce("inspect", { source, seed, replies: next });
    if (useStore.getState().draft !== draft || found.status === "interrupted") return;
    if (found.status !== "done") return say({ tone: "error", text: failureOf(found).message });
    const [following] = found.answer.questions;
    if (following) setSteps([...steps, { question: following, replies: next }]);
    else adopt(found.answer);
  };
  return (
    <section className="question-card stack" aria-labelledby={id}>
      <h3 id={id} ref={heading} tabIndex={-1}>
        {question.text}
      </h3>
      <div className="replies">
        {question.choices.map(({ value, label, detail }) => (
          <button key={`${question.role} ${value}`} onClick={() => void reply(value)}>
            <b>{label}</b> <span>{detail}</span>
          </button>
        ))}
      </div>
      {question.anyColumn && (
        <div className="row other-column">
          <Select
            label="Another column"
            value={other}
            options={columns.map(({ name, examples }) => [name, `${name} (${examples.join(", ").slice(0, 50)})`])}
            onChange={setOther}
          />
          <button disabled={other === ""} onClick={() => void reply(other)}>
            Use that column
          </button>
        </div>
      )}
      {steps.length > 0 && (
        <div className="row">
          <button onClick={() => setSteps(steps.slice(0, -1))}>Back to the last question</button>
        </div>
      )}
    </section>
  );
}
