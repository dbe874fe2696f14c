import { type ReactNode, useState } from "react";
import { type BranchPrices, type Challenge as Puzzle, scoreOf } from "../../../engine/teaching/challenge.ts";
import {
  challengeBrief,
  challengeVerdict,
  euros,
  onePriceRevenue,
  solutionNote,
} from "../../../engine/teaching/challengeText.ts";
import { LARGEST_SEED } from "../../../scenario/settings/settings.ts";
import { Legend } from "../../charts/Figure.tsx";
import { groupLegend } from "../../charts/look.ts";
import { Icon } from "../../controls/Icon.tsx";
import { NumberField } from "../../controls/TextField.tsx";
import { Copyable } from "../../share/Copyable.tsx";
import { useAttempts } from "../../store/progress.ts";
import { useQuery } from "../../store/queries.ts";
import { goTo } from "../../store/state.ts";
import { LearnPage } from "../LearnPage.tsx";
import { BranchRow, CUSTOMERS_PER_FIGURE } from "./BranchRow.tsx";
import "./challenge.css";

const openChallenge = (seed: number): void => goTo("learn", `challenge-${seed}`);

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
    <div>
      <dt>{name}</dt>
      <dd className="large">{euros(value)}</dd>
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

function Game({ puzzle, stale }: { puzzle: Puzzle; stale: boolean }): ReactNode {
  const attempt = useAttempts((attempts) => attempts[puzzle.seed]);
  const [table = puzzle.noRule, record] = [attempt?.table, attempt?.record].map((stored) =>
    puzzle.branches.every((_, at) => stored && stored[at] in puzzle.prices) ? stored : undefined,
  );
  const [revealed, setRevealed] = useState(false);
  const revenueOf = (prices: BranchPrices): number => scoreOf(puzzle, prices).revenue;
  const [score, noRule, onePrice] = [scoreOf(puzzle, table), scoreOf(puzzle, puzzle.noRule), onePriceRevenue(puzzle)];
  const setTable = (next: BranchPrices): void => {
    const best = scoreOf(puzzle, next).withinLimit && (!record || revenueOf(next) > revenueOf(record));
    useAttempts.setState({ [puzzle.seed]: { table: next, record: best ? next : record } });
  };
  const { standing, headline, detail } = challengeVerdict(puzzle, table);
  return (
    <div className="game" data-stale={stale || undefined} data-standing={standing}>
      <div className="game-score card stack tight">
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
            domain={[onePrice - (noRule.revenue - onePrice) / 4, noRule.revenue]}
            mark={["Solver", revenueOf(puzzle.best)]}
          />
        </dl>
        <p role="status">
          <b>
            <Icon name={standing === "over" ? "close" : "check"} /> {headline}
          </b>{" "}
          <span>{detail}</span>
        </p>
      </div>
      <ul className="game-branches card stack">
        {puzzle.branches.map((branch, at) => (
          <BranchRow
            key={branch.name}
            puzzle={puzzle}
            branch={branch}
            chosen={table[at]}
            best={revealed ? puzzle.best[at] : undefined}
            onChange={(price) => setTable(table.with(at, price))}
          />
        ))}
      </ul>
      <div className="stack">
        <Legend
          items={groupLegend(
            puzzle.groups.map((group) => `About ${CUSTOMERS_PER_FIGURE} ${group}`),
            "person",
          )}
        />
        <div className="row">
          <button onClick={() => setRevealed(!revealed)}>{revealed ? "Hide" : "Show"} the solver's prices </button>
          <button onClick={() => setTable(puzzle.noRule)}>Start again</button>
          {record && record.join() !== table.join() && (
            <button onClick={() => setTable(record)}>Back to my best, {euros(revenueOf(record))}</button>
          )}
        </div>
        <p aria-live="polite">{revealed && solutionNote(puzzle)}</p>
      </div>
    </div>
  );
}

export function ChallengeView({ seed }: { seed: number }): ReactNode {
  const { value: puzzle, current } = useQuery("challenge", { seed });
  return (
    <LearnPage title="Can you match the solver?">
      {puzzle && <p className="learn-lead">{challengeBrief(puzzle)}</p>}
      {puzzle && <Game key={puzzle.seed} puzzle={puzzle} stale={!current} />}
      <div className="row">
        <span aria-hidden="true">Challenge number</span>
        <NumberField
          label="Challenge number"
          value={seed}
          least={1}
          most={LARGEST_SEED}
          whole
          onChange={openChallenge}
        />
        <button onClick={() => openChallenge((seed % LARGEST_SEED) + 1)}>Next challenge</button>
        <Copyable label="Its link" text={`${location.origin}${location.pathname}#learn/challenge-${seed}`} />
      </div>
    </LearnPage>
  );
}
