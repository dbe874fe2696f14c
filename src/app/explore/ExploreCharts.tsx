import { memo, type ReactNode } from "react";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { Curves, type CurvesProps } from "./Curves.tsx";
import { Gains } from "./Gains.tsx";
import { Offered } from "./Offered.tsx";

/** The six charts of one result. They know nothing of the store, so the report draws the very same ones. */
export const ExploreCharts = memo(function ExploreCharts(props: CurvesProps): ReactNode {
  const { snapshot, curve } = props;
  return (
    <div className={snapshot.setup.groups.length > MOST_TOGETHER ? "explore many" : "explore"}>
      <Curves {...props} />
      <Offered snapshot={snapshot} curve={curve} />
      <Gains snapshot={snapshot} curve={curve} />
    </div>
  );
});
