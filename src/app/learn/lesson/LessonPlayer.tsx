import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import type { Evidence, Lesson } from "../../../lessons/lesson.ts";
import { LESSONS, lessonVerdict } from "../../../lessons/lessons.ts";
import { Stale } from "../../charts/Figure.tsx";
import { groupLook } from "../../charts/look.ts";
import { Icon } from "../../controls/Icon.tsx";
import { recordGuess, useGuesses } from "../../store/guesses.ts";
import { useQuery } from "../../store/queries.ts";
import { goTo, update, useScenario, useStore } from "../../store/state.ts";
import { useClicker } from "../useClicker.ts";
import { useFocus } from "../useFocus.ts";
import "./lesson.css";
import { LessonChart } from "./LessonChart.tsx";
import { LessonControl } from "./LessonControl.tsx";

/** The latest numbers for this lesson, and whether all of them answer the present settings. */
function useEvidence({ start, chart }: Lesson): [Evidence | undefined, boolean] {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  const opening = useQuery("setup", start);
  const study = useQuery("priceStudy", chart === "priceCurve" ? start : undefined);
  const twins = useQuery("likeForLike", chart === "twins" ? scenario : undefined);
  const ready =
    snapshot.current &&
    opening.current &&
    (chart !== "priceCurve" || study.complete) &&
    (chart !== "twins" || twins.complete);
  // Until then, the answers at hand belong to another lesson or to the user's own work.
  const [begun, setBegun] = useState(false);
  if (ready && !begun) setBegun(true);
  if (!begun || !snapshot.value || !opening.value) return [undefined, false];
  return [{ ...snapshot.value, opening: opening.value, study: study.value, twins: twins.value }, ready];
}

function Progress({ index }: { index: number }): ReactNode {
  const guesses = useGuesses();
  return (
    <div className="lesson-progress">
      <span>
        Lesson {index + 1} of {LESSONS.length}
      </span>
      <span className="lesson-pips" aria-hidden="true">
        {LESSONS.map(({ title }, at) => (
          <i key={title} data-state={at === index ? "open" : guesses[at] === undefined ? undefined : "finished"} />
        ))}
      </span>
      <button className="link" onClick={() => goTo("learn")}>
        All lessons
      </button>
    </div>
  );
}

function Steps({ index }: { index: number }): ReactNode {
  const lesson = LESSONS[index];
  const [now, ready] = useEvidence(lesson);
  /** Null where a presenter went on without a guess. */
  const [guess, setGuess] = useState<number | null>();
  const [explanation, setExplanation] = useState<string>();
  const guessed = guess !== undefined;
  const fresh = guessed && ready && now && lesson.done(now) ? lesson.explain(now) : explanation;
  if (fresh !== explanation) setExplanation(fresh);
  const done = guessed && explanation !== undefined;
  useEffect(() => void (done && recordGuess(index, guess)), [done, index, guess]);

  const heading = useFocus<HTMLHeadingElement>();
  const [frame, controls] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  useEffect(() => {
    // On a phone the page's header scrolls away, which leaves the whole screen to the lesson.
    frame.current!.scrollIntoView();
    // The option that was chosen has gone. A clicker chooses none, and leaves the focus where it is.
    if (guess !== null)
      controls.current?.querySelector<HTMLElement>("[type=range], :checked")?.focus({ preventScroll: true });
  }, [guess, frame, controls]);

  const last = index + 1 === LESSONS.length;
  const next = (): void => goTo("learn", last ? "recap" : String(index + 2));
  const solve = (): void => update(lesson.solution);
  useClicker(
    () => goTo("learn", index > 0 ? String(index) : undefined),
    done ? next : guessed ? solve : () => setGuess(null),
  );

  return (
    <div ref={frame} className="lesson-frame" data-phase={done ? "explain" : guessed ? "try" : "guess"}>
      <div className="lesson-head">
        <Progress index={index} />
        <h2 ref={heading} tabIndex={-1}>
          {lesson.title}
        </h2>
        <p className={guessed ? "lesson-reminder" : undefined}>
          <span>{lesson.setting}</span> {guessed && lesson.question}
        </p>
      </div>
      <div className="lesson-chart card">
        {guessed && now && (
          <dl className="lesson-readings" data-stale={!ready || undefined}>
            {lesson.readings(now).map(({ label, value, group }) => (
              <div key={label} style={{ borderColor: group === undefined ? undefined : groupLook(group).colour }}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        )}
        <Stale value={!ready}>
          {now && <LessonChart chart={lesson.chart} now={now} guessed={guessed} done={done} />}
        </Stale>
      </div>
      {guessed ? (
        <div className="lesson-body">
          <div ref={controls} className="stack tight">
            <LessonControl control={lesson.control} />
            {done && lesson.followUp && <LessonControl control={lesson.followUp} />}
          </div>
          <div className="lesson-outcome" role="status">
            {done ? (
              <>
                <h3 data-right={guess === lesson.answer || undefined}>
                  {guess === lesson.answer && <Icon name="check" />} {lessonVerdict(lesson, guess)}
                </h3>
                <p className="lesson-explanation">{explanation}</p>
              </>
            ) : (
              <>
                <h3>Now find out</h3>
                <p>{lesson.task}</p>
              </>
            )}
          </div>
          <div className="lesson-foot">
            <span className="fine">{guess !== null && `Your guess: ${lesson.options[guess]}`}</span>
            <button className={done ? "primary" : undefined} onClick={done ? next : solve}>
              {!done ? "Do it for me" : last ? "See the recap" : "Next lesson"}
            </button>
          </div>
        </div>
      ) : (
        <div className="lesson-body lesson-options" role="group" aria-label="Predict">
          <h3>{lesson.question}</h3>
          {lesson.options.map((option, at) => (
            <button key={option} onClick={() => setGuess(at)}>
              {option}
            </button>
          ))}
        </div>
      )}
      {lesson.credit && <p className="lesson-credit fine">{lesson.credit}</p>}
    </div>
  );
}

/** Lends the explorer a lesson's scenario for as long as the lesson is open. */
export function LessonPlayer({ index }: { index: number }): ReactNode {
  const [lent, setLent] = useState(false);
  useLayoutEffect(() => {
    const stop = useStore.subscribe(({ lessonScenario }) => setLent(lessonScenario !== undefined));
    useStore.setState({ lessonScenario: LESSONS[index].start });
    return () => {
      stop();
      useStore.setState({ lessonScenario: undefined });
    };
  }, [index]);
  return lent && <Steps index={index} />;
}
