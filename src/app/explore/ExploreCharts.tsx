import { memo, type ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { BAND_NOTE } from "../../engine/certainty/text.ts";
import { salesSentence, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { limitedOutcome } from "../../model/distance.ts";
import { plural } from "../../support/format.ts";
import { axisOver, priceAxis } from "../charts/axis.ts";
import { cellOf } from "../charts/DataTable.tsx";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { heightsOf, LineFigure, type Marker } from "../charts/LinePlot.tsx";
import { groupLook, type LegendItem, legendOf, MUTED, SAMPLE } from "../charts/look.ts";
import { Curves } from "./Curves.tsx";
import "./explore.css";
import { Gains } from "./Gains.tsx";
import type { Explored } from "./measures.ts";
import { Offered } from "./Offered.tsx";

/** What was bought at the prices that were offered, where those are on the list's scale. */
function observedOf({ scenario, setup: { fit, groups } }: Snapshot): (Marker & { u: number })[] {
  if (!fit || (fit.demand.priceScale === "multiple") !== (scenario.basePrice !== undefined)) return [];
  return fit.calibration.map(({ group, price, observed, offers }) => {
    const u = groups.findIndex(({ name }) => name === group);
    const title = `${groups[u].label}: ${plural(offers, "offer")}`;
    return { ...groupLook(u), u, x: price, y: observed, size: 2.8, hollow: true, title };
  });
}

/** Each group's demand curve, with the listed prices behind it. Results that differ only in δ share one set-up. */
const DemandChart = memo(
  function Demand({ snapshot }: Explored): ReactNode {
    const { scenario, setup, demand = { prices: setup.prices, units: setup.demandCurves } } = snapshot;
    const units = unitsOf(scenario);
    const { isShare, write } = takeUpOf(setup, demand.units);
    const labels = setup.groups.map(({ label }) => label);
    const series = demand.units.map((curve, u) => ({
      label: labels[u],
      ...groupLook(u),
      points: demand.prices.map((price, j): [number, number] => [price, curve[j]]),
    }));
    const observed = observedOf(snapshot);
    // Most renewals stay at any price, so a fit's curves would lie flat on an axis from 0.
    const scale = { zero: !units.multiples, percent: isShare };
    const y = axisOver(isShare ? "Share who buy" : "Units per customer", heightsOf(series, observed), scale);
    const legend: LegendItem[] = [...legendOf(series), { label: "Listed", mark: "stripes", ...MUTED }];
    if (observed.length > 0) legend.push({ label: "Observed", mark: "ring", ...SAMPLE });
    return (
      <LineFigure
        title={units.withProduct("Demand", "for")}
        about="demand"
        className="demand"
        legend={legend}
        table={() => ({
          columns: ["Price", ...labels, ...(observed.length > 0 ? ["From"] : [])],
          rows: [
            ...setup.prices.map((price, j) => [
              cellOf(price, units.listed),
              ...setup.demandCurves.map((curve) => cellOf(curve[j], write)),
              ...(observed.length > 0 ? ["the fit"] : []),
            ]),
            ...observed.map((point) => [
              cellOf(point.x, units.average),
              ...labels.map((_, u) => (u === point.u ? cellOf(point.y, write) : "")),
              "past offers",
            ]),
          ],
        })}
        x={{ ...priceAxis(demand.prices, units), exact: units.average }}
        y={{ ...y, exact: write }}
        moving
        stripes={setup.prices}
        series={series}
        markers={observed}
      />
    );
  },
  (before, after) => before.snapshot.setup === after.snapshot.setup,
);

/** `toolbar` stands above the curves, in detail. */
type Props = Explored & { toolbar?: ReactNode };

/** The charts of one result, from cause to effect. They are given all that they show, so the report draws the same ones. */
export const ExploreCharts = memo(function ExploreCharts({ toolbar, detail = true, ...props }: Props): ReactNode {
  const { snapshot, curve } = props;
  const { groups, compared } = snapshot.setup;
  const gains = <Gains {...props} curve={props.onDelta && curve} />;
  // It takes the fourth place beside the curves, unless that is taken or too low for it.
  const gainsLast = groups.length === 2 && !detail && !limitedOutcome(snapshot.scenario.rule);
  const banded = props.band && !props.inMoney && !props.perCustomer;
  return (
    <div className={Math.max(groups.length, compared.length) > MOST_TOGETHER ? "explore many" : "explore"}>
      <div className="causes">
        <DemandChart snapshot={snapshot} />
        <Offered {...props} />
        {!gainsLast && gains}
      </div>
      {/* A choice that is in force stays in sight. */}
      {(detail || props.byGroup || props.inMoney) && (
        <div className="toolbar row">
          <span className="fine">{salesSentence(snapshot.scenario, snapshot.setup, snapshot.result)}</span>
          {toolbar}
        </div>
      )}
      <Curves {...props} detail={detail}>
        {gainsLast && gains}
      </Curves>
      {banded && !props.compact && <p className="fine">{BAND_NOTE}</p>}
    </div>
  );
});
