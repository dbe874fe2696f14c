import { type ReactNode, useEffect, useRef, useState } from "react";
import { type Lesson, type LessonEvidence, optionInForce, taskIsDone } from "../../../lessons/lesson.ts";
import { LESSONS, lessonVerdict, pageOf, type Path, PATHS } from "../../../lessons/lessons.ts";
import type { Scenario } from "../../../scenario/schema.ts";
import { tidy } from "../../../support/format.ts";
import { Stale } from "../../charts/Figure.tsx";
import { groupLook } from "../../charts/look.ts";
import { Segmented } from "../../controls/Choice.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { Slider } from "../../controls/Slider.tsx";
import { describeSetting } from "../../customers/names.ts";
import { useClicker } from "../../present/steps.ts";
import { recordGuess } from "../../store/progress.ts";
import { useQuery } from "../../store/queries.ts";
import { goTo } from "../../store/state.ts";
import { ALL_LESSONS, Bar, Heading } from "../LearnPage.tsx";
import "./lesson.css";
import { LessonChart } from "./LessonChart.tsx";

/** The latest numbers for this lesson, and whether all of them answer the present settings. */
function useEvidence({ start, chart }: Lesson, scenario: Scenario): [LessonEvidence | undefined, boolean] {
  const snapshot = useQuery("snapshot", scenario);
  const opening = useQuery("setup", start);
  const study = useQuery("priceStudy", chart === "priceCurve" ? start : undefined);
  const people = useQuery("dots", chart === "twins" ? { scenario } : undefined);
  const split = useQuery("nonBuyers", chart === "buyers" ? scenario : undefined);
  const openingSplit = useQuery("nonBuyers", chart === "buyers" ? start : undefined, "nonBuyers, at the start");
  const charted = { priceCurve: [study], twins: [people], buyers: [split, openingSplit] }[chart as string] ?? [];
  const ready = snapshot.current && opening.current && charted.every(({ complete }) => complete);
  // Until then, the answers at hand belong to another lesson, to an earlier visit or to the user's own work.
  const [begun, setBegun] = useState(false);
  if (ready && !begun) setBegun(true);
  if (!begun || !snapshot.value || !opening.value) return [undefined, false];
  const more = { study: study.value, people: people.value?.dots, split: split.value, openingSplit: openingSplit.value };
  return [{ ...snapshot.value, opening: opening.value, ...more }, ready];
}

interface ControlProps {
  control: Lesson["control"];
  scenario: Scenario;
  update(changes: Partial<Scenario>): void;
}

function LessonControl({ control, scenario, update }: ControlProps): ReactNode {
  if ("options" in control)
    return (
      <Segmented
        label={control.label}
        value={optionInForce(control, scenario) ?? ""}
        options={Object.keys(control.options).map((name) => [name, name])}
        onChange={(name) => update(control.options[name])}
      />
    );
  const { label, symbol, track, ends, read, write } = control;
  const change = (value: number): void => update(write(tidy(Math.round(value / track.step) * track.step)));
  return (
    <div className="lesson-slider">
      <Slider
        label={label}
        caption={symbol && `${label} ${symbol}`}
        fieldLabel={symbol === "δ" ? "Value of δ" : `${label}, as a number`}
        track={track}
        value={read(scenario)}
        share={symbol === "δ"}
        onChange={change}
      />
      <p className="row apart fine">
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </p>
    </div>
  );
}

