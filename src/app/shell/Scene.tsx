import { memo, type ReactNode } from "react";
import type { Setup } from "../../engine/setup.ts";
import { sceneOf } from "../../engine/teaching/scene.ts";
import { panelOf } from "../../lessons/paper.ts";
import { useGuesses } from "../store/progress.ts";
import { goTo, useOrigin, useParts, useScenarioWithoutDelta, useShown } from "../store/state.ts";

/** The question, and who sells what to whom. An instructor's prompt takes the place of the question. */
export const SceneLine = memo(function Scene({ groups }: { groups?: Setup["groups"] }): ReactNode {
  const [scenario, origin] = [useScenarioWithoutDelta(), useOrigin()];
  const { prompt, page, presenting, explaining, view } = useParts("prompt", "page", "presenting", "explaining", "view");
  const newcomer = !presenting && !explaining && view === "explore";
  const offersLesson = useShown("views") && newcomer && scenario.source.kind !== "file";
  const begun = Object.keys(useGuesses()).length > 0;
  const panel = panelOf(scenario, page);
  const { story } = scenario;
  const { text, credit } = sceneOf(scenario, groups);
  // Other prices or other demand leave the question as it was.
  const { question } = sceneOf({ ...scenario, prices: origin.prices, demand: origin.demand });
  return (
    <div className="scene" data-figure={panel?.page}>
      <h2 className="large">{prompt || panel?.title || question}</h2>
      <p>{text}</p>
      {offersLesson && (
        <button className="link" onClick={() => goTo("learn", begun ? undefined : "0")}>
          {begun ? "Back to the lessons" : "Start learning"}
        </button>
      )}
      {credit && <p className="fine">{credit}</p>}
      {panel && <div className="wash">{panel.difference}</div>}
      {story?.question && (
        <div className="wash exercise">
          <b>{story.question}</b>{" "}
          {story.answer && (
            // The key closes the answer when the question changes.
            <details key={story.question}>
              <summary>Show the answer</summary>
              <span>{story.answer}</span>
            </details>
          )}
        </div>
      )}
    </div>
  );
});
