import { type ReactNode, useState } from "react";
import { Bar } from "recharts";
import type { Payers } from "../../engine/decide/payers.ts";
import { cell } from "../../engine/document.ts";
import { count, percent, signedPercent } from "../../support/format.ts";
import { changeAxis } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { groupLook } from "../charts/look.ts";
import { Select } from "../controls/Choice.tsx";
import { useReusedId } from "../controls/useReusedId.ts";

/** The change in price by group or by any column. It opens on the one in which the changes differ most. Equal bars would say nothing. */
export function PayersChart({ payers, stale }: { payers: Payers; stale?: boolean }): ReactNode {
  const { against, splits, alike, widest, sample } = payers;
  const [chosen, choose] = useState<string>();
  const id = useReusedId();
  if (alike) return null;
  const split = splits.find(({ name }) => name === chosen) ?? splits[widest];
  const [{ name, parts }, byGroup] = [split, split === splits[0]];
  const labels = ({ x, y, em }: Area): ReactNode =>
    parts.map(({ change }, at) => (
      <text key={at} x={x(Math.max(0, change)) + 0.5 * em} y={y(at)} dy="0.35em" fill="var(--ink)">
        {signedPercent(change)}
      </text>
    ));
  return (
    <Figure
      title="Who pays more, and who less"
      note={`By ${byGroup ? "group" : `“${name}”`}, against ${against}${sample && !byGroup ? `, in a sample of ${count(sample)}` : ""}.`}
      stale={stale}
      tools={
        splits.length > 1 && (
          <Select label="Split by" value={name} options={splits.map((own) => [own.name, own.name])} onChange={choose} />
        )
      }
      table={() => ({
        columns: [name, "Customers", "Change in price", "Pay more", "Pay less"],
        rows: parts.map(({ label, customers, change, higher, lower }) => [
          label,
          cell(customers, count),
          cell(change, signedPercent),
          cell(higher, percent),
          cell(lower, percent),
        ]),
      })}
    >
      <Chart
        label={`Chart of the change in price, by ${name}`}
        x={changeAxis(
          "Change in average price",
          parts.map(({ change }) => change),
        )}
        y={{ title: "", labels: parts.map(({ label }) => label) }}
        rows={parts.map(({ change }, y) => ({
          y,
          change,
          fill: byGroup ? groupLook(y).colour : change > 0 ? "var(--warning)" : "var(--accent)",
        }))}
        room={({ em }) => ({ right: 4.5 * em })}
        marks={labels}
        tip={(y) =>
          parts[y] && `${parts[y].label}: ${percent(parts[y].higher)} pay more, and ${percent(parts[y].lower)} less`
        }
      >
        <Bar id={id} dataKey="change" barSize={parts.length > 8 ? 8 : 16} isAnimationActive={false} />
      </Chart>
    </Figure>
  );
}
