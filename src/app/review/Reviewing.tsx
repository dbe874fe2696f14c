import type { ReactNode } from "react";
import { planSettings } from "../../engine/plans/text.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import type { ReviewReport } from "../../engine/review/review.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Notice, Warnings } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { type Opened, showPlan } from "../plan/openPlan.ts";
import { PlanFile, type PlanUse, usePlanFile } from "../plan/PlanFile.tsx";
import { answerTo } from "../share/answers.ts";
import { download } from "../share/download.ts";
import { useExport } from "../share/useExport.ts";
import { useStore } from "../store/state.ts";
import { adoptFile, chooseFile, openFile } from "../store/upload.ts";
import { PromiseChart } from "./PromiseChart.tsx";

interface Props extends Pick<PlanUse<"reviewPlan">, "choices"> {
  plan: Plan;
  file: File;
  report: ReviewReport;
}

/** The one thing to press: a new fit where the prices allow one, and else a price test. */
function NextStep({ plan, file, choices, report }: Props): ReactNode {
  const { refit, responds, verdict } = report;
  const { button, outcome } = useExport(report, async () => {
    if (!responds) {
      const test = await answerTo("reviewTest", { plan, file, ...choices });
      download(`price-test.${test.extension}`, test.chunks, "text/csv");
      return { tone: "note", text: describePriceTest(planSettings(plan), test) };
    }
    showPlan();
    if (!refit) return openFile(file);
    await adoptFile(file, refit);
    useStore.setState({ view: "decide", page: undefined });
  });
  return (
    <>
      <div className="row">
        <button className={verdict === "broken" ? "primary" : undefined} {...button}>
          {refit ? "Fit again on these outcomes" : responds ? "Open as customers" : "Download price test"}
        </button>
      </div>
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </>
  );
}

function Findings(props: Props): ReactNode {
  const { plan, file, report } = props;
  const { verdict, findings, next, tables, drift } = describeReview(plan, report);
  return (
    <>
      <h3 className="verdict" data-verdict={report.verdict}>
        {verdict}
      </h3>
      <p>
        <b>{file.name}.</b> {findings.join(" ")}
      </p>
      <p>{next}</p>
      <NextStep {...props} />
      <PromiseChart plan={plan} report={report} />
      <Warnings warnings={report.warnings} />
      <details className="fine">
        <summary>The figures</summary>
        <div className="stack">
          {tables.map(([label, [columns, ...rows]]) => (
            <TableView key={label} label={label} columns={columns} rows={rows} stacks />
          ))}
          {drift && <p>{drift}</p>}
        </div>
      </details>
    </>
  );
}

/** Sets what a plan promised against a later file. */
export function Reviewing(opened: Opened & { plan: Plan }): ReactNode {
  const { plan, customers } = opened;
  const use = usePlanFile("reviewPlan", plan, customers);
  const simulate = (): void =>
    showPlan({ ...opened, customers: new File([simulatedLater(plan)], "simulated-renewals.csv") });
  const bought = (
    <label className="field">
      Value that means bought
      <TextField
        placeholder="Detect"
        value={use.choices.bought?.[0] ?? ""}
        onText={(text) => use.choose({ bought: text.trim() ? [text] : undefined })}
      />
    </label>
  );
  return (
    <section className="offer plan-use review">
      <p className="fine">
        A later file has the plan's columns, the price offered and the outcome. It stays in this browser.
      </p>
      <button onClick={chooseFile}>{customers ? "Choose another file" : "Choose a file"}</button>
      {!customers && isInsurers(plan) && (
        <div className="row">
          <button className="link" onClick={simulate}>
            Try a simulated later file
          </button>
        </div>
      )}
      {customers && (
        <PlanFile
          use={use}
          failed={`${quoted(customers.name)} was not reviewed.`}
          roles={{ price: "Price offered", outcome: "Outcome" }}
          reading={bought}
        >
          {use.answer && <Findings plan={plan} file={customers} choices={use.choices} report={use.answer.report} />}
        </PlanFile>
      )}
    </section>
  );
}
