import type { ReactNode } from "react";
import { LESSONS, progressSummary } from "../../lessons/lessons.ts";
import { Icon } from "../controls/Icon.tsx";
import { forgetGuesses, useGuesses } from "../store/guesses.ts";
import { goTo } from "../store/state.ts";

const EXTRAS = [
  { page: "challenge", title: "The challenge", text: "Set five prices by hand. Can you match the solver?" },
  { page: "recap", title: "The recap", text: "What each lesson showed, in a sentence." },
  { page: "maths", title: "The maths", text: "The linear program, with your current settings." },
];

export function Contents(): ReactNode {
  const guesses = useGuesses();
  const next = LESSONS.findIndex((_, at) => guesses[at] === undefined);
  const begun = LESSONS.some((_, at) => guesses[at] !== undefined);
  return (
    <div className="learn-sheet">
      <h2>Can a price be fair?</h2>
      <p className="learn-lead">
        In each of these short lessons you guess what a seller will do, then move a control and see for yourself. The
        customers are simulated, except in the last.
      </p>
      <div className="row">
        <button className="primary" onClick={() => goTo("learn", next < 0 ? "recap" : String(next + 1))}>
          {next < 0 ? "See the recap" : begun ? `Go on with lesson ${next + 1}` : "Start lesson 1"}
        </button>
        {begun && (
          <p>
            {progressSummary(guesses)}{" "}
            <button className="link" onClick={forgetGuesses}>
              Start afresh
            </button>
          </p>
        )}
      </div>
      <ol className="learn-cards">
        {LESSONS.map(({ title }, at) => (
          <li key={title}>
            <button className="card numbered" onClick={() => goTo("learn", String(at + 1))}>
              <span className="learn-number">{at + 1}</span>
              <b>{title}</b>
              {guesses[at] !== undefined && (
                <span className="finished" role="img" aria-label="finished">
                  <Icon name="check" />
                </span>
              )}
            </button>
          </li>
        ))}
      </ol>
      <ul className="learn-cards extras">
        {EXTRAS.map(({ page, title, text }) => (
          <li key={page}>
            <button className="card" onClick={() => goTo("learn", page)}>
              <b>{title}</b> <span>{text}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
