import { type ReactNode, useState } from "react";
import { type BranchPrices, type Challenge as Puzzle, scoreOf } from "../../../engine/teaching/challenge.ts";
import { challengeBrief, challengeVerdict, euros, solutionNote } from "../../../engine/teaching/challengeText.ts";
import { LARGEST_SEED } from "../../../scenario/settings/settings.ts";
import { Legend } from "../../charts/Figure.tsx";
import { groupLegend } from "../../charts/look.ts";
import { Icon } from "../../controls/Icon.tsx";
import { NumberField } from "../../controls/TextField.tsx";
import { useAttempts } from "../../store/progress.ts";
import { useQuery } from "../../store/queries.ts";
import { goTo } from "../../store/state.ts";
import { useFocus } from "../useFocus.ts";
import { BranchRow, CUSTOMERS_PER_FIGURE } from "./BranchRow.tsx";
import "./challenge.css";
import { Scoreboard } from "./Scoreboard.tsx";

const openChallenge = (seed: number): void => goTo("learn", `challenge-${seed}`);

function Game({ puzzle, stale }: { puzzle: Puzzle; stale: boolean }): ReactNode {
  const attempt = useAttempts((attempts) => attempts[puzzle.seed]);
  const [table = puzzle.noRule, record] = [attempt?.table, attempt?.record].map((stored) =>
    puzzle.branches.every((_, at) => stored && stored[at] in puzzle.prices) ? stored : undefined,
  );
  const [revealed, setRevealed] = useState(false);
  const revenueOf = (prices: BranchPrices): number => scoreOf(puzzle, prices).revenue;
  const score = scoreOf(puzzle, table);
  const setTable = (next: BranchPrices): void => {
    const best = scoreOf(puzzle, next).withinLimit && (!record || revenueOf(next) > revenueOf(record));
    useAttempts.setState({ [puzzle.seed]: { table: next, record: best ? next : record } });
  };
  const { standing, headline, detail } = challengeVerdict(puzzle, table);
  return (
    <div className="game" data-stale={stale || undefined} data-standing={standing}>
      <p className="game-brief">{challengeBrief(puzzle)}</p>
      <div className="game-score card">
        <Scoreboard puzzle={puzzle} score={score} />
        <p role="status">
          <b>
            <Icon name={standing === "over" ? "close" : "check"} /> {headline}
          </b>{" "}
          <span>{detail}</span>
        </p>
      </div>
      <ul className="game-branches card">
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
      <div className="game-help stack">
        <Legend
          items={groupLegend(
            puzzle.groups.map((group) => `About ${CUSTOMERS_PER_FIGURE} ${group}`),
            "person",
          )}
        />
        <div className="row">
          <button aria-pressed={revealed} onClick={() => setRevealed(!revealed)}>
            Show the solver's prices
          </button>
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

function CopyLink({ seed }: { seed: number }): ReactNode {
  const [outcome, setOutcome] = useState<string>();
  const link = `${location.origin}${location.pathname}#learn/challenge-${seed}`;
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome("Copied. Whoever opens it gets the same cafés.");
    } catch {
      setOutcome(`Copy this: ${link}`);
    }
  };
  return (
    <>
      <button onClick={() => void copy()}>Copy its link</button>
      <span className="fine" aria-live="polite">
        {outcome}
      </span>
    </>
  );
}

export function ChallengeView({ seed }: { seed: number }): ReactNode {
  const { value: puzzle, current } = useQuery("challenge", { seed });
  const heading = useFocus<HTMLHeadingElement>();
  return (
    <div className="learn-sheet challenge">
      <div className="row apart">
        <h2 ref={heading} tabIndex={-1}>
          Can you match the solver?
        </h2>
        <button className="link" onClick={() => goTo("learn")}>
          All lessons
        </button>
      </div>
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
        <CopyLink key={seed} seed={seed} />
      </div>
    </div>
  );
}
