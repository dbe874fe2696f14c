import type { ReactNode } from "react";
import { describePlan } from "../../engine/plans/text.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { quoted } from "../../support/format.ts";
import { optionsOf, Segmented } from "../controls/Choice.tsx";
import { Dialog } from "../share/Dialog.tsx";
import { chooseFile } from "../store/upload.ts";
import { type Opened, showPlan } from "./openPlan.ts";
import "./plan.css";
import { PlanFile, usePlanFile } from "./PlanFile.tsx";
import { SqlOffer } from "./SqlOffer.tsx";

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
          <h3>{customers?.name ?? heading}</h3>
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
