import type { ReactNode } from "react";
import { BarPanel, type HistogramProps } from "./bars/BarPanel.tsx";

export { type ShareSeries as Shares, sharesTable } from "./bars/shares.ts";

/** Beyond this many groups, each has a panel of its own. */
export const MOST_TOGETHER = 4;

/** Each group's share of each price, as bars. */
export function Histogram(props: HistogramProps): ReactNode {
  const { labels, heading, colours } = props;
  const shareColours = colours !== undefined && new Set(colours).size < colours.length;
  if (labels.length <= MOST_TOGETHER && !shareColours) return <BarPanel {...props} groups={[...labels.keys()]} />;
  return (
    <div className="panel-group">
      <p className="fine" data-export="text">
        {heading && <b>{heading}. </b>}Each panel shows the share of one group (up) at each price (across).
      </p>
      <div className="multiples">
        {labels.map((label, u) => (
          <div key={u}>
            <p data-export="text">{label}</p>
            <BarPanel {...props} groups={[u]} heading={undefined} small />
          </div>
        ))}
      </div>
    </div>
  );
}
