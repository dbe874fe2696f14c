import type { ReactNode } from "react";
import { type Challenge, type Score, scoreOf } from "../../../engine/teaching/challenge.ts";
import { euros, onePriceRevenue } from "../../../engine/teaching/challengeText.ts";

interface GaugeProps {
  name: string;
  value: number;
  /** The amounts at the two ends of the bar. */
  domain: [number, number];
  /** The name and the amount of the mark on the bar. */
  mark: [string, number];
}

function Gauge({ name, value, domain: [low, high], mark: [label, goal] }: GaugeProps): ReactNode {
  const along = (amount: number): number => Math.max(0.01, Math.min(1, (amount - low) / (high - low)));
  return (
    <div className="gauge">
      <dt>{name}</dt>
      <dd className="gauge-value">{euros(value)}</dd>
      <dd className="gauge-bar">
        <svg aria-hidden="true">
          <rect y="25%" width="100%" height="50%" rx={3} fill="var(--grid)" />
          <rect y="25%" width={`${100 * along(value)}%`} height="50%" rx={3} fill="var(--standing)" />
          <rect x={`${100 * along(goal)}%`} width={2} height="100%" fill="var(--ink)" />
        </svg>
        <span className="fine" style={{ left: `${100 * along(goal)}%`, translate: `${-100 * along(goal)}%` }}>
          {label} {euros(goal)}
        </span>
      </dd>
    </div>
  );
}

export function Scoreboard({ puzzle, score }: { puzzle: Challenge; score: Score }): ReactNode {
  const [noRule, best] = [puzzle.noRule, puzzle.best].map((table) => scoreOf(puzzle, table));
  const onePrice = onePriceRevenue(puzzle);
  const reach = noRule.revenue - onePrice;
  return (
    <dl className="gauges">
      <Gauge
        name="Gap in average price"
        value={score.gap}
        domain={[0, 1.15 * noRule.gap]}
        mark={["Limit", puzzle.limit]}
      />
      <Gauge
        name="Your revenue"
        value={score.revenue}
        domain={[onePrice - reach / 4, noRule.revenue]}
        mark={["Solver", best.revenue]}
      />
    </dl>
  );
}
