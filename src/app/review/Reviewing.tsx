import type { ReactNode } from "react";
import { planSettings } from "../../engine/plans/text.ts";
import type { AnswerOf } from "../../engine/queries.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Warnings } from "../controls/Notice.tsx";
import { TextField } from "../controls/TextField.tsx";
import { type Opened, showPlan } from "../plan/openPlan.ts";
import { PlanFile, usePlanFile } from "../plan/PlanFile.tsx";
import { download } from "../share/download.ts";
import { useStore } from "../store/state.ts";
import { adoptFile, chooseFile, openFile } from "../store/upload.ts";
import { PromiseChart } from "./PromiseChart.tsx";

type Props = AnswerOf<"reviewPlan"> & { plan: Plan; file: File };

/** The one thing to press: a new fit where the prices allow one, and else a price test. */
function NextStep({ plan, file, report: { refit, responds, verdict }, test }: Props): ReactNode {
  const run = async (): Promise<void> => {
    if (test) return download(`price-test.${test.extension}`, test.chunks, "text/csv");
    showPlan();
    if (!refit) return openFile(file);
    await adoptFile(file, refit);
    useStore.setState({ view: "decide" });
  };
  if (!test && !responds) return <p>No customer here may have two different prices, so a test needs wider bounds.</p>;
  return (
    <>
      <div className="row">
        <button className={verdict === "broken" ? "primary" : undefined} onClick={() => void run()}>
          {test ? "Download price test" : refit ? "Fit again on these outcomes" : "Open as customers"}
        </button>
      </div>
      {test && <p className="fine">{describePriceTest(planSettings(plan), test)}</p>}
    </>
  );
}

function Findings(props: Props): ReactNode {
  const { plan, report } = props;
  const { verdict, findings, next, tables, drift } = describeReview(plan, report);
  return (
    <>
      <h3 className="verdict">{verdict}</h3>
      {findings.map((finding) => (
        <p key={finding}>{finding}</p>
      ))}
      <PromiseChart plan={plan} report={report} />
      <b>{next}</b>
      <NextStep {...props} />
      <Warnings warnings={report.warnings} />
      <details className="fine">
        <summary>The figures</summary>
        <div className="stack">
          {tables.map(([label, [columns, ...rows]]) => (
            <TableView key={label} label={label} columns={columns} rows={rows} />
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
      <p>
        {customers ? (
          <b>{customers.name}</b>
        ) : (
          "Choose a later file, with the prices offered and who bought. It stays in this browser."
        )}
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
          {use.answer && <Findings plan={plan} file={customers} {...use.answer} />}
        </PlanFile>
      )}
    </section>
  );
}
