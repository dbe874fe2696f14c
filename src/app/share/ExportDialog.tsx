import type { ReactNode } from "react";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { auditInput } from "../audit/auditInput.ts";
import { Notice } from "../controls/Notice.tsx";
import { describeSetting, sourceName } from "../customers/names.ts";
import { Activity } from "../shell/Activity.tsx";
import { useScenario, useStore } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { download } from "./download.ts";
import { ExportButton } from "./Offer.tsx";
import { ScenarioOffer } from "./ScenarioOffer.tsx";
import { TakeAway } from "./TakeAway.tsx";

function AuditOffer({ scenario }: { scenario: Scenario }): ReactNode {
  const input = auditInput(scenario);
  const make = async (): Promise<void> => {
    const { auditHtml } = await import("../report/reportHtml.tsx");
    download("fair-pricing-audit.html", [await auditHtml(scenario)], "text/html");
  };
  return (
    input && (
      <ExportButton
        title="Audit"
        about="Whether the groups were charged alike in the past, as one HTML file that prints well."
        button="Download audit"
        subject={scenario}
        make={make}
      />
    )
  );
}

/** Exports what is on screen: under Customers, that is the file being set up. */
export default function ExportDialog({ onClose }: DialogProps): ReactNode {
  const inUse = useScenario();
  const draft = useStore((state) => (state.view === "customers" ? state.draft : undefined));
  const working = useStore(({ busyTasks }) => busyTasks > 0);
  const scenario = draft ?? inUse;
  const name = sourceName(scenario.source);
  return (
    <Dialog title="Export" onClose={onClose}>
      {scenario.groups.length === 0 ? (
        <Notice tone="note">There is nothing to export until the questions about {name} are answered.</Notice>
      ) : !kindOf(scenario.demand).solvable ? (
        <>
          <Notice tone="note">{name} holds only the prices charged, so it gives an audit and no new prices.</Notice>
          <AuditOffer scenario={scenario} />
          <ScenarioOffer scenario={scenario} />
        </>
      ) : (
        <>
          <p className="fine">{describeSetting(scenario)}</p>
          <TakeAway scenario={scenario} everything />
          <AuditOffer scenario={scenario} />
        </>
      )}
      {working && <Activity />}
      <p className="fine">
        Each chart's menu saves it as SVG, PNG or CSV.{" "}
        <button
          className="link"
          onClick={() => {
            chooseFile();
            onClose();
          }}
        >
          Open a saved scenario…
        </button>
      </p>
    </Dialog>
  );
}
