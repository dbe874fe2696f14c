import type { CSSProperties, ReactNode } from "react";
import { Bar } from "recharts";
import { capitalised, unitsOf } from "../../engine/amounts.ts";
import { planSettings } from "../../engine/plans/text.ts";
import type { AnswerOf } from "../../engine/queries.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import type { ReviewReport } from "../../engine/review/review.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { axisOver } from "../charts/axis.ts";
import { Chart } from "../charts/Chart.tsx";
import { TableView } from "../charts/DataTable.tsx";
import { Figure } from "../charts/Figure.tsx";
import { groupLook, INK, markerPath } from "../charts/look.ts";
import { Warnings } from "../controls/Notice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { type Opened, showPlan } from "../plan/openPlan.ts";
import { PlanFile, usePlanFile } from "../plan/PlanFile.tsx";
import { download } from "../share/download.ts";
import { useStore } from "../store/state.ts";
import { adoptFile, chooseFile, openFile } from "../store/upload.ts";

const RANGE = { colour: "var(--grid)", variant: 0 };

/** Profit for each customer as promised and as observed, in all and by group. */
function PromiseChart({ plan, report }: { plan: Plan; report: ReviewReport }): ReactNode {
  const { money, earnings } = unitsOf(planSettings(plan));
  const parts = [{ ...report, label: "Everyone" }, ...report.groups]
    .filter(({ offers }) => offers > 0)
    .map(({ label, offers, profit }, at) => ({
      label,
      look: at === 0 ? INK : groupLook(plan.fairness.sets.findIndex((set) => set.label === label) % LIMITS.groups),
      amounts: [profit.observed, profit.promised, profit.low, profit.high].map((total) => total / offers),
    }));
  const tip = (y: number): string => {
    const [observed, promised, low, high] = parts[y].amounts.map(money);
    return `${parts[y].label}: ${observed} against ${promised} promised (${low} to ${high})`;
  };
  return (
    <div style={{ "--plot": `${3.5 + 2 * parts.length}rem` } as CSSProperties}>
      <Figure
        title="Promised and observed"
        legend={[
          { label: "Observed", mark: "dot", ...INK },
          { label: "Promised", mark: "guide", ...INK },
          { label: "The promise's 99% range", mark: "bar", ...RANGE },
        ]}
        table={() => ({
          columns: ["Group", "Observed", "Promised", "Low", "High"],
          rows: parts.map(({ label, amounts }) => [label, ...amounts.map((value) => ({ value, text: money(value) }))]),
        })}
      >
        <Chart
          label={parts.map((_, y) => tip(y)).join(". ")}
          x={axisOver(
            `${capitalised(earnings)} for each customer${plan.currency ? ` (${plan.currency})` : ""}`,
            parts.flatMap(({ amounts }) => amounts),
          )}
          y={{ title: "", labels: parts.map(({ label }) => label) }}
          rows={parts.map(({ amounts }, y) => ({ y, range: amounts.slice(2) }))}
          tip={tip}
          marks={({ x, y }) =>
            parts.map(({ look, amounts: [observed, promised] }, at) => (
              <g key={at}>
                <path d={`M${x(promised)},${y(at) - 11}v22`} stroke="var(--ink)" strokeWidth={1.5} />
                <path d={markerPath(look, x(observed), y(at), 6)} fill={look.colour} stroke="var(--surface)" />
              </g>
            ))
          }
        >
          <Bar id="promise" dataKey="range" barSize={16} fill={RANGE.colour} radius={3} isAnimationActive={false} />
        </Chart>
      </Figure>
    </div>
  );
}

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
    <TextRow
      label="Value that means bought"
      placeholder="Detect"
      value={use.choices.bought?.[0] ?? ""}
      onText={(text) => use.choose({ bought: text.trim() ? [text] : undefined })}
    />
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
