import type { ReactNode } from "react";
import { summariseDraw } from "../../engine/exports/roundingText.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { PlanOffers } from "../plan/PlanOffers.tsx";
import { BylineFields, useByline } from "../report/Byline.tsx";
import { answerTo, asShown, shownScenario } from "./answers.ts";
import { download } from "./download.ts";
import { ExportButton } from "./Offer.tsx";
import { savePriceTest } from "./priceTest.ts";
import { ScenarioOffer } from "./ScenarioOffer.tsx";
import "./takeAway.css";
import type { ExportOutcome } from "./useExport.ts";

async function savePrices(scenario: Scenario): Promise<ExportOutcome> {
  const snapshot = await answerTo("snapshot", scenario);
  const { chunks, extension, drawn } = await answerTo("policyFile", asShown(snapshot));
  download(`fair-prices.${extension}`, chunks, "text/csv");
  return {
    tone: drawn.overLimit.length > 0 ? "warning" : "note",
    text: summariseDraw(scenario, snapshot.setup, drawn),
  };
}

async function saveReport(scenario: Scenario): Promise<void> {
  const { reportHtml } = await import("../report/reportHtml.tsx");
  download("fair-pricing-report.html", [await reportHtml(scenario, useByline.getState())], "text/html");
}

function RateTableOffer({ scenario }: { scenario: Scenario }): ReactNode {
  return (
    <ExportButton
      title="Rate table"
      about="One line for each segment, with and without the rule, ready for Excel."
      button="Download rate table"
      subject={scenario}
      make={async () =>
        download("rate-table.csv", await answerTo("rateTableFile", await shownScenario(scenario)), "text/csv")
      }
    />
  );
}

/** The files that a result can be saved as. `everything` adds those that serve to check it or to come back to it. */
export function TakeAway({ scenario, everything }: { scenario: Scenario; everything?: boolean }): ReactNode {
  return (
    <div className={everything ? "take-away" : "row brief"}>
      <ExportButton
        title="Report"
        about="One HTML file that prints well. Page one is for a manager; the evidence and every setting follow."
        button="Download report"
        subject={scenario}
        make={() => saveReport(scenario)}
      >
        {everything && <BylineFields />}
      </ExportButton>
      <ExportButton
        title="Each customer's price"
        about={`Every ${isSimulated(scenario.source) ? "simulated customer" : "row of your file"} with the fair price added, ready for Excel.`}
        button="Download prices"
        subject={scenario}
        make={() => savePrices(scenario)}
      />
      <PlanOffers scenario={scenario} />
      {everything && !isSimulated(scenario.source) && (
        <ExportButton
          title="Price test"
          about="Your customers in random order, each with a random price from the list, to find out what they would really pay."
          button="Download price test"
          subject={scenario}
          make={() => savePriceTest(scenario)}
        />
      )}
      {scenario.charge !== "today" && Boolean(scenario.priceBy?.length) && <RateTableOffer scenario={scenario} />}
      {everything && (
        <>
          <ExportButton
            title="Linear program"
            about="The whole problem in LP format, for any solver to check."
            button="Download LP"
            subject={scenario}
            make={async () =>
              download("fair-pricing.lp", await answerTo("lpFile", await shownScenario(scenario)), "text/plain")
            }
          />
          <ScenarioOffer scenario={scenario} />
        </>
      )}
      {!everything && (
        <details className="fine">
          <summary>Title and author</summary>
          <BylineFields />
        </details>
      )}
    </div>
  );
}
