import { greatest, range, sum } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import type { ChartProps } from "../../../lessons/lesson.ts";
import { rateTableOf } from "../../../lessons/loopholes.ts";
import { list, percent } from "../../../support/format.ts";
import { type Bands, NO_AXIS } from "../../charts/axis.ts";
import { priceBands, sharesTable } from "../../charts/bars/shares.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { GHOST, ghostLegend, groupLook, INK, type LegendItem, MUTED } from "../../charts/look.ts";
import { crowdOf, type Stand, standsFor, STATURE } from "../../charts/people/crowd.ts";
import { Ground, People } from "../../charts/people/People.tsx";
import { Person } from "../../charts/people/Person.tsx";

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

function Row({ area, stand, u, ...crowd }: Crowd & { area: Area; stand: Stand; u: number }): ReactNode {
  const { name, shares, grey = [], ghost, labels } = crowd;
  const filled = shares.map(() => 0);
  const coloured = Math.round(HEADCOUNT * sum(shares));
  // Each part is a crowd of its own, so that a figure moves only when the prices of people like it do.
  const figures = [shares, grey].flatMap((part, isGrey) => {
    const mix = part.map((share) => share / sum(part));
    const look = isGrey ? { colour: GHOST.colour, opacity: 0.6 } : { colour: groupLook(u).colour };
    return crowdOf(mix, mix, isGrey ? HEADCOUNT - coloured : coloured).map(({ price }, rank) => (
      <Person key={`${isGrey} ${rank}`} {...stand.spotOf(price, filled[price]++)} price={price} {...look} />
    ));
  });
  return (
    <g fill="var(--ink)">
      <Ground area={area} stand={stand} name={name} ghost={ghost} />
      {figures}
      {labels?.map((label, j) => (
        <text key={j} x={area.x(j)} y={stand.spotOf(j, filled[j] - 1).y} dy="-0.35em" textAnchor="middle">
          {label}
        </text>
      ))}
    </g>
  );
}

interface StacksProps {
  label: string;
  x: Bands;
  crowds: Crowd[];
  tallest: number;
}

/** Two groups, one above the other. The figures keep the size that the `tallest` share allows. */
function Stacks({ crowds, tallest, ...chart }: StacksProps): ReactNode {
  const marks = (area: Area): ReactNode =>
    standsFor(area, { tallest, headroom: crowds[0]?.labels ? 3 : 1.6 }).map(
      (stand, u) => crowds[u] && <Row key={u} {...crowds[u]} area={area} stand={stand} u={u} />,
    );
  return <Chart {...chart} y={NO_AXIS} leading marks={marks} />;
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
        tallest={0.54}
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
        tallest={0.32}
        crowds={crowds}
      />
    </Figure>
  );
}

/** Each crowd in front of the other's mix. Those who stand outside it are the total variation distance. */
export function Mixes({ now: { scenario, setup, result } }: ChartProps): ReactNode {
  const shares = result.groups.map((group) => group.shares);
  const labels = setup.groups.map(({ label }) => label);
  const crowds = { prices: setup.prices, labels, units: unitsOf(scenario), shares };
  const beforeName = "the other group's mix";
  return (
    <Figure
      title="Prices offered to each group"
      legend={[ONE_PERCENT, ghostLegend(beforeName)]}
      table={() => sharesTable(crowds)}
    >
      <People {...crowds} before={shares.toReversed()} beforeName={beforeName} />
    </Figure>
  );
}

interface Households {
  name: string;
  /** The prices that they are offered, in words. */
  offered: string;
  /** Take-up, and what it was at equal prices. They are absent while the reader has to guess them. */
  takeUp?: number;
  before?: number;
}

const takeUpText = ({ takeUp }: Households): string => (takeUp === undefined ? "?" : percent(takeUp));

/** A hundred figures, filled column by column so that those who buy read as a bar. */
function Hundred({ area, u, ...group }: Households & { area: Area; u: number }): ReactNode {
  const { name, offered, takeUp = 0, before = 0 } = group;
  const { width, height, em } = area;
  const top = (u * height) / 2 + 2.9 * em;
  const sizeWith = (rows: number): number => Math.min((width * rows) / 100, (height / 2 - 3.1 * em) / rows / STATURE);
  const rows = greatest([2, 4, 5], sizeWith)!;
  const size = sizeWith(rows);
  const placeOf = (at: number): { x: number; y: number } => ({
    x: Math.floor(at / rows) * size,
    y: top + (at % rows) * size * STATURE,
  });
  const buying = Math.round(100 * takeUp);
  return (
    <g fill="var(--ink)">
      <text y={top - 1.7 * em} fontWeight={650}>
        {name}: {takeUpText(group)}
      </text>
      <text y={top - 0.4 * em} fill="var(--muted)">
        {offered}
      </text>
      {range(buying, Math.round(100 * before)).map((at) => (
        <rect
          key={at}
          {...placeOf(at)}
          width={size}
          height={size * STATURE}
          fill="var(--ghost)"
          shapeRendering="crispEdges"
        />
      ))}
      {range(100).map((at) => (
        <Person
          key={at}
          {...placeOf(at)}
          size={size}
          colour={(takeUp > 0 ? groupLook(u) : MUTED).colour}
          opacity={at < buying ? 1 : 0.16}
        />
      ))}
    </g>
  );
}

/** Who buys, in each of two groups. The second group's figure is what the reader has to guess. */
export function TakeUpChart({ now: { scenario, setup, result }, guessed }: ChartProps): ReactNode {
  const { listed } = unitsOf(scenario);
  const groups = result.groups.map(({ name, takeUp, shares }, u): Households => ({
    name,
    offered: list(
      shares.flatMap((share, j) => (share > 1e-9 ? `${listed(setup.prices[j])} for ${percent(share)}` : [])),
    ),
    ...((guessed || u === 0) && { takeUp, before: setup.unconstrained.groups[u].takeUp }),
  }));
  return (
    <Figure
      title="Who buys the drugs"
      legend={[
        { label: "1% who buy", mark: "person", ...INK },
        { label: "Go without", mark: "pale person", ...MUTED },
        ...(guessed ? [ghostLegend("bought before")] : []),
      ]}
      table={() => ({
        columns: ["Group", "Take-up", "Prices offered"],
        rows: groups.map((group) => [group.name, takeUpText(group), group.offered]),
      })}
    >
      <Chart
        label={`Take-up among ${groups.map((group) => `${group.name}: ${takeUpText(group)}`).join(", and ")}`}
        x={NO_AXIS}
        y={NO_AXIS}
        leading
        marks={(area) => groups.map((group, u) => <Hundred key={u} {...group} area={area} u={u} />)}
      />
    </Figure>
  );
}
