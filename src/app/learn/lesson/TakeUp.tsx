import { greatest, range } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import { list, percent } from "../../../support/format.ts";
import { NO_AXIS } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { ghostLegend, groupLook, INK, MUTED } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import type { ChartProps } from "./chartProps.ts";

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
    <g>
      <text y={top - 1.7 * em} fill="var(--ink)" fontWeight={650}>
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
  const groups = result.groups.map(({ name, takeUp, shares }, u): Households => {
    const offers = shares.flatMap((share, j) =>
      share > 1e-9 ? `${listed(setup.prices[j])} for ${percent(share)}` : [],
    );
    return {
      name,
      offered: list(offers),
      ...((guessed || u === 0) && { takeUp, before: setup.unconstrained.groups[u].takeUp }),
    };
  });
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
