import type { ReactNode } from "react";
import type { Evidence } from "../../engine/inspect/evidence.ts";
import type { CalibrationPoint } from "../../stats/calibration.ts";
import { count, plural } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER } from "../charts/Histogram.tsx";
import { LinePlot } from "../charts/LinePlot.tsx";
import { groupLegend, groupLook } from "../charts/look.ts";
import { sharesTable } from "../charts/stacks.tsx";

interface Props extends Record<"title" | "amounts", string> {
  note?: string;
  stale?: boolean;
  /** Whether what is bought is a share of the offers, rather than units. */
  shares: boolean;
  labels: string[];
  points: CalibrationPoint[][];
}

/** What each group bought at each price. Its line goes through what a fit predicts, where there is one. */
export function ResponseChart({ labels, amounts, shares, points: byGroup, ...figure }: Props): ReactNode {
  const level = shares ? "Share who bought" : "Units per offer";
  const points = byGroup.flatMap((own, u) => own.map((one) => ({ ...one, u })));
  const shown = points.some(({ observed, fitted }) => observed !== fitted) ? 5 : 4;
  const columns = ["Group", amounts, "Offers", level, "Fitted"].slice(0, shown);
  const rows = points.map((one) => [labels[one.u], one.price, one.offers, one.observed, one.fitted].slice(0, shown));
  const [prices, levels] = [points.map((one) => one.price), points.flatMap((one) => [one.observed, one.fitted])];
  // Where nearly all buy, an axis from 0 would flatten the lines.
  const zero = Math.min(...levels) < Math.max(...levels) / 2;
  const lines = byGroup.map((own) => own.map(({ price, fitted }): [number, number] => [price, fitted]));
  const marks = points.map(({ u, price: x, observed: y, offers }) => ({ ...groupLook(u), x, y, offers }));
  return (
    <Figure {...figure} legend={groupLegend(labels, "line")} table={() => ({ columns, rows })}>
      <LinePlot
        label={`Chart of ${level.toLowerCase()} by ${amounts} and group`}
        x={axisOver(amounts, prices)}
        y={axisOver(level, levels, { zero, percent: shares })}
        series={labels.map((label, u) => ({ label, ...groupLook(u), points: lines[u] }))}
        markers={marks.map(({ offers, ...mark }) => ({ ...mark, size: 4, title: plural(offers, "offer") }))}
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
  const points = groups.map(({ name }) => response?.points.filter(({ group }) => group === name) ?? []);
  if (response) return <ResponseChart {...{ title, note, stale, labels, amounts, points }} shares={response.shares} />;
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
