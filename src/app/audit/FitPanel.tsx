import type { ReactNode } from "react";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { termsParts } from "../../engine/decide/evidence.ts";
import type { FitSummary } from "../../prepare/fit/fitSummary.ts";
import type { GroupSize } from "../../prepare/rows/groups.ts";
import { plural } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { LinePlot, type Series } from "../charts/LinePlot.tsx";
import { groupLook, legendOf } from "../charts/look.ts";
import { GlossaryTerm } from "../controls/Term.tsx";
import { Parts } from "../decide/Parts.tsx";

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
      note="Marks are what happened at each price; lines are what the fit predicts for those same customers, who can differ from price to price."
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
          { zero: demand.priceScale !== "multiple", percent: yesNo },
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

/** What the fit found, beside its chart. The terms are folded, since few readers need them. */
export function FitPanel({ fit, groups, stale }: Props & { stale: boolean }): ReactNode {
  const [method, terms] = termsParts(fit);
  return (
    <>
      <div className="columns halves">
        <section className="card stack snug" data-stale={stale || undefined}>
          <h3>What the fit found</h3>
          <Parts of={[describeSearch(fit), method]} />
        </section>
        <FitChart fit={fit} groups={groups} />
      </div>
      <details className="card" open={!fit.search} data-stale={stale || undefined}>
        <summary>The fitted terms</summary>
        <Parts of={[terms]} />
        <p className="fine">
          How to read a standard error <GlossaryTerm name="a standard error" />
        </p>
      </details>
    </>
  );
}
