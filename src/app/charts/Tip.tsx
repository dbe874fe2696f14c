import type { ReactNode } from "react";
import { Tooltip, useActiveTooltipLabel, useXAxisScale } from "recharts";

/** A tooltip reads the marks too, so it shows though recharts knows of no series at that place. */
const SHOWN = { visibility: "visible", zIndex: 1 } as const;

interface Props {
  tip(place: number): ReactNode;
  /** What marks the place: a line, or a wash as wide as a band. */
  cursor?: "line" | "band";
}

export default function Tip({ tip, cursor }: Props): ReactNode {
  const place = useActiveTooltipLabel();
  const toX = useXAxisScale();
  const band = (toX?.(1) ?? 0) - (toX?.(0) ?? 0);
  const cursors = {
    line: { stroke: "var(--axis)" },
    band: { stroke: "var(--accent)", strokeOpacity: 0.08, strokeWidth: band },
  };
  return (
    <Tooltip
      content={({ active, label }) => {
        const content = active && label !== undefined && tip(Number(label));
        return content && <div className="hover">{content}</div>;
      }}
      cursor={place !== undefined && cursor !== undefined && cursors[cursor]}
      wrapperStyle={SHOWN}
      isAnimationActive={false}
    />
  );
}
