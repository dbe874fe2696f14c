import type { ReactNode } from "react";
import { useStore } from "../store/state.ts";
import "./exercise.css";

/** The instructor's question for the class. Its answer opens on a click, and closes when the question changes. */
export function Exercise(): ReactNode {
  const story = useStore(({ scenario }) => scenario.story);
  if (!story?.question) return null;
  return (
    <div className="exercise">
      <b>{story.question}</b>
      {story.answer && (
        <details key={story.question}>
          <summary>Show the answer</summary>
          <div>{story.answer}</div>
        </details>
      )}
    </div>
  );
}
