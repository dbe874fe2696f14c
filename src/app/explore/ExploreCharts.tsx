import { memo, type ReactNode } from "react";
import { BAND_NOTE } from "../../engine/certainty/text.ts";
import { salesSentence } from "../../engine/explore/groupNotes.ts";
import { limitedOutcome } from "../../model/distance.ts";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { Curves, type CurvesProps } from "./Curves.tsx";
import { DemandChart } from "./Demand.tsx";
import "./explore.css";
import { Gains } from "./Gains.tsx";
import { Offered, type OfferedProps } from "./Offered.tsx";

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
