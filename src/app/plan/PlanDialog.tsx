import { type ReactNode, useEffect, useState } from "react";
import type { PriceFile } from "../../engine/exports/priceFile.ts";
import { describePlan, describePrices } from "../../engine/plans/report.ts";
import type { Choices } from "../../engine/plans/upload.ts";
import type { AnswerOf } from "../../engine/queries.ts";
import type { ReviewReport } from "../../engine/review/review.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import { quoted } from "../../support/format.ts";
import { optionsOf, Segmented, Select } from "../controls/Choice.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { Parts } from "../decide/Parts.tsx";
import { NextStep, PromiseChart } from "../review/Reviewing.tsx";
import { Dialog } from "../share/Dialog.tsx";
import { download } from "../share/download.ts";
import { Activity } from "../shell/Activity.tsx";
import { askOnce, failureOf, scheduler } from "../store/queries.ts";
import { whileBusy } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { type Opened, showPlan } from "./openPlan.ts";
import "./plan.css";
import { SqlOffer } from "./SqlOffer.tsx";

type Ready = Opened & Required<Pick<Opened, "plan" | "customers">>;

interface Outcome {
  answer?: AnswerOf<"applyPlan">;
  fault?: string;
  /** What is known of a file's columns, from a report or from a refusal. `absent` has those of the plan's that it lacks. */
  found?: Partial<Pick<ReviewReport, "id" | "columns" | "matched" | "price" | "outcome" | "absent" | "twoWayDate">>;
}

async function ask({ use, plan, customers, choices }: Opened): Promise<Outcome> {
  if (!plan || !customers) return {};
  const copied = await scheduler.copy(customers);
  const reply =
    copied.status === "done" ? await askOnce("applyPlan", { use, plan, file: copied.answer.blob, ...choices }) : copied;
  if (reply.status === "done") return { answer: reply.answer, found: { ...reply.answer.report, absent: [] } };
  if (reply.status === "interrupted") return { fault: "Cancelled." };
  if (reply.status !== "refused") return { fault: failureOf(reply).message };
  return { fault: reply.code === "no-column" ? reply.finding : reply.message, found: reply.facts };
}

type Done = Outcome & { opened?: Opened };

const foundFor = ({ plan, customers }: Opened, { opened, found }: Done): Outcome["found"] =>
  opened?.plan === plan && opened?.customers === customers ? found : undefined;

/** Runs a plan on a file. The answer is for these very inputs; the columns last found stay while the next is awaited. */
function usePlanFile(opened: Opened): Outcome {
  const [done, setDone] = useState<Done>({});
  useEffect(() => {
    let wanted = true;
    void whileBusy(ask(opened))
      .catch((error: Error): Outcome => ({ fault: error.message }))
      .then(
        (own) => wanted && setDone((last) => ({ ...own, opened, found: { ...foundFor(opened, last), ...own.found } })),
      );
    return () => void (wanted = false);
  }, [opened]);
  return done.opened === opened ? done : { found: foundFor(opened, done) };
}

function Findings({ plan, customers, answer }: Ready & { answer: AnswerOf<"applyPlan"> }): ReactNode {
  const { warnings } = answer.report;
  const text = "prices" in answer ? describePrices(plan, answer.report) : describeReview(plan, answer.report);
  const unsaid = (part: unknown): boolean => !warnings.some(({ message }) => message === part);
  const save = ({ extension, chunks }: PriceFile): void =>
    download(`${customers.name.replace(/\.\w+$/, "")}-priced.${extension}`, chunks, "text/csv");
  return (
    <>
      {text.verdict && <h3 className="verdict">{text.verdict}</h3>}
      <Parts of={text.findings.filter(unsaid)} />
      {!("prices" in answer) && (
        <>
          <PromiseChart plan={plan} report={answer.report} />
          <b>{text.next}</b>
          <NextStep plan={plan} file={customers} {...answer} />
        </>
      )}
      <Warnings warnings={warnings} />
      {"prices" in answer && (
        <button className="primary" onClick={() => save(answer.prices)}>
          Download their prices
        </button>
      )}
      <details className="fine">
        <summary>The figures</summary>
        <div className="stack">
          <Parts of={text.figures.filter(unsaid)} />
        </div>
      </details>
    </>
  );
}

const MARKS = optionsOf({ "": "Detect", ".": "Point (1.5)", ",": "Comma (1,5)" });
const ORDERS = optionsOf({ dmy: "Day first", mdy: "Month first" });

