import { sum } from "d3-array";
import type { ReactNode } from "react";
import { percent } from "../../../support/format.ts";
import { type Bands, NO_AXIS } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { cellOf } from "../../charts/DataTable.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { GHOST, ghostLegend, groupLook, type LegendItem, MUTED } from "../../charts/look.ts";
import { crowdOf, type Stand, standsFor } from "../../charts/people/crowd.ts";
import { Ground, Person } from "../../charts/people/People.tsx";

export const ONE_PERCENT: LegendItem = { label: "1% of a group", mark: "person", ...MUTED };

/** A group's shares of the stacks. */
interface Crowd {
  name: string;
  shares: number[];
  /** Further shares, who do not buy, and stand in grey on top of those. */
  grey?: number[];
  /** Where `shares` stood with no rule. */
  ghost?: number[];
  /** Written above each stack. */
  prices?: string[];
}

function Row({ area, stand, u, ...crowd }: Crowd & { area: Area; stand: Stand; u: number }): ReactNode {
  const { name, shares, grey = [], ghost, prices } = crowd;
  const filled = shares.map(() => 0);
  // Each part is a crowd of its own, so that a figure moves only when the prices of people like it do.
  const figures = [shares, grey].flatMap((part, isGrey) => {
    const mix = part.map((share) => share / sum(part));
    const look = isGrey ? { colour: GHOST.colour, opacity: 0.6 } : { colour: groupLook(u).colour };
    const headcount = isGrey && part.length > 0 ? 100 - sum(filled) : Math.round(100 * sum(part));
    return crowdOf(mix, mix, headcount).map(({ price }, rank) => (
      <Person key={`${isGrey} ${rank}`} {...stand.spotOf(price, filled[price]++)} price={price} {...look} />
    ));
  });
  return (
    <g fill="var(--ink)">
      <Ground area={area} stand={stand} name={name} ghost={ghost} />
      {figures}
      {prices?.map((price, j) => (
        <text key={j} x={area.x(j)} y={stand.spotOf(j, filled[j] - 1).y} dy="-0.35em" textAnchor="middle">
          {price}
        </text>
      ))}
    </g>
  );
}

interface Props {
  title: string;
  x: Bands;
  crowds: Crowd[];
  /** The figures keep the size that this share allows. */
  tallest: number;
  /** What the legend calls those in grey. */
  grey?: string;
}

/** Two groups, one above the other. Either those who do not buy are in grey, or each stack has its price. */
export function Crowds({ title, x, crowds, tallest, grey }: Props): ReactNode {
  const legend: LegendItem[] = grey ? [ONE_PERCENT, { label: grey, mark: "pale person", ...MUTED }] : [ONE_PERCENT];
  const marks = (area: Area): ReactNode =>
    standsFor(area, { tallest, headroom: grey ? 1.9 : 3 }).map(
      (stand, u) => crowds[u] && <Row key={u} {...crowds[u]} area={area} stand={stand} u={u} />,
    );
  return (
    <Figure
      title={title}
      legend={crowds[0]?.ghost ? [...legend, ghostLegend("buyers with no rule")] : legend}
      table={() => ({
        columns: ["Group", x.title, ...(grey ? ["Buys", grey] : ["Share", "Price"])],
        rows: crowds.flatMap((crowd) =>
          crowd.shares.map((share, j) => [
            crowd.name,
            x.labels[j],
            cellOf(share, percent),
            crowd.prices?.[j] ?? cellOf(crowd.grey![j], percent),
          ]),
        ),
      })}
    >
      <Chart label={`${title}, drawn as people`} x={x} y={NO_AXIS} leading marks={marks} />
    </Figure>
  );
}
