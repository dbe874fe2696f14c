import type { ReactNode } from "react";
import { Tooltip } from "recharts";

/** The numbers under the pointer: a title, then pairs of a name and a value. */
export function Hover({ at }: { at(position: number): [string, ...[string, string][]] }): ReactNode {
  return (
    <Tooltip
      isAnimationActive={false}
      cursor={{ stroke: "var(--axis)" }}
      content={({ active, label }) => {
        if (!active || label === undefined) return null;
        const [title, ...lines] = at(Number(label));
        return (
          <div className="hover">
            <b>{title}</b>
            {lines.map(([name, value], line) => (
              <div key={line}>
                <span>{name}</span> {value}
              </div>
            ))}
          </div>
        );
      }}
    />
  );
}