/** The answer for a file, with the choices that say which column is which. */
function PlanFile({ opened, answer, fault, found = {} }: Outcome & { opened: Ready }): ReactNode {
  const { customers, use, choices = {} } = opened;
  const choose = (changes: Choices): void => showPlan({ ...opened, choices: { ...choices, ...changes } });
  const read = (changes: Choices["reading"]): void => choose({ reading: { ...choices.reading, ...changes } });
  const options = (found.columns ?? []).map((name) => [name, name] as const);
  const columnField = (label: string, value: string | undefined, chosen: (column: string) => Choices): ReactNode =>
    options.length > 0 && (
      <Select key={label} label={label} value={value ?? ""} options={options} onChange={(own) => choose(chosen(own))} />
    );
  // A column that had to be chosen stays in sight, so that a wrong choice can be changed.
  const asked = [...new Set([...(found.absent ?? []), ...Object.keys(choices.columns ?? {})])].sort();
  const [reviewing, known] = [use === "review", { ...found, ...choices }];
  return (
    <div className="stack" aria-live="polite">
      {fault && (
        <Notice tone="error">{`${quoted(customers.name)} was not ${reviewing ? "reviewed" : "priced"}. ${fault}`}</Notice>
      )}
      <div className="plan-fields">
        {reviewing && columnField("Price offered", known.price, (price) => ({ price }))}
        {reviewing && columnField("Outcome", known.outcome, (outcome) => ({ outcome }))}
        {(found.twoWayDate || choices.reading?.dateOrder) && (
          <Select
            label="Order of dates"
            value={choices.reading?.dateOrder ?? ""}
            options={ORDERS}
            onChange={(order) => read({ dateOrder: order || undefined })}
          />
        )}
        {asked.map((name) =>
          columnField(`Column for ${quoted(name)}`, choices.columns?.[name], (own) => ({
            columns: { ...choices.columns, [name]: own },
          })),
        )}
      </div>
      {answer ? <Findings {...opened} answer={answer} /> : !fault && <Activity />}
      <details className="fine">
        <summary>How the file is read</summary>
        <div className="plan-fields">
          {columnField("Customer id", known.id, (id) => ({ id }))}
          <Select
            label="Decimal mark"
            value={choices.reading?.decimal ?? ""}
            options={MARKS}
            onChange={(mark) => read({ decimal: mark || undefined })}
          />
          {reviewing && (
            <TextRow
              label="Value that means bought"
              placeholder="Detect"
              value={choices.bought?.[0] ?? ""}
              onText={(text) => choose({ bought: text.trim() ? [text] : undefined })}
            />
          )}
        </div>
      </details>
    </div>
  );
}

const USES = optionsOf({ price: "Price", review: "Review" });
const WORDS = {
  price: { title: "Price new customers", heading: "In a file", holds: "those columns" },
  review: { title: "Review prices in use", heading: "A later file", holds: "the prices offered and who bought" },
};

export default function PlanDialog({ opened }: { opened: Opened }): ReactNode {
  const { plan, name, customers, use } = opened;
  const [{ title, heading, holds }, outcome] = [WORDS[use], usePlanFile(opened)];
  const simulate = (): void =>
    showPlan({ ...opened, customers: new File([simulatedLater(plan!)], "simulated-renewals.csv"), choices: {} });
  return (
    <Dialog title={title} onClose={() => showPlan()}>
      {plan && (
        <Segmented
          label="What to do with the plan"
          value={use}
          options={USES}
          onChange={(own) => showPlan({ ...opened, use: own })}
        />
      )}
      <p className={plan && use === "review" ? "fine" : undefined}>
        {name && `${quoted(name)}: `}
        {plan ? describePlan(plan) : "Choose or drop two files: the plan, and a later file that it priced."}
      </p>
      <section className="offer plan-use" data-use={use}>
        <hgroup>
          <h3>{customers?.name ?? (plan ? heading : "The plan, and a later file")}</h3>
          <p className="fine">CSV or Excel, with {holds}. It stays in this browser.</p>
        </hgroup>
        <button onClick={chooseFile}>
          {plan
            ? customers
              ? "Choose another file"
              : "Choose a file"
            : customers
              ? "Choose the plan"
              : "Choose files"}
        </button>
        {plan && customers && <PlanFile opened={{ ...opened, plan, customers }} {...outcome} />}
        {plan && !customers && use === "review" && isInsurers(plan) && (
          <button className="link" onClick={simulate}>
            Try a simulated later file
          </button>
        )}
      </section>
      {plan && use === "price" && (
        <>
          <SqlOffer key={plan.id} plan={plan} id={outcome.found?.id} columns={outcome.found?.matched} />
          <p className="fine">{plan.caveat}</p>
        </>
      )}
    </Dialog>
  );
}
