import type { ReactNode } from "react";
import type { Evidence } from "../../engine/inspect/evidence.ts";
import { count, plural } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER, sharesTable } from "../charts/Histogram.tsx";
import { LinePlot } from "../charts/LinePlot.tsx";
import { groupLegend, groupLook } from "../charts/look.ts";

/** What the columns chosen so far show: what was bought at each price, or else the spread of the amounts. */
export function EvidenceChart({ evidence, stale }: { evidence: Evidence; stale: boolean }): ReactNode {
  const { groups, amounts = "", response, spread, sampled } = evidence;
  const labels = groups.map(({ label }) => label);
  const note = sampled ? `From a sample of ${plural(sampled, "row")}.` : undefined;
  if (response) {
    const bought = response.shares ? "Share who bought" : "Units bought";
    const points = response.points.flatMap((own, u) => own.map((point) => ({ ...point, u })));
    const [prices, levels] = [points.map((point) => point.price), points.map((point) => point.bought)];
    return (
      <Figure
        {...{ title: `${bought} at each price`, note, stale, legend: groupLegend(labels, "line") }}
        table={() => ({
          columns: ["Group", amounts, "Offers", bought],
          rows: points.map((point) => [labels[point.u], point.price, point.offers, point.bought]),
        })}
      >
        <LinePlot
          label={`Chart of ${bought.toLowerCase()} by ${amounts} and group`}
          x={axisOver(amounts, prices)}
          y={axisOver(bought, levels, { zero: true, percent: response.shares })}
          series={response.points.map((own, u) => ({
            label: labels[u],
            ...groupLook(u),
            points: own.map((point) => [point.price, point.bought]),
          }))}
          markers={points.map((point) => ({
            ...groupLook(point.u),
            x: point.price,
            y: point.bought,
            size: 4,
            title: plural(point.offers, "offer"),
          }))}
        />
      </Figure>
    );
  }
  if (!spread)
    return (
      <p className="card awaiting fine">
        {groups.length > 1 &&
          `The groups are ${groups.map(({ label, size }) => `${label} (${count(size)})`).join(", ")}. `}
        As you choose columns, what they hold is drawn here.
      </p>
    );
  return (
    <Figure
      {...{ title: `The spread of ${amounts}`, note, stale }}
      legend={labels.length > MOST_TOGETHER ? undefined : groupLegend(labels, "bar")}
      table={() => sharesTable({ ...spread, labels })}
    >
      <Histogram {...spread} labels={labels} />
    </Figure>
  );
}
