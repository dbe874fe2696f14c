import { greatest, range } from "d3-array";
import type { ReactNode } from "react";
import type { Evidence } from "../../../lessons/lesson.ts";
import { percent } from "../../../support/format.ts";
import type { Area } from "../../charts/area.ts";
import { Figure } from "../../charts/Figure.tsx";
import { groupLook, INK, MUTED } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import { Layer, Surface } from "../../charts/Surface.tsx";

const NO_AXIS = { title: "", labels: [] };

/** A hundred figures, filled column by column so that those who buy read as a bar. */
function Hundred({
  area,
  u,
  caption,
  takeUp = 0,
}: {
  area: Area;
  u: number;
  caption: string;
  takeUp?: number;
}): ReactNode {
  const { width, height, em } = area.box;
  const top = (u * height) / 2 + 2.1 * em;
  const sizeWith = (rows: number): number => Math.min((width * rows) / 100, (height / 2 - 2.4 * em) / rows / STATURE);
  const rows = greatest([4, 5], sizeWith)!;
  const size = sizeWith(rows);
  return (
    <g>
      <text className="meter-label" y={top - 0.5 * em} fill="var(--ink)">
        {caption}
      </text>
      {range(100).map((at) => (
        <Person
          key={at}
          x={Math.floor(at / rows) * size}
          y={top + (at % rows) * size * STATURE}
          size={size}
          colour={(takeUp > 0 ? groupLook(u) : MUTED).colour}
          opacity={at < Math.round(100 * takeUp) ? 1 : 0.16}
        />
      ))}
    </g>
  );
}

/** Who buys, in each of two groups. The second group's figure is what the reader has to guess. */
export function TakeUp({ now: { result }, guessed }: { now: Evidence; guessed: boolean }): ReactNode {
  const groups = result.groups.map(({ name, takeUp }, u) =>
    guessed || u === 0 ? { name, takeUp, text: percent(takeUp) } : { name, text: "?" },
  );
  const captions = groups.map(({ name, text }) => `${name}: ${text}`);
  return (
    <Figure
      title="Who buys the drugs"
      legend={[
        { label: "1% of a group, who buy", mark: "person", ...INK },
        { label: "Go without", mark: "pale person", ...MUTED },
      ]}
      table={() => ({ columns: ["Group", "Take-up"], rows: groups.map(({ name, text }) => [name, text]) })}
    >
      <Surface label={`Take-up among ${captions.join(", and ")}`} x={NO_AXIS} y={NO_AXIS} leading>
        {(area) => (
          <Layer area={area}>
            {groups.map(({ takeUp }, u) => (
              <Hundred key={u} area={area} u={u} caption={captions[u]} takeUp={takeUp} />
            ))}
          </Layer>
        )}
      </Surface>
    </Figure>
  );
}
