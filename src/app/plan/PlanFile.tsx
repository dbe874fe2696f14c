import { type ReactNode, useEffect, useState } from "react";
import type { AnswerOf } from "../../engine/queries.ts";
import type { ReviewOptions, ReviewReport } from "../../engine/review/review.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { optionsOf, Select } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { Activity } from "../shell/Activity.tsx";
import { askOnce, failureOf, scheduler } from "../store/queries.ts";
import { whileBusy } from "../store/state.ts";

type Query = "applyPlan" | "reviewPlan";
type Choices = Omit<ReviewOptions, "onProgress">;

/** What is known of a file's columns, from a report or from a refusal. `absent` has those of the plan's that it lacks. */
type Found = Partial<Pick<ReviewReport, "id" | "columns" | "matched" | "price" | "outcome" | "absent" | "twoWayDate">>;

interface Outcome<Name extends Query> {
  answer?: AnswerOf<Name>;
  fault?: string;
  found?: Found;
}

interface PlanUse<Name extends Query> extends Outcome<Name> {
  choices: Choices;
  choose(changes: Choices): void;
}

async function ask<Name extends Query>(name: Name, plan: Plan, file: File, choices: Choices): Promise<Outcome<Name>> {
  const copied = await scheduler.copy(file);
  const reply =
    copied.status === "done" ? await askOnce<Query>(name, { plan, file: copied.answer.blob, ...choices }) : copied;
  if (reply.status === "done")
    return { answer: reply.answer as AnswerOf<Name>, found: { ...reply.answer.report, absent: [] } };
  if (reply.status === "interrupted") return { fault: "Cancelled." };
  if (reply.status === "refused" && reply.code === "no-column") return { fault: reply.finding, found: reply.facts };
  return { fault: failureOf(reply).message, found: reply.status === "refused" ? reply.facts : {} };
}

const NO_CHOICES: Choices = {};

/** Runs a plan on a file. The answer is for these very inputs; the columns last found stay while the next is awaited. */
export function usePlanFile<Name extends Query>(name: Name, plan: Plan, file?: File): PlanUse<Name> {
  const [chosen, setChosen] = useState({ file, choices: NO_CHOICES });
  const choices = chosen.file === file ? chosen.choices : NO_CHOICES;
  const [done, setDone] = useState<Outcome<Name> & { plan: Plan; file: File; choices: Choices }>();
  useEffect(() => {
    if (!file) return;
    let wanted = true;
    void whileBusy(ask(name, plan, file, choices))
      .catch((error: Error): Outcome<Name> => ({ fault: error.message }))
      .then((outcome) => {
        if (!wanted) return;
        setDone((last) => {
          const found = { ...(last?.file === file && last.found), ...outcome.found };
          return { ...outcome, plan, file, choices, found };
        });
      });
    return () => void (wanted = false);
  }, [name, plan, file, choices]);
  const known = done?.plan === plan && done.file === file ? done : undefined;
  return {
    ...(known?.choices === choices ? known : { found: known?.found }),
    choices,
    choose: (changes) => setChosen({ file, choices: { ...choices, ...changes } }),
  };
}

const MARKS = optionsOf({ "": "Detect", ".": "Point (1.5)", ",": "Comma (1,5)" });
const ORDERS = optionsOf({ dmy: "Day first", mdy: "Month first" });

interface Props {
  use: PlanUse<Query>;
  /** The start of the sentence that says why there is no answer. */
  failed: string;
  /** The roles that the user gives a column, with their labels. */
  roles?: Partial<Record<"price" | "outcome", string>>;
  /** Further ways to say how the file is read. */
  reading?: ReactNode;
  children: ReactNode;
}

/** The answer for a file, with the choices that say which column is which. */
export function PlanFile({ use, failed, roles = {}, reading, children }: Props): ReactNode {
  const { answer, fault, found = {}, choices, choose } = use;
  const options = (found.columns ?? []).map((name) => [name, name] as const);
  // A column that had to be chosen stays in sight, so that a wrong choice can be changed.
  const asked = [...new Set([...(found.absent ?? []), ...Object.keys(choices.columns ?? {})])].sort();
  const read = (changes: Choices["reading"]): void => choose({ reading: { ...choices.reading, ...changes } });
  const roleField = (role: "id" | "price" | "outcome", label?: string): ReactNode =>
    label &&
    options.length > 0 && (
      <Select
        label={label}
        value={choices[role] ?? found[role] ?? ""}
        options={options}
        onChange={(column) => choose({ [role]: column })}
      />
    );
  return (
    <div className="stack" aria-live="polite">
      {fault && (
        <Notice tone="error">
          {failed} {fault}
        </Notice>
      )}
      <div className="plan-fields">
        {roleField("price", roles.price)}
        {roleField("outcome", roles.outcome)}
        {(found.twoWayDate || choices.reading?.dateOrder) && (
          <Select
            label="Order of dates"
            value={choices.reading?.dateOrder ?? ""}
            options={ORDERS}
            onChange={(order) => read({ dateOrder: order || undefined })}
          />
        )}
        {asked.map((name) => (
          <Select
            key={name}
            label={`Column for ${quoted(name)}`}
            value={choices.columns?.[name] ?? ""}
            options={options}
            onChange={(column) => choose({ columns: { ...choices.columns, [name]: column } })}
          />
        ))}
      </div>
      {!answer && !fault && <Activity />}
      {children}
      <details className="fine">
        <summary>How the file is read</summary>
        <div className="plan-fields">
          {roleField("id", "Customer id")}
          <Select
            label="Decimal mark"
            value={choices.reading?.decimal ?? ""}
            options={MARKS}
            onChange={(mark) => read({ decimal: mark || undefined })}
          />
          {reading}
        </div>
      </details>
    </div>
  );
}
