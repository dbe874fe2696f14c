import { range } from "d3-array";
import { type ReactNode, useId, useState } from "react";
import {
  type Challenge,
  challengeVerdict,
  euros,
  onePriceRevenue,
  scoreOf,
  solutionNote,
} from "../../engine/teaching/challenge.ts";
import { LARGEST_SEED } from "../../scenario/settings/settings.ts";
import { count } from "../../support/format.ts";
import { groupLook } from "../charts/look.ts";
import { Swatch } from "../charts/Swatch.tsx";
import { Icon } from "../controls/Icon.tsx";
import { SliderRange } from "../controls/Slider.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { useAttempts } from "../store/progress.ts";
import { useQuery } from "../store/queries.ts";
import { goTo } from "../store/state.ts";
import { Bar, LearnPage } from "./LearnPage.tsx";

/** A tick on the bar or the slider above, with its name. */
function Goal({ share, children }: { share: number; children: string }): ReactNode {
  return (
    <span className="goal" style={{ "--along": `${100 * share}%` } as React.CSSProperties}>
      {children}
    </span>
  );
}

interface BranchProps extends Pick<Challenge, "prices" | "groups"> {
  branch: Challenge["branches"][number];
  /** The indices of the reader's price and, once it is shown, the solver's. */
  chosen: number;
  best?: number;
  onChange(price: number): void;
}

const CUSTOMERS_PER_FIGURE = 25;

function BranchRow({ prices, groups, branch, chosen, best, onChange }: BranchProps): ReactNode {
  const { name, customers, revenue } = branch;
  const id = useId();
  const last = prices.length - 1;
  // The slider takes the arrow keys, so these are for fingers only and are left out of the tab order.
  const stepper = (by: number): ReactNode => (
    <button
      tabIndex={-1}
      aria-label={`${by < 0 ? "Lower" : "Raise"} the price at ${name}`}
      disabled={!(chosen + by in prices)}
      onClick={() => onChange(chosen + by)}
    >
      {by < 0 ? "−" : "+"}
    </button>
  );
  return (
    <li className="branch">
      <p className="row" id={`${id}-facts`}>
        <b>{name}</b>
        {customers.map((size, u) => (
          <span key={u} className="fine">
            {range(Math.ceil(size / CUSTOMERS_PER_FIGURE)).map((at) => (
              <Swatch key={at} mark="person" {...groupLook(u)} />
            ))}{" "}
            {size} {groups[u]}
          </span>
        ))}
        <span className="fine">earns €{count(revenue[chosen])}</span>
      </p>
      <div>
        <SliderRange
          id={id}
          label={`Price at ${name}`}
          aria-valuetext={euros(prices[chosen])}
          aria-describedby={`${id}-facts`}
          min={0}
          max={last}
          step={1}
          value={chosen}
          onChange={onChange}
        />
        {best !== undefined && (
          <div className="branch-best">
            <Goal share={best / last}>{`solver ${euros(prices[best])}`}</Goal>
          </div>
        )}
      </div>
      <div className="row branch-price">
        {stepper(-1)}
        <b>{euros(prices[chosen])}</b>
        {stepper(1)}
      </div>
    </li>
  );
}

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
      <dd>
        <Bar share={along(value)} />
        <Goal share={along(goal)}>{`${label} ${euros(goal)}`}</Goal>
      </dd>
    </div>
  );
}

function Game({ puzzle, stale }: { puzzle: Challenge; stale: boolean }): ReactNode {
  const attempt = useAttempts((attempts) => attempts[puzzle.seed]);
  const [table = puzzle.noRule, record] = [attempt?.table, attempt?.record].map((stored) =>
    puzzle.branches.every((_, at) => stored && stored[at] in puzzle.prices) ? stored : undefined,
  );
  const [revealed, setRevealed] = useState(false);
  const revenueOf = (prices: number[]): number => scoreOf(puzzle, prices).revenue;
  const [score, noRule, onePrice] = [scoreOf(puzzle, table), scoreOf(puzzle, puzzle.noRule), onePriceRevenue(puzzle)];
  const setTable = (next: number[]): void => {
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
            {...puzzle}
            branch={branch}
            chosen={table[at]}
            best={revealed ? puzzle.best[at] : undefined}
            onChange={(price) => setTable(table.with(at, price))}
          />
        ))}
      </ul>
      <div className="stack">
        <div className="row">
          <button onClick={() => setRevealed(!revealed)}>{revealed ? "Hide" : "Show"} the solver's prices</button>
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
      <p className="learn-lead" hidden={!puzzle}>
        You run five simulated cafés, each with one price for a coffee. Earn as much as you can, while the average
        prices offered to locals and to tourists stay within {euros(puzzle?.limit ?? 0)} of each other.
      </p>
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
      </div>
    </LearnPage>
  );
}
