import { max } from "d3-array";
import { memo, type ReactNode } from "react";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER, OUTLINE, sharesTable } from "../charts/Histogram.tsx";
import { groupLegend } from "../charts/look.ts";
import { Curves, type CurvesProps } from "./Curves.tsx";
import { Gains } from "./Gains.tsx";

/** The six charts of one result. They know nothing of the store, so the report draws the very same ones. */
export const ExploreCharts = memo(function ExploreCharts(props: CurvesProps): ReactNode {
  const { snapshot, curve } = props;
  const { setup, result } = snapshot;
  const shares = {
    prices: setup.prices,
    labels: setup.groups.map(({ label }) => label),
    shares: result.groups.map((group) => group.shares),
    before: setup.unconstrained.groups.map((group) => group.shares),
  };
  const many = shares.labels.length > MOST_TOGETHER;
  return (
    <div className={many ? "explore many" : "explore"}>
      <Curves {...props} />
      <Figure
        title="Prices offered to each group"
        term="the mix of prices"
        className="offered"
        legend={[...(many ? [] : groupLegend(shares.labels, "bar")), OUTLINE]}
        table={() => sharesTable(shares)}
      >
        <Histogram {...shares} peak={max(curve, ({ peakShare }) => peakShare)} />
      </Figure>
      <Gains snapshot={snapshot} curve={curve} />
    </div>
  );
});
