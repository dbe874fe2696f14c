import { sum } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import { rateTableOf } from "../../../lessons/blind.ts";
import { percent } from "../../../support/format.ts";
import { type Area, type Bands, pixelX } from "../../charts/area.ts";
import { priceBands, sharesTable } from "../../charts/bars/shares.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Frame } from "../../charts/Frame.tsx";
import { GHOST, ghostLegend, groupLook, type LegendItem, MUTED } from "../../charts/look.ts";
import { crowdOf, packing, STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import { Layer, Surface } from "../../charts/Surface.tsx";
import { type ChartProps, NO_AXIS } from "./chartProps.ts";

const HEADCOUNT = 100;
const ONE_PERCENT: LegendItem = { label: "1% of a group", mark: "person", ...MUTED };

/** A group's shares of the stacks. */
interface Crowd {
  name: string;
  shares: number[];
  /** Further shares, who stand in grey on top of those. */
  grey?: number[];
  /** Where `shares` stood with no rule. */
  ghost?: number[];
  /** Written above each stack. */
  labels?: string[];
}

function Row({
  area,
  u,
  tallest,
  name,
  shares,
  grey,
  ghost,
  labels,
}: Crowd & { area: Area; u: number; tallest: number }): ReactNode {
  const { width, height, em } = area.box;
  const rowHeight = (height - area.margin.bottom) / 2;
  const ground = (u + 1) * rowHeight;
  const band = pixelX(area, 1) - pixelX(area, 0);
  const { abreast, size } = packing(tallest, 0.88 * band, rowHeight - (labels ? 3 : 1.6) * em);
  const filled = shares.map(() => 0);
  const coloured = Math.round(HEADCOUNT * sum(shares));
  // Each part is a crowd of its own, so that a figure moves only when the prices of people like it do.
  const figures = [shares, grey ?? []].flatMap((part, isGrey) => {
    const mix = part.map((share) => share / sum(part));
    return crowdOf(mix, mix, isGrey ? HEADCOUNT - coloured : coloured).map(({ price }, rank) => {
      const place = filled[price]++;
      const x = pixelX(area, price) + ((place % abreast) - abreast / 2) * size;
      const y = ground - (Math.floor(place / abreast) + 1) * size * STATURE;
      const look = isGrey ? { colour: GHOST.colour, opacity: 0.6 } : { colour: groupLook(u).colour, opacity: 1 };
      return <Person key={`${isGrey} ${rank}`} x={x} y={y} size={size} price={price} {...look} />;
    });
  });
  return (
    <g>
      {ghost?.map((share, j) => {
        const tall = ((share * HEADCOUNT) / abreast) * size * STATURE;
        const x = pixelX(area, j) - 0.47 * band;
        return <rect key={j} x={x} y={ground - tall} width={0.94 * band} height={tall} fill="var(--ghost)" />;
      })}
      <path d={`M${area.margin.left},${ground}H${width - area.margin.right}`} stroke="var(--axis)" />
      {figures}
      {labels?.map((label, j) => (
        <text
          key={j}
          x={pixelX(area, j)}
          y={ground - Math.ceil(filled[j] / abreast) * size * STATURE - 0.35 * em}
          textAnchor="middle"
          fill="var(--ink)"
        >
          {label}
        </text>
      ))}
      <text y={ground - rowHeight + 1.3 * em} fill="var(--ink)" fontWeight={650}>
        {name}
      </text>
    </g>
  );
}

/** Two groups, one above the other. The figures keep the size that the `tallest` stack allows. */
function Stacks({
  label,
  x,
  crowds,
  tallest,
}: {
  label: string;
  x: Bands;
  crowds: Crowd[];
  tallest: number;
}): ReactNode {
  return (
    <Surface label={label} x={x} y={NO_AXIS} leading>
      {(area) => (
        <Layer area={area}>
          <Frame {...area} />
          {crowds.map((crowd, u) => (
            <Row key={u} {...crowd} area={area} u={u} tallest={tallest} />
          ))}
        </Layer>
      )}
    </Surface>
  );
}

/** Two groups' prices, with those who never buy in grey. */
export function Buyers({ now: { scenario, setup, split = [], openingSplit }, guessed }: ChartProps): ReactNode {
  const names = setup.groups.map(({ label }) => label);
  const parts = {
    prices: setup.prices,
    units: unitsOf(scenario),
    labels: split.flatMap((_, u) => [`${names[u]} who buy`, `${names[u]} who never buy`]),
    shares: split.flatMap(({ buyers, nonBuyers }) => [buyers, nonBuyers]),
  };
  return (
    <Figure
      title="Prices offered to each group"
      legend={[
        ONE_PERCENT,
        { label: "Never buys", mark: "pale person", ...MUTED },
        ...(guessed ? [ghostLegend("buyers with no rule")] : []),
      ]}
      table={() => sharesTable(parts)}
    >
      <Stacks
        label={`The share of ${names.join(" and ")} at each price, with those who never buy in grey`}
        x={priceBands(parts)}
        tallest={54}
        crowds={split.map(({ buyers, nonBuyers }, u) => ({
          name: names[u],
          shares: buyers,
          grey: nonBuyers,
          ghost: guessed ? openingSplit?.[u].buyers : undefined,
        }))}
      />
    </Figure>
  );
}

const SPENDING = { title: "Usual spending", labels: ["least", "low", "lowish", "highish", "high", "most"] };

/** Two groups by their spending, under the prices of a rate table. */
export function LessonRateTable({ now }: ChartProps): ReactNode {
  const { money } = unitsOf(now.scenario);
  const crowds = rateTableOf(now).map((cells, u) => ({
    name: now.setup.groups[u].label,
    shares: cells.map(({ share }) => share),
    labels: cells.map(({ price }) => money(price)),
  }));
  return (
    <Figure
      title="The price at each level of spending"
      legend={[ONE_PERCENT]}
      table={() => ({
        columns: [SPENDING.title, ...crowds.flatMap(({ name }) => [`Share of ${name}`, `Price for ${name}`])],
        rows: SPENDING.labels.map((band, j) => [
          band,
          ...crowds.flatMap(({ shares, labels }) => [percent(shares[j]), labels[j]]),
        ]),
      })}
    >
      <Stacks
        label="Locals and tourists by their usual spending, with their prices"
        x={SPENDING}
        tallest={32}
        crowds={crowds}
      />
    </Figure>
  );
}
