import { lazy, type ReactNode, useEffect, useState } from "react";
import { lessonAt, LESSONS, pageOf, PATHS, progressSummary } from "../../lessons/lessons.ts";
import { LARGEST_SEED } from "../../scenario/settings/settings.ts";
import { Icon } from "../controls/Icon.tsx";
import { useClicker } from "../present/steps.ts";
import { followingAddress } from "../store/address.ts";
import { forgetProgress, useGuesses } from "../store/progress.ts";
import { goTo, openDialog, useStore } from "../store/state.ts";
import { ChallengeView } from "./Challenge.tsx";
import "./learn.css";
import { LearnPage } from "./LearnPage.tsx";
import { LessonPlayer } from "./lesson/LessonPlayer.tsx";

function LessonCards({ children: face }: { children(number: number): ReactNode }): ReactNode {
  return (
    <ol className="columns learn-cards">
      {LESSONS.map((_, at) => (
        <li key={at}>
          <button className="card numbered" onClick={() => goTo("learn", String(at))}>
            <span className="learn-number">{at}</span>
            {face(at)}
          </button>
        </li>
      ))}
    </ol>
  );
}

function Contents(): ReactNode {
  const guesses = useGuesses();
  const next = LESSONS.findIndex((_, at) => guesses[at] === undefined);
  const nextOnPath = PATHS.short.find((number) => guesses[number] === undefined) ?? 0;
  const begun = LESSONS.some((_, at) => guesses[at] !== undefined);
  const extra = (title: string, text: string, open: () => void): ReactNode => (
    <li>
      <button className="wash stack tight" onClick={open}>
        <b>{title}</b> {text}
      </button>
    </li>
  );
  return (
    <div className="sheet stack learn">
      <h2 className="large">Can a price be fair?</h2>
      <p className="learn-lead">
        In each of these short lessons you guess what a seller will do, then move a control and see for yourself. The
        customers are simulated, except in lesson 9.
      </p>
      <div className="row">
        <button className="primary" onClick={() => goTo("learn", next < 0 ? "recap" : String(next))}>
          {next < 0 ? "See the recap" : begun ? `Go on with lesson ${next}` : "Start lesson 0"}
        </button>
        <button onClick={() => goTo("learn", pageOf(nextOnPath, "short"))}>
          <i className="path-mark" /> Take the 20-minute path
        </button>
        {begun && (
          <p>
            {progressSummary(guesses)}{" "}
            <button className="link" onClick={forgetProgress}>
              Start afresh
            </button>
          </p>
        )}
      </div>
      <LessonCards>
        {(at) => (
          <>
            <b>{LESSONS[at].title}</b>
            {PATHS.short.includes(at) && <i className="path-mark" role="img" aria-label="on the 20-minute path" />}
            {guesses[at] !== undefined && (
              <span className="learn-number" role="img" aria-label="finished">
                <Icon name="check" />
              </span>
            )}
          </>
        )}
      </LessonCards>
      <ul className="columns learn-cards">
        {extra("The challenge", "Set five prices by hand. Can you match the solver?", () => goTo("learn", "challenge"))}
        {extra("The recap", "What each lesson showed, in a sentence.", () => goTo("learn", "recap"))}
        {extra("The maths", "The linear program, with your current settings.", () => goTo("learn", "maths"))}
        {extra("From the paper", "Its six figures, and where ours differ.", () => openDialog("paper"))}
      </ul>
    </div>
  );
}

/** What each lesson showed. Those not yet taken keep their answers until the reader asks. */
function Recap(): ReactNode {
  const guesses = useGuesses();
  const [spoiled, setSpoiled] = useState(false);
  const shown = LESSONS.map((_, at) => spoiled || guesses[at] !== undefined);
  const reveal = shown.includes(false) ? () => setSpoiled(true) : undefined;
  const forward = (): void => goTo("learn", "challenge");
  useClicker({ reveal, back: () => goTo("learn", String(LESSONS.length - 1)), forward });
  return (
    <LearnPage title="What the lessons showed">
      <p className="learn-lead">
        {progressSummary(guesses)}{" "}
        {reveal && (
          <button className="link" onClick={reveal}>
            Show all the answers
          </button>
        )}
      </p>
      <LessonCards>
        {(at) => (shown[at] ? LESSONS[at].takeaway : <span className="fine">{LESSONS[at].title}</span>)}
      </LessonCards>
      <div className="row">
        <button className="primary" onClick={forward}>
          Take the challenge
        </button>
        <button onClick={() => goTo("explore")}>Explore on your own</button>
      </div>
    </LearnPage>
  );
}

const Maths = lazy(() => import("./Maths.tsx"));

export default function Learn(): ReactNode {
  const page = useStore((state) => state.page ?? "");
  useEffect(() => void (lessonAt(page) || scrollTo(0, 0)), [page]);
  // A link or a saved step starts its lesson afresh, even if that lesson is open and half done.
  const [visit, setVisit] = useState(0);
  useEffect(() => useStore.subscribe(() => void (followingAddress() && setVisit((count) => count + 1))), []);
  const lesson = lessonAt(page);
  if (lesson) return <LessonPlayer key={`${page} ${visit}`} {...lesson} />;
  if (page === "maths") return <Maths />;
  if (page === "recap") return <Recap />;
  const challenge = /^challenge(?:-([1-9]\d*))?$/.exec(page);
  const seed = Number(challenge?.[1] ?? 1);
  return challenge && seed <= LARGEST_SEED ? <ChallengeView seed={seed} /> : <Contents />;
}
