import { sort } from "d3-array";
import type { ReactNode } from "react";
import { ErrorBar, Scatter } from "recharts";
import { amountsOf, capitalised } from "../../engine/amounts.ts";
import type { Alternative, Decision } from "../../engine/decide/document.ts";
import { traitsOf } from "../../model/distance.ts";
import { compact } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { textWidth } from "../charts/layout.ts";
import { useReusedId } from "../controls/useReusedId.ts";

interface Props {
  decision: Decision;
  stale?: boolean;
  onChoose?(changes: NonNullable<Alternative["changes"]>): void;
}

interface Placed {
  own: Alternative;
  cx: number;
  cy: number;
  label: { left: number; right: number; y: number };
  /** Whether the label is to the left of its point. */
  before: boolean;
}

/** Each point's label goes beside it, and is moved down where it would cover the label above. */
function placed(alternatives: Alternative[], gapOf: (own: Alternative) => number, area: Area): Placed[] {
  const { x, y, em, right, bottom } = area;
  const taken: Placed["label"][] = [];
  const all = sort(alternatives, ({ outcome }) => -outcome.profit).map((own) => {
    const [cx, cy, width] = [x(gapOf(own)), y(own.outcome.profit), 1.1 * em * textWidth(own.name)];
    const left = cx + width > right - 0.3 * em ? cx - 1.3 * em - width : cx + 1.3 * em;
    const above = taken.filter((other) => other.left < left + width && left < other.right);
    const label = { left, right: left + width, y: Math.max(cy, ...above.map((other) => other.y + 1.3 * em)) };
    taken.push(label);
    return { own, cx, cy, label, before: left < cx };
  });
  // Labels that were pushed on to the axis move back up, and take those above along.
  taken.toReversed().forEach((label, at, upwards) => {
    const below = upwards.slice(0, at).filter((other) => other.left < label.right && label.left < other.right);
    label.y = Math.min(label.y, bottom - 0.6 * em, ...below.map((other) => other.y - 1.3 * em));
  });
  return all;
}

/** What each option earns against the gap that it leaves. Clicking one chooses it. */
export function OptionsChart({ decision, stale, onChoose }: Props): ReactNode {
  const { scenario, setup, yardstick, optionsTable } = decision;
  // A trial's random prices are no option, and would squeeze the others into a corner.
  const alternatives = decision.alternatives.filter(({ key }) => key !== "today" || !setup.baselines.tried);
  const [amounts, { measure }] = [amountsOf(scenario), traitsOf(scenario.rule)];
  const scale = traitsOf(measure).unit === "price" && amounts.multiples ? 100 : 1;
  const gapOf = ({ outcome }: Alternative): number => scale * outcome.distances[measure];
  const profits = axisOver(
    capitalised(amounts.earnings),
    alternatives.flatMap(({ outcome, range = [] }) => [outcome.profit, ...range]),
  );
  const gaps = axisOver(amounts.gapName(measure) + (scale > 1 ? ", points" : ""), alternatives.map(gapOf), {
    zero: true,
    count: 3,
  });
  const marks = (area: Area): ReactNode =>
    placed(alternatives, gapOf, area).map(({ own: { key, name, chosen, changes }, cx, cy, label, before }) => {
      const choose = onChoose && changes && ((): void => onChoose(changes));
      const button = choose && {
        role: "button",
        tabIndex: 0,
        "aria-pressed": chosen,
        onClick: choose,
        onKeyDown: (event: React.KeyboardEvent) =>
          [" ", "Enter"].includes(event.key) && (event.preventDefault(), choose()),
      };
      const colour = chosen ? "var(--accent)" : "var(--ink)";
      return (
        <g key={key} className="option" {...button}>
          <circle
            cx={cx}
            cy={cy}
            r={10}
            fill="none"
            pointerEvents="all"
            stroke={chosen ? colour : "none"}
            strokeOpacity={0.5}
          />
          <text
            x={before ? label.right : label.left}
            y={label.y}
            dy="0.35em"
            textAnchor={before ? "end" : "start"}
            fill={colour}
            stroke="var(--surface)"
            strokeWidth={4}
            paintOrder="stroke"
            fontWeight={chosen ? 650 : 450}
          >
            {name}
          </text>
        </g>
      );
    });
  return (
    <Figure
      title="The options"
      note={alternatives.some(({ range }) => range) ? `Bars: 95% range of the gain over ${yardstick.name}.` : undefined}
      cue={onChoose && "Click to choose"}
      stale={stale}
      table={() => optionsTable}
    >
      <Chart
        label={`Chart of each option's ${amounts.earnings} against its gap between the groups`}
        x={{ ...gaps, domain: [-0.05 * gaps.domain[1], 1.02 * gaps.domain[1]] }}
        y={{
          ...profits,
          format: (value) => amounts.withCurrency(value >= 1e5 ? compact(value, 5) : profits.format(value)),
        }}
        rows={alternatives.map((own) => {
          const [y, [low, high] = [y, y]] = [own.outcome.profit, own.range];
          return { x: gapOf(own), y, range: [y - low, high - y], fill: own.chosen ? "var(--accent)" : "var(--ink)" };
        })}
        marks={marks}
        operable={onChoose !== undefined}
      >
        <Scatter id={useReusedId()} dataKey="y" isAnimationActive={false}>
          <ErrorBar dataKey="range" direction="y" width={3} stroke="var(--muted)" isAnimationActive={false} />
        </Scatter>
      </Chart>
    </Figure>
  );
}