/** A lesson has a scenario of its own, so the reader's work is never touched. */
export function LessonPlayer({ number, path }: { number: number; path: Path }): ReactNode {
  const lesson = LESSONS[number];
  const [scenario, setScenario] = useState(lesson.start);
  const update = (changes: Partial<Scenario>): void => setScenario((before) => ({ ...before, ...changes }));
  const [now, ready] = useEvidence(lesson, scenario);
  /** Null where a presenter went on without a guess. */
  const [guess, setGuess] = useState<number | null>();
  const [reached, setReached] = useState(false);
  const guessed = guess !== undefined;
  // It comes from the numbers that the chart is drawn from, so the two never disagree.
  const explanation = guessed && now && taskIsDone(lesson, now) ? lesson.explain(now) : undefined;
  if (ready && explanation && !reached) setReached(true);
  const done = guessed && reached;
  const verdict = done ? lessonVerdict(lesson, guess, now!.scenario) : undefined;
  useEffect(() => void (done && recordGuess(number, guess)), [done, number, guess]);

  const controls = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // On a phone the page's header scrolls away, which leaves the whole screen to the lesson. `scrollIntoView` would also
    // scroll a page that embeds this one.
    scrollTo(0, document.querySelector("main")!.offsetTop);
    // The option that was chosen has gone. A clicker chooses none, and leaves the focus where it is.
    if (guess !== null)
      controls.current?.querySelector<HTMLElement>("[type=range], :checked")?.focus({ preventScroll: true });
  }, [guess]);

  const [earlier, later] = [PATHS[path].findLast((at) => at < number), PATHS[path].find((at) => at > number)];
  const last = later === undefined;
  const next = (): void => goTo("learn", last ? "recap" : pageOf(later, path));
  const solve = (): void => update(lesson.solution);
  useClicker({
    reveal: done ? undefined : guessed ? solve : () => setGuess(null),
    back: () => goTo("learn", earlier === undefined ? undefined : pageOf(earlier, path)),
    forward: next,
  });

  return (
    <div className="lesson-frame" data-phase={done ? "explain" : guessed ? "try" : "guess"}>
      <div className="stack">
        <div className="row fine">
          <span>
            Lesson {number}
            {path === "short" && " · 20-minute path"}
          </span>
          <Bar share={(PATHS[path].indexOf(number) + 1) / PATHS[path].length} />
          {ALL_LESSONS}
        </div>
        <Heading>{lesson.title}</Heading>
        <p className={guessed ? "lesson-reminder" : undefined}>
          <span>{lesson.setting}</span> {guessed && lesson.question}
        </p>
      </div>
      <div className="stack lesson-chart card" data-setting={describeSetting(scenario)}>
        {guessed && now && (
          <dl className="lesson-readings" data-stale={!ready || undefined}>
            {lesson.readings(now).map(({ label, value, was = value, group }) => (
              <div key={label} style={{ borderColor: group === undefined ? "" : groupLook(group).colour }}>
                <dt>{label}</dt>
                <dd className="large">
                  {value} <small>{was !== value && `was ${was}`}</small>
                </dd>
              </div>
            ))}
          </dl>
        )}
        <Stale value={!ready}>
          {now && <LessonChart chart={lesson.chart} now={now} guessed={guessed} done={done} />}
        </Stale>
      </div>
      {guessed ? (
        <div className="stack lesson-body">
          <div ref={controls} className="stack tight">
            <LessonControl control={lesson.control} scenario={scenario} update={update} />
            {done && lesson.followUp && <LessonControl control={lesson.followUp} scenario={scenario} update={update} />}
          </div>
          <div className="stack tight" role="status">
            <h3 data-right={verdict?.right || undefined}>
              {verdict?.right && <Icon name="check" />} {verdict?.text ?? "Now find out"}
            </h3>
            {!done && <p>{lesson.task}</p>}
            {done && (
              <p className="lesson-explanation">
                {explanation ?? lesson.aside?.(now!) ?? lesson.takeaway}{" "}
                {!explanation && (
                  <button className="link" onClick={solve}>
                    Back to the answer
                  </button>
                )}
              </p>
            )}
          </div>
          <div className="row apart lesson-foot">
            <span className="fine">{guess !== null && `Your guess: ${lesson.options[guess]}`}</span>
            <button className={done ? "primary" : undefined} onClick={done ? next : solve}>
              {!done ? "Do it for me" : last ? "See the recap" : "Next lesson"}
            </button>
          </div>
        </div>
      ) : (
        <div className="stack snug lesson-body lesson-options" role="group" aria-label="Predict">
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
