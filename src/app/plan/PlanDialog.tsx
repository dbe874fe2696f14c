import type { ReactNode } from "react";
import { describePlan, distanceRows, driftSentence, limitSentence, pricedSentence } from "../../engine/plans/text.ts";
import type { AnswerOf } from "../../engine/queries.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { optionsOf, Segmented } from "../controls/Choice.tsx";
import { Warnings } from "../controls/Notice.tsx";
import { Reviewing } from "../review/Reviewing.tsx";
import { Dialog, type DialogProps } from "../share/Dialog.tsx";
import { download } from "../share/download.ts";
import { chooseFile } from "../store/upload.ts";
import { type Opened, showPlan } from "./openPlan.ts";
import "./plan.css";
import { PlanFile, usePlanFile } from "./PlanFile.tsx";
import { SqlOffer } from "./SqlOffer.tsx";

function Prices({ plan, name, report, file }: AnswerOf<"applyPlan"> & { plan: Plan; name: string }): ReactNode {
  const [columns, ...rows] = distanceRows(plan, report);
  const warned = (wanted: string): boolean => report.warnings.some(({ code }) => code === wanted);
  const save = (): void => download(`${name.replace(/\.\w+$/, "")}-priced.${file.extension}`, file.chunks, "text/csv");
  return (
    <>
      <p>
        <b>{name}.</b> {pricedSentence(plan, report)}
      </p>
      <Warnings warnings={report.warnings} />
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

/** Prices a file with a plan, and says what the user should know before charging those prices. */
function Pricing({ plan, customers }: { plan: Plan; customers?: File }): ReactNode {
  const use = usePlanFile("applyPlan", plan, customers);
  return (
    <>
      <section className="offer plan-use">
        <div>
          <h3>In a file</h3>
          <p className="fine">CSV or Excel, with those columns. It stays in this browser.</p>
        </div>
        <button onClick={chooseFile}>{customers ? "Choose another file" : "Choose a file"}</button>
        {customers && (
          <PlanFile use={use} failed={`${quoted(customers.name)} was not priced.`}>
            {use.answer && <Prices plan={plan} name={customers.name} {...use.answer} />}
          </PlanFile>
        )}
      </section>
      <SqlOffer key={plan.id} plan={plan} id={use.found?.id} columns={use.found?.matched} />
      <p className="fine">{plan.caveat}</p>
    </>
  );
}

const USES = optionsOf({ price: "Price", review: "Review" });
const TITLES = { price: "Price new customers", review: "Review prices in use" };

export default function PlanDialog({ onClose, ...opened }: Opened & DialogProps): ReactNode {
  const { plan, name, customers, use } = opened;
  const switchTo = (chosen: Opened["use"]): void => showPlan({ ...opened, use: chosen });
  return (
    <Dialog title={TITLES[use]} onClose={onClose}>
      {plan && (
        <>
          <Segmented label="What to do with the plan" value={use} options={USES} onChange={switchTo} />
          <p className={use === "review" ? "fine" : undefined}>
            {name && `${quoted(name)}: `}
            {describePlan(plan)}
          </p>
        </>
      )}
      {!plan ? (
        <section className="offer">
          <p>
            {customers
              ? `Now choose the plan that priced ${quoted(customers.name)}.`
              : "Choose or drop two files: the plan, and a later file with the prices charged and who bought."}
          </p>
          <button onClick={chooseFile}>{customers ? "Choose the plan" : "Choose files"}</button>
        </section>
      ) : use === "review" ? (
        <Reviewing {...opened} plan={plan} />
      ) : (
        <Pricing plan={plan} customers={customers} />
      )}
    </Dialog>
  );
}
