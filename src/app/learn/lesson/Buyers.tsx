import { sum } from "d3-array";
import type { ReactNode } from "react";
import type { SplitShares } from "../../../engine/studies/nonBuyers.ts";
import type { Evidence } from "../../../lessons/lesson.ts";
import { unitsOf } from "../../../engine/wording/units.ts";
import { type Area, pixelX } from "../../charts/area.ts";
import { priceBands, sharesTable } from "../../charts/bars/shares.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Frame } from "../../charts/Frame.tsx";
import { GHOST, groupLook, MUTED } from "../../charts/look.ts";
import { crowdOf, packing, STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import { Layer, Surface } from "../../charts/Surface.tsx";
import { useQuery } from "../../store/queries.ts";

const HEADCOUNT = 100;
/** With no rule, half of a group stands at the lowest price. The figures keep the size that this allows. */
const TALLEST = 54;

function Row({ area, u, name, split }: { area: Area; u: number; name: string; split: SplitShares }): ReactNode {
  const { width, height, em } = area.box;
  const rowHeight = (height - area.margin.bottom) / 2;
  const ground = (u + 1) * rowHeight;
  const { abreast, size } = packing(TALLEST, 0.88 * (pixelX(area, 1) - pixelX(area, 0)), rowHeight - em / 2);
  const filled = split.buyers.map(() => 0);
  const buying = Math.round(HEADCOUNT * sum(split.buyers));
  // Each part is a crowd of its own, so that a figure moves only when the prices of people like it do.
  const figures = (["buyers", "nonBuyers"] as const).flatMap((part) => {
    const total = sum(split[part]);
    const shares = split[part].map((share) => share / total);
    return crowdOf(shares, shares, part === "buyers" ? buying : HEADCOUNT - buying).map(({ price }, rank) => {
      const place = filled[price]++;
      const x = pixelX(area, price) + ((place % abreast) - abreast / 2) * size;
      const y = ground - (Math.floor(place / abreast) + 1) * size * STATURE;
      const look =
        part === "buyers" ? { colour: groupLook(u).colour, opacity: 1 } : { colour: GHOST.colour, opacity: 0.6 };
      return <Person key={`${part}${rank}`} x={x} y={y} size={size} price={price} {...look} />;
    });
  });
  return (
    <g>
      <path d={`M${area.margin.left},${ground}H${width - area.margin.right}`} stroke="var(--axis)" />
      {figures}
      <text x={pixelX(area, 0.55)} y={ground - 0.4 * em} fill="var(--ink)" fontWeight={650}>
        {name}
      </text>
    </g>
  );
}

/** Two groups' prices, with those who never buy in grey. */
export function Buyers({ now: { scenario, setup } }: { now: Evidence }): ReactNode {
  const { value = [], current } = useQuery("nonBuyers", scenario);
  const names = setup.groups.map(({ label }) => label);
  const parts = {
    prices: setup.prices,
    units: unitsOf(scenario),
    labels: value.flatMap((_, u) => [`${names[u]} who buy`, `${names[u]} who never buy`]),
    shares: value.flatMap(({ buyers, nonBuyers }) => [buyers, nonBuyers]),
  };
  return (
    <Figure
      title="Prices offered to each group"
      stale={!current}
      legend={[
        { label: "1% of a group", mark: "person", ...MUTED },
        { label: "Never buys", mark: "pale person", ...MUTED },
      ]}
      table={() => sharesTable(parts)}
    >
      <Surface
        label={`The share of ${names.join(" and ")} at each price, with those who never buy in grey`}
        x={priceBands(parts)}
        y={{ title: "", labels: [] }}
        leading
      >
        {(area) => (
          <Layer area={area}>
            <Frame {...area} />
            {value.map((split, u) => (
              <Row key={u} area={area} u={u} name={names[u]} split={split} />
            ))}
          </Layer>
        )}
      </Surface>
    </Figure>
  );
}
