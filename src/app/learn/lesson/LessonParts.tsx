import type { ReactNode } from "react";
import { type Lesson, type LessonReading, optionInForce } from "../../../lessons/lesson.ts";
import { lessonVerdict, type Path, PATHS } from "../../../lessons/lessons.ts";
import type { Scenario } from "../../../scenario/schema.ts";
import { groupLook } from "../../charts/look.ts";
import { Icon } from "../../controls/Icon.tsx";
import { useGuesses } from "../../store/progress.ts";
import { goTo } from "../../store/state.ts";

export function LessonProgress({ number, path }: { number: number; path: Path }): ReactNode {
  const guesses = useGuesses();
  return (
    <div className="lesson-progress">
      <span>
        Lesson {number}
        {path === "short" && " · 20-minute path"}
      </span>
      <span className="lesson-pips" aria-hidden="true">
        {PATHS[path].map((at) => (
          <i key={at} data-state={at === number ? "open" : guesses[at] === undefined ? undefined : "finished"} />
        ))}
      </span>
      <button className="link" onClick={() => goTo("learn")}>
        All lessons
      </button>
    </div>
  );
}

export function Readings({ readings, stale }: { readings: LessonReading[]; stale: boolean }): ReactNode {
  return (
    <dl className="lesson-readings" data-stale={stale || undefined}>
      {readings.map(({ label, value, was, group }) => (
        <div key={label} style={{ borderColor: group === undefined ? undefined : groupLook(group).colour }}>
          <dt>{label}</dt>
          <dd>
            {value} <small>{was !== undefined && was !== value && `was ${was}`}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** How the guess came out. Under a follow-up the chart no longer shows that, so the follow-up's name stands here. */
export function Verdict({
  lesson,
  guess,
  scenario,
}: {
  lesson: Lesson;
  guess: number | null;
  scenario: Scenario;
}): ReactNode {
  const { followUp, answer } = lesson;
  const further = followUp && optionInForce(followUp, scenario);
  if (further && further !== Object.keys(followUp.options)[0]) return <h3>{further}</h3>;
  return (
    <h3 data-right={guess === answer || undefined}>
      {guess === answer && <Icon name="check" />} {lessonVerdict(lesson, guess)}
    </h3>
  );
}
