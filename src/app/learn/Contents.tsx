import { type ReactNode, useState } from "react";
import { LESSONS, pageOf, PATHS, progressSummary } from "../../lessons/lessons.ts";
import { Icon } from "../controls/Icon.tsx";
import { forgetProgress, useGuesses } from "../store/progress.ts";
import { goTo } from "../store/state.ts";
import Gallery from "./Gallery.tsx";

const EXTRAS = [
  { page: "challenge", title: "The challenge", text: "Set five prices by hand. Can you match the solver?" },
  { page: "recap", title: "The recap", text: "What each lesson showed, in a sentence." },
  { page: "maths", title: "The maths", text: "The linear program, with your current settings." },
];

export function Contents(): ReactNode {
  const guesses = useGuesses();
  const next = LESSONS.findIndex((_, at) => guesses[at] === undefined);
  const nextOnPath = PATHS.short.find((number) => guesses[number] === undefined) ?? 0;
  const [gallery, setGallery] = useState(false);
  const begun = LESSONS.some((_, at) => guesses[at] !== undefined);
  return (
    <div className="learn-sheet">
      <h2>Can a price be fair?</h2>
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
      <ol className="learn-cards">
        {LESSONS.map(({ title }, at) => (
          <li key={title}>
            <button className="card numbered" onClick={() => goTo("learn", String(at))}>
              <span className="learn-number">{at}</span>
              <b>{title}</b>
              {PATHS.short.includes(at) && <i className="path-mark" role="img" aria-label="on the 20-minute path" />}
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
        <li>
          <button className="card" onClick={() => setGallery(true)}>
            <b>From the paper</b> <span>Its six figures, and where ours differ.</span>
          </button>
        </li>
      </ul>
      {gallery && <Gallery onClose={() => setGallery(false)} />}
    </div>
  );
}
