import type { ReactNode } from "react";
import { rivalNames } from "../../engine/amounts.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Notice } from "../controls/Notice.tsx";
import { describeSetting, sourceName } from "../customers/names.ts";
import { BylineFields } from "../report/Byline.tsx";
import { Activity } from "../shell/Activity.tsx";
import { useParts } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import { answerTo, shownScenario } from "./answers.ts";
import { Dialog, type DialogProps } from "./Dialog.tsx";
import { download } from "./download.ts";
import { Offer, savePriceTest, ScenarioOffer, useExported } from "./Export.tsx";
import { ResultOffers } from "./TakeAway.tsx";

const saveProgram = async (scenario: Scenario): Promise<void> =>
  download("fair-pricing.lp", await answerTo("lpFile", await shownScenario(scenario)), "text/plain");

async function saveAudit(scenario: Scenario): Promise<void> {
  const { auditHtml } = await import("../report/reportHtml.tsx");
  download("fair-pricing-audit.html", [await auditHtml(scenario)], "text/html");
}

export default function ExportDialog({ onClose }: DialogProps): ReactNode {
  const [scenario, { steps, busyTasks }] = [useExported(), useParts("steps", "busyTasks")];
  const { source, groups, demand, charge } = scenario;
  const [name, setUp] = [sourceName(source), groups.length > 0];
  const openSaved = (): void => {
    chooseFile();
    onClose();
  };
  return (
    <Dialog title="Export" onClose={onClose}>
      {!setUp ? (
        <Notice tone="note">There is nothing to export until the questions about {name} are answered.</Notice>
      ) : !kindOf(demand).solvable ? (
        <Notice tone="note">{name} holds only the prices charged, so it gives an audit and no new prices.</Notice>
      ) : (
        <>
          <p className="fine">
            {describeSetting(scenario)}
            {charge && `. The exports hold ${rivalNames(scenario)[charge === "today" ? "today" : "onePrice"]}.`}
          </p>
          <ResultOffers scenario={scenario} byline={<BylineFields />} />
          {!isSimulated(source) && (
            <Offer title="Price test" button="Download price test" make={savePriceTest}>
              Your customers in random order, each with a random price from the list, to find out what they would really
              pay.
            </Offer>
          )}
          <Offer title="Linear program" button="Download LP" make={saveProgram}>
            The whole problem in LP format, for any solver to check.
          </Offer>
        </>
      )}
      {setUp && "price" in demand && (
        <Offer title="Audit" button="Download audit" make={saveAudit}>
          Whether the groups were charged alike in the past, as one HTML file that prints well.
        </Offer>
      )}
      {setUp && <ScenarioOffer scenario={scenario} steps={steps} />}
      {busyTasks > 0 && <Activity />}
      <p className="fine">
        Each chart's menu saves it as SVG, PNG or CSV.{" "}
        <button className="link" onClick={openSaved}>
          Open a saved scenario…
        </button>
      </p>
    </Dialog>
  );
}
