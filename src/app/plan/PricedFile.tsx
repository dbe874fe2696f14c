import { type ReactNode, useEffect, useState } from "react";
import type { PlanAndFile } from "../../engine/plans/applyPlan.ts";
import { distanceRows, driftSentence, limitSentence, pricedSentence } from "../../engine/plans/text.ts";
import type { AnswerOf } from "../../engine/queries.ts";
import { columnsNeeded } from "../../plan/offers.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { download } from "../share/download.ts";
import { Activity } from "../shell/Activity.tsx";
import { askOnce, failureOf, scheduler } from "../store/queries.ts";
import { whileBusy } from "../store/state.ts";

type Choices = Pick<PlanAndFile, "id" | "columns" | "reading">;
type Answer = AnswerOf<"applyPlan">;

/** Why a file was not priced. Where it lacks some of the plan's columns: which, and those that it has. */
interface Fault {
  fault: string;
  absent?: string[];
  columns?: string[];
}

async function price(plan: Plan, customers: File, choices: Choices): Promise<Answer | Fault> {
  const copied = await scheduler.copy(customers);
  const reply =
    copied.status === "done" ? await askOnce("applyPlan", { plan, file: copied.answer.blob, ...choices }) : copied;
  if (reply.status === "done") return reply.answer;
  if (reply.status === "interrupted") return { fault: "Cancelled." };
  if (reply.status === "refused" && "absent" in reply.facts) return { fault: reply.finding, ...reply.facts };
  return { fault: failureOf(reply).message };
}

/** The outcome for these very inputs, once there is one. */
function usePrices(plan: Plan, customers: File, choices: Choices): Answer | Fault | undefined {
  const [done, setDone] = useState<{ inputs: unknown[]; outcome: Answer | Fault }>();
  useEffect(() => {
    let wanted = true;
    void whileBusy(price(plan, customers, choices))
      .catch((error: Error) => ({ fault: error.message }))
      .then((outcome) => wanted && setDone({ inputs: [plan, customers, choices], outcome }));
    return () => void (wanted = false);
  }, [plan, customers, choices]);
  return [plan, customers, choices].every((input, at) => input === done?.inputs[at]) ? done?.outcome : undefined;
}

function Findings({ plan, name, answer: { report, file } }: { plan: Plan; name: string; answer: Answer }): ReactNode {
  const [columns, ...rows] = distanceRows(plan, report);
  const warned = (wanted: string): boolean => report.warnings.some(({ code }) => code === wanted);
  const save = (): void => download(`${name.replace(/\.\w+$/, "")}-priced.${file.extension}`, file.chunks, "text/csv");
  return (
    <>
      <p>
        <b>{name}.</b> {pricedSentence(plan, report)}
      </p>
      {report.warnings.map(({ code, message }) => (
        <Notice key={message} tone={code === "reading-assumed" ? "note" : "warning"}>
          {message}
        </Notice>
      ))}
      {rows.length > 0 && <TableView label="Distances reached" columns={columns} rows={rows} stacks />}
      {!warned("limit-exceeded") && <p>{limitSentence(plan, report)}</p>}
      {!warned("drift") && <p>{driftSentence(report)}</p>}
      <div className="row">
        <button className="primary" onClick={save}>
          Download their prices
        </button>
      </div>
    </>
  );
}

const MARKS = [
  ["", "Detect"],
  [".", "Point (1.5)"],
  [",", "Comma (1,5)"],
] as const;

/** Prices a file with a plan, and says what the user should know before charging those prices. */
export function PricedFile({ plan, customers }: { plan: Plan; customers: File }): ReactNode {
  const [choices, setChoices] = useState<Choices>({});
  const outcome = usePrices(plan, customers, choices);
  const [seen, setSeen] = useState<Partial<Pick<Answer["report"], "id" | "columns">>>({});
  const found = outcome && ("fault" in outcome ? outcome : outcome.report);
  if (found?.columns && found !== seen) setSeen(found);
  const options = (seen.columns ?? []).map((name) => [name, name] as const);
  const absent = outcome && "fault" in outcome ? (outcome.absent ?? []) : [];
  // A column that had to be chosen stays in sight, so that a wrong choice can be changed.
  const asked = columnsNeeded(plan).filter(
    (name) => absent.includes(name) || Object.hasOwn(choices.columns ?? {}, name),
  );
  const read = (changes: Choices["reading"]): void =>
    setChoices({ ...choices, reading: { ...choices.reading, ...changes } });
  return (
    <div className="stack" aria-live="polite">
      {outcome && "fault" in outcome && (
        <Notice tone="error">
          {quoted(customers.name)} was not priced. {outcome.fault}
        </Notice>
      )}
      {asked.length > 0 && (
        <div className="plan-fields">
          {asked.map((name) => (
            <Select
              key={name}
              label={`Column for ${quoted(name)}`}
              value={choices.columns?.[name] ?? ""}
              options={options}
              onChange={(column) => setChoices({ ...choices, columns: { ...choices.columns, [name]: column } })}
            />
          ))}
        </div>
      )}
      {outcome === undefined && <Activity />}
      {outcome && "report" in outcome && <Findings plan={plan} name={customers.name} answer={outcome} />}
      <details className="fine">
        <summary>How the file is read</summary>
        <div className="plan-fields">
          {options.length > 0 && (
            <Select
              label="Customer id"
              value={choices.id ?? seen.id ?? ""}
              options={options}
              onChange={(id) => setChoices({ ...choices, id })}
            />
          )}
          <Select
            label="Decimal mark"
            value={choices.reading?.decimal ?? ""}
            options={MARKS}
            onChange={(mark) => read({ decimal: mark || undefined })}
          />
        </div>
      </details>
    </div>
  );
}
