import { type ReactNode, useState } from "react";
import { LESSONS, progressSummary } from "../../lessons/lessons.ts";
import { useClicker } from "../present/clicker.ts";
import { useGuesses } from "../store/progress.ts";
import { goTo } from "../store/state.ts";
import { useFocus } from "./useFocus.ts";

/** What each lesson showed. Those not yet taken keep their answers until the reader asks. */
export function Recap(): ReactNode {
  const guesses = useGuesses();
  const [spoiled, setSpoiled] = useState(false);
  const heading = useFocus<HTMLHeadingElement>();
  const shown = LESSONS.map((_, at) => spoiled || guesses[at] !== undefined);
  useClicker({
    reveal: shown.includes(false) ? () => setSpoiled(true) : undefined,
    back: () => goTo("learn", String(LESSONS.length - 1)),
    forward: () => goTo("learn", "challenge"),
  });
  return (
    <div className="learn-sheet">
      <div className="row apart">
        <h2 ref={heading} tabIndex={-1}>
          What the lessons showed
        </h2>
        <button className="link" onClick={() => goTo("learn")}>
          All lessons
        </button>
      </div>
      <p className="learn-lead">
        {progressSummary(guesses)}{" "}
        {shown.includes(false) && (
          <button className="link" onClick={() => setSpoiled(true)}>
            Show all the answers
          </button>
        )}
      </p>
      <ol className="learn-cards">
        {LESSONS.map(({ title, takeaway }, at) => (
          <li key={title}>
            <button className="card numbered" onClick={() => goTo("learn", String(at))}>
              <span className="learn-number">{at}</span>
              {shown[at] ? takeaway : <span className="unanswered">{title}</span>}
            </button>
          </li>
        ))}
      </ol>
      <div className="row">
        <button className="primary" onClick={() => goTo("learn", "challenge")}>
          Take the challenge
        </button>
        <button onClick={() => goTo("explore")}>Explore on your own</button>
      </div>
    </div>
  );
}
