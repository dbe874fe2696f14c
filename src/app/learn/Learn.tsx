import { lazy, type ReactNode } from "react";
import { goTo, useStore } from "../store/state.ts";
import { LessonPlayer } from "./LessonPlayer.tsx";
import { LESSONS } from "./lessons.ts";

const Maths = lazy(() => import("./Maths.tsx"));

export default function Learn(): ReactNode {
  const page = useStore((state) => state.page);
  const index = Number(page) - 1;
  if (page === "maths") return <Maths />;
  if (index in LESSONS) return <LessonPlayer key={index} index={index} />;
  return (
    <div className="sheet narrow stack">
      <h2>Seven short lessons</h2>
      <p>
        Each asks you to predict, lets you move a control of the real explorer, and explains what happened from its live
        numbers. Your own settings are left as they are.
      </p>
      <ol className="lessons stack snug">
        {LESSONS.map(({ title, question }, at) => (
          <li key={title}>
            <button className="card" onClick={() => goTo("learn", String(at + 1))}>
              <span className="ordinal">{at + 1}</span>
              <b>{title}</b>
              <span className="fine">{question}</span>
            </button>
          </li>
        ))}
        <li>
          <button className="card" onClick={() => goTo("learn", "maths")}>
            <span className="ordinal" aria-hidden="true">
              Σ
            </span>
            <b>The maths</b>
            <span className="fine">The linear program, and the formulas of your current model.</span>
          </button>
        </li>
      </ol>
    </div>
  );
}
