import type { ReactNode } from "react";
import { Tooltip } from "recharts";
import { Tip } from "./Tip.tsx";

/** recharts' tooltip, with the title and lines that `at` gives for a place on the x axis. */
export function Hover({ at }: { at(position: number): [string, ...[string, string][]] }): ReactNode {
  return (
    <Tooltip
      isAnimationActive={false}
      cursor={{ stroke: "var(--axis)" }}
      content={({ active, label }) => {
        if (!active || label === undefined) return null;
        const [title, ...lines] = at(Number(label));
        return <Tip title={title} lines={lines} />;
      }}
    />
  );
}
