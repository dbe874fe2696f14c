import type { ReactNode } from "react";
import { describeFit, describeSearch, readTerm } from "../../engine/certainty/fitText.ts";
import type { FitSummary } from "../../prepare/fit/fitSummary.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { brief, plural } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { type DataTable, TableView } from "../charts/DataTable.tsx";
import { Figure } from "../charts/Figure.tsx";
import { LinePlot, type Series } from "../charts/LinePlot.tsx";
import { groupLook, legendOf } from "../charts/look.ts";
import { GlossaryTerm } from "../controls/Term.tsx";

export const termsTable = ({ terms }: FitSummary): DataTable => ({
  columns: ["Term", "Estimate", "Standard error", "Reading"],
  rows: terms.map((term) => [
    term.name,
    ...[term.estimate, term.standardError].map((value) => ({ value, text: brief(value, 3) })),
    readTerm(term),
  ]),
});

interface Props {
  fit: FitSummary;
  groups: GroupSize[];
}

export function FitChart({ fit: { calibration, model, demand }, groups }: Props): ReactNode {
  const points = calibration
    .map((point) => ({ ...point, u: groups.findIndex(({ name }) => name === point.group) }))
    .filter(({ u }) => u >= 0);
  const series = groups.map(({ label }, u): Series => ({
    label,
    ...groupLook(u),
    points: points.filter((point) => point.u === u).map(({ price, fitted }) => [price, fitted]),
  }));
  const yesNo = model === "logistic";
  return (
    <Figure
      title="Observed against fitted demand"
      note="Marks are what happened at each price; lines are what the fit predicts for the same customers."
      legend={legendOf(series)}
      table={() => ({
        columns: ["Group", "Price", "Offers", "Observed", "Fitted"],
        rows: points.map(({ u, price, offers, observed, fitted }) => [
          groups[u].label,
          price,
          offers,
          observed,
          fitted,
        ]),
      })}
    >
      <LinePlot
        label="Chart of observed and fitted demand by price and group"
        x={axisOver(
          demand.priceScale === "multiple" ? "Price offered ÷ base price" : "Price offered",
          points.map(({ price }) => price),
        )}
        y={axisOver(
          yesNo ? "Share who bought" : "Units per offer",
          points.flatMap(({ observed, fitted }) => [observed, fitted]),
          { zero: true, percent: yesNo },
        )}
        series={series}
        markers={points.map(({ u, price, observed, offers }) => ({
          ...groupLook(u),
          x: price,
          y: observed,
          size: 4,
          title: plural(offers, "offer"),
        }))}
      />
    </Figure>
  );
}

/** What the search found, if there was one. */
export function FitFindings({ fit }: { fit: FitSummary }): ReactNode {
  const found = describeSearch(fit);
  if (found.length < 2) return found.length > 0 && <p className="finding">{found[0]}</p>;
  return (
    <ul className="finding">
      {found.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
}

export function FitPanel({ fit, groups, stale }: Props & { stale: boolean }): ReactNode {
  return (
    <div className="columns halves">
      <section className="card stack tight" data-stale={stale || undefined}>
        <h3>The fit</h3>
        <FitFindings fit={fit} />
        <p className="fine">
          {describeFit(fit)}
          <GlossaryTerm name="a standard error" />
        </p>
        <TableView label="Fitted terms" {...termsTable(fit)} />
      </section>
      <FitChart fit={fit} groups={groups} />
    </div>
  );
}
