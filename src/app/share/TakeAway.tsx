import type { ReactNode } from "react";
import { summariseDraw } from "../../engine/exports/roundingText.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { PlanOffers } from "../plan/PlanOffers.tsx";
import { BylineFields, useByline } from "../report/Byline.tsx";
import { answerTo, asShown, shownScenario } from "./answers.ts";
import { download } from "./download.ts";
import { type ExportOutcome, Offer } from "./Export.tsx";
import "./share.css";

async function saveReport(scenario: Scenario): Promise<void> {
  const { reportHtml } = await import("../report/reportHtml.tsx");
  download("fair-pricing-report.html", [await reportHtml(scenario, useByline.getState())], "text/html");
}

async function savePrices(scenario: Scenario): Promise<ExportOutcome> {
  const snapshot = await answerTo("snapshot", scenario);
  const { chunks, extension, drawn } = await answerTo("policyFile", asShown(snapshot));
  download(`fair-prices.${extension}`, chunks, "text/csv");
  return {
    tone: drawn.overLimit.length > 0 ? "warning" : "note",
    text: summariseDraw(scenario, snapshot.setup, drawn),
  };
}

const saveRateTable = async (scenario: Scenario): Promise<void> =>
  download("rate-table.csv", await answerTo("rateTableFile", await shownScenario(scenario)), "text/csv");

/** The files that put a result to use. `byline` stands with the report. */
export function ResultOffers({ scenario, byline }: { scenario: Scenario; byline?: ReactNode }): ReactNode {
  return (
    <>
      <Offer title="Report" button="Download report" make={saveReport} fields={byline}>
        One HTML file that prints well. Page one is for a manager; the evidence and every setting follow.
      </Offer>
      <Offer title="Each customer's price" button="Download prices" make={savePrices}>
        {`Every ${isSimulated(scenario.source) ? "simulated customer" : "row of your file"} with the fair price added, ready for Excel.`}
      </Offer>
      <PlanOffers scenario={scenario} />
      {scenario.charge !== "today" && Boolean(scenario.priceBy?.length) && (
        <Offer title="Rate table" button="Download rate table" make={saveRateTable}>
          One line for each segment, with and without the rule, ready for Excel.
        </Offer>
      )}
    </>
  );
}

/** The same as a row of buttons, for Decide. */
export function TakeAway({ scenario }: { scenario: Scenario }): ReactNode {
  return (
    <div className="row brief">
      <ResultOffers scenario={scenario} />
      <details className="fine">
        <summary>Title and author</summary>
        <BylineFields />
      </details>
    </div>
  );
}
