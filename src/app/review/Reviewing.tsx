import type { CSSProperties, ReactNode } from "react";
import { Bar } from "recharts";
import { capitalised } from "../../engine/amounts.ts";
import { cell } from "../../engine/document.ts";
import { planSettings, planUnits } from "../../engine/plans/report.ts";
import type { PriceTest } from "../../engine/review/dealTest.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import type { ReviewReport } from "../../engine/review/review.ts";
import type { Plan } from "../../plan/schema.ts";
import { LIMITS } from "../../support/limits.ts";
import { axisOver } from "../charts/axis.ts";
import { Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { groupLook, INK, markerPath } from "../charts/look.ts";
import { showPlan } from "../plan/openPlan.ts";
import { download } from "../share/download.ts";
import { useStore } from "../store/state.ts";
import { adoptFile, openFile } from "../store/upload.ts";

type Props = { plan: Plan; report: ReviewReport };

const RANGE = { colour: "var(--grid)", variant: 0 };

/** Profit for each customer as promised and as observed, in all and by group. */
export function PromiseChart({ plan, report }: Props): ReactNode {
  const { money, earnings } = planUnits(plan);
  const parts = [{ ...report, label: "Everyone" }, ...report.groups]
    .filter(({ offers }) => offers > 0)
    .map(({ label, offers, profit }, at) => ({
      label,
      look: at === 0 ? INK : groupLook(plan.fairness.sets.findIndex((set) => set.label === label) % LIMITS.groups),
      amounts: [profit.observed, profit.promised, profit.low, profit.high].map((total) => total / offers),
    }));
  const title = `${capitalised(earnings)} for each customer${plan.currency ? ` (${plan.currency})` : ""}`;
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
          rows: parts.map(({ label, amounts }) => [label, ...amounts.map((value) => cell(value, money))]),
        })}
      >
        <Chart
          label={parts.map((_, y) => tip(y)).join(". ")}
          x={axisOver(title, parts.map(({ amounts }) => amounts).flat())}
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

/** The one thing to press: a new fit where the prices allow one, and else a price test. */
export function NextStep({ plan, report, file, test }: Props & { file: File; test?: PriceTest }): ReactNode {
  const { refit, responds, verdict } = report;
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
      <button className={verdict === "broken" ? "primary" : undefined} onClick={() => void run()}>
        {test ? "Download price test" : refit ? "Fit again on these outcomes" : "Open as customers"}
      </button>
      {test && <p className="fine">{describePriceTest(planSettings(plan), test)}</p>}
    </>
  );
}
