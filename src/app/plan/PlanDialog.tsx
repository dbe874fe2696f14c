import type { ReactNode } from "react";
import { describePlan } from "../../engine/plans/text.ts";
import { quoted } from "../../support/format.ts";
import { Dialog, type DialogProps } from "../share/Dialog.tsx";
import { chooseFile } from "../store/upload.ts";
import type { Opened } from "./openPlan.ts";
import "./plan.css";
import { PricedFile } from "./PricedFile.tsx";
import { SqlOffer } from "./SqlOffer.tsx";

export default function PlanDialog({ plan, name, customers, onClose }: Opened & DialogProps): ReactNode {
  return (
    <Dialog title="Price new customers" onClose={onClose}>
      <p>
        {name && `${quoted(name)}: `}
        {describePlan(plan)}
      </p>
      <section className="offer plan-use">
        <div>
          <h3>In a file</h3>
          <p className="fine">CSV or Excel, with those columns. It stays in this browser.</p>
        </div>
        <button onClick={chooseFile}>{customers ? "Choose another file" : "Choose a file"}</button>
        {customers && (
          <PricedFile key={`${customers.name} ${customers.lastModified}`} plan={plan} customers={customers} />
        )}
      </section>
      <SqlOffer key={plan.id} plan={plan} />
      <p className="fine">{plan.caveat}</p>
    </Dialog>
  );
}
