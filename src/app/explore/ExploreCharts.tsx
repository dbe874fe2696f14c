import { memo, type ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { BAND_NOTE } from "../../engine/certainty/text.ts";
import { salesSentence, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { limitedOutcome } from "../../model/distance.ts";
import { plural } from "../../support/format.ts";
import { axisOver, priceAxis } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { LinePlot, type Marker } from "../charts/LinePlot.tsx";
import { groupLegend, groupLook, type LegendItem, MUTED, SAMPLE } from "../charts/look.ts";
import { Curves, type CurvesProps } from "./Curves.tsx";
import "./explore.css";
import { Gains } from "./Gains.tsx";
import { Offered, type OfferedProps } from "./Offered.tsx";

/** What was bought at the prices that were offered, where those are on the list's scale. */
function observedOf({ scenario, setup: { fit, groups } }: Snapshot): (Marker & { group: string })[] {
  if (!fit || (fit.demand.priceScale === "multiple") !== (scenario.basePrice !== undefined)) return [];
  return fit.calibration.map(({ group, price, observed, offers }) => {
    const u = groups.findIndex(({ name }) => name === group);
    const { label } = groups[u];
    const title = `${label}: ${plural(offers, "offer")}`;
    return { ...groupLook(u), group: label, x: price, y: observed, size: 2.8, hollow: true, title };
  });
}

/** Each group's demand curve, with the listed prices behind it. */
const DemandChart = memo(
  function Demand({ snapshot }: { snapshot: Snapshot }): ReactNode {
    const { scenario, setup, demand = { prices: setup.prices, units: setup.demandCurves } } = snapshot;
    const units = unitsOf(scenario);
    const { isShare, write } = takeUpOf(setup, demand.units);
    const labels = setup.groups.map(({ label }) => label);
    const observed = observedOf(snapshot);
    const y = axisOver(
      isShare ? "Share who buy" : "Units per customer",
      [...demand.units.flat(), ...observed.map((point) => point.y)],
      // Most renewals stay at any price, so a fit's curves would lie flat on an axis from 0.
      { zero: !units.multiples, percent: isShare },
    );
    const key: LegendItem[] = [
      { label: "Listed", mark: "stripes", ...MUTED },
      ...(observed.length > 0 ? [{ label: "Observed", mark: "ring", ...SAMPLE } as const] : []),
    ];
    return (
      <Figure
        title={units.withProduct("Demand", "for")}
        about="demand"
        className="demand"
        legend={[...groupLegend(labels, "line"), ...key]}
        table={() => ({
          columns: ["Price", ...labels, ...(observed.length > 0 ? ["From"] : [])],
          rows: [
            ...setup.prices.map((price, j) => [
              { value: price, text: units.listed(price) },
              ...setup.demandCurves.map((curve) => ({ value: curve[j], text: write(curve[j]) })),
              ...(observed.length > 0 ? ["the fit"] : []),
            ]),
            ...observed.map((point) => [
              { value: point.x, text: units.average(point.x) },
              ...labels.map((label) => (label === point.group ? { value: point.y, text: write(point.y) } : "")),
              "past offers",
            ]),
          ],
        })}
      >
        <LinePlot
          label="Line chart of what each group buys at each price"
          x={{ ...priceAxis(demand.prices, units), exact: units.average }}
          y={{ ...y, exact: write }}
          moving
          stripes={setup.prices}
          series={demand.units.map((curve, u) => ({
            label: labels[u],
            ...groupLook(u),
            points: demand.prices.map((price, j) => [price, curve[j]]),
          }))}
          markers={observed}
        />
      </Figure>
    );
  },
  // Results that differ only in δ share one set-up.
  (before, after) => before.snapshot.setup === after.snapshot.setup,
);

interface Props extends CurvesProps, Pick<OfferedProps, "bars" | "onBars" | "onExplain" | "explained"> {
  /** What stands above the curves, in detail. */
  toolbar?: ReactNode;
}

/** The charts of one result, from cause to effect. They know nothing of the store, so the report draws the same ones. */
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
