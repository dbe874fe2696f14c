import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import { twinPairs } from "../../../lessons/twins.ts";
import { axisFrom } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { groupLegend, groupLook } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import type { ChartProps } from "./chartProps.ts";

/** The local stands just left of their price and the tourist just right, so that twins at one price are both seen. */
function Pair({ area, row, prices }: { area: Area; row: number; prices: number[] }): ReactNode {
  const size = Math.min((area.y(1) - area.y(0)) / STATURE, 0.45 * (area.x(0.2) - area.x(0)));
  const y = area.y(row);
  const lefts = prices.map((price, u) => area.x(price) + (u - 1) * size);
  return (
    <g>
      <path
        d={`M${lefts[0] + size / 2},${y + 0.3 * size}H${lefts[1] + size / 2}`}
        stroke="var(--axis)"
        strokeWidth={2}
      />
      {prices.map((price, u) => (
        <Person
          key={u}
          x={lefts[u]}
          y={y - (size * STATURE) / 2}
          size={size}
          price={price}
          colour={groupLook(u).colour}
        />
      ))}
    </g>
  );
}

/** A row for each pair of twins, who stand at their prices. */
export function Twins({ now }: ChartProps): ReactNode {
  const { money } = unitsOf(now.scenario);
  const pairs = twinPairs(now, "to").toReversed();
  const names = now.setup.groups.map(({ label }) => label);
  const ends = pairs.map((_, row) => (row === 0 ? "keenest" : row === pairs.length - 1 ? "least keen" : ""));
  return (
    <Figure
      title="Prices offered to each pair of twins"
      legend={groupLegend(names, "person")}
      table={() => ({
        columns: ["Pair, keenest first", ...names],
        rows: pairs.map((prices, row) => [row + 1, ...prices.map((value) => ({ value, text: money(value) }))]),
      })}
    >
      <Chart
        label="Ten pairs of twins, each at the price that they are offered"
        x={{ ...axisFrom("Price", 1.05, 2.95, 9), format: money }}
        y={{ title: "", labels: ends }}
        leading
        marks={(area) => pairs.map((prices, row) => <Pair key={row} area={area} row={row} prices={prices} />)}
      />
    </Figure>
  );
}
