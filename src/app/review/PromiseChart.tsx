import type { CSSProperties, ReactNode } from "react";
import { Bar } from "recharts";
import { capitalised, unitsOf } from "../../engine/amounts.ts";
import { planSettings } from "../../engine/plans/text.ts";
import type { ReviewReport } from "../../engine/review/review.ts";
import type { Plan } from "../../plan/schema.ts";
import { LIMITS } from "../../support/limits.ts";
import { axisOver } from "../charts/axis.ts";
import { Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { groupLook, INK, markerPath } from "../charts/look.ts";

const RANGE = { colour: "var(--grid)", variant: 0 };

/** Profit for each customer as promised and as observed, in all and by group. */
export function PromiseChart({ plan, report }: { plan: Plan; report: ReviewReport }): ReactNode {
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
