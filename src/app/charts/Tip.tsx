import type { ReactNode } from "react";
import { Tooltip, useActiveTooltipLabel, usePlotArea } from "recharts";

/** A tooltip reads the marks too, so it shows though recharts knows of no series at that place. */
const SHOWN = { visibility: "visible", zIndex: 1 } as const;

interface Props {
  tip(place: number): ReactNode;
  /** The number of bands across the chart. A wash then marks the place, and otherwise a line does. */
  bands?: number;
  sideways: boolean;
}

export default function Tip({ tip, bands, sideways }: Props): ReactNode {
  const [label, width] = [useActiveTooltipLabel(), usePlotArea()?.width ?? 0];
  const content = label !== undefined && tip(bands ? Math.floor(Number(label) * bands) : Number(label));
  const wash = bands && { stroke: "var(--accent)", strokeOpacity: 0.08, strokeWidth: width / bands };
  return (
    <Tooltip
      content={({ active }) => active && content && <div className="hover">{content}</div>}
      cursor={label !== undefined && !sideways && (wash || { stroke: "var(--axis)" })}
      wrapperStyle={SHOWN}
      isAnimationActive={false}
    />
  );
}
