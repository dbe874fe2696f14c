import type { ReactNode } from "react";
import type { Evidence } from "../../engine/inspect/evidence.ts";
import { count, plural } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER, sharesTable } from "../charts/Histogram.tsx";
import { LinePlot } from "../charts/LinePlot.tsx";
import { groupLegend, groupLook } from "../charts/look.ts";

type Props = NonNullable<Evidence["response"]> &
  Record<"title" | "amounts", string> & { labels: string[]; note?: string; stale?: boolean };

/** What each group bought at each price. Its line goes through what a fit predicts, where there is one. */
export function ResponseChart({ labels, amounts, shares, points: byGroup, ...figure }: Props): ReactNode {
  const level = shares ? "Share who bought" : "Units per offer";
  const points = byGroup.flatMap((own, u) => own.map((point) => ({ ...point, u })));
  const prices = points.map(({ price }) => price);
  const levels = points.map(({ bought, fitted }) => (fitted === undefined ? [bought] : [bought, fitted]));
  const columns = ["Group", amounts, "Offers", level, ...(levels[0]?.length > 1 ? ["Fitted"] : [])];
  const rows = points.map(({ u, price, offers }, at) => [labels[u], price, offers, ...levels[at]]);
  return (
    <Figure {...figure} legend={groupLegend(labels, "line")} table={() => ({ columns, rows })}>
      <LinePlot
        label={`Chart of ${level.toLowerCase()} by ${amounts} and group`}
        x={axisOver(amounts, prices)}
        y={axisOver(level, levels.flat(), { zero: true, percent: shares })}
        series={byGroup.map((own, u) => ({
          label: labels[u],
          ...groupLook(u),
          points: own.map(({ price, bought, fitted = bought }) => [price, fitted]),
        }))}
        markers={points.map(({ u, price: x, bought: y, offers }) => ({
          ...groupLook(u),
          x,
          y,
          size: 4,
          title: plural(offers, "offer"),
        }))}
      />
    </Figure>
  );
}

/** What the columns chosen so far show: what was bought at each price, or else the spread of the amounts. */
export function EvidenceChart({ evidence, stale }: { evidence: Evidence; stale: boolean }): ReactNode {
  const { groups, amounts = "", response, spread, sampled } = evidence;
  const labels = groups.map(({ label }) => label);
  const note = sampled ? `From a sample of ${plural(sampled, "row")}.` : undefined;
  const title = `${response?.shares ? "Share who bought" : "Units bought"} at each price`;
  if (response) return <ResponseChart {...{ ...response, title, note, stale, labels, amounts }} />;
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
